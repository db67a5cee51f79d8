(* Slices and reads. Above all: a slice or a read that covers a differing byte differs too. *)

From Widehash Require Export Sums.

Definition are_bytes (x : list Z) := forall byte, In byte x -> 0 <= byte < 256.
Definition is_pair (p : Z) := 0 <= p < 2^128.

Lemma size_nonneg (x : list Z) : 0 <= size x.
Proof. unfold size. lia. Qed.

Lemma slice_size x i len : 0 <= i -> 0 <= len -> size (slice x i len) = Z.min len (Z.max 0 (size x - i)).
Proof. unfold size, slice. rewrite firstn_length, skipn_length. lia. Qed.

Lemma slice_item x i len j : 0 <= i -> 0 <= j < len -> (slice x i len).[j] = x.[i + j].
Proof.
  intros. unfold item, slice. rewrite Z2Nat.inj_add by lia.
  assert (inside : (Z.to_nat j < Z.to_nat len)%nat) by lia. revert inside.
  generalize (Z.to_nat i) (Z.to_nat j) (Z.to_nat len). clear.
  induction x as [|byte x IH]; intros [|i] [|j] [|len] ?; try easy; cbn [skipn Nat.add nth].
  - apply (IH O). lia.
  - now apply IH.
  - now apply IH.
Qed.

Lemma slice_bytes x i len : are_bytes x -> are_bytes (slice x i len).
Proof.
  intros bytes byte inside. apply bytes.
  rewrite <- (firstn_skipn (Z.to_nat i) x), <- (firstn_skipn (Z.to_nat len) (skipn _ _)), !in_app_iff. auto.
Qed.

Lemma item_byte x j : are_bytes x -> 0 <= x.[j] < 256.
Proof. intros. unfold item. destruct (nth_in_or_default (Z.to_nat j) x 0) as [| ->]; [auto| lia]. Qed.

Lemma map_range_size (f : Z -> Z) n : 0 <= n -> size (map f (range n)) = n.
Proof. unfold size, range. rewrite !map_length, seq_length. lia. Qed.

Lemma map_range_item f n j : 0 <= j < n -> (map f (range n)).[j] = f j.
Proof.
  intros. unfold item, range. rewrite map_map, (nth_indep _ _ (f (Z.of_nat 0)))
    by (rewrite map_length, seq_length; lia).
  rewrite (map_nth (fun i => f (Z.of_nat i))), seq_nth by lia. f_equal. lia.
Qed.

Lemma little_endian_range x : are_bytes x -> 0 <= little_endian x < 256 ^ size x.
Proof.
  unfold size, little_endian. induction x as [|byte x IH]; intros bytes; [easy|].
  cbn [length fold_right]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  pose proof (bytes byte (or_introl eq_refl)). specialize (IH (fun b inside => bytes b (or_intror inside))). lia.
Qed.

Lemma little_endian_injective x :
  forall y, are_bytes x -> are_bytes y -> size x = size y -> little_endian x = little_endian y -> x = y.
Proof.
  unfold size, little_endian. induction x as [|a x IH]; intros [|b y] bytes bytes'; try easy.
  cbn [length fold_right]. intros. pose proof (bytes a (or_introl eq_refl)). pose proof (bytes' b (or_introl eq_refl)).
  f_equal; [lia|]. apply IH; try lia; intros ? ?; [apply bytes| apply bytes']; now right.
Qed.

Lemma read_range x i len : are_bytes x -> 0 <= len -> 0 <= read x i len < 256 ^ len.
Proof.
  intros bytes ?. pose proof (little_endian_range _ (slice_bytes x i len bytes)).
  assert (size (slice x i len) <= len) by (unfold size, slice; rewrite firstn_length; lia).
  pose proof (Z.pow_le_mono_r 256 (size (slice x i len)) len). unfold read. lia.
Qed.

Lemma read_pair x i : are_bytes x -> is_pair (read x i 16).
Proof. intros. now apply (read_range x i 16). Qed.

(** * Two strings of one size that differ at position j *)

Record differ_at (x y : list Z) (j : Z) : Prop := {
  first_bytes : are_bytes x;
  second_bytes : are_bytes y;
  same_size : size x = size y;
  position : 0 <= j < size x;
  different : x.[j] <> y.[j];
}.

Lemma find_difference x y : are_bytes x -> are_bytes y -> size x = size y -> x <> y -> exists j, differ_at x y j.
Proof.
  intros ? ? sizes unequal. destruct (find_or_none (size x) (fun j => negb (x.[j] =? y.[j]))) as [(j & ? & ?)|none].
  - exists j. split; auto; lia.
  - destruct unequal. unfold size, item in *. apply (nth_ext _ _ 0 0); [lia|].
    intros j ?. specialize (none (Z.of_nat j)). rewrite Nat2Z.id in none. lia.
Qed.

Lemma slice_differs x y j i len :
  differ_at x y j -> 0 <= i <= j -> j < i + len -> differ_at (slice x i len) (slice y i len) (j - i).
Proof.
  intros [] ? ?. split; auto using slice_bytes; rewrite ?slice_size, ?slice_item, ?Zplus_minus by lia; lia.
Qed.

Lemma part_differs len x y j : differ_at x y j -> 0 < len ->
  differ_at (slice x (len * (j / len)) len) (slice y (len * (j / len)) len) (j mod len).
Proof.
  intros differ ?. pose proof (position _ _ _ differ). pose proof (Z.mod_pos_bound j len). pose proof (Z.div_pos j len).
  rewrite Z.mod_eq in * by lia. apply slice_differs; [easy| nia| lia].
Qed.

Lemma read_differs x y j i len : differ_at x y j -> 0 <= i <= j -> j < i + len -> read x i len <> read y i len.
Proof.
  intros differ ? ? same. destruct (slice_differs x y j i len) as [? ? ? ? []]; auto.
  f_equal. now apply little_endian_injective.
Qed.

(** * Pairs *)

Lemma low_pair a b : 0 <= a < 2^64 -> low (pair a b) = a.
Proof. unfold low, pair. division. Qed.

Lemma high_pair a b : 0 <= a < 2^64 -> high (pair a b) = b.
Proof. unfold high, pair. division. Qed.

Lemma pair_words p : is_pair p -> 0 <= low p < 2^64 /\ 0 <= high p < 2^64 /\ p = low p + high p * 2^64.
Proof. unfold is_pair, low, high. division. Qed.

Lemma pair_injective a b a' b' : 0 <= a < 2^64 -> 0 <= a' < 2^64 -> pair a b = pair a' b' -> a = a' /\ b = b'.
Proof. unfold pair. lia. Qed.
