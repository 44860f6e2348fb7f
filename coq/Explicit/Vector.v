(** Sparse vectors of integers. A form is such a vector, with position 1 for the constant. *)
From Coq Require Import Reals Lra List ZArith.
From Polycheck.Explicit Require Import Rounds.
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

Definition sum_of {A} (value : A -> R) (l : list A) : R := fold_right (fun a sum => value a + sum) 0 l.

Definition add_all (l : list vector) : vector := join_all add [] l.

Lemma dot_add_all x l : dot x (add_all l) = sum_of (dot x) l.
Proof. apply (measure_of_join_all add [] (dot x) Rplus 0 eq); try exact _; auto using dot_add, Rplus_assoc. Qed.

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
