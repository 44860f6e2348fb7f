From Polycheck Require Import Orbit.Statement Orbit.Sums.
(* Finite maps from positive numbers, with the sum of a function over their entries. *)

Inductive trie (A : Type) := Empty | Branch (even : trie A) (here : option A) (odd : trie A).
Arguments Empty {A}.
Arguments Branch {A}.

Fixpoint lookup {A} (key : positive) (t : trie A) : option A :=
  match t with
  | Empty => None
  | Branch l here r => match key with xH => here | xO key => lookup key l | xI key => lookup key r end
  end.

Fixpoint singleton {A} (key : positive) (a : A) : trie A :=
  match key with
  | xH => Branch Empty (Some a) Empty
  | xO key => Branch (singleton key a) None Empty
  | xI key => Branch Empty None (singleton key a)
  end.

(* Applies [change] to the entry at [key], which is [blank] if there is none. *)
Fixpoint update {A} (blank : A) (key : positive) (change : A -> A) (t : trie A) {struct t} : trie A :=
  match t with
  | Empty => singleton key (change blank)
  | Branch l here r =>
      match key with
      | xH => Branch l (Some (change match here with Some a => a | None => blank end)) r
      | xO key => Branch (update blank key change l) here r
      | xI key => Branch l here (update blank key change r)
      end
  end.

Fixpoint fold_trie {A B} (add : positive -> A -> B -> B) (t : trie A) (b : B) : B :=
  match t with
  | Empty => b
  | Branch l here r =>
      fold_trie (fun key => add key~1%positive) r
        (fold_trie (fun key => add key~0%positive) l match here with Some a => add xH a b | None => b end)
  end.

Fixpoint every {A} (test : A -> bool) (t : trie A) : bool :=
  match t with
  | Empty => true
  | Branch l here r => every test l && match here with Some a => test a | None => true end && every test r
  end.

Definition add_found (f g : option form) : option form :=
  match f, g with Some f, Some g => Some (add_forms f g) | _, _ => None end.

(* The sum of a form for each entry, if each has one. *)
Fixpoint collect {A} (find : positive -> A -> option form) (t : trie A) : option form :=
  match t with
  | Empty => Some []
  | Branch l here r =>
      add_found match here with Some a => find xH a | None => Some [] end
        (add_found (collect (fun key => find key~0%positive) l) (collect (fun key => find key~1%positive) r))
  end.

Fixpoint weigh {A} (t : trie A) (w : positive -> A -> R) : R :=
  match t with
  | Empty => 0
  | Branch l here r =>
      match here with Some a => w xH a | None => 0 end
      + weigh l (fun key => w key~0%positive) + weigh r (fun key => w key~1%positive)
  end.

Lemma every_lookup {A} test (t : trie A) a : every test t = true -> forall key, lookup key t = Some a -> test a = true.
Proof.
  induction t as [|l IHl here r IHr]; [now intros _ []|].
  intros [[even middle]%andb_prop odd]%andb_prop [key|key|]; simpl.
  - now apply IHr.
  - now apply IHl.
  - now intros ->.
Qed.

Lemma weigh_singleton {A} (a : A) key : forall w, weigh (singleton key a) w = w key a.
Proof. induction key; simpl; intro; rewrite ?IHkey; ring. Qed.

Lemma weigh_update {A} (blank : A) change gain t : forall key w,
  w key blank = 0 -> (forall a, w key (change a) = w key a + gain) ->
    weigh (update blank key change t) w = weigh t w + gain.
Proof.
  induction t as [|l IHl here r IHr]; intros key w nothing gains; simpl.
  - now rewrite weigh_singleton, gains, nothing.
  - destruct key; simpl; [rewrite IHr by auto|rewrite IHl by auto|rewrite gains; destruct here; rewrite ?nothing]; ring.
Qed.

Lemma weigh_fold {A B} (worth : B -> R) (t : trie A) : forall add w b,
  (forall key a b, worth (add key a b) = worth b + w key a) -> worth (fold_trie add t b) = worth b + weigh t w.
Proof.
  induction t as [|l IHl here r IHr]; simpl; intros add w b gains; [ring|].
  rewrite (IHr _ (fun key => w key~1%positive)), (IHl _ (fun key => w key~0%positive)) by auto.
  destruct here; rewrite ?gains; ring.
Qed.

Lemma weigh_ext {A} (t : trie A) : forall v w, (forall key a, v key a = w key a) -> weigh t v = weigh t w.
Proof. induction t as [|l IHl [a|] r IHr]; simpl; intros; repeat apply (f_equal2 Rplus); auto. Qed.

Lemma weigh_plus {A} (t : trie A) : forall v w, weigh t (fun key a => v key a + w key a) = weigh t v + weigh t w.
Proof.
  induction t as [|l IHl here r IHr]; simpl; intros; [ring|].
  rewrite (IHl (fun key => v key~0%positive) (fun key => w key~0%positive)).
  rewrite (IHr (fun key => v key~1%positive) (fun key => w key~1%positive)). destruct here; ring.
Qed.

Lemma weigh_scale {A} c (t : trie A) : forall w, weigh t (fun key a => c * w key a) = c * weigh t w.
Proof.
  induction t as [|l IHl here r IHr]; simpl; intros; [ring|].
  rewrite (IHl (fun key => w key~0%positive)), (IHr (fun key => w key~1%positive)). destruct here; ring.
Qed.

Lemma add_found_sound f g h : add_found f g = Some h -> exists f' g', f = Some f' /\ g = Some g' /\ h = add_forms f' g'.
Proof. destruct f, g; intros [= <-]; eauto. Qed.

Lemma weigh_collect {A} xs (t : trie A) : forall find w f,
  collect find t = Some f -> (forall key a g, find key a = Some g -> w key a = dot g xs) -> weigh t w = dot f xs.
Proof.
  induction t as [|l IHl here r IHr]; simpl; intros find w f found linear; [now injection found as <-|].
  apply add_found_sound in found as (g & ? & middle & (gl & gr & even & odd & ->)%add_found_sound & ->).
  rewrite !dot_add, (IHl _ _ _ even), (IHr _ _ _ odd), Rplus_assoc by auto. f_equal.
  destruct here; [auto|now injection middle as <-].
Qed.

(* Integers as keys. *)
Definition encode (z : Z) : positive := match z with Z0 => xH | Zpos p => xO p | Zneg p => xI p end.
Definition decode (key : positive) : Z := match key with xH => Z0 | xO p => Zpos p | xI p => Zneg p end.

Lemma decode_encode z : decode (encode z) = z.
Proof. now destruct z. Qed.
