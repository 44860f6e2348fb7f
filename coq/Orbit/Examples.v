From Polycheck Require Import Orbit.Statement.
(* The definitions at work on small cases, proved without the checker. *)

Ltac write_out := cbv - [Rmax Rplus Rminus Rmult Rinv IZR]; rewrite ?(fun a => Rmax_left a a (Rle_refl a)).
Ltac by_cases := unfold Rmax; repeat (destruct Rle_dec; try lra).

Example injections_of_two_into_three : injections 2 (seq 0 3) = [[0; 1]; [0; 2]; [1; 0]; [1; 2]; [2; 0]; [2; 1]]%nat.
Proof. reflexivity. Qed.

Example maximum_of_three x : maximum 3 x = Rmax (x 0%nat) (Rmax (x 1%nat) (x 2%nat)).
Proof. write_out. by_cases. Qed.

(* ab cc | aa bc *)
Example an_atom x (a := x 0%nat) (b := x 1%nat) (c := x 2%nat) :
  atom x (Sides [(0, 1); (2, 2)] [(0, 0); (1, 2)])%nat = Rmax (Rmax a b + c) (a + Rmax b c).
Proof. write_out. f_equal; lra. Qed.

(* aa | aa has three injections into three coordinates, and there are six permutations. *)
Example a_sum_over_injections x :
  sum (over_injections 3 (Sides [(0, 0)] [(0, 0)])%nat) (atom x) = x 0%nat + x 1%nat + x 2%nat.
Proof. write_out. lra. Qed.

Example a_sum_over_permutations x :
  sum (over_permutations 3 (Sides [(0, 0)] [(0, 0)])%nat) (atom x) = 2 * (x 0%nat + x 1%nat + x 2%nat).
Proof. write_out. lra. Qed.

(* aa | bb *)
Example a_true_identity : identity 2 1 over_injections [((1 / 2)%Q, Sides [(0, 0)] [(1, 1)])%nat].
Proof. intro x. write_out. by_cases. Qed.

Example a_false_identity : ~ identity 2 1 over_injections [((1 / 3)%Q, Sides [(0, 0)] [(1, 1)])%nat].
Proof. intro holds. generalize (holds (fun _ => 1)). write_out. lra. Qed.
