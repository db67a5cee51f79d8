(* Which words of the subkey each step reads. *)

From Widehash Require Export Lemma1.

Definition agree (k k' : list Z) from upto := forall j, from <= j < upto -> k'.[j] = k.[j].

(* Shows that two keys agree on a range, from the places outside which they are the same. *)
Ltac agreeing :=
  match goal with same : same_outside _ _ _ |- agree _ _ _ _ =>
    intros ? ?; apply same; unfold pair_places; cbn [In]; division
  end.

Lemma block_sums_reads k k' block : agree k k' 0 144 -> size block <= 1024 -> block_sums k' block = block_sums k block.
Proof.
  intros rows ?. assert (same : forall row i, 0 <= i <= 8 -> nh32 row (row_key k' i) = nh32 row (row_key k i)).
  { intros. apply nh32_ext. intros. apply rows. lia. }
  unfold block_sums. rewrite same by easy. erewrite for_each_ext; [reflexivity|].
  intros [S1 S2] i ?. now rewrite same by division.
Qed.

Lemma nh_sum_reads k k' base m p : agree k k' base (base + 2 * m) -> nh_sum base m p k' = nh_sum base m p k.
Proof. intros same. apply sum_ext. intros. unfold key_pair. now rewrite !same by lia. Qed.

Definition blocks_of k chunk := fun i => block_sums k (block_at chunk i).
Definition front_pairs input := fun i => read input (16 * i) 16.
Definition tail_pairs input := fun i => read input (size input - 16 * (i + 1)) 16.

Lemma chunk_sum_is_nh k chunk :
  chunk_sum k chunk = nh_sum 209 (divide_up (size chunk) 1024) (blocks_of k chunk) k mod 2^128.
Proof. reflexivity. Qed.

Lemma medium_total_is_nh k x :
  medium_total k x = (read x (size x - 16) 16 + nh_sum 179 (divide_up (size x) 16 - 1) (front_pairs x) k) mod 2^128.
Proof. reflexivity. Qed.

Lemma tail_sum_is_nh k x : tail_sum k x = nh_sum 179 (divide_up (size x mod 128) 16) (tail_pairs x) k.
Proof. reflexivity. Qed.

Lemma blocks_read k k' chunk base m any :
  agree k k' 0 144 -> nh_sum base m (blocks_of k' chunk) any = nh_sum base m (blocks_of k chunk) any.
Proof.
  intros. apply sum_ext. intros. f_equal. apply block_sums_reads; [easy|]. unfold block_at. rewrite slice_size; lia.
Qed.

Lemma chunk_sum_reads k k' x i :
  agree k k' 0 144 -> agree k k' 209 241 -> chunk_sum k' (chunk_at x i) = chunk_sum k (chunk_at x i).
Proof.
  intros ? same. rewrite !chunk_sum_is_nh, (blocks_read k k') by assumption.
  rewrite (nh_sum_reads k k'); [reflexivity|].
  assert (size (chunk_at x i) <= 16384) by (unfold chunk_at, slice, size; rewrite firstn_length; lia).
  intros j ?. apply same. unfold divide_up in *. division.
Qed.

Lemma polynomial_reads k k' x : agree k k' 0 144 -> agree k k' 209 243 -> polynomial k' x = polynomial k x.
Proof.
  intros ? same. apply for_each_ext. intros. unfold point. rewrite (chunk_sum_reads k k'), !same; try easy.
  intros j ?. apply same. lia.
Qed.

Lemma partial_reads k k' x : agree k k' 0 144 -> agree k k' 209 241 -> partial k' x = partial k x.
Proof. unfold partial. apply chunk_sum_reads. Qed.

Lemma tail_sum_reads k k' x : agree k k' 179 209 -> tail_sum k' x = tail_sum k x.
Proof. intros same. apply (nh_sum_reads k k' 179). intros j ?. apply same. unfold divide_up in *. division. Qed.

Lemma medium_total_reads k k' x :
  agree k k' 179 (179 + 2 * (divide_up (size x) 16 - 1)) -> medium_total k' x = medium_total k x.
Proof. intros. now rewrite !medium_total_is_nh, (nh_sum_reads k k'). Qed.

Lemma total_reads k k' x : agree k k' 0 144 -> agree k k' 179 244 -> total k' x = total k x.
Proof.
  intros ? same. assert (part : forall from upto, 179 <= from -> upto <= 244 -> agree k k' from upto).
  { intros ? ? ? ? j ?. apply same. lia. }
  unfold total. destruct (size x <=? 16); [reflexivity|]. destruct (Z.leb_spec (size x) 255).
  - apply medium_total_reads, part; unfold divide_up; division.
  - unfold long_total, length_key.
    rewrite (polynomial_reads k k'), (partial_reads k k'), (tail_sum_reads k k'), same
      by (assumption || (try apply part; lia)).
    reflexivity.
Qed.

Lemma close_reads k k' t n : agree k k' 144 147 -> offset_key k' (n mod 32) = offset_key k (n mod 32) ->
  close k' t n = close k t n.
Proof. intros same offset. unfold close, close_key. rewrite offset, !same by lia. reflexivity. Qed.

(* Of the offset keys, a hash reads one. *)
Lemma hash_reads k k' x :
  (forall j, 0 <= j < 147 \/ j = 147 + size x mod 32 \/ 179 <= j < 244 -> k'.[j] = k.[j]) -> hash k' x = hash k x.
Proof.
  intros same. unfold hash. rewrite (total_reads k k'), (close_reads k k'); [reflexivity|..];
    try intros j ?; apply same; lia.
Qed.
