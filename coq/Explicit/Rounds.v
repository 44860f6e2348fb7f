(** Joins a list in pairs, round by round, so that nothing is passed more than log n times. *)
From Coq Require Import List Morphisms Setoid.

Section Rounds.
  Context {A B : Type} (join : A -> A -> A) (nothing : A).

  Fixpoint join_pairs (l : list A) : list A :=
    match l with a :: b :: rest => join a b :: join_pairs rest | _ => l end.

  Fixpoint join_in_rounds (rounds l : list A) : A :=
    match rounds, l with
    | _ :: fewer, _ :: _ :: _ => join_in_rounds fewer (join_pairs l)
    | _, _ => fold_right join nothing l
    end.

  Definition join_all (l : list A) : A := join_in_rounds l l.

  (** Anything that [join] adds up is added up by [join_all]. *)
  Variables (measure : A -> B) (plus : B -> B -> B) (zero : B) (same : B -> B -> Prop).
  Hypothesis same_is_an_equivalence : Equivalence same.
  Hypothesis plus_respects_same : Proper (same ==> same ==> same) plus.
  Hypothesis plus_is_associative : forall a b c, same (plus (plus a b) c) (plus a (plus b c)).
  Hypothesis measure_of_nothing : same (measure nothing) zero.
  Hypothesis measure_of_join : forall a b, same (measure (join a b)) (plus (measure a) (measure b)).

  Let total := fold_right (fun a rest => plus (measure a) rest) zero.

  Lemma total_of_join_pairs : forall l, same (total (join_pairs l)) (total l).
  Proof.
    fix IH 1. intros l. destruct l as [|a [|b l]]; simpl; try reflexivity.
    rewrite measure_of_join, plus_is_associative. do 2 (apply plus_respects_same; [reflexivity|]). apply IH.
  Qed.

  Lemma measure_of_join_all l : same (measure (join_all l)) (total l).
  Proof.
    assert (plain : forall l, same (measure (fold_right join nothing l)) (total l)).
    { intros m. induction m as [|a m IH]; simpl; [easy|]. now rewrite measure_of_join, IH. }
    unfold join_all. generalize l at 1. intros rounds. revert l.
    induction rounds as [|? ? IH]; intros [|u [|v l]]; try apply plain.
    cbn [join_in_rounds]. rewrite IH. apply total_of_join_pairs.
  Qed.
End Rounds.
