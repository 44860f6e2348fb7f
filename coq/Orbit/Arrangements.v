From Polycheck Require Import Orbit.Statement Orbit.Sums.
(* A sum over injections depends only on the values of the coordinates. Here it is a sum over lists of those values. *)

(* The sum over the members of l, each with the list of the others. *)
Fixpoint pick {A} (l : list A) (f : A -> list A -> R) : R :=
  match l with [] => 0 | a :: l => f a l + pick l (fun b rest => f b (a :: rest)) end.

Lemma pick_ext {A} (l : list A) : forall f g,
  (forall a rest, Permutation l (a :: rest) -> f a rest = g a rest) -> pick l f = pick l g.
Proof.
  induction l as [|a l IH]; simpl; intros f g H; f_equal; auto.
  apply IH. intros b rest moved. apply H. rewrite moved. apply perm_swap.
Qed.

Lemma pick_plus {A} (l : list A) : forall f g, pick l (fun a rest => f a rest + g a rest) = pick l f + pick l g.
Proof. induction l; simpl; intros; [|rewrite IHl]; ring. Qed.

Lemma pick_scale {A} (l : list A) c : forall f, pick l (fun a rest => c * f a rest) = c * pick l f.
Proof. induction l; simpl; intros; [|rewrite IHl]; ring. Qed.

Lemma pick_sum {A} (l : list A) f : pick l (fun a _ => f a) = sum l f.
Proof. induction l; simpl; congruence. Qed.

Lemma pick_constant {A} (l : list A) c : pick l (fun _ _ => c) = IZR (Z.of_nat (length l)) * c.
Proof. induction l; cbn [pick length]; [simpl|rewrite IHl, Nat2Z.inj_succ, succ_IZR]; ring. Qed.

Lemma pick_map {A B} (h : A -> B) l : forall f, pick (map h l) f = pick l (fun a rest => f (h a) (map h rest)).
Proof. induction l; simpl; intros; now rewrite ?IHl. Qed.

Lemma pick_exchange {A B} (l : list A) (k : list B) : forall f,
  pick l (fun a r => pick k (fun b s => f a r b s)) = pick k (fun b s => pick l (fun a r => f a r b s)).
Proof. induction l; simpl; intros; [rewrite pick_constant; ring|now rewrite IHl, pick_plus]. Qed.

Lemma pick_twice {A} (l : list A) : forall f,
  pick l (fun a r => pick r (fun b s => f a b s)) = pick l (fun a r => pick r (fun b s => f b a s)).
Proof.
  induction l as [|c l IH]; simpl; intros; auto.
  rewrite !pick_plus, (IH (fun a b s => f a b (c :: s))), <- !Rplus_assoc. f_equal. apply Rplus_comm.
Qed.

Lemma pick_permutation {A} (l k : list A) : Permutation l k ->
  forall f, (forall a r s, Permutation r s -> f a r = f a s) -> pick l f = pick k f.
Proof.
  induction 1 as [|a l k moved IH|a b l|]; simpl; intros f symmetric; auto.
  - f_equal; [auto|]. apply IH. auto.
  - rewrite (pick_ext l _ (fun c rest => f c (a :: b :: rest))); [ring|]. intros. apply symmetric, perm_swap.
  - transitivity (pick l' f); auto.
Qed.

Definition others (v : nat) (l : list nat) := remove Nat.eq_dec v l.

Lemma others_NoDup v l : NoDup l -> NoDup (others v l).
Proof.
  induction 1; simpl; [constructor|]. destruct Nat.eq_dec; auto. constructor; auto. now intros [? _]%in_remove.
Qed.

Lemma pick_others l : NoDup l -> forall f, pick l f = sum l (fun v => f v (others v l)).
Proof.
  induction 1 as [|a l fresh _ IH]; intro f; auto. cbn [pick sum]. unfold others in *.
  rewrite remove_cons, notin_remove, IH by auto. f_equal. apply sum_ext. intros v ?. simpl.
  destruct Nat.eq_dec; congruence.
Qed.

(* The sum of G over the lists of m values from different places in xs. *)
Fixpoint arranged (m : nat) (xs : list R) (G : list R -> R) : R :=
  match m with O => G [] | S m => pick xs (fun x rest => arranged m rest (fun ys => G (x :: ys))) end.

Lemma injections_arranged x m : forall free G,
  NoDup free -> sum (injections m free) (fun s => G (map x s)) = arranged m (map x free) G.
Proof.
  induction m as [|m IH]; simpl; intros free G different; [ring|].
  rewrite sum_flat_map, pick_map, pick_others by auto. apply sum_ext. intros v _.
  rewrite sum_map. apply (IH _ (fun ys => G (x v :: ys))). now apply others_NoDup.
Qed.

Lemma arranged_ext m : forall xs G H, (forall ys, length ys = m -> G ys = H ys) -> arranged m xs G = arranged m xs H.
Proof. induction m; simpl; intros xs G H E; auto. apply pick_ext. intros. apply IHm. intros. apply E. simpl. auto. Qed.

Lemma arranged_plus m : forall xs G H, arranged m xs (fun ys => G ys + H ys) = arranged m xs G + arranged m xs H.
Proof. induction m; simpl; intros; auto. rewrite <- pick_plus. apply pick_ext. auto. Qed.

Lemma arranged_scale m c : forall xs G, arranged m xs (fun ys => c * G ys) = c * arranged m xs G.
Proof. induction m; simpl; intros; auto. rewrite <- pick_scale. apply pick_ext. auto. Qed.

Lemma arranged_permutation m : forall xs ys G, Permutation xs ys -> arranged m xs G = arranged m ys G.
Proof. induction m; simpl; intros; auto. apply pick_permutation; auto. Qed.

Lemma arranged_too_many m : forall xs G, (length xs < m)%nat -> arranged m xs G = 0.
Proof.
  induction m; simpl; intros xs G short; [easy|]. rewrite (pick_ext _ _ (fun _ _ => 0)), pick_constant; [ring|].
  intros x rest size%Permutation_length. apply IHm. simpl in size. lia.
Qed.

(* r (r - 1) ... (r - j + 1) *)
Fixpoint falling (r : Z) (j : nat) : Z := match j with O => 1 | S j => r * falling (r - 1) j end%Z.

Lemma arranged_constant c j : forall xs, arranged j xs (fun _ => c) = IZR (falling (Z.of_nat (length xs)) j) * c.
Proof.
  induction j as [|j IH]; simpl; intro xs; [ring|]. rewrite mult_IZR, Rmult_assoc, <- pick_constant.
  apply pick_ext. intros x rest ->%Permutation_length. rewrite IH. do 3 f_equal. cbn [length]. lia.
Qed.

Lemma arranged_prefix j k : forall xs G,
  arranged (k + j) xs (fun ys => G (firstn k ys))
  = IZR (falling (Z.of_nat (length xs) - Z.of_nat k) j) * arranged k xs G.
Proof.
  induction k as [|k IH]; intros xs G; [rewrite Z.sub_0_r; exact (arranged_constant (G []) j xs)|].
  cbn [arranged plus firstn]. rewrite <- pick_scale. apply pick_ext. intros x rest ->%Permutation_length.
  rewrite (IH rest (fun ys => G (x :: ys))). do 3 f_equal. cbn [length]. lia.
Qed.
