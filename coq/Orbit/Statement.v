From Coq Require Export Bool List Permutation ZArith QArith Qreals Reals Lia Lra FunctionalExtensionality.
Export ListNotations.
Open Scope R_scope.

(* The sum of f over the members of l. *)
Fixpoint sum {A : Type} (l : list A) (f : A -> R) : R :=
  match l with [] => 0 | first :: rest => f first + sum rest f end.

(* The largest of x 0, ..., x (n - 1), for n >= 1. [seq 0 n] is the list 0, ..., n - 1. *)
Definition maximum (n : nat) (x : nat -> R) : R := fold_right Rmax (x 0%nat) (map x (seq 0 n)).

(* A pattern has two sides, each a list of pairs of numbers. Its atom is the larger of two sums of maxima. *)
Record pattern := Sides { left_side : list (nat * nat); right_side : list (nat * nat) }.
Definition side_value (x : nat -> R) (side : list (nat * nat)) : R := sum side (fun '(i, j) => Rmax (x i) (x j)).
Definition atom (x : nat -> R) (p : pattern) : R := Rmax (side_value x (left_side p)) (side_value x (right_side p)).

(* The letters of p are 0, ..., letters p - 1. [rename p s] puts entry i of s in place of the letter i. *)
Definition letters (p : pattern) : nat := S (list_max (flat_map (fun '(i, j) => [i; j]) (left_side p ++ right_side p))).
Definition rename_side (s : list nat) := map (fun '(i, j) => (nth i s 0%nat, nth j s 0%nat)).
Definition rename (p : pattern) (s : list nat) := Sides (rename_side s (left_side p)) (rename_side s (right_side p)).

(* All lists of m different members of [free]: choose the first, and then the others from what is left. *)
Fixpoint injections (m : nat) (free : list nat) : list (list nat) :=
  match m with
  | O => [[]]
  | S others => flat_map (fun i => map (cons i) (injections others (remove Nat.eq_dec i free))) free
  end.

(* A copy of p for each one-to-one map of its letters into the n coordinates, or for each permutation of those. *)
Definition over_injections (n : nat) (p : pattern) := map (rename p) (injections (letters p) (seq 0 n)).
Definition over_permutations (n : nat) (p : pattern) := map (rename p) (injections n (seq 0 n)).

(* For all real x, a multiple of the maximum is the sum of each coefficient times the atoms of its pattern's copies. *)
Definition identity (n : nat) (multiple : Q) (copies : nat -> pattern -> list pattern) (terms : list (Q * pattern)) :=
  forall x : nat -> R,
    Q2R multiple * maximum n x = sum terms (fun '(coefficient, p) => Q2R coefficient * sum (copies n p) (atom x)).
