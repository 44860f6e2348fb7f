From Polycheck Require Import Orbit.Statement Orbit.Sums Orbit.Arrangements Orbit.Assignments Orbit.Trie Orbit.Graphs.
(* The table of all remainders of the terms' graphs, as in the `graph` steps of a proof log, and its check. *)

(* A graph is [sign] times the graph [target] of the table, with [names] for its vertices.
   Those are [kept] of the vertices at hand, and the [dropped] others have no edge. *)
Record image := Image { sign : Z; target : positive; names : list nat; kept : Z; dropped : nat }.
Record arc := Arc { vertex : nat; slope : Z; remainder : image }.
Record node := Node { size : nat; edges : graph; arcs : list arc }.
Definition table := trie node.

Fixpoint all_different (l : list nat) : bool :=
  match l with [] => true | v :: l => negb (existsb (Nat.eqb v) l) && all_different l end.

Lemma existsb_member v l : existsb (Nat.eqb v) l = true <-> In v l.
Proof. rewrite existsb_exists. split; [now intros (u & ? & ->%Nat.eqb_eq)|eauto using Nat.eqb_refl]. Qed.

Lemma all_different_sound l : all_different l = true -> NoDup l.
Proof.
  induction l; simpl; [constructor|]. intros [fresh ?]%andb_prop. constructor; auto.
  intros member%existsb_member. now rewrite member in fresh.
Qed.

Definition describes (graphs : table) (vs : list nat) (g : graph) (i : image) : bool :=
  match lookup (target i) graphs with
  | None => false
  | Some h =>
      (length (names i) =? size h)%nat && (Z.of_nat (size h) =? kept i)%Z && (length vs - size h =? dropped i)%nat
      && all_different (names i) && forallb (fun v => existsb (Nat.eqb v) vs) (names i)
      && match add_edges (renamed (- sign i) (names i) (edges h)) g with [] => true | _ => false end
  end.

Definition check_arc (graphs : table) (h : node) (a : arc) : bool :=
  (degree (vertex a) (edges h) =? slope a)%Z
  && describes graphs (others (vertex a) (seq 0 (size h))) (without (vertex a) (edges h)) (remainder a).

Definition check_node (graphs : table) (h : node) : bool :=
  within (size h) (edges h) && forallb (check_arc graphs h) (arcs h)
  && if list_eq_dec Nat.eq_dec (map vertex (arcs h)) (seq 0 (size h)) then true else false.

Definition check_table (graphs : table) : bool := every (check_node graphs) graphs.

(* In how many ways the dropped vertices can be placed among r coordinates. *)
Definition ways (i : image) (r : Z) : Z := match dropped i with O => 1%Z | j => falling (r - kept i) j end.

(* The sum of phi at the value of a graph of the table, over all ways to give its vertices values from xs. *)
Definition total (graphs : table) (id : positive) (xs : list R) (phi : R -> R) : R :=
  match lookup id graphs with
  | Some h => arranged (size h) xs (fun ys => phi (value (entry ys) (edges h)))
  | None => 0
  end.

Lemma total_ext graphs id xs phi psi : (forall u, phi u = psi u) -> total graphs id xs phi = total graphs id xs psi.
Proof. intro. f_equal. now extensionality u. Qed.

Lemma total_scale graphs id xs c phi : total graphs id xs (fun u => c * phi u) = c * total graphs id xs phi.
Proof. unfold total. destruct lookup; [apply arranged_scale|ring]. Qed.

Section CheckedTable.
  Variable graphs : table.
  Hypothesis checked : check_table graphs = true.

  Lemma node_checked id h : lookup id graphs = Some h ->
    within (size h) (edges h) = true /\ forallb (check_arc graphs h) (arcs h) = true
    /\ map vertex (arcs h) = seq 0 (size h).
  Proof. intros [[]%andb_prop ?]%(every_lookup _ _ _ checked)%andb_prop. now destruct list_eq_dec. Qed.

  Lemma describes_sound vs g i xs phi : describes graphs vs g i = true -> NoDup vs ->
    assigned vs xs (fun e => phi (value e g))
    = IZR (ways i (Z.of_nat (length xs))) * total graphs (target i) xs (fun u => phi (IZR (sign i) * u)).
  Proof.
    unfold describes, total. destruct lookup as [h|] eqn:found; [|easy]. apply node_checked in found as [inside _].
    intros [[[[[named%Nat.eqb_eq k%Z.eqb_eq]%andb_prop d%Nat.eqb_eq]%andb_prop
      selected%all_different_sound]%andb_prop among]%andb_prop cancelled]%andb_prop different.
    replace (ways _ _) with (falling (Z.of_nat (length xs) - kept i) (dropped i))
      by (unfold ways; now destruct dropped).
    rewrite <- k, <- d, <- named in *. rewrite <- assigned_selection; auto.
    - apply assigned_ext. intros e _. f_equal.
      assert (zero : value e (add_edges (renamed (- sign i) (names i) (edges h)) g) = 0) by now destruct add_edges.
      rewrite value_add_edges, value_renamed, opp_IZR in zero by auto. lra.
    - intros v member. apply existsb_member. revert v member. now apply forallb_forall.
  Qed.

  Lemma total_peel id h x xs phi : lookup id graphs = Some h -> (forall y, In y xs -> y <= x) ->
    total graphs id (x :: xs) phi = total graphs id xs phi + sum (arcs h) (fun '(Arc _ d i) =>
      IZR (ways i (Z.of_nat (length xs))) * total graphs (target i) xs (fun u => phi (IZR d * x + IZR (sign i) * u))).
  Proof.
    intros found below. unfold total at 1 2. rewrite found. apply node_checked in found as (inside & peeled & vertices).
    rewrite !arranged_assigned, assigned_first_value, pick_others by apply seq_NoDup. f_equal.
    rewrite <- vertices at 1. rewrite sum_map. apply sum_ext. intros [v d i] member.
    apply (proj1 (forallb_forall _ _) peeled), andb_prop in member as [sloped%Z.eqb_eq described]. simpl in *. subst d.
    rewrite <- (describes_sound _ _ _ xs (fun u => phi (IZR (degree v (edges h)) * x + u)) described)
      by apply others_NoDup, seq_NoDup.
    apply assigned_ext. intros e values. f_equal.
    rewrite (value_ext _ _ (assign v x e) _ inside) by apply entry_seq. apply (value_peel _ _ _ _ _ inside).
    intros u small other. apply below, values, in_in_remove, in_seq; auto with arith.
  Qed.

  Lemma total_at_the_end id phi :
    total graphs id [] phi = match lookup id graphs with Some (Node O _ _) => phi 0 | _ => 0 end.
  Proof.
    unfold total. destruct lookup as [[[|] g ?]|] eqn:found; auto. apply node_checked in found as [inside _].
    now destruct g as [|[]].
  Qed.
End CheckedTable.
