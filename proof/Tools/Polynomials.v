(* Polynomials over a prime field: one has no more roots than its degree, so two that often agree are the same. *)

From Coq Require Import Znumtheory Permutation.
From Widehash Require Export Modular.

(* The constant term comes first. *)
Fixpoint evaluate (coefficients : list Z) x :=
  match coefficients with [] => 0 | c :: rest => c + x * evaluate rest x end.

(* What is left when c :: coefficients, for any c, is divided by (x - a). *)
Fixpoint quotient coefficients a :=
  match coefficients with [] => [] | _ :: rest => evaluate coefficients a :: quotient rest a end.

Lemma quotient_spec l a x : x * evaluate l x - a * evaluate l a = (x - a) * evaluate (quotient l a) x.
Proof.
  induction l as [|c l IH]; cbn [evaluate quotient]; [ring|].
  rewrite (Z.mul_add_distr_l (x - a)), (Z.mul_shuffle3 (x - a)), <- IH. ring.
Qed.

Lemma quotient_length l a : length (quotient l a) = length l.
Proof. induction l; cbn; auto. Qed.

Lemma quotient_zero p l a : Forall (Z.divide p) (quotient l a) -> (p | evaluate l a) /\ Forall (Z.divide p) l.
Proof.
  induction l as [|c l IH]; cbn [quotient]; intros zero; [split; [apply Z.divide_0_r| easy]|].
  apply Forall_cons_iff in zero as [value [[t] ?]%IH]. split; [easy|]. constructor; [|easy].
  destruct value as [s]. cbn [evaluate] in *. exists (s - a * t). lia.
Qed.

Lemma many_roots p n : prime p -> n <= p ->
  forall l, size l <= count n (fun x => congruentb p (evaluate l x) 0) -> Forall (Z.divide p) l.
Proof.
  intros is_prime. unfold size. induction n as [n|n ? IH] using upward_induction; intros ? [|c l]; try easy.
  { rewrite sum_none by easy. cbn [length]. lia. }
  rewrite sum_next by easy. destruct (congruentb p (evaluate (c :: l) n) 0) eqn:root; intros many; [|apply IH; lia].
  apply congruentb_true in root as [t root]. apply (quotient_zero p _ n). constructor; [exists t; lia|].
  apply IH; [lia|]. fold quotient. rewrite quotient_length.
  transitivity (count n (fun x => congruentb p (evaluate (c :: l) x) 0)); [cbn [length] in many; lia|].
  apply count_le. intros x ? [s other]%congruentb_true. apply congruentb_true.
  destruct (prime_mult p is_prime (x - n) (evaluate (quotient l n) x)) as [[u]|[u]].
  - exists (s - t). rewrite <- quotient_spec. cbn [evaluate] in *. lia.
  - assert (u = 0) by nia. lia.
  - exists u. lia.
Qed.

(** * Two polynomials *)

Fixpoint add_multiple (l : list Z) (a : Z) (l' : list Z) :=
  match l, l' with
  | c :: rest, c' :: rest' => c + a * c' :: add_multiple rest a rest'
  | [], _ => map (Z.mul a) l'
  | _, [] => l
  end.

Lemma add_multiple_value a x l : forall l', evaluate (add_multiple l a l') x = evaluate l x + a * evaluate l' x.
Proof.
  induction l as [|c l IH]; intros l'.
  - cbn [add_multiple evaluate]. induction l' as [|c' l' IH]; cbn [map evaluate]; rewrite ?IH; ring.
  - destruct l'; cbn [add_multiple evaluate]; rewrite ?IH; ring.
Qed.

Lemma add_multiple_length a l : forall l', length (add_multiple l a l') = Nat.max (length l) (length l').
Proof. induction l; intros [|]; cbn [add_multiple length]; rewrite ?map_length, ?IHl; reflexivity. Qed.

Lemma add_multiple_item a l : forall l' i, nth i (add_multiple l a l') 0 = nth i l 0 + a * nth i l' 0.
Proof.
  induction l as [|c l IH]; intros l' i.
  - cbn [add_multiple]. rewrite <- (Z.mul_0_r a) at 1. rewrite map_nth. now destruct i.
  - destruct l', i; cbn [add_multiple nth]; rewrite ?IH; ring.
Qed.

Notation meetings p n f g := (count n (fun x => congruentb p (f x) (g x))) (only parsing).

Lemma many_meetings p n l l' : prime p -> n <= p ->
  Z.max (size l) (size l') <= meetings p n (evaluate l) (evaluate l') ->
  (forall i, congruent p (nth i l 0) (nth i l' 0)) /\ (forall x, congruent p (evaluate l x) (evaluate l' x)).
