(* Lemma 3: blocks. *)

From Coq Require Import QArith.
From Widehash Require Export Lemma1.
Open Scope Z_scope.

(** * The parity row *)

Definition parity_of block m := for_each m (fun parity i => xor_rows parity (row_at block i)) (repeat 0 128).

Lemma parity_of_bytes block m : are_bytes block -> are_bytes (parity_of block m) /\ size (parity_of block m) = 128.
Proof.
  intros. unfold parity_of. induction m as [m|m ? [? _]] using upward_induction.
  - rewrite for_each_none by easy. split; [|easy]. now intros byte ->%repeat_spec.
  - rewrite for_each_next by easy. split; [|now apply map_range_size].
    intros byte (j & <- & _)%in_map_iff.
    apply (xor_range 8); [easy| now apply item_byte| now apply item_byte, slice_bytes].
Qed.

Lemma parity_shows_a_lone_change block block' i j m :
  0 <= i -> 0 <= j < 128 -> (row_at block i).[j] <> (row_at block' i).[j] ->
  (forall i', 0 <= i' < m -> i' <> i -> (row_at block i').[j] = (row_at block' i').[j]) ->
  ((parity_of block m).[j] = (parity_of block' m).[j] <-> m <= i).
Proof.
  intros ? ? changed. unfold parity_of. induction m as [m|m ? IH] using upward_induction; intros others.
  - rewrite !for_each_none by easy. lia.
  - rewrite !for_each_next by easy. fold (parity_of block m) (parity_of block' m) in *.
    unfold xor_rows. rewrite !map_range_item by easy. specialize (IH ltac:(intros; apply others; lia)).
    assert (cancel : forall a a' b, a ⊕ b = a' ⊕ b <-> a = a').
    { split; [|congruence]. intros same. now rewrite <- (xor_twice a b), same, xor_twice. }
    destruct (Z.eq_dec m i) as [->|].
    + rewrite (proj2 IH), !(Z.lxor_comm (parity_of _ _).[j]), cancel; lia.
    + rewrite others, cancel by lia. lia.
Qed.

(** * A block of m rows, with its parity row as row m *)

Definition coded_row block m i := if i <? m then row_at block i else parity_row block.
Definition coded_key m i := if i <? m then i else 8.
Definition weight1 m i := if i <? m then 1 else 0.
Definition weight2 m i := if i <? m then m - i else 1.
Definition weighted k block m (weight : Z -> Z) :=
  sum (m + 1) (fun i => weight i * nh32 (coded_row block m i) (row_key k (coded_key m i))).

Lemma two_rows_differ block block' j m : differ_at block block' j -> size block = 128 * m ->
  exists i i' at_byte, 0 <= i < m /\ 0 <= i' <= m /\ i <> i' /\ at_byte < 128 /\
    differ_at (coded_row block m i) (coded_row block' m i) at_byte /\
    differ_at (coded_row block m i') (coded_row block' m i') at_byte.
Proof.
  intros differ rows. pose proof differ as [bytes bytes' sizes ? _]. apply (part_differs 128) in differ; [|easy].
  assert (0 <= j / 128 < m /\ 0 <= j mod 128 < 128) as [] by division.
  generalize dependent (j / 128). generalize dependent (j mod 128). intros at_byte ? i differ ?. exists i.
  unfold coded_row. replace (i <? m) with true by lia.
  destruct (find_or_none m (fun i' => negb (i' =? i) && negb
    ((row_at block i').[at_byte] =? (row_at block' i').[at_byte]))%bool)
    as [(i' & ? & ?)|none].
  - exists i', at_byte. replace (i' <? m) with true by lia. do 5 (split; [easy || lia|]).
    split; try (now apply slice_bytes); unfold row_at in *; rewrite ?slice_size by lia; lia.
  - exists m, at_byte. rewrite Z.ltb_irrefl. do 5 (split; [easy || lia|]).
    change parity_row with (fun block => parity_of block (size block / 128)). cbv beta.
    rewrite <- sizes. replace (size block / 128) with m by division.
    destruct (parity_of_bytes block m bytes), (parity_of_bytes block' m bytes'). split; auto; try lia.
    rewrite (parity_shows_a_lone_change block block' i); try lia; [apply differ|].
    intros i' inside. specialize (none i' inside). lia.
Qed.

Lemma running_sums (N : Z -> Z) m :
  for_each m (fun '(S1, S2) i => ((S1 + N i) mod 2^64, (S2 + (S1 + N i) mod 2^64) mod 2^64)) (0, 0) =
  (sum m N mod 2^64, sum m (fun i => (m - i) * N i) mod 2^64).
Proof.
  sum_induction m; [now rewrite for_each_none|]. rewrite for_each_next, IH by easy.
  rewrite (sum_ext m (fun i => (m + 1 - i) * N i) (fun i => (m - i) * N i + N i)), sum_add by (intros; ring).
  f_equal; apply mod_equal; rewrite !drop_mod; exists 0; change (fun i => N i) with N; ring.
Qed.

Lemma block_sums_weighted k block m : size block = 128 * m ->
  block_sums k block = pair (weighted k block m (weight1 m) mod 2^64) (weighted k block m (weight2 m) mod 2^64).
Proof.
  intros. pose proof (size_nonneg block). unfold block_sums. replace (size block / 128) with m by division.
  cbv zeta. rewrite (running_sums (fun i => nh32 (row_at block i) (row_key k i))), Zplus_mod_idemp_l.
  unfold weighted, weight1, weight2, coded_row, coded_key. rewrite !sum_next, Z.ltb_irrefl, Z.add_0_r, Z.mul_1_l by lia.
  apply f_equal2; apply (f_equal (fun x => x mod 2^64)); [|apply Z.add_cancel_r]; apply sum_ext; intros i ?;
    replace (i <? m) with true by lia; ring.
Qed.

Lemma block_sums_pair k block : is_pair (block_sums k block).
Proof.
  unfold block_sums. set (sums := for_each _ _ _).
  assert (0 <= fst sums < 2^64).
  { subst sums. generalize (size block / 128). intros m. destruct m as [m|m ? _] using upward_induction.
    - now rewrite for_each_none.
    - rewrite for_each_next by easy. destruct (for_each _ _ _). now apply Z.mod_pos_bound. }
  clearbody sums. destruct sums. cbn [fst] in *. unfold is_pair, pair. division.
Qed.

(** * Two equations in the differences D and D' of two rows *)

Lemma small_determinant det c : -8 < det < 8 -> det <> 0 -> count (2^64) (fun x => congruentb (2^64) (det * x) c) <= 4.
Proof.
  intros. destruct (odd_part 3 det) as (v & odd & ? & -> & ?); auto.
  etransitivity; [apply linear_solutions; [lia| easy]|]. apply (Z.pow_le_mono_r 2 v 2); lia.
Qed.

Lemma two_equations (D D' : Z -> Z) s t t' c1 c2 :
  (forall c, count (2^64) (fun u => congruentb (2^64) (D u) c) <= 2^32) ->
  (forall c, count (2^64) (fun v => congruentb (2^64) (D' v) c) <= 2^32) ->
  -8 < t' - s * t < 8 -> t' - s * t <> 0 ->
  sum (2^64) (fun v => count (2^64) (fun u =>
    congruentb (2^64) (D u + s * D' v) c1 && congruentb (2^64) (t * D u + t' * D' v) c2)%bool) <= 4 * 2^64.
Proof.
  intros rare rare' ? ?. set (solves x := congruentb (2^64) ((t' - s * t) * x) (c2 - t * c1)).
  transitivity (sum (2^64) (fun v => 2^32 * one_if (solves (D' v mod 2^64)))).
  - apply sum_le. intros v _. apply count_only_if.
    + intros u _ [first%congruentb_true second%congruentb_true]%andb_prop. apply congruentb_true.
      rewrite drop_mod, <- first, <- second. exists 0. ring.
    + rewrite <- (rare (c1 - s * D' v)). apply count_le. intros u _ [first%congruentb_true _]%andb_prop.
      apply congruentb_true. rewrite <- first. exists 0. ring.
  - rewrite sum_scale. assert (count (2^64) solves <= 4) by now apply small_determinant.
    enough (count (2^64) (fun v => solves (D' v mod 2^64)) <= 2^32 * count (2^64) solves) by (cbv beta in *; lia).
    apply (count_through (fun v => D' v mod 2^64)); [intros; now apply Z.mod_pos_bound|].
    intros c. rewrite <- (rare' c). apply count_le. intros v _ <-%Z.eqb_eq. apply congruentb_true. now rewrite drop_mod.
Qed.

Lemma weighted_redrawn k block m weight i i' place place' u v :
  m <= 8 -> 0 <= i <= m -> 0 <= i' <= m -> i <> i' -> 0 <= place < 16 -> 0 <= place' < 16 ->
  let change i place u := nh32 (coded_row block m i) (with_word (row_key k (coded_key m i)) place u) -
                          nh32 (coded_row block m i) (row_key k (coded_key m i)) in
  weighted (set (set k (16 * coded_key m i' + place') v) (16 * coded_key m i + place) u) block m weight =
  weighted k block m weight + weight i * change i place u + weight i' * change i' place' v.
Proof.
  intros. assert (apart : forall a b, 0 <= a <= m -> 0 <= b <= m ->
  0 <= coded_key m a /\ (a <> b -> coded_key m a <> coded_key m b)).
  { intros a b. unfold coded_key. destruct (Z.ltb_spec a m), (Z.ltb_spec b m); lia. }
  pose proof (apart i i'). pose proof (apart i' i). unfold weighted, change.
  rewrite (sum_change_two i i' _ _ (fun i => weight i * nh32 (coded_row block m i) (row_key k (coded_key m i))));
    try lia.
  - rewrite <- !Z.mul_sub_distr_l. apply f_equal2; [apply f_equal|]; apply f_equal, Z.sub_cancel_r, nh32_ext;
      intros j ?;
      unfold row_key, with_word.
    + destruct (Z.eqb_spec j place) as [->|]; now look_up.
    + destruct (Z.eqb_spec j place') as [->|]; now look_up.
  - intros other ? ? ?. pose proof (apart other i). pose proof (apart other i').
    apply f_equal, nh32_ext. intros. unfold row_key. now look_up.
Qed.

Theorem lemma3 block block' j : differ_at block block' j -> size block mod 128 = 0 -> size block <= 1024 ->
  (chance 244 (fun k => block_sums k block =? block_sums k block') <= 4 / 2^64)%Q.
Proof.
  intros differ ? ?. assert (exists m, size block = 128 * m /\ m <= 8) as (m & ? & ?)
    by (exists (size block / 128); division).
  pose proof (same_size _ _ _ differ).
  destruct (two_rows_differ _ _ _ m differ) as (i & i' & at_byte & ? & ? & ? & in_row & one & other); [lia|].
  destruct (lemma1_nh32 _ _ _ one in_row) as (place & ? & rare), (lemma1_nh32 _ _ _ other in_row)
    as (place' & ? & rare').
  apply (chance_over [16 * coded_key m i' + place'; 16 * coded_key m i + place] (4 * 2^64)); [|..| easy| constants].
  2: unfold coded_key; destruct (Z.ltb_spec i m), (Z.ltb_spec i' m); places.
  intros k. set (gap i r := nh32 (coded_row block m i) r - nh32 (coded_row block' m i) r).
  set (r i := row_key k (coded_key m i)).
  set (rest weight := weighted k block' m weight - weighted k block m weight + weight i * gap i (r i) + weight i' * gap
    i' (r i')).
  etransitivity.
  2: apply (two_equations _ _ (weight1 m i') (weight2 m i) (weight2 m i') (rest (weight1 m)) (rest (weight2 m))
              (rare (r i)) (rare' (r i'))); unfold weight1, weight2; destruct (Z.ltb_spec i m), (Z.ltb_spec i' m); lia.
  unfold ways. cbn [redraw]. apply sum_le. intros v _. apply count_le. intros u _ equal%Z.eqb_eq.
  rewrite !(block_sums_weighted _ _ m) in equal by lia.
  apply pair_injective in equal as [first%mod_equal second%mod_equal]; [|now apply Z.mod_pos_bound ..].
  rewrite !weighted_redrawn in first, second by lia.
  apply andb_true_intro. split; apply congruentb_true;
    [apply (congruent_rearranged _ _ _ _ _ first)| apply (congruent_rearranged _ _ _ _ _ second)]; unfold rest, gap, r;
      [|ring].
  replace (weight1 m i) with 1 by (unfold weight1; now replace (i <? m) with true by lia). ring.
Qed.
