(* Lemma 12 of docs/proof/map.md: a lone word. Its high product has no wrap, which halves lemma 6's bound, and its
   multiplier is made odd, which doubles it. *)

From Widehash Require Import Lemma6.

Theorem lemma12 x x' c : is_word x -> is_word x' -> x <> x' ->
  sum (2^64) (fun s0 => count (2^64) (fun s1 =>
    congruentb (2^64) ((high (x * s0) + x * Z.lor s1 1) - (high (x' * s0) + x' * Z.lor s1 1)) c)) <= 4 * 2^64.
Proof.
  unfold is_word. intros. destruct (odd_part 64 (x - x')) as (v & odd & ? & difference & ?); [lia ..|].
  set (settled s0 := congruentb (2^v) (nh (2^64) x 0 0 s0 / 2^64 - nh (2^64) x' 0 0 s0 / 2^64) c).
  transitivity (sum (2^64) (fun s0 => 2 * (2^v * one_if (settled s0)))).
  - apply sum_le. intros s0 ?.
    set (differs s1 := congruentb (2^64) (Pair (2^64) x 0 0 s0 0 s1 - Pair (2^64) x' 0 0 s0 0 s1) c).
    transitivity (count (2^64) (fun s1 => differs (Z.lor s1 1))).
    { apply count_le. intros s1 _ hit%congruentb_true. apply congruentb_true. unfold Pair, nh.
      rewrite !Z.add_0_r, !Z.add_0_l, (Z.mod_small x), (Z.mod_small x'), (Z.mod_small s0) by assumption.
      etransitivity; [|exact hit]. unfold high. clear.
      apply congruent_sub; (etransitivity; [apply drop_mod|]); (apply congruent_add; [reflexivity|]);
        apply mod_equal; rewrite Z.mod_mod, Zmult_mod_idemp_r by lia; reflexivity. }
    etransitivity; [apply (count_through (fun s1 => Z.lor s1 1) (2^64) 2 (2^64) differs)|].
    + intros. rewrite made_odd. division.
    + intros. apply (pigeonhole (fun s1 => s1 mod 2)); intros *; rewrite ?made_odd; division.
    + apply Z.mul_le_mono_nonneg_l; [lia|]. unfold differs, settled.
      apply (low_product 64 v odd 0); [lia| assumption ..| ring].
  - rewrite !sum_scale. enough (count (2^64) settled <= 2 * 2^(64 - v)).
    { pose proof (power_split v 64). pose proof (power_positive v). nia. }
    apply (high_product_given_wrap 64 v odd ((x + 0) mod 2^64) ((x' + 0) mod 2^64) 0 0 c); [lia| assumption|..].
    + rewrite !Z.mod_small; lia.
    + intros s0. apply congruentb_true.
    + intros. rewrite !Z.sub_diag. reflexivity.
Qed.