Proof.
  intros is_prime ? many. assert (zero : Forall (Z.divide p) (add_multiple l (-1) l')).
  { apply (many_roots p n); [assumption ..|]. unfold size in *. rewrite add_multiple_length, Nat2Z.inj_max, many.
    apply count_le. intros x _ meet%congruentb_true. apply congruentb_true, (congruent_rearranged _ _ _ _ _ meet).
    rewrite add_multiple_value. ring. }
  split; [intros i| intros x].
  - enough (p | nth i (add_multiple l (-1) l') 0) as [t multiple]
      by (rewrite add_multiple_item in multiple; exists t; lia).
    destruct (nth_in_or_default i (add_multiple l (-1) l') 0) as [| ->]; [|apply Z.divide_0_r].
    rewrite Forall_forall in zero. auto.
  - enough (p | evaluate (add_multiple l (-1) l') x) as [t multiple]
      by (rewrite add_multiple_value in multiple; exists t; lia).
    induction zero; cbn [evaluate]; auto using Z.divide_0_r, Z.divide_add_r, Z.divide_mul_r.
Qed.

(** * The product of every x - root *)

Definition with_roots (roots : list Z) x := fold_right (fun root product => (x - root) * product) 1 roots.

Lemma with_roots_coefficients roots : exists l, size l = size roots + 1 /\ forall x, evaluate l x = with_roots roots x.
Proof.
  unfold size, with_roots. induction roots as [|root roots (l & ? & value)].
  - exists [1]. split; [easy|]. intros. cbn [evaluate fold_right]. ring.
  - exists (add_multiple (0 :: l) (- root) l). rewrite add_multiple_length. split; [cbn [length]; lia|].
    intros. rewrite add_multiple_value. cbn [evaluate fold_right]. rewrite value. ring.
Qed.

Lemma with_roots_reordered roots roots' x : Permutation roots roots' -> with_roots roots x = with_roots roots' x.
Proof. unfold with_roots. induction 1; cbn [fold_right]; congruence || ring. Qed.

Lemma with_roots_zero p roots x :
  prime p -> (p | with_roots roots x) -> exists root, In root roots /\ congruent p x root.
Proof.
  intros is_prime. induction roots as [|root roots IH]; cbn [with_roots fold_right In].
  - intros unit%Z.divide_1_r. destruct is_prime. lia.
  - intros [[t]|(other & ? & ?)%IH]%(prime_mult p is_prime); [exists root| exists other]; eauto using by_multiple.
Qed.

Lemma same_roots p n : prime p -> n <= p -> forall roots roots',
  (forall root, In root (roots ++ roots') -> 0 <= root < p) ->
  Z.max (size roots) (size roots') < meetings p n (with_roots roots) (with_roots roots') -> Permutation roots roots'.
Proof.
  intros is_prime ?.
  assert (everywhere : forall roots roots',
    Z.max (size roots) (size roots') < meetings p n (with_roots roots) (with_roots roots') ->
    forall x, congruent p (with_roots roots x) (with_roots roots' x)).
  { intros roots roots' many x.
    destruct (with_roots_coefficients roots) as (l & ? & value), (with_roots_coefficients roots') as (l' & ? & value').
    rewrite <- value, <- value'. apply (many_meetings p n); [assumption ..|].
    erewrite sum_ext by (intros; rewrite value, value'; reflexivity). cbv beta in *. lia. }
  induction roots as [|root roots IH]; intros roots' reduced many; pose proof (everywhere _ _ many) as same.
  - destruct roots' as [|root roots']; [easy|]. destruct (same root) as [t zero].
    destruct (with_roots_zero p [] root is_prime) as (? & [] & _). exists t. cbn [with_roots fold_right] in *. lia.
  - destruct (with_roots_zero p roots' root is_prime) as (root' & inside & alike).
    { destruct (same root) as [t zero]. exists (- t). cbn [with_roots fold_right] in zero. lia. }
    assert (0 <= root < p /\ 0 <= root' < p) by (split; apply reduced, in_app_iff; cbn [In]; auto).
    apply congruent_close in alike as <-; [|lia]. apply in_split in inside as (front & back & ->).
    apply Permutation_cons_app, IH.
    { intros other inside. apply reduced. rewrite !in_app_iff in *. cbn [In]. tauto. }
    assert (once : count n (fun x => x =? root) <= 1) by (apply count_unique; lia).
    enough (meetings p n (with_roots (root :: roots)) (with_roots (front ++ root :: back))
            <= count n (fun x => x =? root) + meetings p n (with_roots roots) (with_roots (front ++ back))).
    { unfold size in *. rewrite app_length in *. cbn [length] in many. cbv beta in *. lia. }
    rewrite <- sum_add. apply sum_le. intros x ?. destruct (Z.eqb_spec x root); [lia|]. apply one_if_le.
    rewrite !congruentb_true, <- (with_roots_reordered _ _ x (Permutation_middle front back root)). intros [t meet].
    destruct (prime_mult p is_prime (x - root) (with_roots roots x - with_roots (front ++ back) x)) as [[u]|[u]].
    + exists t. rewrite <- meet. cbn [with_roots fold_right]. unfold with_roots. ring.
    + assert (u = 0) by nia. lia.
    + now exists u.
Qed.
