(* Loops, sums, and counts of the integers below a bound that pass a test. *)

From Coq Require Export Lia ZifyBool.
From Widehash Require Export Notation.

(* Linear arithmetic, with division by constants. *)
Ltac division := Z.div_mod_to_equations; lia.

Lemma upward_induction (P : Z -> Prop) :
  (forall n, n <= 0 -> P n) -> (forall n, 0 <= n -> P n -> P (n + 1)) -> forall n, P n.
Proof.
  intros base step n. destruct (Z_le_dec n 0); [auto|].
  apply natlike_ind; [apply base| exact step|]; lia.
Qed.

Lemma for_each_none {A} n step (start : A) : n <= 0 -> for_each n step start = start.
Proof. intros. unfold for_each, range. now replace (Z.to_nat n) with O by lia. Qed.

Lemma for_each_next {A} n step (start : A) : 0 <= n -> for_each (n + 1) step start = step (for_each n step start) n.
Proof.
  intros. unfold for_each, range. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  rewrite seq_S, map_app, fold_left_app. cbn. f_equal. lia.
Qed.

Lemma for_each_ext {A} n step step' (start : A) :
  (forall state i, 0 <= i < n -> step state i = step' state i) -> for_each n step start = for_each n step' start.
Proof.
  induction n as [n|n ? IH] using upward_induction; intros same; [now rewrite !for_each_none|].
  rewrite !for_each_next, IH by (intros; try apply same; lia). apply same. lia.
Qed.

Lemma sum_none n f : n <= 0 -> sum n f = 0.
Proof. apply for_each_none. Qed.

Lemma sum_next n f : 0 <= n -> sum (n + 1) f = sum n f + f n.
Proof. apply (for_each_next n (fun so_far i => so_far + f i)). Qed.

(* Sums of 2^64 terms must never be unfolded. *)
Global Opaque sum for_each.
(* Unfolding arithmetic on a large constant takes exponential time, so the checker is told to try it last. *)
Global Strategy 100 [Z.add Z.sub Z.mul Z.div Z.modulo Z.lxor Z.shiftr Z.eqb Z.le Z.lt].

Ltac sum_induction n :=
  induction n as [n|n ? IH] using upward_induction; intros;
    [repeat rewrite (sum_none n) by lia| rewrite ?sum_next by lia].

Lemma sum_le n f g : (forall i, 0 <= i < n -> f i <= g i) -> sum n f <= sum n g.
Proof. sum_induction n; [lia|]. apply Z.add_le_mono; [apply IH; intros|]; apply H0; lia. Qed.

Lemma sum_ext n f g : (forall i, 0 <= i < n -> f i = g i) -> sum n f = sum n g.
Proof. intros same. apply Z.le_antisymm; apply sum_le; intros; rewrite same; lia. Qed.

Lemma sum_const n c : 0 <= n -> sum n (fun _ => c) = n * c.
Proof. sum_induction n; [replace n with 0|]; lia. Qed.

Lemma sum_zero n : sum n (fun _ => 0) = 0.
Proof. sum_induction n; lia. Qed.

Lemma sum_add n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. sum_induction n; lia. Qed.

Lemma sum_sub n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. sum_induction n; lia. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. sum_induction n; lia. Qed.

Lemma sum_swap n m f : sum n (fun i => sum m (fun j => f i j)) = sum m (fun j => sum n (fun i => f i j)).
Proof.
  sum_induction n.
  - rewrite <- (sum_zero m). apply sum_ext. intros. now rewrite sum_none.
  - rewrite IH, <- sum_add. apply sum_ext. intros. now rewrite sum_next.
Qed.

Lemma sum_nonneg n f : (forall i, 0 <= i < n -> 0 <= f i) -> 0 <= sum n f.
Proof. intros. rewrite <- (sum_zero n). now apply sum_le. Qed.

Lemma sum_at_most each n f bound :
  (forall i, 0 <= i < n -> f i <= each) -> 0 <= n -> n * each <= bound -> sum n f <= bound.
Proof. intros small ? ?. apply sum_le in small. rewrite sum_const in small; lia. Qed.

Lemma sum_change_one i n f g :
  0 <= i < n -> (forall j, 0 <= j < n -> j <> i -> f j = g j) -> sum n f = sum n g + f i - g i.
Proof.
  sum_induction n; [lia|]. destruct (Z.eq_dec i n) as [->|].
  - rewrite (sum_ext n f g); [lia|]. intros. apply H1; lia.
  - rewrite IH, (H1 n); try lia. intros. apply H1; lia.
Qed.

Lemma sum_change_two i i' n f g :
  0 <= i < n -> 0 <= i' < n -> i <> i' -> (forall j, 0 <= j < n -> j <> i -> j <> i' -> f j = g j) ->
  sum n f = sum n g + (f i - g i) + (f i' - g i').
Proof.
  intros ? ? ? same. set (between j := if j =? i then g j else f j).
  rewrite (sum_change_one i n f between), (sum_change_one i' n between g); try lia; unfold between.
  - rewrite Z.eqb_refl. destruct (Z.eqb_spec i' i); lia.
  - intros j ? ?. destruct (Z.eqb_spec j i); auto.
  - intros j ? ?. now destruct (Z.eqb_spec j i).
Qed.

Lemma sum_only i n f : 0 <= i < n -> (forall j, 0 <= j < n -> j <> i -> f j = 0) -> sum n f = f i.
Proof. intros. rewrite (sum_change_one i n f (fun _ => 0)), sum_zero by auto. lia. Qed.

Lemma sum_split n m f : 0 <= n -> 0 <= m -> sum (n + m) f = sum n f + sum m (fun i => f (n + i)).
Proof.
  sum_induction m; [replace (n + m) with n; lia|]. rewrite Z.add_assoc, sum_next; lia.
Qed.

Lemma sum_product m n f : 0 <= m -> 0 <= n -> sum m (fun j => sum n (fun i => f (i + j * n))) = sum (m * n) f.
Proof.
  sum_induction m; [rewrite sum_none; nia|]. rewrite IH, Z.mul_add_distr_r, Z.mul_1_l, sum_split by lia.
  apply f_equal, sum_ext. intros. now rewrite Z.add_comm.
Qed.

Lemma sum_rotate t n f : 0 < n -> sum n (fun i => f ((i + t) mod n)) = sum n f.
Proof.
  intros. pose proof (Z.mod_pos_bound t n). set (s := t mod n) in *.
  rewrite (sum_ext _ _ (fun i => f ((i + s) mod n))) by (intros; unfold s; now rewrite Zplus_mod_idemp_r).
  replace (sum n f) with (sum (s + (n - s)) f) by (f_equal; lia).
  replace n with (n - s + s) at 1 by lia. rewrite !sum_split, Z.add_comm by lia.
  f_equal; apply sum_ext; intros; f_equal; symmetry.
  - apply Z.mod_unique with 1; lia.
  - apply Z.mod_unique with 0; lia.
Qed.

(** * Counts *)

Notation one_if := Z.b2z.
Notation count n test := (sum n (fun i => one_if (test i))) (only parsing).

Lemma one_if_le a b : (a = true -> b = true) -> one_if a <= one_if b.
Proof. lia. Qed.

Lemma count_le n test test' :
  (forall i, 0 <= i < n -> test i = true -> test' i = true) -> count n test <= count n test'.
Proof. intros. apply sum_le. auto using one_if_le. Qed.

Lemma count_nonneg n test : 0 <= count n test.
Proof. apply sum_nonneg. lia. Qed.

Lemma count_none n test : (forall i, 0 <= i < n -> test i = true -> False) -> count n test = 0.
Proof. intros never. rewrite <- (sum_zero n). apply sum_ext. intros i inside. specialize (never i inside). lia. Qed.

Lemma count_some i n test : 0 <= i < n -> test i = true -> 1 <= count n test.
Proof.
  intros ? passes. transitivity (count n (fun j => j =? i)); [rewrite (sum_only i); lia|].
  apply count_le. now intros j _ ->%Z.eqb_eq.
Qed.

Lemma find_or_none n (test : Z -> bool) :
  (exists i, 0 <= i < n /\ test i = true) \/ (forall i, 0 <= i < n -> test i = false).
Proof.
  induction n as [n|n ? [(i & ? & ?)|none]] using upward_induction; [right; lia| left; exists i; lia|].
  destruct (test n) eqn:last; [left; exists n; lia|].
  right. intros i ?. destruct (Z.eq_dec i n) as [->|]; [easy| apply none; lia].
Qed.

Lemma count_unique n test :
  (forall i j, 0 <= i < n -> 0 <= j < n -> test i = true -> test j = true -> i = j) -> count n test <= 1.
Proof.
  intros unique. destruct (find_or_none n test) as [(i & ? & ?)|none].
  - rewrite (sum_only i); try lia. intros j ? ?. specialize (unique i j). lia.
  - rewrite count_none; [lia|]. intros i inside. now rewrite none.
Qed.

(* If the test passes only when `needed` holds, so does a bound on its count apply only then. *)
Lemma count_only_if (needed : bool) n test bound :
  (forall i, 0 <= i < n -> test i = true -> needed = true) -> count n test <= bound ->
  count n test <= bound * one_if needed.
Proof.
  intros only ?. destruct needed; [lia|]. rewrite count_none; [lia|]. intros i inside passed.
  now specialize (only i inside passed).
Qed.

Lemma sum_by_label (label : Z -> Z) labels n f :
  (forall i, 0 <= i < n -> f i <> 0 -> 0 <= label i < labels) ->
  sum n f = sum labels (fun l => sum n (fun i => f i * one_if (label i =? l))).
Proof.
  intros inside. rewrite sum_swap. apply sum_ext. intros i ?. rewrite sum_scale.
  destruct (Z.eq_dec (f i) 0) as [->|]; [easy|]. rewrite (sum_only (label i)); auto; nia.
Qed.

Lemma count_by_label (label : Z -> Z) labels each n test :
  0 <= labels -> (forall i, 0 <= i < n -> test i = true -> 0 <= label i < labels) ->
  (forall l, count n (fun i => test i && (label i =? l))%bool <= each) -> count n test <= labels * each.
Proof.
  intros ? inside few. rewrite (sum_by_label label labels) by (intros; apply inside; lia).
  apply (sum_at_most each); try lia. intros l _. rewrite <- (few l). apply sum_le. intros i _.
  now destruct (test i), (label i =? l).
Qed.

Lemma pigeonhole (label : Z -> Z) labels n test :
  0 <= labels -> (forall i, 0 <= i < n -> test i = true -> 0 <= label i < labels) ->
  (forall i j, 0 <= i < n -> 0 <= j < n -> test i = true -> test j = true -> label i = label j -> i = j) ->
  count n test <= labels.
Proof.
  intros ? ? unique. rewrite <- (Z.mul_1_r labels). apply (count_by_label label); auto.
  intros l. apply count_unique. intros. apply unique; lia.
Qed.

(* If f takes no value more than `each` times, it passes a test at most `each` times for each value that does. *)
Lemma count_through (f : Z -> Z) values each n test :
  (forall i, 0 <= i < n -> 0 <= f i < values) -> (forall v, count n (fun i => f i =? v) <= each) ->
  count n (fun i => test (f i)) <= each * count values test.
Proof.
  intros inside few. rewrite (sum_by_label f values), <- sum_scale by auto. apply sum_le. intros v _.
  rewrite (sum_ext _ _ (fun i => one_if (test v) * one_if (f i =? v))), sum_scale.
  - specialize (few v). cbv beta in *. destruct (test v); lia.
  - intros i _. destruct (Z.eqb_spec (f i) v) as [->|]; lia.
Qed.
