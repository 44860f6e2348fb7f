(** A point cannot be made lexicographically larger for ever by rearranging its coordinates. *)
From Coq Require Import Reals Lra Lia List Wf_nat.
From Polycheck.Explicit Require Import Vector.
Import ListNotations.
Local Open Scope R_scope.

Fixpoint lexicographically_less (positions : list positive) (x y : valuation) : Prop :=
  match positions with
  | [] => False
  | i :: rest => x i < y i \/ x i = y i /\ lexicographically_less rest x y
  end.

Section FinitelyManyValues.
  Variable values : list R.

  Definition count_above (v : R) : nat := length (filter (fun u => if Rlt_dec v u then true else false) values).

  Lemma count_above_bounded v : (count_above v <= length values)%nat.
  Proof. unfold count_above. induction values; simpl; [|destruct Rlt_dec; simpl]; lia. Qed.

  Lemma count_above_falls u v :
    u < v -> (count_above v <= count_above u)%nat /\ (In v values -> (count_above v < count_above u)%nat).
  Proof.
    intros less. unfold count_above. induction values as [|a l [weakly strictly]]; simpl; [easy|].
    destruct (Rlt_dec v a), (Rlt_dec u a); simpl; try lra.
    all: split; [lia|]; intros [->|?%strictly]; (lia || lra).
  Qed.

  (** The counts, read as the digits of one number. *)
  Fixpoint height (positions : list positive) (x : valuation) : nat :=
    match positions with
    | [] => 0
    | i :: rest => count_above (x i) * S (length values) ^ length rest + height rest x
    end.

  Lemma height_bounded positions x : (height positions x < S (length values) ^ length positions)%nat.
  Proof. induction positions as [|i rest IH]; simpl; [lia|]. generalize (count_above_bounded (x i)). nia. Qed.

  Lemma height_falls positions x y :
    (forall i, In i positions -> In (y i) values) -> lexicographically_less positions x y ->
    (height positions y < height positions x)%nat.
  Proof.
    induction positions as [|i rest IH]; simpl; [easy|]. intros among [less|[-> less]].
    - apply count_above_falls in less as [_ less]. specialize (less ltac:(auto)).
      generalize (height_bounded rest y). nia.
    - apply IH in less; auto. lia.
  Qed.
End FinitelyManyValues.

(** To prove [P] of a point, one may assume it of its larger rearrangements within a finite set of positions. *)
Theorem rearrangement_induction (positions among : list positive) (P : valuation -> Prop) :
  incl positions among ->
  (forall x,
    (forall move, (forall i, In i among -> In (move i) among) ->
      lexicographically_less positions x (fun i => x (move i)) -> P (fun i => x (move i))) -> P x) ->
  forall x, P x.
Proof.
  intros within step start. set (values := map start among).
  enough (H : forall x, (forall i, In i among -> In (x i) values) -> P x) by apply H, in_map.
  refine (induction_ltof1 _ (height values positions) _ _). intros x IH Hx.
  apply step. intros move stays less. apply IH; [apply height_falls|]; auto.
Qed.
