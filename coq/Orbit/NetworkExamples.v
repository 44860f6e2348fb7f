From Polycheck Require Import Orbit.Statement Orbit.NetworkStatement Orbit.Examples.
Example a_layer a b : relu_layer [[1; -1]; [0; 2]] [a; b] = [Rmax (a - b) 0; Rmax (2 * b) 0].
Proof. write_out. f_equal; [|f_equal]; f_equal; lra. Qed.
