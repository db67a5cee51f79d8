(* Congruences, and linear equations modulo a power of two. *)

From Coq Require Export Morphisms Setoid.
From Coq Require Import Znumtheory Zpow_facts.
From Widehash Require Export Sums.

Inductive congruent (m x y : Z) : Prop := by_multiple t : x - y = t * m -> congruent m x y.
Definition congruentb (m x y : Z) : bool := (x - y) mod m =? 0.

Lemma congruentb_true m x y : congruentb m x y = true <-> congruent m x y.
Proof.
  unfold congruentb. rewrite Z.eqb_eq. split.
  - intros. exists ((x - y) / m). pose proof (Z_div_mod_eq_full (x - y) m). lia.
  - intros [t ->]. apply Z_mod_mult.
Qed.

Global Instance congruent_equivalence m : Equivalence (congruent m).
Proof. split; [intros x; exists 0| intros x y [t]; exists (- t)| intros x y z [t] [s]; exists (t + s)]; lia. Qed.

Global Instance congruent_add m : Proper (congruent m ==> congruent m ==> congruent m) Z.add.
Proof. intros x x' [t] y y' [s]. exists (t + s). lia. Qed.

Global Instance congruent_sub m : Proper (congruent m ==> congruent m ==> congruent m) Z.sub.
Proof. intros x x' [t] y y' [s]. exists (t - s). lia. Qed.

Global Instance congruent_mul m : Proper (congruent m ==> congruent m ==> congruent m) Z.mul.
Proof.
  intros x x' [t] y y' [s]. exists (t * y + s * x').
  replace x with (x' + t * m) by lia. replace y with (y' + s * m) by lia. ring.
Qed.

Lemma drop_mod m x : congruent m (x mod m) x.
Proof. exists (- (x / m)). pose proof (Z_div_mod_eq_full x m). lia. Qed.

Lemma mod_equal m x y : x mod m = y mod m <-> congruent m x y.
Proof.
  split.
  - intros same. now rewrite <- (drop_mod m x), same, drop_mod.
  - intros [t]. replace x with (y + t * m) by lia. apply Z_mod_plus_full.
Qed.

Lemma congruent_rearranged m x y x' y' : congruent m x y -> x' - y' = x - y -> congruent m x' y'.
Proof. intros [t] ?. exists t. lia. Qed.

Lemma congruent_close m x y : congruent m x y -> - m < x - y < m -> x = y.
Proof. intros [t] ?. assert (t = 0) by nia. lia. Qed.

Lemma congruent_factor m d x y : congruent m x y -> (d | m) -> congruent d x y.
Proof. intros [t] [s ->]. exists (t * s). lia. Qed.

Lemma shift_injective m a x y : (a + x) mod m = (a + y) mod m -> 0 <= x < m -> 0 <= y < m -> x = y.
Proof.
  intros same%mod_equal ? ?. apply (congruent_close m); [|lia]. apply (congruent_rearranged _ _ _ _ _ same). lia.
Qed.

Lemma same_quotient m x y : 0 < m -> congruent m x y -> x / m = y / m -> x = y.
Proof. intros ? same%mod_equal quotient. rewrite (Z.div_mod x m), (Z.div_mod y m), same, quotient; lia. Qed.

Lemma quotient_range m n x : 0 < m -> 0 <= x < m * n -> 0 <= x / m < n.
Proof. split; [apply Z.div_pos| apply Z.div_lt_upper_bound]; lia. Qed.

(** * Powers of two *)

Lemma cancel_odd w odd x y : 0 <= w -> Z.Odd odd -> congruent (2^w) (odd * x) (odd * y) -> congruent (2^w) x y.
Proof.
  intros ? [half ->] [t]. destruct (Gauss (2^w) (2 * half + 1) (x - y)) as [s]; [exists t; lia| |now exists s].
  apply rel_prime_sym, rel_prime_Zpower_r, bezout_rel_prime; [easy|]. apply (Bezout_intro _ _ _ 1 (- half)). lia.
Qed.

Lemma made_odd s : Z.lor s 1 = 2 * (s / 2) + 1.
Proof.
  rewrite (Z.div2_odd (Z.lor s 1)), !Z.div2_spec, Z.shiftr_lor, Z.lor_0_r, <- Z.bit0_odd, Z.lor_spec, Bool.orb_true_r.
  rewrite Z.shiftr_div_pow2 by lia. reflexivity.
Qed.

Lemma common_twos w : forall x y, - 2^w < x < 2^w -> - 2^w < y < 2^w -> x <> 0 \/ y <> 0 ->
  exists v x' y', 0 <= v < w /\ x = 2^v * x' /\ y = 2^v * y' /\ (Z.Odd x' \/ Z.Odd y').
Proof.
  induction w as [w|w ? IH] using upward_induction; intros x y.
  - pose proof (Z.pow_le_mono_r 2 w 0). lia.
  - rewrite Z.pow_add_r by lia. intros.
    destruct (Z.Even_or_Odd x) as [[x1 ->]|], (Z.Even_or_Odd y) as [[y1 ->]|];
      try solve [eexists 0, _, _; rewrite !Z.mul_1_l; repeat split; auto; lia].
    destruct (IH x1 y1) as (v & x' & y' & ? & -> & -> & ?); try lia.
    exists (v + 1), x', y'. rewrite Z.pow_add_r by lia. repeat split; auto; lia.
Qed.

Lemma odd_part w x : - 2^w < x < 2^w -> x <> 0 -> exists v odd, 0 <= v < w /\ x = 2^v * odd /\ Z.Odd odd.
Proof.
  intros. destruct (common_twos w x x) as (v & x' & y' & ? & ? & ? & [|]); auto; [exists v, x'| exists v, y']; auto.
Qed.

Lemma power_split v w : 0 <= v <= w -> 2^w = 2^v * 2^(w - v).
Proof. intros. rewrite <- Z.pow_add_r by lia. f_equal. lia. Qed.

Lemma power_positive w : 0 <= w -> 0 < 2^w.
Proof. now apply Z.pow_pos_nonneg. Qed.

Lemma linear_solutions w v odd c : 0 <= v <= w -> Z.Odd odd ->
  count (2^w) (fun x => congruentb (2^w) (2^v * odd * x) c) <= 2^v.
Proof.
  intros. pose proof (power_split v w). pose proof (power_positive v). pose proof (power_positive (w - v)).
  apply (pigeonhole (fun x => x / 2^(w - v))); [lia| intros; apply quotient_range; lia|].
  intros x y _ _ [t]%congruentb_true [s]%congruentb_true. apply same_quotient; [lia|].
  apply (cancel_odd _ odd); [lia| easy|]. exists (t - s). apply (Z.mul_reg_l _ _ (2^v)); [lia|].
  rewrite H1 in * by lia. lia.
Qed.

Lemma xor_range w a b : 0 < w -> 0 <= a < 2^w -> 0 <= b < 2^w -> 0 <= a ⊕ b < 2^w.
Proof.
  intros. assert (vanishes : (a ⊕ b) >> w = 0).
  { now rewrite Z.shiftr_lxor, !Z.shiftr_div_pow2, !Z.div_small by lia. }
  rewrite Z.shiftr_div_pow2 in vanishes by lia. apply Z.div_small_iff in vanishes; lia.
Qed.

Lemma xor_twice a b : a ⊕ b ⊕ b = a.
Proof. now rewrite Z.lxor_assoc, Z.lxor_nilpotent, Z.lxor_0_r. Qed.
