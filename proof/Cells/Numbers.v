(* Numbers: each has one form in lowest terms, and its word in a class, or its text, gives it back. *)

From Coq Require Import QArith Qpower Qfield.
From Widehash Require Export Encoding Bytes Modular.
Open Scope Z_scope.

(** * Lowest terms *)

Lemma amount_shifted m e d : 0 <= d -> (amount (m * 10^d) e == amount m (e + d))%Q.
Proof.
  intros. unfold amount. rewrite inject_Z_mult, Zpower_Qpower, Qpower_plus by easy. change (inject_Z 10) with 10%Q.
  ring.
Qed.

Lemma amounts_equal m e m' e' : e <= e' -> (amount m e == amount m' e')%Q -> m = m' * 10^(e' - e).
Proof.
  intros ? same. rewrite <- (Zplus_minus e e'), <- amount_shifted in same by lia.
  apply Qmult_inj_r in same; [now apply inject_Z_injective| now apply Qpower_not_0].
Qed.

Definition is_lowest m e := m mod 10 <> 0 \/ m = 0 /\ e = 0.

Lemma drop_zeros_spec n : forall m e m' e', 0 < Z.abs m < 2 * 2 ^ Z.of_nat n -> drop_zeros n m e = (m', e') ->
  m' mod 10 <> 0 /\ (amount m' e' == amount m e)%Q.
Proof.
  induction n as [|n IH]; cbn [drop_zeros]; intros m e m' e' small.
  - intros [= <- <-]. change (2 ^ Z.of_nat 0) with 1 in small. split; [division| reflexivity].
  - rewrite Nat2Z.inj_succ, Z.pow_succ_r in small by lia. destruct (Z.eqb_spec (m mod 10) 0); [|now intros [= <- <-]].
    intros [? ->]%IH; [|division]. split; [assumption|]. rewrite <- amount_shifted by lia.
    replace (m / 10 * 10^1) with m by division. reflexivity.
Qed.

Lemma under_log n : 0 <= n -> n < 2 * 2 ^ Z.of_nat (Z.to_nat (Z.log2 n)).
Proof.
  intros. pose proof (Z.log2_nonneg n). rewrite Z2Nat.id, <- Z.pow_succ_r by assumption.
  destruct (Z.eq_dec n 0) as [->|]; [easy| apply Z.log2_spec; lia].
Qed.

Lemma lowest_terms_spec m e m' e' : lowest_terms m e = (m', e') -> is_lowest m' e' /\ (amount m' e' == amount m e)%Q.
Proof.
  unfold lowest_terms, is_lowest. destruct (Z.eqb_spec m 0) as [->|].
  - intros [= <- <-]. split; [auto|]. unfold amount. now rewrite !Qmult_0_l.
  - intros []%drop_zeros_spec; [auto|]. split; [|apply under_log]; lia.
Qed.

Lemma tens d : 0 < d -> 10^d = 10 * 10^(d - 1).
Proof. intros. rewrite <- Z.pow_succ_r by lia. f_equal. lia. Qed.

Lemma lowest_unique m e m' e' : is_lowest m e -> is_lowest m' e' -> (amount m e == amount m' e')%Q -> (m, e) = (m', e').
Proof.
  assert (ordered : forall m e m' e', e <= e' -> is_lowest m e -> is_lowest m' e' ->
    (amount m e == amount m' e')%Q -> m = m' /\ e = e').
  { clear. unfold is_lowest. intros m e m' e' ? ? ? scaled%amounts_equal; [|assumption].
    destruct (Z.eq_dec e e') as [->|]; [rewrite Z.sub_diag in scaled; lia|]. rewrite tens in scaled by lia.
    assert (0 < 10^(e' - e - 1)) by (apply Z.pow_pos_nonneg; lia). assert (m mod 10 = 0) by division.
    assert (m' = 0) as -> by nia. division. }
  intros. destruct (Z_le_dec e e'); [destruct (ordered m e m' e')| destruct (ordered m' e' m e)];
    congruence || lia || easy.
Qed.

Lemma lowest_terms_equal m e m' e' : (amount m e == amount m' e')%Q <-> lowest_terms m e = lowest_terms m' e'.
Proof.
  destruct (lowest_terms m e) eqn:one, (lowest_terms m' e') eqn:other.
  apply lowest_terms_spec in one as [? <-], other as [? <-]. split; [now apply lowest_unique| now intros [= -> ->]].
Qed.

(** * Words *)

Lemma whole_spec r x : whole r = Some x <-> (r == inject_Z x)%Q.
Proof.
  unfold whole, Qeq. cbn [inject_Z Qnum Qden]. rewrite Z.mul_1_r. split.
  - destruct (Z.eqb_spec (Qnum r mod QDen r) 0); [|easy]. intros [= <-]. pose proof (Z.div_mod (Qnum r) (QDen r)). lia.
  - intros ->. now rewrite Z_mod_mult, Z.div_mul.
Qed.

Lemma whole_equal r r' : (r == r')%Q -> whole r = whole r'.
Proof.
  intros same. destruct (whole r') eqn:other; [apply whole_spec; rewrite same; now apply whole_spec|].
  destruct (whole r) eqn:one; [|reflexivity]. apply whole_spec in one. rewrite same in one. apply whole_spec in one.
  congruence.
Qed.

Lemma is_signed_spec bits x : is_signed bits x = true <-> - 2^(bits - 1) <= x < 2^(bits - 1).
Proof. unfold is_signed. lia. Qed.

Lemma binary64_fields r x : binary64_bits r = Some x -> exists sign shift significand,
  x = sign * 2^63 + shift * 2^52 + significand /\ 0 <= sign <= 1 /\ 0 <= shift <= 2045 /\ 0 <= significand < 2^53 /\
  (0 < shift -> 2^52 <= significand) /\ (r * 2^1074 == inject_Z ((1 - 2 * sign) * (2^shift * significand)))%Q.
Proof.
  unfold binary64_bits. destruct (whole _) as [units|] eqn:exact; [|discriminate]. apply whole_spec in exact. cbv zeta.
  set (shift := Z.max _ _). set (significand := _ >> _). set (sign := if units <? 0 then 1 else 0).
  destruct (_ && _)%bool eqn:held; [|discriminate]. apply andb_prop in held as [held%Z.eqb_eq ?%Z.leb_le].
  intros bits. exists sign, shift, significand. split; [congruence|]. clear bits.
  assert (0 <= shift) by lia. pose proof (power_positive shift ltac:(assumption)).
  assert (Z.abs units < 2^shift * 2^53).
  { rewrite <- Z.pow_add_r by lia.
    destruct (Z.eq_dec units 0) as [->|]; [apply power_positive| apply Z.log2_lt_pow2]; lia. }
  assert (0 < shift -> 2^shift * 2^52 <= Z.abs units).
  { intros. rewrite <- Z.pow_add_r by lia. apply Z.log2_le_pow2; [|lia]. apply Z.nle_gt. intros zero%Z.log2_nonpos.
    lia. }
  assert (0 <= sign <= 1 /\ (1 - 2 * sign) * Z.abs units = units) as [? signed]
    by (unfold sign; destruct (Z.ltb_spec units 0); lia).
  rewrite held, signed. clearbody sign significand shift. clear signed.
  assert (0 <= Z.abs units) by lia. generalize dependent (Z.abs units). generalize dependent (2^shift). intros.
  repeat apply conj; try assumption; nia.
Qed.

(* No number's word in class 20 is that of an infinity or of NaN. *)
Lemma word_in_class_range c r x : word_in_class c r = Some x ->
  0 <= x < 2^64 /\ (c = 20 -> x mod 2^63 < 0x7ff0000000000000).
Proof.
  unfold word_in_class. destruct (Z.leb_spec c 18); [|destruct (Z.eqb_spec c 19)].
  - destruct (whole _) as [y|]; [|easy]. destruct (is_signed _ _); [|easy]. intros word.
    replace x with (y mod 2^64) by congruence. division.
  - destruct (whole _); [|easy]. destruct (_ && _)%bool eqn:?; [|easy]. intros [= <-]. lia.
  - intros (sign & shift & significand & ? & ? & ? & ? & _)%binary64_fields. division.
Qed.

Lemma signed_words_differ x y : is_signed 64 x = true -> is_signed 64 y = true -> x mod 2^64 = y mod 2^64 -> x = y.
Proof. rewrite !is_signed_spec. division. Qed.

Lemma word_in_class_injective c r r' x : word_in_class c r = Some x -> word_in_class c r' = Some x -> (r == r')%Q.
Proof.
  unfold word_in_class. destruct (c <=? 18); [|destruct (c =? 19)].
  - destruct (whole (r * _)) as [y|] eqn:one; [|easy]. destruct (whole (r' * _)) as [y'|] eqn:other; [|easy].
    destruct (is_signed 64 y) eqn:?; [|easy]. destruct (is_signed 64 y') eqn:?; [|easy]. intros.
    apply whole_spec in one, other. apply (Qmult_inj_r _ _ (10^c)); [now apply Qpower_not_0|].
    rewrite one, other, (signed_words_differ y y'); reflexivity || congruence.
  - destruct (whole r) as [y|] eqn:one; [|easy]. destruct (whole r') as [y'|] eqn:other; [|easy].
    do 2 (destruct (_ && _)%bool; [|easy]). intros [= ->] [= ->]. apply whole_spec in one, other.
    now rewrite one, other.
  - intros (sign & shift & significand & ? & ? & ? & ? & ? & one)%binary64_fields
      (sign' & shift' & significand' & ? & ? & ? & ? & ? & other)%binary64_fields.
    apply (Qmult_inj_r _ _ (2^1074)); [now apply Qpower_not_0|]. rewrite one, other. clear one other.
    assert (sign = sign' /\ shift = shift' /\ significand = significand') as (-> & -> & ->) by lia. reflexivity.
Qed.

Lemma class_of_number_spec r c x : class_of_number r = Some (c, x) -> 0 <= c <= 20 /\ word_in_class c r = Some x.
Proof.
  unfold class_of_number. assert (classes : Forall (fun c => 0 <= c <= 20) (range 21)) by now repeat constructor.
  induction classes as [|first]; cbn [first_class]; [easy|]. destruct (word_in_class first r) eqn:?; [|assumption].
  now intros [= <- <-].
Qed.

Lemma class_of_number_equal r r' : (r == r')%Q -> class_of_number r = class_of_number r'.
Proof.
  intros same. unfold class_of_number. induction (range 21) as [|c later IH]; cbn [first_class]; [reflexivity|].
  replace (word_in_class c r') with (word_in_class c r); [now rewrite IH|]. unfold word_in_class, binary64_bits.
  rewrite (whole_equal r r'), !(whole_equal (r * _) (r' * _))
    by (assumption || (apply Qmult_comp; [assumption| reflexivity])).
  reflexivity.
Qed.

(* A number in a class is under 2^2098 in size, and has at most 1,074 decimal places. *)
Lemma classed_numbers c r x : 0 <= c -> word_in_class c r = Some x ->
  exists y d, 0 <= d <= 1074 /\ Z.abs y < 10^(1075 + d) /\ (r == amount y (- d))%Q.
Proof.
  assert (places : forall y d, (r * 10^d == inject_Z y -> r == amount y (- d))%Q).
  { intros y d scaled. unfold amount. rewrite <- scaled, Qpower_opp. field. now apply Qpower_not_0. }
  assert (small : forall d, 0 <= d -> 2^64 < 10^(1075 + d)).
  { intros. apply Z.lt_le_trans with (10^20); [reflexivity| apply Z.pow_le_mono_r; lia]. }
  intros ?. unfold word_in_class. destruct (Z.leb_spec c 18); [|destruct (c =? 19)].
  - destruct (whole _) as [y|] eqn:exact; [|easy]. destruct (is_signed _ _) eqn:signed; [|easy]. intros _.
    apply whole_spec, places in exact. apply is_signed_spec in signed. specialize (small c). exists y, c.
    repeat apply conj; assumption || lia.
  - destruct (whole _) as [y|] eqn:exact; [|easy]. destruct (_ && _)%bool eqn:?; [|easy]. intros _.
    apply whole_spec in exact. exists y, 0. split; [lia|].
    split; [apply Z.lt_trans with (2^64); [lia| now apply small]|].
    apply places. rewrite exact. apply Qmult_1_r.
  - intros (sign & shift & significand & _ & ? & ? & ? & _ & exact)%binary64_fields.
    set (units := (1 - 2 * sign) * _) in exact. exists (units * 5^1074), 1074. split; [lia|]. split.
    + assert (0 < 2^shift <= 2^2045) by (split; [apply power_positive| apply Z.pow_le_mono_r]; lia).
      apply Z.le_lt_trans with (2^2045 * 2^53 * Z.abs (5^1074)); [|now vm_compute]. rewrite Z.abs_mul.
      apply Z.mul_le_mono_nonneg_r; [apply Z.abs_nonneg|]. transitivity (2^shift * significand).
      * assert (size : 0 <= 2^shift * significand) by (apply Z.mul_nonneg_nonneg; lia). unfold units.
        assert (sign = 0 \/ sign = 1) as [-> | ->] by lia; clear - size; lia.
      * apply Z.mul_le_mono_nonneg; lia.
    + apply places. rewrite inject_Z_mult, <- exact, Zpower_Qpower, <- Qmult_assoc, <- Qmult_power by easy.
      apply Qmult_comp, Qpower_comp; reflexivity.
Qed.

Lemma number_class m e : class_and_word (Number m e) = class_of_number (amount m e).
Proof.
  cbn [class_and_word]. destruct (lowest_terms m e) as [m' e'] eqn:lowest.
  apply lowest_terms_spec in lowest as [lowest same].
  rewrite <- (class_of_number_equal _ _ same). destruct (Z.leb_spec (Z.abs e') 1074); [reflexivity|].
  destruct (class_of_number _) as [[c x]|] eqn:classed; [exfalso| reflexivity].
  apply class_of_number_spec in classed as [? (y & d & ? & small & scaled)%classed_numbers]; [|lia].
  destruct lowest as [|]; [|lia]. destruct (Z_le_dec e' 0).
  - apply amounts_equal in scaled; [|lia]. rewrite tens in scaled by lia. clear small. division.
  - symmetry in scaled. apply amounts_equal in scaled; [|lia]. assert (m' <> 0) by division.
    assert (0 < 10^(1075 + d) <= 10^(e' - - d)) as powers
      by (split; [apply Z.pow_pos_nonneg| apply Z.pow_le_mono_r]; lia).
    revert small scaled powers. generalize (10^(1075 + d)) (10^(e' - - d)). nia.
Qed.

(** * Text *)

Definition digits_value text := fold_left (fun n digit => 10 * n + (digit - 48)) text 0.

Lemma digits_spec at_most : forall n, 0 <= n < 2 * 2 ^ Z.of_nat at_most ->
  digits_value (digits at_most n) = n /\ Forall (fun digit => 48 <= digit < 58) (digits at_most n).
Proof.
  unfold digits_value. induction at_most as [|fewer IH]; cbn [digits]; intros n small.
  - change (2 ^ Z.of_nat 0) with 1 in small. cbn [fold_left]. split; [|constructor; [|constructor]]; lia.
  - rewrite Nat2Z.inj_succ, Z.pow_succ_r in small by lia. destruct (Z.ltb_spec n 10).
    + cbn [fold_left]. split; [|constructor; [|constructor]]; lia.
    + destruct (IH (n / 10)) as [front ?]; [division|]. rewrite fold_left_app, front, Forall_app. cbn [fold_left].
      split; [|split; [assumption| constructor; [|constructor]]]; division.
Qed.

Lemma text_spec m : exists digits, text m = (if m <? 0 then [45] else []) ++ digits /\
  digits_value digits = Z.abs m /\ Forall (fun digit => 48 <= digit < 58) digits.
Proof. eexists. split; [reflexivity|]. apply digits_spec. split; [|apply under_log]; lia. Qed.

Lemma text_injective m m' : text m = text m' -> m = m'.
Proof.
  destruct (text_spec m) as (a & -> & ? & one), (text_spec m') as (b & -> & ? & other).
  destruct (Z.ltb_spec m 0), (Z.ltb_spec m' 0); cbn [app];
    [intros [= ->]| intros <-; apply Forall_inv in other| intros ->; apply Forall_inv in one| intros ->]; lia.
Qed.

Lemma text_bytes m : are_bytes (text m).
Proof.
  destruct (text_spec m) as (a & -> & _ & digits). rewrite Forall_forall in digits.
  intros byte [sign| ?%digits]%in_app_iff; [destruct (m <? 0); cbn [In] in sign|]; lia.
Qed.
