(** The table of atoms, and the combination that stands for a maximum. *)
From Coq Require Import Reals Lra Lia List ZArith FMapPositive.
From Polycheck.Explicit Require Import Basics Vector Combination Index.
Import ListNotations.
Local Open Scope R_scope.

(** An atom is the largest of its members. They are its key less the key's member at [base], which is chosen
    so that relu(t) stays as it was first written, and deep networks stay sparse. *)
Record atom := Atom { members : list combination; base : nat }.

Record store := Store {
  atoms : PositiveMap.t atom;
  next_atom : positive;
  nesting : nat; (* No chain of atoms within atoms is longer. *)
  by_key : index }.

Definition no_atoms := Store (PositiveMap.empty _) 1 0 NoEntry.

Definition find_atom (s : store) (id : positive) : option atom := PositiveMap.find id (atoms s).

(** [w] gives each atom its value at the point [x]. *)
Definition models (s : store) (x w : valuation) : Prop :=
  forall id a, find_atom s id = Some a -> largest (value x w) (members a) (w id).

Record consistent (s : store) : Prop := {
  has_model : forall x, exists w, models s x w;
  mentions_only_old : forall id a c, find_atom s id = Some a -> In c (members a) -> below (next_atom s) c = true;
  holds_only_old : forall id a, find_atom s id = Some a -> (id < next_atom s)%positive }.

