(** Combinations: a form plus whole multiples of atoms. *)
From Coq Require Import Reals Lra Lia List ZArith.
From Polycheck.Explicit Require Import Basics Vector.
Import ListNotations.
Local Open Scope R_scope.

Record combination := Combination { linear : vector; atomic : vector }.

(** [x] gives values to the constant and the variables, and [w] to the atoms. *)
Definition value (x w : valuation) (c : combination) : R := dot x (linear c) + dot w (atomic c).

Definition plus (c d : combination) := Combination (add (linear c) (linear d)) (add (atomic c) (atomic d)).
Definition times (k : Z) (c : combination) := Combination (scale k (linear c)) (scale k (atomic c)).
Definition minus (c d : combination) := plus c (times (-1) d).
Definition plus_all (l : list combination) := Combination (add_all (map linear l)) (add_all (map atomic l)).
Definition plus_atom (c : combination) (k : Z) (id : positive) := Combination (linear c) (add (atomic c) [(id, k)]).
Definition is_form (c : combination) : bool := match atomic c with [] => true | _ => false end.

Lemma value_plus x w c d : value x w (plus c d) = value x w c + value x w d.
Proof. unfold value; simpl. rewrite !dot_add. ring. Qed.

Lemma value_times x w k c : value x w (times k c) = IZR k * value x w c.
Proof. unfold value; simpl. rewrite !dot_scale. ring. Qed.

Lemma value_minus x w c d : value x w (minus c d) = value x w c - value x w d.
Proof. unfold minus. rewrite value_plus, value_times. ring. Qed.

Lemma value_plus_all x w l : value x w (plus_all l) = sum_of (value x w) l.
Proof. unfold value; simpl. rewrite !dot_add_all. induction l as [|c l IH]; simpl; lra. Qed.

Lemma value_plus_atom x w c k id : value x w (plus_atom c k id) = value x w c + IZR k * w id.
Proof. unfold value; simpl. rewrite dot_add. simpl. ring. Qed.

Lemma value_of_form x w c : is_form c = true -> value x w c = dot x (linear c).
Proof. unfold is_form, value. destruct (atomic c); [simpl; lra|easy]. Qed.

(** ** Order *)

Definition compare_combinations (c d : combination) : comparison :=
  match compare_vectors (linear c) (linear d) with
  | Eq => compare_vectors (atomic c) (atomic d)
  | order => order
  end.

Lemma compare_combinations_eq c d : compare_combinations c d = Eq -> c = d.
Proof.
  destruct c as [f u], d as [g v]. unfold compare_combinations; simpl.
  destruct (compare_vectors f g) eqn:E; try easy.
  intros ->%compare_vectors_eq. now apply compare_vectors_eq in E as ->.
Qed.

Fixpoint same_combinations (l m : list combination) : bool :=
  match l, m with
  | [], [] => true
  | c :: l', d :: m' => match compare_combinations c d with Eq => same_combinations l' m' | _ => false end
  | _, _ => false
  end.

Lemma same_combinations_eq l m : same_combinations l m = true -> l = m.
Proof.
  revert m. induction l as [|c l IH]; intros [|d m]; try easy. simpl.
  destruct compare_combinations eqn:E; try easy. intros ->%IH. now apply compare_combinations_eq in E as ->.
Qed.

Fixpoint insert (c : combination) (l : list combination) : list combination :=
  match l with
  | [] => [c]
  | d :: rest => match compare_combinations c d with Lt => c :: l | Eq => l | Gt => d :: insert c rest end
  end.

(** Removes repeats too. Most lists come nearly sorted, which suits insertion. *)
Definition sort (l : list combination) : list combination := fold_right insert [] l.

Lemma insert_members a c l : In a (insert c l) <-> In a (c :: l).
Proof.
  induction l as [|d l IH]; simpl in *; [easy|]. destruct compare_combinations eqn:E; simpl; try tauto.
  apply compare_combinations_eq in E as ->. tauto.
Qed.

Lemma largest_sort (value : combination -> R) l m : largest value l m -> largest value (sort l) m.
Proof.
  apply largest_of_same_members. intros a. induction l; simpl; [easy|]. rewrite insert_members. simpl. tauto.
Qed.

(** ** Common divisors *)

Definition common_divisor (l : list combination) : Z :=
  fold_right (fun c g => content (atomic c) (content (linear c) g)) 0%Z l.

Definition divided (g : positive) (c : combination) := Combination (divide g (linear c)) (divide g (atomic c)).

Lemma value_divided x w g l c :
  (Zpos g | common_divisor l)%Z -> In c l -> value x w c = IZR (Zpos g) * value x w (divided g c).
Proof.
  induction l as [|d l IH]; [easy|]. simpl.
  intros [[? of_linear]%divisor_of_content of_atomic]%divisor_of_content [->|?]; [|auto].
  unfold value; simpl. rewrite (dot_divide x g _ of_linear), (dot_divide w g _ of_atomic). ring.
Qed.

(** ** A combination that has only atoms below [bound] *)

Definition below (bound : positive) (c : combination) : bool :=
  every (fun entry => (fst entry <? bound)%positive) (atomic c).

Definition agree (bound : positive) (w w' : valuation) : Prop := forall id, (id < bound)%positive -> w' id = w id.

Lemma value_below x w w' bound c : below bound c = true -> agree bound w w' -> value x w' c = value x w c.
Proof.
  unfold below, value. intros H same. f_equal. induction (atomic c) as [|[id a] v IH]; simpl in *; [easy|].
  destruct (Pos.ltb_spec id bound); [|easy]. now rewrite IH, same.
Qed.

Lemma below_more bound bound' c : (bound <= bound')%positive -> below bound c = true -> below bound' c = true.
Proof.
  unfold below. intros more. induction (atomic c) as [|[id a] v IH]; simpl; [easy|].
  destruct (Pos.ltb_spec id bound), (Pos.ltb_spec id bound'); try easy. lia.
Qed.
