(** Sparse vectors of integers. A form is such a vector, with position 1 for the constant. *)
From Coq Require Import Reals Lra Lia List ZArith.
Import ListNotations.
Local Open Scope R_scope.

(** Positions rise and no entry is 0. That makes equal vectors look equal, but no proof needs it. *)
Definition vector := list (positive * Z).

Definition valuation := positive -> R.

Fixpoint dot (x : valuation) (v : vector) : R :=
  match v with [] => 0 | (i, a) :: rest => IZR a * x i + dot x rest end.

Fixpoint add (u : vector) : vector -> vector :=
  match u with
  | [] => fun v => v
  | ((i, a) as first) :: u' =>
      fix add_to_u v :=
        match v with
        | [] => u
        | ((j, b) as other) :: v' =>
            match (i ?= j)%positive with
            | Lt => first :: add u' v
            | Gt => other :: add_to_u v'
            | Eq => match (a + b)%Z with Z0 => add u' v' | c => (i, c) :: add u' v' end
            end
        end
  end.

Lemma dot_add x u v : dot x (add u v) = dot x u + dot x v.
Proof.
  revert v. induction u as [|[i a] u IHu]; [intros; simpl; ring|].
  induction v as [|[j b] v IHv]; [simpl; ring|].
  simpl in *. destruct (Pos.compare_spec i j) as [<-| |].
  - assert (E := plus_IZR a b). destruct (a + b)%Z; simpl; rewrite IHu; nra.
  - simpl. rewrite IHu. simpl. ring.
  - simpl. rewrite IHv. ring.
Qed.

