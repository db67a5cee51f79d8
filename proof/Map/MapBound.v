(* The map hasher's close. Lemma 6 or 12 bounds the difference of two closes, and the added word makes one uniform. *)

From Widehash Require Import MapClose Lemma6 Lemma12 Bits.

Lemma added_word a a' odd y y' : Z.Odd odd ->
  count (2^64) (fun k => ((a + odd * k) mod 2^64 =? y) && ((a' + odd * k) mod 2^64 =? y'))%bool <=
  one_if (congruentb (2^64) (a - a') (y - y')).
Proof.
  intros. transitivity (1 * one_if (congruentb (2^64) (a - a') (y - y'))); [apply count_only_if| lia].
  - intros k _ [<-%Z.eqb_eq <-%Z.eqb_eq]%andb_prop. apply congruentb_true. rewrite !drop_mod. exists 0. ring.
  - etransitivity; [|apply (linear_solutions 64 0 odd (y - a)); [lia| assumption]].
    apply count_le. intros k _ [<-%Z.eqb_eq _]%andb_prop. apply congruentb_true. rewrite drop_mod. exists 0. ring.
Qed.

Theorem close_pair_bound_holds : close_pair_bound.
Proof.
  intros p p' ?%pair_words ?%pair_words ?.
  apply (strongly_universal_bits 5 [0; 2; 1; 3; 4] (4 * (2^64) ^ 3)); [| |places| reflexivity].
  { intros. unfold is_word, close_pair. split; apply Z.mod_pos_bound; lia. }
  intros k y y'. etransitivity; [|apply (lemma6 64 (low p) (high p) (low p') (high p') (y - y')); lia].
  unfold ways, Pair_differs_by. cbn [redraw]. do 4 (apply sum_le; intros ? ?).
  etransitivity; [|apply (added_word _ _ 1); exists 0; reflexivity].
  apply count_le. intros word _. unfold close_pair, Pair. look_up.
  rewrite !nh64_words, !Zplus_mod_idemp_l, Z.mul_1_l by assumption. trivial.
Qed.

Theorem close_word_bound_holds : close_word_bound.
Proof.
  intros x x' word word' unequal. apply (strongly_universal_bits 3 [0; 1; 2] (4 * 2^64)); [| |places| reflexivity].
  { intros. unfold is_word, close_word. split; apply Z.mod_pos_bound; lia. }
  intros k y y'. etransitivity; [|apply (lemma12 x x' (y - y') word word' unequal)].
  unfold ways. cbn [redraw]. apply sum_le. intros s0 _. apply sum_le. intros s1 _.
  etransitivity; [|apply (added_word _ _ (Z.lor s1 1)); eexists; apply made_odd].
  apply count_le. intros added _. unfold close_word. look_up.
  rewrite !Z.mul_add_distr_r, !Z.add_assoc, (Z.mul_comm added). trivial.
Qed.
