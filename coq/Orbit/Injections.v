From Polycheck Require Import Orbit.Statement Orbit.Arrangements.
(* [injections] lists exactly the one-to-one maps, and each of them once. *)

Theorem injections_are_the_one_to_one_maps m : forall free s,
  In s (injections m free) <-> length s = m /\ NoDup s /\ incl s free.
Proof.
  induction m as [|m IH]; intros free s; simpl.
  - split; [intros [<-|[]]; auto using NoDup_nil, incl_nil_l|]. intros [-> %length_zero_iff_nil _]. auto.
  - rewrite in_flat_map. split.
    + intros (v & ? & (rest & <- & (<- & ? & inside)%IH)%in_map_iff). repeat split.
      * constructor; auto. now intros ?%inside%remove_In.
      * apply incl_cons; auto. now intros u []%inside%in_remove.
    + destruct s as [|v rest]; [easy|]. intros ([= size] & []%NoDup_cons_iff & [? inside]%incl_cons_inv).
      exists v. split; auto. apply in_map, IH. repeat split; auto. intros u ?. apply in_in_remove; auto. congruence.
Qed.

Lemma NoDup_append {A} (l k : list A) : NoDup l -> NoDup k -> (forall a, In a l -> ~ In a k) -> NoDup (l ++ k).
Proof.
  induction 1; simpl; intros ? apart; auto. constructor; auto. intros [|later]%in_app_or; auto. revert later.
  apply apart. auto.
Qed.

Theorem injections_has_no_repeats m : forall free, NoDup free -> NoDup (injections m free).
Proof.
  induction m as [|m IH]; simpl; intros free different; [now repeat constructor|].
  assert (tails : forall v, NoDup (injections m (remove Nat.eq_dec v free))) by (intro; now apply IH, others_NoDup).
  revert tails. generalize free at 1 2. intros all tails.
  induction different as [|v free fresh _ IHfree]; simpl; [constructor|]. apply NoDup_append; auto.
  - apply (NoDup_map_inv (@tl nat)). rewrite map_map. simpl. now rewrite map_id.
  - intros s (? & <- & _)%in_map_iff (u & ? & (? & [= -> _] & _)%in_map_iff)%in_flat_map. auto.
Qed.
