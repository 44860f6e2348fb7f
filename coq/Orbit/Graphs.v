From Polycheck Require Import Orbit.Statement Orbit.Sums Orbit.Assignments.
(* Signed graphs. An edge stands for its weight times the larger of its ends' values. *)

Inductive edge := Edge (a b : nat) (weight : Z).
Definition graph := list edge.

Definition value (e : nat -> R) (g : graph) : R := sum g (fun '(Edge a b w) => IZR w * Rmax (e a) (e b)).

Definition within (size : nat) (g : graph) : bool := forallb (fun '(Edge a b _) => (a <? size) && (b <? size))%nat g.

Lemma within_cons size a b w g :
  within size (Edge a b w :: g) = true -> (a < size /\ b < size)%nat /\ within size g = true.
Proof. now intros [[?%Nat.ltb_lt ?%Nat.ltb_lt]%andb_prop ?]%andb_prop. Qed.

Lemma value_ext size e e' g :
  within size g = true -> (forall v, (v < size)%nat -> e v = e' v) -> value e g = value e' g.
Proof.
  intros inside agree. unfold value. induction g as [|[a b w] g IH]; auto.
  apply within_cons in inside as [[] ?]. simpl. now rewrite IH, !agree.
Qed.

Fixpoint degree (v : nat) (g : graph) : Z :=
  match g with [] => 0%Z | Edge a b w :: g => if ((a =? v) || (b =? v))%nat then (w + degree v g)%Z else degree v g end.

Definition without (v : nat) (g : graph) : graph := filter (fun '(Edge a b _) => negb ((a =? v) || (b =? v)))%nat g.

(* The vertex with the largest value wins all its edges. *)
Lemma value_peel size v x e g : within size g = true -> (forall u, (u < size)%nat -> u <> v -> e u <= x) ->
  value (assign v x e) g = IZR (degree v g) * x + value e (without v g).
Proof.
  intros inside below. unfold value. induction g as [|[a b w] g IH]; [simpl; ring|].
  apply within_cons in inside as [[] ?]. simpl. rewrite IH by auto.
  destruct (Nat.eqb_spec a v) as [->|], (Nat.eqb_spec b v) as [->|]; simpl;
    rewrite ?plus_IZR, ?assign_same, ?assign_other by auto.
  - rewrite Rmax_left by apply Rle_refl. ring.
  - rewrite Rmax_left by auto. ring.
  - rewrite Rmax_right by auto. ring.
  - ring.
Qed.

(* Keeps the edges sorted, with each pair once and no weight 0. *)
Fixpoint add_edge (a b : nat) (w : Z) (g : graph) : graph :=
  match g with
  | [] => [Edge a b w]
  | (Edge c d w' as first) :: rest =>
      match match (a ?= c)%nat with Eq => (b ?= d)%nat | order => order end with
      | Lt => Edge a b w :: g
      | Gt => first :: add_edge a b w rest
      | Eq => match (w + w')%Z with Z0 => rest | both => Edge a b both :: rest end
      end
  end.

Definition add_edges (g h : graph) : graph :=
  fold_left (fun h '(Edge a b w) => if (a <=? b)%nat then add_edge a b w h else add_edge b a w h) g h.

Lemma value_add_edge e a b w g : value e (add_edge a b w g) = value e g + IZR w * Rmax (e a) (e b).
Proof.
  unfold value. induction g as [|[c d w'] g IH]; simpl; [ring|].
  destruct (Nat.compare_spec a c) as [->| |]; [destruct (Nat.compare_spec b d) as [->| |]|..];
    try (simpl; rewrite ?IH; ring).
  replace (IZR w) with (IZR (w + w') - IZR w') by (rewrite plus_IZR; ring). destruct (w + w')%Z; simpl; ring.
Qed.

Lemma value_add_edges e g h : value e (add_edges g h) = value e h + value e g.
Proof.
  apply fold_left_adds. intros ? [a b w]. destruct (a <=? b)%nat; rewrite value_add_edge; auto. now rewrite Rmax_comm.
Qed.

Definition renamed (sign : Z) (names : list nat) (g : graph) : graph :=
  map (fun '(Edge a b w) => Edge (nth a names 0%nat) (nth b names 0%nat) (sign * w)) g.

Lemma value_renamed e sign names g :
  within (length names) g = true -> value e (renamed sign names g) = IZR sign * value (entry (map e names)) g.
Proof.
  unfold value. induction g as [|[a b w] g IH]; [simpl; intro; ring|]. intros [[] ?]%within_cons. simpl.
  rewrite IH, !entry_map, mult_IZR by auto. ring.
Qed.

(* A pattern's left side less its right side. *)
Definition signed_graph (p : pattern) : graph :=
  add_edges (map (fun '(a, b) => Edge a b 1) (left_side p) ++ map (fun '(a, b) => Edge a b (-1)) (right_side p)) [].

Lemma value_signed_graph e p : value e (signed_graph p) = side_value e (left_side p) - side_value e (right_side p).
Proof.
  assert (side : forall w s, value e (map (fun '(a, b) => Edge a b w) s) = IZR w * side_value e s).
  { intros. unfold value, side_value. rewrite sum_map, <- sum_scale. apply sum_ext. now intros []. }
  unfold signed_graph. rewrite value_add_edges. unfold value in *. rewrite sum_app, !side. simpl. ring.
Qed.