Definition scale (k : Z) (v : vector) : vector :=
  match k with
  | 0%Z => []
  | 1%Z => v
  | _ => map (fun '(i, a) => (i, (k * a)%Z)) v
  end.

Lemma dot_scale x k v : dot x (scale k v) = IZR k * dot x v.
Proof.
  assert (dot x (map (fun '(i, a) => (i, (k * a)%Z)) v) = IZR k * dot x v).
  { induction v as [|[i a] v IH]; simpl; [|rewrite IH, mult_IZR]; ring. }
  destruct k as [|[]|]; try assumption; simpl; ring.
Qed.

Definition subtract (u v : vector) : vector := add u (scale (-1) v).

Lemma dot_subtract x u v : dot x (subtract u v) = dot x u - dot x v.
Proof. unfold subtract. rewrite dot_add, dot_scale. ring. Qed.

Lemma dot_homogeneous x k v : dot (fun i => k * x i) v = k * dot x v.
Proof. induction v as [|[i a] v IH]; simpl; [|rewrite IH]; ring. Qed.

(** ** Long sums are added in pairs, so that no entry is passed more than log n times. *)

Definition sum_of {A} (value : A -> R) (l : list A) : R := fold_right (fun a sum => value a + sum) 0 l.

Fixpoint add_pairs (l : list vector) : list vector :=
  match l with u :: v :: rest => add u v :: add_pairs rest | _ => l end.

Fixpoint add_in_rounds (rounds l : list vector) : vector :=
  match rounds, l with
  | _ :: rounds', _ :: _ :: _ => add_in_rounds rounds' (add_pairs l)
  | _, _ => fold_right add [] l
  end.

Definition add_all (l : list vector) : vector := add_in_rounds l l.

Lemma dot_add_pairs x : forall l, sum_of (dot x) (add_pairs l) = sum_of (dot x) l.
Proof. fix IH 1. intros [|u [|v l]]; simpl; try reflexivity. rewrite dot_add, IH. ring. Qed.

Lemma dot_add_all x l : dot x (add_all l) = sum_of (dot x) l.
Proof.
  assert (plain : forall l, dot x (fold_right add [] l) = sum_of (dot x) l).
  { intros l'. induction l'; simpl; [|rewrite dot_add]; congruence. }
  unfold add_all. generalize l at 1. intros rounds. revert l.
  induction rounds as [|? ? IH]; intros [|u [|v l]]; try apply plain.
  cbn [add_in_rounds]. rewrite IH. apply dot_add_pairs.
Qed.

(** ** The lexicographic order, in which an absent entry is 0 *)

Definition above_zero (a : Z) : comparison := match a with Zpos _ => Gt | _ => Lt end.

Fixpoint compare_vectors (u v : vector) : comparison :=
  match u, v with
  | [], [] => Eq
  | (_, a) :: _, [] => above_zero a
  | [], (_, b) :: _ => CompOpp (above_zero b)
  | (i, a) :: u', (j, b) :: v' =>
      match (i ?= j)%positive with
      | Lt => above_zero a
      | Gt => CompOpp (above_zero b)
      | Eq => match (a ?= b)%Z with Eq => compare_vectors u' v' | order => order end
      end
  end.

Lemma compare_vectors_eq u v : compare_vectors u v = Eq -> u = v.
Proof.
  revert v. induction u as [|[i a] u IH]; intros [|[j b] v]; simpl; [easy|now destruct b|now destruct a|].
  destruct (Pos.compare_spec i j); [|now destruct a|now destruct b].
  destruct (Z.compare_spec a b); try easy. intros ->%IH. congruence.
Qed.

Definition same_vector (u v : vector) : bool := match compare_vectors u v with Eq => true | _ => false end.

Lemma same_vector_eq u v : same_vector u v = true -> u = v.
Proof. unfold same_vector. destruct compare_vectors eqn:E; try easy. auto using compare_vectors_eq. Qed.

(** ** Common divisors *)

(** The greatest common divisor of [g] and all entries. *)
Fixpoint content (v : vector) (g : Z) : Z :=
  match v, g with
  | [], _ | _, 1%Z => g
  | (_, a) :: rest, _ => content rest (Z.gcd g a)
  end.

Definition divides_vector (g : Z) (v : vector) : Prop := Forall (fun entry => (g | snd entry)%Z) v.

Lemma divisor_of_content d v g : (d | content v g)%Z -> (d | g)%Z /\ divides_vector d v.
Proof.
  revert g. induction v as [|[i a] v IH]; intros g H; [now split; [|constructor]|].
  assert (g = 1%Z \/ content ((i, a) :: v) g = content v (Z.gcd g a)) as [->|E] by (destruct g as [|[]|]; auto).
  - split; [easy|]. apply Forall_forall. eauto using Z.divide_trans, Z.divide_1_l.
  - rewrite E in H. apply IH in H as [H ?].
    split; [|constructor]; eauto using Z.divide_trans, Z.gcd_divide_l, Z.gcd_divide_r.
Qed.

Definition divide (g : positive) (v : vector) : vector :=
  match g with 1%positive => v | _ => map (fun '(i, a) => (i, (a / Zpos g)%Z)) v end.

Lemma dot_divide x g v : divides_vector (Zpos g) v -> dot x v = IZR (Zpos g) * dot x (divide g v).
Proof.
  intros H. assert (dot x v = IZR (Zpos g) * dot x (map (fun '(i, a) => (i, (a / Zpos g)%Z)) v)).
  { induction H as [|[i a] v [q E] _ IH]; simpl in *; [ring|]. rewrite IH, E, Z.div_mul, mult_IZR by easy. ring. }
  destruct g; try assumption. simpl. ring.
Qed.

(** The positive multiple whose entries are coprime. *)
Definition primitive (v : vector) : vector := match content v 0 with Zpos g => divide g v | _ => v end.

Lemma IZR_positive p : 0 < IZR (Zpos p).
Proof. now apply IZR_lt. Qed.

Lemma primitive_keeps_sign x v : 0 <= dot x (primitive v) <-> 0 <= dot x v.
Proof.
  unfold primitive. destruct (content v 0) as [|g|] eqn:E; try easy.
  destruct (divisor_of_content (Zpos g) v 0) as [_ H]; [now rewrite E|].
  rewrite (dot_divide x g v H). assert (Hg := IZR_positive g). split; nra.
Qed.
