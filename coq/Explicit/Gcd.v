(** Greatest common divisors on machine words, since those of [Z] would take most of the checker's time.
    Whoever divides by one checks that nothing is left over, so nothing is proved here. *)
From Coq Require Import List ZArith Uint63.
Import ListNotations.
Local Open Scope uint63_scope.

(** Digits to the base 2^60, the lowest first. The last is not 0. *)
Definition digits := list int.

Definition highest_bit := 0x800000000000000.
Definition all_bits := 0xfffffffffffffff.

Definition with_digit (d : int) (higher : digits) : digits :=
  match higher with [] => if d =? 0 then [] else [d] | _ => d :: higher end.

Fixpoint to_digits (p : positive) (bit d : int) : digits :=
  match p with
  | xH => [d + bit]
  | xO q => if bit =? highest_bit then d :: to_digits q 1 0 else to_digits q (bit << 1) d
  | xI q => if bit =? highest_bit then d + bit :: to_digits q 1 0 else to_digits q (bit << 1) (d + bit)
  end.

Fixpoint below_bits (count : nat) (d : int) (higher : N) : N :=
  match count, higher, is_zero d with
  | O, _, _ | _, N0, true => higher
  | S fewer, _, _ => (if is_even d then N.double else N.succ_double) (below_bits fewer (d >> 1) higher)
  end.

Definition of_digits (a : digits) : positive :=
  match fold_right (below_bits 60) N0 a with Npos p => p | N0 => xH end.

Fixpoint compare_digits (a b : digits) : comparison :=
  match a, b with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | d :: a', e :: b' => match compare_digits a' b' with Eq => d ?= e | order => order end
  end.

Fixpoint difference (a b : digits) (borrowed : int) : digits :=
  match a with
  | [] => []
  | d :: a' => let e := d - hd 0 b - borrowed in with_digit (e land all_bits) (difference a' (tl b) (e >> 62))
  end.

Fixpoint shifted (bits : int) (a : digits) : digits :=
  match a with
  | [] => []
  | d :: a' => with_digit (d >> bits + (hd 0 a' << (60 - bits)) land all_bits) (shifted bits a')
  end.

Fixpoint odd_part (a : digits) : digits :=
  match a with [] => [] | d :: a' => if d =? 0 then odd_part a' else shifted (tail0 d) a end.

(** Of two odd numbers. Each round takes at least one bit off. *)
Fixpoint binary_gcd (rounds : nat) (a b : digits) : digits :=
  match rounds, a, b with
  | _, [d], [e] => [Uint63.gcd d e]
  | O, _, _ => [1]
  | S fewer, _, _ =>
      match compare_digits a b with
      | Eq => a
      | Gt => binary_gcd fewer (odd_part (difference a b 0)) b
      | Lt => binary_gcd fewer a (odd_part (difference b a 0))
      end
  end.

Fixpoint proposed_gcd (a b : positive) : positive :=
  match a, b with
  | xH, _ | _, xH => xH
  | xO a', xO b' => xO (proposed_gcd a' b')
  | _, _ =>
      let rounds := (Pos.size_nat a + Pos.size_nat b)%nat in
      of_digits (binary_gcd rounds (odd_part (to_digits a 1 0)) (odd_part (to_digits b 1 0)))
  end.
