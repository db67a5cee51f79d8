(* Lemma 2: a lone product. *)

From Widehash Require Export Lemma1.

Lemma lone_product W a b c : 0 < W ->
  sum W (fun k => count W (fun k' => congruentb (W * W) (nh W a b k k') c)) < 2 * W.
Proof.
  intros. assert (zero_once : count W (fun k => (a + k) mod W =? 0) <= 1).
  { apply count_unique. intros. apply (shift_injective W a); auto. apply Z.eqb_eq in H2, H3. congruence. }
  apply Z.le_lt_trans with (sum W (fun k => 1 + (W - 1) * one_if ((a + k) mod W =? 0))).
  2: { rewrite sum_add, sum_const, sum_scale by lia. cbv beta in zero_once. nia. }
  apply sum_le. intros k _. destruct (Z.eqb_spec ((a + k) mod W) 0) as [|nonzero]; cbn [one_if].
  - apply (sum_at_most 1); lia.
  - rewrite Z.mul_0_r. apply count_unique. intros k1 k2 ? ? one%congruentb_true other%congruentb_true.
    apply (shift_injective W b); auto. rewrite <- other in one. clear other zero_once. unfold nh in one.
    generalize (Z.mod_pos_bound (a + k) W H) (Z.mod_pos_bound (b + k1) W H) (Z.mod_pos_bound (b + k2) W H).
    revert one nonzero. generalize ((a + k) mod W) ((b + k1) mod W) ((b + k2) mod W). intros.
    apply congruent_close in one; nia.
Qed.

(* The product is one term of a sum, whose other terms only shift c. *)
Theorem lemma2 base m p i c k : 0 <= base -> 0 <= i < m ->
  ways (pair_places base i) (fun k => congruentb (2^128) (nh_sum base m p k) c) k < 2 * 2^64.
Proof.
  intros. eapply Z.le_lt_trans.
  2: now apply (lone_product _ (low (p i)) (high (p i)) (c - nh_sum base m p k + nh64 (p i) (key_pair base k i))).
  unfold ways, pair_places. cbn [redraw]. apply sum_le. intros u ?. apply count_le. intros v ?.
  rewrite !congruentb_true, nh_sum_redrawn by assumption.
  intros hit. apply (congruent_rearranged _ _ _ _ _ hit). ring.
Qed.
