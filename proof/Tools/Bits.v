(* If two words take any two values rarely, then so do any of their bits, after any bijection. *)

From Coq Require Import QArith Qpower.
From Widehash Require Export Modular Chance.
Open Scope Z_scope.

Lemma words_with_given_bits w : 0 <= w ->
  forall mask t, count (2^w) (fun y => Z.land y mask =? t) * 2 ^ count w (Z.testbit mask) <= 2^w.
Proof.
  revert w. refine (natlike_ind _ _ _).
  { intros. rewrite (sum_none 0), Z.mul_1_r by lia. apply (sum_at_most 1); lia. }
  intros w ? IH mask t. specialize (IH (mask >> 1) (t >> 1)). cbv beta in *.
  rewrite Z.pow_succ_r, (Z.mul_comm 2), <- sum_product, <- Z.add_1_l, sum_split, (sum_only 0 1) by lia.
  rewrite (sum_ext w _ (fun i => one_if (Z.testbit (mask >> 1) i))) by (intros; now rewrite Z.shiftr_spec, Z.add_comm).
  pose proof (count_nonneg w (Z.testbit (mask >> 1))) as upper_bits. rewrite Z.pow_add_r by lia.
  apply power_positive in upper_bits. set (free := if Z.testbit mask 0 then 1 else 2).
  enough (sum (2^w) (fun j => count 2 (fun i => Z.land (i + j * 2) mask =? t))
          <= free * count (2^w) (fun y => Z.land y (mask >> 1) =? t >> 1)).
  { cbv beta in *. unfold free in *. destruct (Z.testbit mask 0); cbn [one_if]; nia. }
  rewrite <- sum_scale. apply sum_le. intros j _. apply count_only_if.
  - intros i ? <-%Z.eqb_eq. apply Z.eqb_eq. rewrite Z.shiftr_land, (Z.shiftr_div_pow2 (i + _)) by lia. f_equal.
    division.
  - unfold free. destruct (Z.testbit mask 0) eqn:kept; [|apply (sum_at_most 1); lia].
    apply count_unique. intros i i' ? ? <-%Z.eqb_eq same%Z.eqb_eq%(f_equal (fun y => one_if (Z.testbit y 0))).
    rewrite !Z.land_spec, kept, !Bool.andb_true_r, !Z.bit0_mod in same. division.
Qed.

Lemma bits_in_range mask : 0 <= bits_in mask <= 64.
Proof.
  unfold bits_in. split; [apply sum_nonneg| apply (sum_at_most 1); [|lia ..]]; intros i _;
    now destruct (Z.testbit mask i).
Qed.

Lemma kept_bits_uniform f mask t :
  permutes_words f -> count (2^64) (fun y => Z.land (f y) mask =? t) <= 2^(64 - bits_in mask).
Proof.
  intros permutes. rewrite <- (Z.mul_1_l (2^(64 - bits_in mask))).
  etransitivity; [apply (count_through f (2^64) 1 (2^64) (fun y => Z.land y mask =? t))| apply Z.mul_le_mono_nonneg_l;
    [lia|]].
  - intros y word. apply (permutes y y word word).
  - intros. apply count_unique. intros y y' word word' ? ?. apply (permutes y y' word word'). lia.
  - pose proof (bits_in_range mask). apply (Z.mul_le_mono_pos_r _ _ (2 ^ bits_in mask)); [apply power_positive; lia|].
    rewrite <- (Z.pow_add_r 2), Z.sub_add by lia. unfold bits_in. apply (words_with_given_bits 64). lia.
Qed.

Lemma fraction_of_power a b : 0 <= b -> (inject_Z a / 2^b == fraction a (2^b))%Q.
Proof. intros. unfold fraction. rewrite Zpower_Qpower by assumption. reflexivity. Qed.

Theorem strongly_universal_bits words places few (h h' : list Z -> Z) :
  (forall k, is_word (h k) /\ is_word (h' k)) ->
  (forall k y y', ways places (fun k => (h k =? y) && (h' k =? y')) k <= few) ->
  Forall (fun i => 0 <= i < Z.of_nat words) places -> few * (2^64 * 2^64) = 4 * (2^64) ^ size places ->
  almost_strongly_universal words h h'.
Proof.
  intros are_words rare inside ratio f mask permutes b kept. pose proof (bits_in_range mask : 0 <= b <= 64).
  assert (0 < (2^64) ^ size places) by apply keys_exist.
  assert (related : forall (relation : Z -> Z -> bool) pairs e,
    sum (2^64) (fun y => count (2^64) (relation y)) <= pairs -> 0 <= e -> pairs * 2^e = 2^64 * 2^64 ->
    (chance words (fun k => relation (h k) (h' k)) <= 4 / 2^e)%Q).
  { intros relation pairs e counted ? share. assert (0 < 2^e) by (apply power_positive; assumption).
    apply (chance_over places (few * pairs)); [intros k| exact inside| clear counted; nia|].
    2: { rewrite (fraction_of_power 4) by assumption. apply fraction_le; [lia ..|]. rewrite <- Z.mul_assoc, share. lia.
    }
    transitivity (few * sum (2^64) (fun y => count (2^64) (relation y))); [|apply Z.mul_le_mono_nonneg_l; lia].
    transitivity (redraw places (fun k => sum (2^64)
      (fun y => count (2^64) (fun y' => relation y y' && ((h k =? y) && (h' k =? y'))))) k).
    - unfold ways. apply redraw_le; [revert inside; apply Forall_impl; lia|]. intros k' _.
      destruct (are_words k') as [word word'].
      rewrite (sum_only (h k')), (sum_only (h' k')); [lia| exact word'| lia| exact word|]. intros. apply count_none.
      lia.
    - rewrite redraw_sum, <- sum_scale. apply sum_le. intros y _. rewrite redraw_sum, <- sum_scale. apply sum_le.
      intros y' _.
      destruct (relation y y'); cbn [andb one_if]; [rewrite Z.mul_1_r; apply rare| rewrite redraw_zero; lia]. }
  assert (uniform : forall t, count (2^64) (fun y => kept y =? t) <= 2^(64 - b))
    by (intros; apply kept_bits_uniform, permutes).
  clearbody b kept. split.
  - intros t t'. apply (related (fun y y' => (kept y =? t) && (kept y' =? t')) (2^(64 - b) * 2^(64 - b))); [|lia|].
    + transitivity (sum (2^64) (fun y => 2^(64 - b) * one_if (kept y =? t))).
      * apply sum_le. intros y _. apply count_only_if; [lia|]. etransitivity; [|apply (uniform t')]. apply count_le.
        lia.
      * rewrite sum_scale. apply Z.mul_le_mono_nonneg_l; [lia| apply uniform].
    + rewrite <- !Z.pow_add_r by lia. f_equal. lia.
  - apply (related (fun y y' => kept y =? kept y') (2^64 * 2^(64 - b))); [|lia|].
    + apply (sum_at_most (2^(64 - b))); [|lia ..]. intros y _. etransitivity; [|apply (uniform (kept y))].
      apply count_le. lia.
    + rewrite <- !Z.pow_add_r by lia. f_equal. lia.
Qed.
