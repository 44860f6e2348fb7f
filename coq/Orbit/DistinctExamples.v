From Polycheck Require Import Orbit.Statement Orbit.DistinctStatement Orbit.Examples.
(* aa | bb has six injections into three coordinates, which give three different atoms. *)
Example a_sum_over_distinct_atoms x (a := x 0%nat) (b := x 1%nat) (c := x 2%nat) :
  sum (over_distinct 3 (Sides [(0, 0)] [(1, 1)])%nat) (atom x) = Rmax a b + Rmax a c + Rmax b c.
Proof. write_out. by_cases. Qed.
