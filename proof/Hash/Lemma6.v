(* Lemma 6: Pair, for any word size w and any fixed difference c. *)

From Widehash Require Export Lemma1.

Definition Pair W a b q0 q1 r0 r1 := (nh W a b q0 q1 / W + nh W a b r0 r1 mod W) mod W.

(* The number of keys q and r under which the two Pairs differ by c. *)
Definition Pair_differs_by W a b a' b' c :=
  sum W (fun q0 => sum W (fun r0 => sum W (fun q1 => count W (fun r1 =>
    congruentb W (Pair W a b q0 q1 r0 r1 - Pair W a' b' q0 q1 r0 r1) c)))).

(* The low product settles w - v bits. *)
Lemma low_product w v odd even a b a' b' q0 q1 r0 c :
  0 <= v <= w -> Z.Odd odd -> a - a' = 2^v * odd -> b - b' = 2^v * even ->
  count (2^w) (fun r1 => congruentb (2^w) (Pair (2^w) a b q0 q1 r0 r1 - Pair (2^w) a' b' q0 q1 r0 r1) c) <=
  2^v * one_if (congruentb (2^v) (nh (2^w) a b q0 q1 / 2^w - nh (2^w) a' b' q0 q1 / 2^w) c).
Proof.
  intros. unfold Pair. generalize (nh (2^w) a b q0 q1 / 2^w) (nh (2^w) a' b' q0 q1 / 2^w). intros top top'.
  set (rest := odd * b + even * (a' + r0)).
  assert (linear : forall r1,
    congruentb (2^w) ((top + nh (2^w) a b r0 r1 mod 2^w) mod 2^w - (top' + nh (2^w) a' b' r0 r1 mod 2^w) mod 2^w) c =
      true ->
    congruent (2^w) (2^v * odd * r1) (c - (top - top') - 2^v * rest)).
  { intros r1 differ%congruentb_true. unfold nh in differ. rewrite !drop_mod in differ.
    apply (congruent_rearranged _ _ _ _ _ differ). unfold rest.
    replace a with (a' + 2^v * odd) by lia. replace b with (b' + 2^v * even) by lia. ring. }
  apply count_only_if.
  - intros r1 _ [t multiple]%linear. rewrite (power_split v w) in multiple by easy.
    apply congruentb_true. exists (t * 2^(w - v) - odd * r1 - rest). lia.
  - etransitivity; [|now apply (linear_solutions w v odd (c - (top - top') - 2^v * rest))].
    apply count_le. intros. now apply congruentb_true, linear.
Qed.

(* The high product settles v bits. For a given wrap, which fixes B - B', only the borrow is left open. *)
Lemma high_product_given_wrap w v odd A A' b b' c (event : Z -> bool) :
  0 <= v <= w -> Z.Odd odd -> A - A' = 2^v * odd ->
  let B q := (b + q) mod 2^w in let B' q := (b' + q) mod 2^w in
  (forall q, event q = true -> congruent (2^v) (A * B q / 2^w - A' * B' q / 2^w) c) ->
  (forall q1 q2, event q1 = true -> event q2 = true -> B q1 - B' q1 = B q2 - B' q2) ->
  count (2^w) event <= 2 * 2^(w - v).
Proof.
  intros ? ? first B B' high_bits same_wrap.
  assert (W_positive : 0 < 2^w) by (apply power_positive; lia).
  assert (0 < 2^v) by (apply power_positive; lia). assert (0 < 2^(w - v)) by (apply power_positive; lia).
  assert (factors : 2^w = 2^v * 2^(w - v)) by now apply power_split.
  set (lows q := (A * B q) mod 2^w - (A' * B' q) mod 2^w + 2^w).
  set (highs q := A * B q / 2^w - A' * B' q / 2^w).
  apply (pigeonhole (fun q => lows q / 2^v)); [lia|..].
  { intros q _ _. apply quotient_range; [easy|]. unfold lows.
    generalize (Z.mod_pos_bound (A * B q) _ W_positive) (Z.mod_pos_bound (A' * B' q) _ W_positive). lia. }
  intros q1 q2 ? ? one other same_label.
  assert (difference : 2^v * odd * (B q1 - B q2) = 2^w * (highs q1 - highs q2) + (lows q1 - lows q2)).
  { unfold highs, lows. rewrite <- first, !Z.mod_eq by lia.
    replace (B' q1) with (B q1 - B q2 + B' q2) by (specialize (same_wrap q1 q2 one other); lia). ring. }
  assert (same_highs : congruent (2^v) (highs q1) (highs q2)) by (unfold highs; now rewrite !high_bits).
  apply (shift_injective (2^w) b); auto. change (B q1 = B q2).
  assert (0 <= B q1 < 2^w /\ 0 <= B q2 < 2^w) by (split; now apply Z.mod_pos_bound).
  clear high_bits same_wrap. clearbody lows highs B B'. apply same_quotient in same_label; [|easy|].
  - destruct same_highs as [t multiple]. apply (congruent_close (2^w)); [|lia].
    apply (cancel_odd w odd); [lia| easy|]. exists t. apply (Z.mul_reg_l _ _ (2^v)); [lia|].
    rewrite multiple, same_label in difference. lia.
  - exists (odd * (B q1 - B q2) - 2^(w - v) * (highs q1 - highs q2)). rewrite factors in difference. lia.
Qed.

Lemma high_product w v odd a b a' b' q0 c : 0 <= v < w -> Z.Odd odd -> a - a' = 2^v * odd ->
  count (2^w) (fun q1 => congruentb (2^v) (nh (2^w) a b q0 q1 / 2^w - nh (2^w) a' b' q0 q1 / 2^w) c) <=
    2 * (2 * 2^(w - v)).
Proof.
  intros ? [half ->] first. assert (W_positive : 0 < 2^w) by (apply power_positive; lia).
  assert (congruent (2^w) ((a + q0) mod 2^w - (a' + q0) mod 2^w) (a - a')) as [t wrapped].
  { rewrite !drop_mod. exists 0. ring. }
  apply (count_by_label (fun q1 => one_if ((b + q1) mod 2^w <? (b' + q1) mod 2^w)));
    [easy| now intros; destruct (_ <? _)|].
  intros wrap. apply (high_product_given_wrap w v (2 * (half + t * 2^(w - v - 1)) + 1) ((a + q0) mod 2^w)
    ((a' + q0) mod 2^w) b b' c).
  - lia.
  - now eexists.
  - revert wrapped. generalize ((a + q0) mod 2^w) ((a' + q0) mod 2^w).
    rewrite (power_split v w), (power_split 1 (w - v)) by lia. lia.
  - now intros q [?%congruentb_true _]%andb_prop.
  - intros q1 q2 [_ one]%andb_prop [_ other]%andb_prop. apply (congruent_close (2^w)).
    + rewrite !drop_mod. exists 0. ring.
    + pose proof (fun x => Z.mod_pos_bound x _ W_positive) as reduced. clear wrapped first.
      generalize (reduced (b + q1)) (reduced (b' + q1)) (reduced (b + q2)) (reduced (b' + q2)). lia.
Qed.

Lemma Pair_differs_by_swap W a b a' b' c : Pair_differs_by W a b a' b' c = Pair_differs_by W b a b' a' c.
Proof.
  unfold Pair_differs_by. erewrite sum_ext by (intros; apply sum_swap). rewrite sum_swap.
  apply sum_ext. intros q1 _. erewrite sum_ext by (intros; apply sum_swap). rewrite sum_swap.
  apply sum_ext. intros r1 _. apply sum_ext. intros q0 _. apply sum_ext. intros r0 _.
  unfold Pair. now rewrite !(nh_swap W a b), !(nh_swap W a' b').
Qed.

Lemma Pair_when_first_is_odd w v odd even a b a' b' c :
  0 <= v < w -> Z.Odd odd -> a - a' = 2^v * odd -> b - b' = 2^v * even ->
  Pair_differs_by (2^w) a b a' b' c <= 4 * (2^w) ^ 3.
Proof.
  intros. apply (sum_at_most (2^w * (4 * 2^w))); [intros q0 _| lia ..].
  apply (sum_at_most (4 * 2^w)); [intros r0 _| lia ..].
  etransitivity; [apply sum_le; intros q1 _; apply (low_product w v odd even); auto; lia|].
  replace (4 * 2^w) with (2^v * (2 * (2 * 2^(w - v)))) by (rewrite (power_split v w); lia).
  rewrite sum_scale. apply Z.mul_le_mono_nonneg_l; [lia|]. now apply (high_product w v odd).
Qed.

Theorem lemma6 w a b a' b' c :
  0 <= a < 2^w -> 0 <= b < 2^w -> 0 <= a' < 2^w -> 0 <= b' < 2^w -> a <> a' \/ b <> b' ->
  Pair_differs_by (2^w) a b a' b' c <= 4 * (2^w) ^ 3.
Proof.
  intros. destruct (common_twos w (a - a') (b - b')) as (v & x & y & ? & ? & ? & [|]); [lia ..| |].
  - now apply (Pair_when_first_is_odd w v x y).
  - rewrite Pair_differs_by_swap. now apply (Pair_when_first_is_odd w v y x).
Qed.
