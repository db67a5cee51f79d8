(* 2^127 - 1 is prime, by the argument of Lucas and Lehmer. Modulo any divisor q > 2, 2 + √3 has order 2^127 among the
   q^2 numbers a + b√3. So q^2 >= 2^127, which the smaller of two factors cannot reach. *)

From Coq Require Import Znumtheory.
From Widehash Require Import Modular.

(* (a, b) stands for a + b√3. *)
Definition times (x y : Z * Z) := (fst x * fst y + 3 * snd x * snd y, fst x * snd y + snd x * fst y).
Definition power x n := for_each n (fun product _ => times product x) (1, 0).
Definition alike q (x y : Z * Z) := congruent q (fst x) (fst y) /\ congruent q (snd x) (snd y).

Local Instance alike_equivalence q : Equivalence (alike q).
Proof. unfold alike. split; [easy| now intros x y []| intros x y z [] []; split; etransitivity; eauto]. Qed.

Local Instance times_alike q : Proper (alike q ==> alike q ==> alike q) times.
Proof. intros x x' [a b] y y' [c d]. split; cbn [times fst snd]; now rewrite a, b, c, d. Qed.

Lemma power_zero x : power x 0 = (1, 0).
Proof. now apply for_each_none. Qed.

Lemma power_next x n : 0 <= n -> power x (n + 1) = times (power x n) x.
Proof. apply (for_each_next n (fun product _ => times product x)). Qed.

Lemma power_add x m n : 0 <= m -> 0 <= n -> power x (m + n) = times (power x m) (power x n).
Proof.
  intros ?. revert n. apply natlike_ind.
  - rewrite Z.add_0_r, power_zero. apply injective_projections; cbn [times fst snd]; ring.
  - intros n ? IH. rewrite <- Z.add_1_r, Z.add_assoc, !power_next, IH by lia.
    apply injective_projections; cbn [times fst snd]; ring.
Qed.

Lemma power_multiple q x m n : 0 <= m -> alike q (power x m) (1, 0) -> 0 <= n -> alike q (power x (m * n)) (1, 0).
Proof.
  intros ? unit. revert n. apply natlike_ind; [now rewrite Z.mul_0_r, power_zero|].
  intros n ? IH. now rewrite Z.mul_succ_r, power_add, IH, unit by lia.
Qed.

Definition squarings q x e := Nat.iter e (fun y => (fst (times y y) mod q, snd (times y y) mod q)) x.

Lemma squarings_power q x e : alike q (power x (2 ^ Z.of_nat e)) (squarings q x e).
Proof.
  induction e as [|e IH].
  - change (2 ^ Z.of_nat 0) with (0 + 1). rewrite power_next, power_zero by easy.
    split; exists 0; cbn [times fst snd squarings Nat.iter nat_rect]; ring.
  - rewrite Nat2Z.inj_succ, Z.pow_succ_r, <- Z.add_diag, power_add, IH by lia. split; symmetry; apply drop_mod.
Qed.

Lemma order_needs_room q x e : 2 < q -> 0 <= e -> alike q (power x (2^e)) (-1, 0) -> 2^(e + 1) <= q * q.
Proof.
  intros ? ? half_turn. assert (turn : 2^(e + 1) = 2^e + 2^e) by (rewrite Z.pow_add_r; lia).
  assert (full_turn : alike q (power x (2^(e + 1))) (1, 0)) by now rewrite turn, power_add, half_turn by lia.
  assert (distinct : forall i j, 0 <= j < i -> i < 2^(e + 1) -> ~ alike q (power x i) (power x j)).
  { intros i j ? ? same. set (d := j + (2^(e + 1) - i)).
    assert (unit : alike q (power x d) (1, 0)).
    { unfold d. now rewrite power_add, <- same, <- power_add, Zplus_minus by lia. }
    destruct (odd_part (e + 1) d) as (v & odd & ? & split & half & ->); [lia ..|].
    assert (0 <= half) by (pose proof (power_positive v); nia).
    apply (power_multiple q x d (2^(e - v))) in unit; [|lia ..].
    replace (d * 2^(e - v)) with (2^(e + 1) * half + 2^e) in unit by (rewrite turn, split, (power_split v e); lia).
    rewrite power_add, power_multiple, half_turn in unit by (easy || lia).
    destruct unit as [absurd%congruent_close _]; cbn [times fst snd] in *; lia. }
  rewrite <- (Z.mul_1_r (2^(e + 1))), <- sum_const by lia.
  assert (reduced : forall a, 0 <= a mod q < q) by (intros; apply Z.mod_pos_bound; lia).
  apply (count_by_label (fun i => fst (power x i) mod q) q q _ (fun _ => true)); [lia| auto|]. intros first.
  apply (pigeonhole (fun i => snd (power x i) mod q)); [lia| auto|].
  intros i j ? ? <-%Z.eqb_eq ?%Z.eqb_eq%mod_equal ?%mod_equal.
  destruct (Z.lt_total i j) as [|[|]]; [destruct (distinct j i)| easy| destruct (distinct i j)]; easy.
Qed.

Lemma no_small_divisor q : 1 < q -> (q | 2^127 - 1) -> 2^127 <= q * q.
Proof.
  intros ? divides. apply (order_needs_room q (2, 1) 126); [destruct divides, (Z.eq_dec q 2) as [->|]; lia| easy|].
  assert (computed : alike (2^127 - 1) (power (2, 1) (2^126)) (-1, 0)).
  { change 126 with (Z.of_nat 126). rewrite squarings_power. split; apply congruentb_true; now vm_compute. }
  destruct computed. split; now apply (congruent_factor (2^127 - 1)).
Qed.

Theorem mersenne_prime : prime (2^127 - 1).
Proof.
  apply prime_alt. split; [easy|]. intros q ? [r product].
  assert (2^127 <= q * q) by (apply no_small_divisor; [easy| now exists r]).
  assert (2^127 <= r * r) by (apply no_small_divisor; [nia| exists q; lia]).
  assert (0 < r) by nia. destruct (Z_le_dec q r); nia.
Qed.