(** New atoms say nothing new of the old ones. *)
Record extends (s s' : store) : Prop := {
  more_atoms : (next_atom s <= next_atom s')%positive;
  model_restricts : forall x w, models s' x w -> models s x w;
  stays_consistent : consistent s -> consistent s';
  model_extends : consistent s -> forall x w, models s x w -> exists w', models s' x w' /\ agree (next_atom s) w w' }.

Lemma no_atoms_consistent : consistent no_atoms.
Proof.
  split; [intros x; exists x; intro|..]; intros *; unfold find_atom; simpl; now rewrite PositiveMap.gempty.
Qed.

Lemma extends_refl s : extends s s.
Proof. split; try easy. intros _ x w ?. now exists w. Qed.

Lemma extends_trans s1 s2 s3 : extends s1 s2 -> extends s2 s3 -> extends s1 s3.
Proof.
  intros [? ? ? first] [? ? ? second]. split; auto; [lia|]. intros Hs x w1 H1.
  destruct (first Hs x w1 H1) as (w2 & H2 & same2). destruct (second ltac:(auto) x w2 H2) as (w3 & ? & same3).
  exists w3. split; [easy|]. intros id ?. rewrite same3, same2; auto. lia.
Qed.

Definition with_atom (s : store) hash (a : atom) : store :=
  let id := next_atom s in
  Store (PositiveMap.add id a (atoms s)) (Pos.succ id) (S (nesting s)) (enter hash id (by_key s)).

Lemma find_with_atom s hash a id :
  find_atom (with_atom s hash a) id = if Pos.eq_dec id (next_atom s) then Some a else find_atom s id.
Proof.
  unfold find_atom; simpl. destruct Pos.eq_dec as [->|]; auto using PositiveMap.gss, PositiveMap.gso.
Qed.

Section NewAtom.
  Variables (s : store) (a : atom).
  Hypothesis is_fresh : find_atom s (next_atom s) = None.
  Hypothesis has_members : members a <> [].
  Hypothesis members_are_old : every (below (next_atom s)) (members a) = true.

  Lemma new_atom_has_value hash x w :
    consistent s -> models s x w -> exists w', models (with_atom s hash a) x w' /\ agree (next_atom s) w w'.
  Proof.
    intros Hs Hw. destruct (largest_exists (value x w) _ has_members) as [m Hm].
    set (w' id := if Pos.eq_dec id (next_atom s) then m else w id).
    assert (same : agree (next_atom s) w w') by (intros id ?; unfold w'; destruct Pos.eq_dec; [lia|easy]).
    exists w'. split; [|easy]. intros id b. rewrite find_with_atom. unfold w' at 2. destruct Pos.eq_dec.
    - intros [= <-]. revert Hm. apply largest_of_same_values, map_ext_in. eauto using value_below, every_member.
    - intros Hb. generalize (Hw _ _ Hb). apply largest_of_same_values, map_ext_in.
      eauto using value_below, mentions_only_old.
  Qed.

  Lemma with_atom_extends hash : extends s (with_atom s hash a).
  Proof.
    split; [simpl; lia| | |auto using new_atom_has_value].
    - intros x w H id b Hb. apply H. rewrite find_with_atom. destruct Pos.eq_dec; congruence.
    - intros Hs. split.
      + intros x. destruct (has_model s Hs x) as [w Hw].
        destruct (new_atom_has_value hash x w Hs Hw) as (w' & ? & _). eauto.
      + intros id b c Hb Hc. apply (below_more (next_atom s)); [simpl; lia|]. rewrite find_with_atom in Hb.
        destruct Pos.eq_dec; [injection Hb as <-|now apply (mentions_only_old s Hs id b)].
        now apply (every_member _ _ members_are_old).
      + intros id b. rewrite find_with_atom. simpl. destruct Pos.eq_dec; [lia|]. intros ?%holds_only_old; [lia|easy].
  Qed.
End NewAtom.

Definition less_member (position : nat) (key : list combination) : list combination :=
  let b := nth position key (Combination [] []) in map (fun k => minus k b) key.

(** The number and the base of the first candidate that has this key. *)
Fixpoint old_atom (s : store) (key : list combination) (ids : list positive) : option (positive * nat) :=
  match ids with
  | [] => None
  | id :: rest =>
      try a <- find_atom s id;
      if same_combinations (members a) (less_member (base a) key) then Some (id, base a) else old_atom s key rest
  end.

Definition atom_of_key (s : store) (key : list combination) (new_base : nat) : option (store * (positive * nat)) :=
  let hash := hash_key key in
  match old_atom s key (candidates hash (by_key s)) with
  | Some found => Some (s, found)
  | None =>
      let a := Atom (less_member new_base key) new_base in
      match find_atom s (next_atom s), every (below (next_atom s)) (members a) with
      | None, true => Some (with_atom s hash a, (next_atom s, new_base))
      | _, _ => None
      end
  end.

Lemma atom_of_key_sound s key new_base s' id position :
  key <> [] -> atom_of_key s key new_base = Some (s', (id, position)) ->
  extends s s' /\ forall x w, models s' x w -> largest (value x w) (less_member position key) (w id).
Proof.
  unfold atom_of_key. intros nonempty H. follow H as [found|] Eold.
  - injection H as <- ->. split; [apply extends_refl|]. intros x w Hw.
    induction (candidates _ _) as [|other ids IH]; [easy|]. simpl in Eold.
    follow Eold as [a|] Ea. follow Eold as [|] Esame; [|auto].
    injection Eold as <- <-. apply same_combinations_eq in Esame as <-. auto.
  - follow H as [|] Efresh. follow H as [|] Ebelow. injection H as <- <- <-. split.
    + apply with_atom_extends; auto. now destruct key.
    + intros x w Hw. apply (Hw _ (Atom _ new_base)). rewrite find_with_atom. now destruct Pos.eq_dec.
Qed.

Definition entries (c : combination) : nat := length (linear c) + length (atomic c).

(** The position of the combination with the fewest entries, and their number. *)
Fixpoint sparsest (first : combination) (rest : list combination) : nat * nat :=
  match rest with
  | [] => (O, entries first)
  | second :: rest' =>
      let (position, fewest) := sparsest second rest' in
      if Nat.leb (entries first) fewest then (O, entries first) else (S position, fewest)
  end.

Definition maximum (s : store) (arguments : list combination) : option (store * combination) :=
  match sort arguments with
  | [] => None
  | [only] => Some (s, only)
  | (least :: rest) as sorted =>
      let differences := map (fun a => minus a least) sorted in
      match common_divisor differences with
      | Zpos g =>
          try (s', (id, position)) <- atom_of_key s (map (divided g) differences) (fst (sparsest least rest));
          try b <- nth_error sorted position;
          Some (s', plus_atom b (Zpos g) id)
      | _ => None
      end
  end.

Lemma largest_from_key x w least g sorted position b m n :
  let differences := map (fun a => minus a least) sorted in
  common_divisor differences = Zpos g -> nth_error sorted position = Some b ->
  largest (value x w) sorted m -> largest (value x w) (less_member position (map (divided g) differences)) n ->
  value x w b + IZR (Zpos g) * n = m.
Proof.
  intros differences Eg Eb Hm Hn. assert (Hg := IZR_positive g).
  assert (member : forall a, In a sorted ->
    value x w (divided g (minus a least)) = (value x w a - value x w least) / IZR (Zpos g)).
  { intros a Ha. rewrite <- value_minus, (value_divided x w g differences (minus a least)).
    - field. lra.
    - now rewrite Eg.
    - now apply (in_map (fun a => minus a least)). }
  unfold less_member, differences in Hn.
  erewrite nth_error_nth, !map_map in Hn by (do 2 apply map_nth_error; exact Eb).
  replace n with (- value x w b / IZR (Zpos g) + / IZR (Zpos g) * m); [field; lra|].
  eapply largest_unique; [|exact Hn]. apply (largest_map (value x w)); auto using Rlt_le, Rinv_0_lt_compat.
  intros a Ha. rewrite value_minus, !member by eauto using nth_error_In. field. lra.
Qed.

Theorem maximum_sound s arguments s' c :
  maximum s arguments = Some (s', c) ->
  extends s s' /\ forall x w m, models s' x w -> largest (value x w) arguments m -> value x w c = m.
Proof.
  unfold maximum. intros H. follow H as [|least [|second rest]] Esort.
  - injection H as <- <-. split; [apply extends_refl|]. intros x w m _ Hm%largest_sort.
    rewrite Esort in Hm. eauto using largest_unique, largest_single.
  - follow H as [|g|] Eg. follow H as [[s1 [id position]]|] Eatom. follow H as [b|] Eb. injection H as <- <-.
    apply atom_of_key_sound in Eatom as [? Hatom]; [|easy]. split; [easy|].
    intros x w m Hw Hm%largest_sort. rewrite Esort in Hm. rewrite value_plus_atom.
    eapply largest_from_key; eauto.
Qed.
