From Polycheck Require Import Orbit.Statement.
(* The sorted chamber: every point can be rearranged to lie in it, and there the maximum comes first. *)

Fixpoint descending (xs : list R) : Prop :=
  match xs with [] => True | x :: rest => (forall y, In y rest -> y <= x) /\ descending rest end.

Lemma descending_insert x ys : descending ys -> exists zs, Permutation (x :: ys) zs /\ descending zs.
Proof.
  induction ys as [|y ys IH]; intro sorted; [now exists [x]|].
  destruct sorted as [below sorted], (Rle_dec y x).
  - exists (x :: y :: ys). repeat split; auto. intros z [<-|later]; [|apply below in later]; lra.
  - destruct (IH sorted) as (zs & moved & ?). exists (y :: zs). repeat split; auto.
    + rewrite perm_swap. now constructor.
    + intros z later. rewrite <- moved in later. destruct later as [<-|]; [lra|auto].
Qed.

Lemma descending_rearrangement xs : exists ys, Permutation xs ys /\ descending ys.
Proof.
  induction xs as [|x xs (ys & moved & sorted)]; [now exists []|].
  destruct (descending_insert x ys sorted) as (zs & ? & ?). exists zs. now rewrite moved.
Qed.

Lemma largest_member first xs (m := fold_right Rmax first xs) : In m (first :: xs) /\ forall y, In y xs -> y <= m.
Proof.
  subst m. induction xs as [|x xs [member largest]]; simpl in *; [tauto|]. split.
  - apply Rmax_case; tauto.
  - intros y [<-|later]; [apply Rmax_l|]. eapply Rle_trans; [|apply Rmax_r]. auto.
Qed.

Lemma maximum_comes_first n x top rest :
  Permutation (map x (seq 0 n)) (top :: rest) -> descending (top :: rest) -> maximum n x = top.
Proof.
  intros moved [below _]. destruct (largest_member (x 0%nat) (map x (seq 0 n))) as [member largest].
  fold (maximum n x) in *. apply Rle_antisym.
  - assert (inside : In (maximum n x) (top :: rest)).
    { rewrite <- moved. destruct member as [<-|]; auto.
      destruct n; [now apply Permutation_nil_cons in moved|now left]. }
    destruct inside as [->|]; auto using Rle_refl.
  - apply largest. rewrite moved. now left.
Qed.

Fixpoint is_descending (point : list Z) : bool :=
  match point with [] => true | x :: rest => forallb (fun y => y <=? x)%Z rest && is_descending rest end.

Lemma is_descending_sound point : is_descending point = true -> descending (map IZR point).
Proof.
  induction point as [|x rest IH]; simpl; auto. intros [below sorted]%andb_prop. split; auto.
  intros y (z & <- & later)%in_map_iff. apply IZR_le, Z.leb_le. revert z later. now apply forallb_forall.
Qed.
