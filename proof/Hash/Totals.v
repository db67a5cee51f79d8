(* The proof of the theorem, up to the close: the totals of two different inputs are rarely equal. *)

From Coq Require Import QArith.
From Widehash Require Import Lemma2 Lemma4 Lemma5.
Open Scope Z_scope.

Notation totals_equal x y := (chance 244 (fun k => total k x =? total k y)).
Notation worst_case := (8 / 2^64 + 1 / 2^76)%Q.

Lemma total_short k x : size x <= 16 -> total k x = short_total x.
Proof. intros. unfold total. replace (size x <=? 16) with true by lia. reflexivity. Qed.

Lemma total_medium k x : 16 < size x <= 255 -> total k x = medium_total k x.
Proof.
  intros. unfold total. replace (size x <=? 16) with false by lia. replace (size x <=? 255) with true by lia.
  reflexivity.
Qed.

Lemma total_long k x : 255 < size x -> total k x = long_total k x.
Proof.
  intros. unfold total. replace (size x <=? 16) with false by lia. replace (size x <=? 255) with false by lia.
  reflexivity.
Qed.

Ltac read_ranges x :=
  repeat match goal with |- context [read x ?i ?len] =>
    generalize (read_range x i len ltac:(assumption) ltac:(lia)); generalize dependent (read x i len); intro
  end.

Lemma total_pair k x : are_bytes x -> is_pair (total k x).
Proof.
  intros. unfold total, is_pair. destruct (size x <=? 16).
  - unfold short_total, pair. destruct (size x =? 0), (size x <=? 3), (size x <=? 7); read_ranges x; lia.
  - destruct (size x <=? 255); unfold medium_total, long_total; apply Z.mod_pos_bound; lia.
Qed.

Lemma not_long_reads k k' x :
  size x <= 255 -> agree k k' 179 (179 + 2 * (divide_up (size x) 16 - 1)) -> total k' x = total k x.
Proof.
  intros. destruct (Z_le_dec (size x) 16); [rewrite !total_short by lia; reflexivity|].
  rewrite !total_medium by lia. apply medium_total_reads. assumption.
Qed.

(** * Different lengths *)

Lemma longer_is_medium x y : size y + 32 <= size x <= 255 -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros. pose proof (size_nonneg y). set (m := divide_up (size x) 16 - 1).
  assert (divide_up (size y) 16 - 1 < m /\ 0 < m <= 15) by (unfold m, divide_up; division).
  apply (chance_over (pair_places 179 (m - 1)) (2 * 2^64)); [intros k| places| lia| constants].
  apply (ways_le (fun k' => congruentb (2^128) (nh_sum 179 m (front_pairs x) k')
    (total k y - read x (size x - 16) 16)));
    [places| |apply Z.lt_le_incl, lemma2; lia].
  intros k' same equal%Z.eqb_eq. rewrite (not_long_reads k k' y), total_medium, medium_total_is_nh in equal
    by (agreeing || lia).
  apply congruentb_true. rewrite <- equal, drop_mod. exists 0. fold m. ring.
Qed.

Lemma total_by_length_key k x : exists c, forall v,
  congruent (2^128) (total (set k 243 v) x) (c + (if size x <=? 255 then 0 else size x) * v).
Proof.
  assert (same : forall v from upto, 0 <= from -> upto <= 243 -> agree k (set k 243 v) from upto).
  { intros ? ? ? ? ? j ?. now look_up. }
  destruct (Z.leb_spec (size x) 255).
  - exists (total k x). intros. rewrite (not_long_reads k) by (try apply same; unfold divide_up; division). exists 0.
    ring.
  - exists (polynomial k x + partial k x + tail_sum k x). intros. rewrite total_long by assumption.
    unfold long_total, length_key.
    rewrite (polynomial_reads k), (partial_reads k), (tail_sum_reads k), set_same by (apply same; lia). apply drop_mod.
Qed.

