(** A polytope stands for its support function: in the direction x, the largest [dot p x] of its points p.
    So [+] is the Minkowski sum, a factor scales, [=] is equality and [<=] is containment. *)
From Coq Require Import Reals List.
Import ListNotations.
Local Open Scope R_scope.

Fixpoint dot (p x : list R) : R :=
  match p, x with a :: p', b :: x' => a * b + dot p' x' | _, _ => 0 end.

(** The convex hull of one or more polytopes. *)
Fixpoint conv (parts : list R) : R :=
  match parts with [] => 0 | [last] => last | first :: rest => Rmax first (conv rest) end.
