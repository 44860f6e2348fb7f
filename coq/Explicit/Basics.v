(** Searches that stop early, steps that may fail, and the largest of a list. *)
From Coq Require Import Reals Lra List.
Import ListNotations.
Local Open Scope R_scope.

(* [vm_compute] evaluates both arguments of [&&] and [||], and so all of a list in [existsb]. *)
Fixpoint any {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => false | a :: rest => if test a then true else any test rest end.

Fixpoint every {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => true | a :: rest => if test a then every test rest else false end.

Lemma any_witness {A} (test : A -> bool) l : any test l = true -> exists a, In a l /\ test a = true.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. destruct (test a) eqn:E; [eauto|].
  intros (b & ? & ?)%IH. eauto.
Qed.

Lemma every_member {A} (test : A -> bool) l : every test l = true -> forall a, In a l -> test a = true.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. destruct (test a) eqn:E; [|easy].
  intros H b [<-|?]; auto.
Qed.

Notation "'try' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200, only parsing).

(** Follows a successful computation [H] through its next [match], whose outcome is named [E]. *)
Tactic Notation "follow" hyp(H) "as" simple_intropattern(outcome) ident(E) :=
  match type of H with
  | match ?a with _ => _ end = _ => destruct a as outcome eqn:E; try discriminate H
  end.

(** [m] is the largest value of a member of [l]. *)
Definition largest {A} (value : A -> R) (l : list A) (m : R) : Prop :=
  (exists a, In a l /\ value a = m) /\ forall a, In a l -> value a <= m.

Lemma largest_unique {A} (value : A -> R) l m n : largest value l m -> largest value l n -> m = n.
Proof. intros [(a & Ha & <-) Hm] [(b & Hb & <-) Hn]. apply Rle_antisym; auto. Qed.

Lemma largest_single {A} (value : A -> R) a : largest value [a] (value a).
Proof. split; [exists a; simpl; auto|]. intros b [<-|[]]. lra. Qed.

Lemma largest_cons {A} (value : A -> R) a l m :
  largest value l m -> largest value (a :: l) (Rmax (value a) m).
Proof.
  intros [(b & Hb & E) Hm]. unfold Rmax. destruct Rle_dec; split; simpl; eauto.
  all: intros c [<-|?%Hm]; lra.
Qed.

Lemma largest_exists {A} (value : A -> R) l : l <> [] -> exists m, largest value l m.
Proof.
  induction l as [|a [|b l] IH]; [easy|eauto using largest_single|].
  destruct IH; [easy|eauto using largest_cons].
Qed.

Lemma largest_of_same_members {A} (value : A -> R) l l' m :
  (forall a, In a l <-> In a l') -> largest value l m -> largest value l' m.
Proof. intros same [(a & ?%same & ?) Hm]. split; [eauto|]. intros b ?%same. auto. Qed.

Lemma largest_map {A B} (value : A -> R) (value' : B -> R) (f : A -> B) k b l m :
  0 <= k -> (forall a, In a l -> value' (f a) = b + k * value a) ->
  largest value l m -> largest value' (map f l) (b + k * m).
Proof.
  intros Hk Hf [(a & Ha & <-) Hm]. split; [eauto using in_map|].
  intros ? (c & <- & Hc)%in_map_iff. rewrite Hf by easy. apply Hm in Hc. nra.
Qed.

Lemma largest_scaled {A} (value value' : A -> R) k l m :
  0 <= k -> (forall a, In a l -> value' a = k * value a) -> largest value l m -> largest value' l (k * m).
Proof.
  intros Hk Hf H. rewrite <- (map_id l), <- Rplus_0_l.
  apply (largest_map value); auto. intros. rewrite Hf by easy. ring.
Qed.

Lemma largest_of_same_values {A B} (value : A -> R) (value' : B -> R) l l' m :
  map value' l' = map value l -> largest value l m -> largest value' l' m.
Proof.
  intros same [(a & Ha & <-) Hm]. split.
  - apply (in_map value) in Ha. rewrite <- same in Ha. apply in_map_iff in Ha as (b & ? & ?). eauto.
  - intros b Hb%(in_map value'). rewrite same in Hb. apply in_map_iff in Hb as (c & <- & ?). auto.
Qed.