Lemma longer_is_long x y : size y < size x -> 255 < size x < 2^64 -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros. pose proof (size_nonneg y). apply (chance_over [243] 1); [intros k| places| lia| constants].
  destruct (total_by_length_key k x) as [c linear], (total_by_length_key k y) as [c' linear'].
  replace (size x <=? 255) with false in linear by lia. set (n' := if size y <=? 255 then 0 else size y) in *.
  assert (gap : 0 < size x - n' < 2^64) by (unfold n'; destruct (size y <=? 255); lia).
  assert (solves : forall v, total (set k 243 v) x = total (set k 243 v) y ->
  congruent (2^128) ((size x - n') * v) (c' - c)).
  { intros v equal. specialize (linear v). rewrite equal, linear' in linear. symmetry in linear.
    apply (congruent_rearranged _ _ _ _ _ linear). ring. }
  unfold ways. cbn [redraw]. apply count_unique. intros v1 v2 word1 word2 one%Z.eqb_eq%solves other%Z.eqb_eq%solves.
  rewrite <- other in one. clear - one gap word1 word2. generalize dependent (size x - n'). intros.
  apply congruent_close in one; nia.
Qed.

(** * Equal lengths *)

Lemma short_totals_differ x y j : differ_at x y j -> size x <= 16 -> short_total x <> short_total y.
Proof.
  intros differ ?. pose proof differ as [bytes bytes' sizes ? _]. unfold short_total, pair. rewrite <- sizes.
  pose proof (fun i len => read_differs x y j i len differ) as covers.
  destruct (Z.eqb_spec (size x) 0); [lia|]. destruct (Z.leb_spec (size x) 3); [|destruct (Z.leb_spec (size x) 7)].
  - generalize (covers 0 1) (covers (size x / 2) 1) (covers (size x - 1) 1). read_ranges x. read_ranges y. division.
  - generalize (covers 0 4) (covers (size x - 4) 4). read_ranges x. read_ranges y. lia.
  - generalize (covers 0 8) (covers (size x - 8) 8). read_ranges x. read_ranges y. lia.
Qed.

(* Two totals that are sums under the pair keys, and differ in one of their pairs. *)
Lemma keyed_pair_differs x y m p p' (rest rest' : list Z -> Z) i :
  (forall k, total k x = (rest k + nh_sum 179 m p k) mod 2^128) ->
  (forall k, total k y = (rest' k + nh_sum 179 m p' k) mod 2^128) ->
  (forall k k', agree k k' 0 144 -> agree k k' 209 244 -> rest k' = rest k /\ rest' k' = rest' k) ->
  0 <= i < m -> m <= 15 -> is_pair (p i) -> is_pair (p' i) -> p i <> p' i -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros form form' reads **. apply (chance_over (pair_places 179 i) (2^64)); [intros k| places| lia| constants].
  apply (ways_le (fun k' => congruentb (2^128) (nh_sum 179 m p k' - nh_sum 179 m p' k') (rest' k - rest k)));
    [places| |apply lemma1_nh64; assumption || lia].
  intros k' same equal%Z.eqb_eq. rewrite form, form' in equal. apply mod_equal in equal.
  destruct (reads k k') as [<- <-]; [agreeing ..|]. apply congruentb_true, (congruent_rearranged _ _ _ _ _ equal). ring.
Qed.

Lemma pairs_differ_or_not m (p p' : Z -> Z) :
  (exists i, 0 <= i < m /\ p i <> p' i) \/ (forall i, 0 <= i < m -> p i = p' i).
Proof.
  destruct (find_or_none m (fun i => negb (p i =? p' i))) as [(i & ? & ?)|none]; [left; exists i; lia|].
  right. intros i inside. specialize (none i inside). lia.
Qed.

Lemma nh_sum_ext base m p p' k : (forall i, 0 <= i < m -> p i = p' i) -> nh_sum base m p k = nh_sum base m p' k.
Proof. intros same. unfold nh_sum. apply sum_ext. intros. rewrite same by assumption. reflexivity. Qed.

Lemma both_medium x y j : differ_at x y j -> 16 < size x <= 255 -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros differ ?. pose proof differ as [bytes bytes' sizes ? _]. set (m := divide_up (size x) 16 - 1).
  destruct (pairs_differ_or_not m (front_pairs x) (front_pairs y)) as [(i & ? & ?)|same].
  - apply (keyed_pair_differs x y m (front_pairs x) (front_pairs y) (fun _ => read x (size x - 16) 16)
      (fun _ => read y (size x - 16) 16) i);
      try assumption; try (apply read_pair; assumption); [..| auto| unfold m, divide_up; division];
      intros; rewrite total_medium, medium_total_is_nh, <- ?sizes by lia; reflexivity.
  - apply chance_never; [|constants]. intros k equal%Z.eqb_eq.
    rewrite !total_medium, !medium_total_is_nh, <- sizes, (nh_sum_ext _ _ _ _ _ same) in equal by lia.
    fold m in equal. rewrite !(Z.add_comm (read _ _ _)) in equal.
    apply shift_injective in equal; [|apply read_pair; assumption ..].
    destruct (Z_le_dec (size x - 16) j); [apply (read_differs x y j (size x - 16) 16); assumption || lia|].
    apply (read_differs x y j (16 * (j / 16)) 16); [assumption| division| division|]. apply same. unfold m, divide_up.
    division.
Qed.

Lemma chunk_size x i : 0 <= i -> size (chunk_at x i) = Z.min 16384 (Z.max 0 (size x - size x mod 128 - 16384 * i)).
Proof.
  intros. pose proof (size_nonneg x). unfold chunk_at, without_tail. rewrite !slice_size by division. division.
Qed.

Lemma long_totals_equal k x y :
  size x = size y -> 255 < size x -> tail_sum k x = tail_sum k y -> total k x = total k y ->
  congruent (2^128) (polynomial k x + partial k x) (polynomial k y + partial k y).
Proof.
  intros sizes ? tails equal. rewrite !total_long in equal by lia. unfold long_total in equal. apply mod_equal in equal.
  apply (congruent_rearranged _ _ _ _ _ equal). rewrite sizes, tails. ring.
Qed.

Lemma full_chunk_differs x y i j :
  size x = size y -> 255 < size x < 2^64 -> (forall k, tail_sum k x = tail_sum k y) ->
  0 <= i < full_chunks x -> differ_at (chunk_at x i) (chunk_at y i) j -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros sizes ? tails ? differ. set (v k x i := chunk_sum k (chunk_at x i) mod 2^126).
  apply (chance_unless (fun k => v k x i =? v k y i) [242; 241] (4 * 2^50) _ _ (8 / 2^64)%Q);
    [| |places| lia| constants].
  { unfold v. apply (lemma4_masked _ _ j differ); rewrite chunk_size by lia; division. }
  intros k unequal%Z.eqb_neq. transitivity (4 * full_chunks x); [|unfold full_chunks; division].
  eapply ways_le; [places| |apply (lemma5 (full_chunks x) (v k x) (v k y) i (partial k y - partial k x));
                           assumption || (unfold v; apply Z.mod_pos_bound; lia)].
  intros k' same equal%Z.eqb_eq. apply long_totals_equal in equal; [|assumption| lia| apply tails].
  assert (fixed : forall x, polynomial k' x = horner (2^127 - 1) (full_chunks x) (v k x) (point k')).
  { intros. unfold polynomial, horner, v. apply for_each_ext. intros. rewrite (chunk_sum_reads k k') by agreeing.
    reflexivity. }
  rewrite !(partial_reads k k'), !fixed in equal by agreeing. unfold full_chunks in *. rewrite <- sizes in equal.
  apply congruentb_true, (congruent_rearranged _ _ _ _ _ equal). ring.
Qed.

Lemma only_the_partial_chunk_differs x y j :
  size x = size y -> 255 < size x -> (forall k, tail_sum k x = tail_sum k y) ->
  (forall i, 0 <= i < full_chunks x -> chunk_at x i = chunk_at y i) ->
  differ_at (chunk_at x (full_chunks x)) (chunk_at y (full_chunks x)) j -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros sizes ? tails same differ. apply Qle_trans with (5 / 2^64)%Q; [|constants].
  eapply chance_le; [|apply (lemma4_difference _ _ j 0 differ); rewrite chunk_size; unfold full_chunks; division].
  intros k equal%Z.eqb_eq. apply long_totals_equal in equal; [|assumption| lia| apply tails].
  assert (chunks : full_chunks y = full_chunks x) by (unfold full_chunks; now rewrite sizes).
  assert (polynomials : polynomial k x = polynomial k y).
  { unfold polynomial. rewrite chunks. apply for_each_ext. intros. rewrite same by assumption. reflexivity. }
  apply congruentb_true, (congruent_rearranged _ _ _ _ _ equal). unfold partial. rewrite polynomials, chunks. ring.
Qed.

Lemma both_long x y j : differ_at x y j -> 255 < size x < 2^64 -> (totals_equal x y <= worst_case)%Q.
Proof.
  intros differ ?. pose proof differ as [bytes bytes' sizes ? _]. set (m := divide_up (size x mod 128) 16).
  destruct (pairs_differ_or_not m (tail_pairs x) (tail_pairs y)) as [(i & ? & ?)|same].
  { set (rest x k := polynomial k x + partial k x + size x * length_key k).
    apply (keyed_pair_differs x y m (tail_pairs x) (tail_pairs y) (rest x) (rest y) i);
      try assumption; try (apply read_pair; assumption); [..| unfold m, divide_up; division].
    1, 2: intros; rewrite total_long by lia; unfold long_total, rest; rewrite tail_sum_is_nh, <- ?sizes, Z.add_shuffle0;
      reflexivity.
    intros k k' ? late. unfold rest, length_key.
    rewrite !(polynomial_reads k k'), !(partial_reads k k'), late
      by (assumption || (try intros ? ?; try apply late; lia)).
    split; reflexivity. }
  assert (tails : forall k, tail_sum k x = tail_sum k y).
  { intros. rewrite !tail_sum_is_nh, <- sizes. apply nh_sum_ext, same. }
  assert (in_a_row : j < size x - size x mod 128).
  { apply Z.nle_gt. intros ?. specialize (same ((size x - 1 - j) / 16) ltac:(unfold m, divide_up; division)).
    unfold tail_pairs in same. rewrite <- sizes in same. revert same.
    apply (read_differs x y j); [assumption| division ..]. }
  assert (in_a_chunk : differ_at (chunk_at x (j / 16384)) (chunk_at y (j / 16384)) (j mod 16384)).
  { unfold chunk_at, without_tail. apply part_differs; [|lia]. rewrite <- sizes, <- (Z.sub_0_r j).
    apply slice_differs; assumption || lia. }
  destruct (find_or_none (full_chunks x)
    (fun i => if list_eq_dec Z.eq_dec (chunk_at x i) (chunk_at y i) then false else true))
    as [(i & ? & unequal)|none].
  - destruct (list_eq_dec _ _ _) as [|other]; [discriminate unequal|].
    apply find_difference in other as [j' ?];
      [|do 2 apply slice_bytes; assumption ..| rewrite !chunk_size, sizes by lia; reflexivity].
    apply (full_chunk_differs x y i j'); assumption.
  - assert (full : forall i, 0 <= i < full_chunks x -> chunk_at x i = chunk_at y i).
    { intros i inside. specialize (none i inside). cbv beta in none.
      destruct (list_eq_dec _ _ _); [assumption| discriminate none]. }
    apply (only_the_partial_chunk_differs x y (j mod 16384)); try assumption; [lia|].
    destruct (Z.eq_dec (j / 16384) (full_chunks x)) as [<-|]; [assumption|].
    destruct (different _ _ _ in_a_chunk). rewrite full by (unfold full_chunks in *; division). reflexivity.
Qed.

Theorem totals_bound x y : is_input x -> is_input y -> x <> y -> size x mod 32 = size y mod 32 ->
  (totals_equal x y <= worst_case)%Q.
Proof.
  assert (longer : forall x y, size x < 2^64 -> size y < size x -> size x mod 32 = size y mod 32 ->
  (totals_equal x y <= worst_case)%Q).
  { clear. intros. destruct (Z_le_dec (size x) 255); [apply longer_is_medium| apply longer_is_long]; division. }
  intros [? bytes] [? bytes'] unequal ?. destruct (Z.lt_total (size x) (size y)) as [|[sizes|]].
  - apply (chance_le (fun k => total k y =? total k x)); [lia| apply longer; lia].
  - destruct (find_difference x y bytes bytes' sizes unequal) as [j differ].
    destruct (Z_le_dec (size x) 16);
      [|destruct (Z_le_dec (size x) 255); [apply (both_medium x y j differ)| apply (both_long x y j differ)]; lia].
    apply chance_never; [|constants]. intros k equal%Z.eqb_eq. rewrite !total_short in equal by lia.
    revert equal. apply (short_totals_differ x y j); assumption.
  - apply longer; lia.
Qed.
