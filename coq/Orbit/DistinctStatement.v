From Polycheck Require Import Orbit.Statement.
(* Two patterns are the same if they differ only in the order of the sides, of the pairs in a side, and within pairs. *)
Definition same_pair '(i, j) '(k, l) : bool := ((i =? k) && (j =? l) || (i =? l) && (j =? k))%nat.
Definition count (ij : nat * nat) (side : list (nat * nat)) : nat := length (filter (same_pair ij) side).
Definition same_side s t : bool := forallb (fun ij => count ij s =? count ij t)%nat (s ++ t).
Definition same (p q : pattern) : bool :=
  same_side (left_side p) (left_side q) && same_side (right_side p) (right_side q)
  || same_side (left_side p) (right_side q) && same_side (right_side p) (left_side q).

(* Each different copy of p once. *)
Fixpoint distinct (l : list pattern) : list pattern :=
  match l with [] => [] | p :: rest => if existsb (same p) rest then distinct rest else p :: distinct rest end.
Definition over_distinct (n : nat) (p : pattern) := distinct (over_injections n p).
