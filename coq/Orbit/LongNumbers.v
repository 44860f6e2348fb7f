From Polycheck Require Import Orbit.Statement.
(* The integer with these decimal digits. Coq reads a long number much faster in this form. *)
Definition long (digits : Number.int) : Q := inject_Z (Z.of_num_int digits).
Arguments long digits%dec_int_scope.
