(** The numbered forms that are at least 0, and the rule [infer]. *)
From Coq Require Import Reals Lra List ZArith FMapPositive.
From Polycheck.Explicit Require Import Basics Vector Index.
Import ListNotations.
Local Open Scope R_scope.

(** Numbered from 1, where the log starts from 0. *)
Record constraints := Constraints { numbered : PositiveMap.t vector; next_number : positive; by_direction : index }.

Definition constraint (cs : constraints) (number : positive) : vector :=
  match PositiveMap.find number (numbered cs) with Some f => f | None => [] end.

Definition meets (x : valuation) (cs : constraints) : Prop := forall number, 0 <= dot x (constraint cs number).

Definition no_constraints := Constraints (PositiveMap.empty _) 1 NoEntry.

Lemma meets_no_constraints x : meets x no_constraints.
Proof. intros number. unfold constraint; simpl. rewrite PositiveMap.gempty. simpl. lra. Qed.

Definition append (cs : constraints) (f : vector) : constraints :=
  let number := next_number cs in
  let g := primitive f in
  Constraints (PositiveMap.add number g (numbered cs)) (Pos.succ number)
    (enter (hash_direction g) number (by_direction cs)).

Lemma meets_append x cs f : meets x cs -> 0 <= dot x f -> meets x (append cs f).
Proof.
  intros H Hf number. unfold constraint; simpl. destruct (Pos.eq_dec number (next_number cs)) as [->|].
  - rewrite PositiveMap.gss. now apply primitive_keeps_sign.
  - rewrite PositiveMap.gso by easy. apply H.
Qed.

Definition append_all (cs : constraints) (forms : list vector) : constraints := fold_left append forms cs.

Lemma meets_append_all x forms : forall cs,
  meets x cs -> (forall f, In f forms -> 0 <= dot x f) -> meets x (append_all cs forms).
Proof. induction forms; simpl; auto 6 using meets_append. Qed.

(** Whether the form is a positive multiple of a constraint. *)
Definition known (cs : constraints) (f : vector) : bool :=
  match candidates (hash_direction f) (by_direction cs) with
  | [] => false
  | numbers => let g := primitive f in any (fun number => same_vector g (constraint cs number)) numbers
  end.

Lemma known_sound x cs f : known cs f = true -> meets x cs -> 0 <= dot x f.
Proof.
  unfold known. destruct candidates; [easy|]. intros (number & _ & E%same_vector_eq)%any_witness H.
  apply primitive_keeps_sign. rewrite E. apply H.
Qed.

(** Each pair is a multiplier and the number of a constraint. *)
Definition infer (cs : constraints) (multipliers : list (positive * positive)) : constraints :=
  append cs (add_all (map (fun '(k, number) => scale (Zpos k) (constraint cs number)) multipliers)).

Lemma infer_sound x cs multipliers : meets x cs -> meets x (infer cs multipliers).
Proof.
  intros H. apply meets_append; [easy|]. rewrite dot_add_all.
  induction multipliers as [|[k number] rest IH]; cbn [map sum_of fold_right]; [lra|].
  rewrite dot_scale. generalize (IZR_positive k) (H number). unfold sum_of in IH. nra.
Qed.
