From Polycheck Require Import Orbit.Statement Orbit.Trie Orbit.Graphs Orbit.Peeling.
(* Builds the table, merging graphs that differ by a renaming or a sign. Nothing here is proved or trusted:
   [check_table] checks the outcome, and a poor renaming costs only time. *)

Fixpoint change_nth {A} (i : nat) (change : A -> A) (l : list A) : list A :=
  match l, i with [], _ => [] | a :: l, O => change a :: l | a :: l, S i => a :: change_nth i change l end.

(* For each vertex, the other end of each of its edges, and a number that tells the edge's kind. *)
Definition neighbours (size : nat) (g : graph) : list (list (nat * positive)) :=
  fold_left (fun lists '(Edge a b w) =>
    if (a =? b)%nat then change_nth a (cons (a, (encode w)~1~1%positive)) lists
    else change_nth a (cons (b, encode w)) (change_nth b (cons (a, encode w)) lists)) g (repeat [] size).

Definition first_colour (ends : list (nat * positive)) : positive :=
  fold_left (fun colour '(_, kind) => colour + kind * kind * kind)%positive ends xH.

Definition refine_colours (lists : list (list (nat * positive))) (colours : list positive) : list positive :=
  map (fun '(ends, own) => fold_left (fun colour '(u, kind) =>
    colour + kind * nth u colours xH) ends own~0~0~0)%positive
    (combine lists colours).

Fixpoint insert_ranked (rank : positive) (v : nat) (l : list (positive * nat)) : list (positive * nat) :=
  match l with
  | [] => [(rank, v)]
  | first :: rest => if (fst first <=? rank)%positive then (rank, v) :: l else first :: insert_ranked rank v rest
  end.

(* Depth first, and by colour, so that the choice among like vertices settles their neighbours too. *)
Fixpoint explore (fuel : nat) lists (colours : list positive) (seen : list nat) (v : nat) : list nat :=
  match fuel with
  | O => seen
  | S fuel =>
      if existsb (Nat.eqb v) seen then seen else
      let ranked := fold_left (fun l '(u, kind) => insert_ranked (kind + (nth u colours xH)~0~0)%positive u l)
        (nth v lists []) [] in
      fold_left (fun seen next => explore fuel lists colours seen (snd next)) ranked (v :: seen)
  end.

(* Where each vertex below [size] stands in [order]. *)
Definition places (size : nat) (order : list nat) : list nat :=
  fst (fold_left (fun '(l, i) v => (change_nth v (fun _ => i) l, S i)) order (repeat 0%nat size, 0%nat)).

(* The vertices that have edges, in an order that seldom depends on their names, and the graph renamed by it. *)
Record labelling := Labelling { order : list nat; shape : graph; hash : positive }.

Definition label (size : nat) (g : graph) : labelling :=
  let lists := neighbours size g in
  let colours := refine_colours lists (refine_colours lists (map first_colour lists)) in
  let ranked := fold_left (fun l '(v, (ends, colour)) => match ends with [] => l | _ => insert_ranked colour v l end)
    (combine (seq 0 size) (combine lists colours)) [] in
  let order := fold_left (fun seen start => explore size lists colours seen (snd start)) ranked [] in
  Labelling order (add_edges (renamed 1 (places size order) g) [])
    (fold_left (fun h v => h + fst v)%positive ranked xH).

Fixpoint equal_graphs (g h : graph) : bool :=
  match g, h with
  | [], [] => true
  | Edge a b w :: g, Edge c d w' :: h =>
    if ((a =? c)%nat && (b =? d)%nat && (w =? w')%Z) then equal_graphs g h else false
  | _, _ => false
  end.

(* [index] has, by hash, each shape that was met and its image. *)
Record store := Store { fresh_id : positive; index : trie (list (graph * image)); found_graphs : table }.

Definition look_up_shape (l : labelling) (s : store) : option image :=
  match lookup (hash l) (index s) with
  | Some bucket => option_map snd (find (fun known => equal_graphs (shape l) (fst known)) bucket)
  | None => None
  end.

Definition add_node (l : labelling) (h : node) (s : store) : image * store :=
  let id := fresh_id s in
  let vertices := seq 0 (size h) in
  let negative := label (size h) (renamed (-1) vertices (edges h)) in
  let itself := Image 1 id vertices (Z.of_nat (size h)) 0 in
  let negated := Image (-1) id (places (size h) (order negative)) (kept itself) 0 in
  let known := update [] (hash negative) (cons (shape negative, negated)) (index s) in
  let known := update [] (hash l) (cons (shape l, itself)) known in
  (itself, Store (Pos.succ id) known (update h id (fun _ => h) (found_graphs s))).

(* The image of g, whose vertices are [at_hand] of those below [bound]. Its remainders are stored before it. *)
Fixpoint visit (fuel bound at_hand : nat) (g : graph) (s : store) : image * store :=
  let l := label bound g in
  let size := length (order l) in
  let '(i, s) :=
    match look_up_shape l s, fuel with
    | Some i, _ => (i, s)
    | None, O => add_node l (Node size (shape l) []) s
    | None, S fuel =>
        let peel v '(arcs, s) :=
          let '(i, s) := visit fuel size (pred size) (without v (shape l)) s in
          (Arc v (degree v (shape l)) i :: arcs, s) in
        let '(arcs, s) := fold_right peel ([], s) (seq 0 size) in
        add_node l (Node size (shape l) arcs) s
    end in
  (Image (sign i) (target i) (map (fun v => nth v (order l) 0%nat) (names i)) (kept i) (at_hand - size), s).

(* The table, and the image of each pattern's signed graph. *)
Definition search (patterns : list pattern) : table * list image :=
  let add '(roots, s) p := let m := letters p in let '(i, s) := visit m m m (signed_graph p) s in (i :: roots, s) in
  let '(roots, s) := fold_left add patterns ([], Store xH Empty Empty) in
  (found_graphs s, rev' roots).

(* A multiple of every degree in the table other than 0. *)
Definition common_slope (graphs : table) : positive :=
  let add l a := match slope a with Z0 => l | d => Z.lcm l d end in
  Z.to_pos (fold_trie (fun _ h l => fold_left add (arcs h) l) graphs 1%Z).
