(** [dot] and [conv] mean what they seem to. These proofs do not use the checker. *)
From Coq Require Import Reals Lra List.
From Polycheck.Explicit Require Import Support.
Import ListNotations.
Local Open Scope R_scope.

Ltac by_cases := cbn [dot conv]; unfold Rmax, Rabs; repeat destruct Rle_dec; repeat destruct Rcase_abs; lra.

Example dot_is_the_scalar_product x y z : dot [2; -3; 1/2] [x; y; z] = 2 * x - 3 * y + z / 2.
Proof. by_cases. Qed.

Example conv_takes_the_largest : conv [1; 3; 2] = 3 /\ conv [-1; -3] = -1 /\ conv [1; 2; 5] = 5.
Proof. repeat split; by_cases. Qed.

Example a_segment_about_the_origin x : conv [dot [-1] [x]; dot [1] [x]] = Rabs x.
Proof. by_cases. Qed.

Example two_segments_add_up_to_a_square x y :
  conv [dot [0; 0] [x; y]; dot [1; 0] [x; y]] + conv [dot [0; 0] [x; y]; dot [0; 1] [x; y]] =
  conv [dot [0; 0] [x; y]; dot [1; 0] [x; y]; dot [0; 1] [x; y]; dot [1; 1] [x; y]].
Proof. cbn [dot conv]. unfold Rmax at 1 2 5. repeat destruct Rle_dec; by_cases. Qed.

Example a_segment_holds_its_midpoint x : dot [1/2] [x] <= conv [dot [0] [x]; dot [1] [x]].
Proof. by_cases. Qed.

Example a_segment_lacks_a_point_beyond_it : ~ forall x, dot [2] [x] <= conv [dot [0] [x]; dot [1] [x]].
Proof. intros H. generalize (H 1). by_cases. Qed.
