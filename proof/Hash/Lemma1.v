(* Lemma 1: NH. *)

From Widehash Require Export Format1 Modular Bytes Chance.

(* One term of NH, on numbers below W. *)
Definition nh W a b k k' := ((a + k) mod W) * ((b + k') mod W).

Lemma nh_swap W a b k k' : nh W a b k k' = nh W b a k' k.
Proof. apply Z.mul_comm. Qed.

Lemma no_step_cancels W y y' t t' :
  0 <= y < W -> 0 <= y' < W -> y <> y' -> - W < t < W -> - W < t' < W ->
  congruent W t t' -> congruent (W * W) (t * y) (t' * y') -> t = 0.
Proof.
  intros ? ? ? ? ? [wrap] cancels. assert (cases : wrap = 0 \/ wrap = 1 \/ wrap = -1) by nia.
  replace t' with (t - wrap * W) in * by lia.
  destruct cases as [->|[->| ->]]; apply congruent_close in cancels; nia.
Qed.

Lemma first_key_unique W a b a' b' k' k1 k2 :
  0 <= b < W -> 0 <= b' < W -> b <> b' -> 0 <= k1 < W -> 0 <= k2 < W ->
  congruent (W * W) (nh W a b k1 k' - nh W a' b' k1 k') (nh W a b k2 k' - nh W a' b' k2 k') -> k1 = k2.
Proof.
  intros ? ? ? ? ? same. assert (reduced : forall x, 0 <= x mod W < W) by (intros; apply Z.mod_pos_bound; lia).
  apply (shift_injective W a); auto. apply Zminus_eq.
  apply (no_step_cancels W ((b + k') mod W) ((b' + k') mod W) _ ((a' + k1) mod W - (a' + k2) mod W)); auto.
  - rewrite !(Z.add_comm _ k'). intros equal%shift_injective; auto.
  - generalize (reduced (a + k1)) (reduced (a + k2)). lia.
  - generalize (reduced (a' + k1)) (reduced (a' + k2)). lia.
  - rewrite !drop_mod. exists 0. ring.
  - apply (congruent_rearranged _ _ _ _ _ same). unfold nh. ring.
Qed.

Lemma nh_difference W a b a' b' c :
  0 <= a < W -> 0 <= b < W -> 0 <= a' < W -> 0 <= b' < W -> a <> a' \/ b <> b' ->
  sum W (fun k => count W (fun k' => congruentb (W * W) (nh W a b k k' - nh W a' b' k k') c)) <= W.
Proof.
  intros ? ? ? ? [|]; [|rewrite sum_swap]; apply (sum_at_most 1); try lia; intros fixed _;
    apply count_unique; intros k1 k2 ? ? one%congruentb_true other%congruentb_true.
  - apply (first_key_unique W b a b' a' fixed); auto. now rewrite <- !(nh_swap W _ _ fixed), one, other.
  - apply (first_key_unique W a b a' b' fixed); auto. now rewrite one, other.
Qed.

(** * Sums of nh64, under the key pairs that start at word `base` *)

Definition key_pair base k i := pair k.[base + 2 * i] k.[base + 2 * i + 1].
Definition pair_places base i := [base + 2 * i; base + 2 * i + 1].
Definition nh_sum base m (p : Z -> Z) k := sum m (fun i => nh64 (p i) (key_pair base k i)).

Lemma nh64_words p u v : 0 <= u < 2^64 -> nh64 p (pair u v) = nh (2^64) (low p) (high p) u v.
Proof. intros. unfold nh64. now rewrite low_pair, high_pair. Qed.

Lemma nh_sum_redrawn base m p k i u v : 0 <= base -> 0 <= i < m -> 0 <= u < 2^64 ->
  nh_sum base m p (set (set k (base + 2 * i) u) (base + 2 * i + 1) v) =
  nh_sum base m p k + nh (2^64) (low (p i)) (high (p i)) u v - nh64 (p i) (key_pair base k i).
Proof.
  intros. unfold nh_sum. rewrite (sum_change_one i _ _ (fun i => nh64 (p i) (key_pair base k i))); auto.
  - unfold key_pair at 2. look_up. now rewrite nh64_words.
  - intros. unfold key_pair. now look_up.
Qed.

Theorem lemma1_nh64 base m p p' i c k : 0 <= base -> 0 <= i < m -> is_pair (p i) -> is_pair (p' i) -> p i <> p' i ->
  ways (pair_places base i) (fun k => congruentb (2^128) (nh_sum base m p k - nh_sum base m p' k) c) k <= 2^64.
Proof.
  intros ? ? ?%pair_words ?%pair_words ?.
  set (others p := nh_sum base m p k - nh64 (p i) (key_pair base k i)).
  etransitivity; [|apply (nh_difference _ (low (p i)) (high (p i)) (low (p' i)) (high (p' i))
    (c - others p + others p')); lia].
  unfold ways, pair_places. cbn [redraw]. apply sum_le. intros u ?. apply count_le. intros v ?.
  rewrite !congruentb_true, !nh_sum_redrawn by assumption.
  intros differ. apply (congruent_rearranged _ _ _ _ _ differ). unfold others. ring.
Qed.

(** * nh32 *)

Definition with_word (key_word : Z -> Z) place v := fun j => if j =? place then v else key_word j.
Definition half_word (key_word : Z -> Z) j :=
  if j mod 2 =? 0 then key_word (j / 2) mod 2^32 else key_word (j / 2) / 2^32.
Definition nh32_term row r j := nh (2^32) (read row (4 * j) 4) (read row (4 * (j + 16)) 4) (r j) (r (j + 16)).

Lemma nh32_terms row key_word : nh32 row key_word = sum 16 (nh32_term row (half_word key_word)).
Proof. reflexivity. Qed.

Lemma nh32_ext row r r' : (forall j, 0 <= j < 16 -> r j = r' j) -> nh32 row r = nh32 row r'.
Proof.
  intros same. rewrite !nh32_terms. apply sum_ext. intros. unfold nh32_term, half_word.
  now rewrite (same (i / 2)), (same ((i + 16) / 2)) by division.
Qed.

(* The 32-bit key that is added to the other factor of a differing number decides the difference. *)
Lemma partner_key_unique row row' j partner r1 r2 :
  differ_at row row' j -> j < 128 -> partner = (j / 4 + 16) mod 32 ->
  (forall i, i <> partner -> r1 i = r2 i) -> 0 <= r1 partner < 2^32 -> 0 <= r2 partner < 2^32 ->
  congruent (2^64) (sum 16 (nh32_term row r1) - sum 16 (nh32_term row' r1))
                   (sum 16 (nh32_term row r2) - sum 16 (nh32_term row' r2)) ->
  r1 partner = r2 partner.
Proof.
  intros differ ? ? others ? ? same. pose proof differ as [bytes bytes' _ ? _].
  assert (changed : forall row, sum 16 (nh32_term row r1) =
            sum 16 (nh32_term row r2) + nh32_term row r1 (j / 4 mod 16) - nh32_term row r2 (j / 4 mod 16)).
  { intros. apply sum_change_one; [division|]. intros. unfold nh32_term. now rewrite !others by division. }
  apply (first_key_unique (2^32) (read row (4 * partner) 4) (read row (4 * (j / 4)) 4)
           (read row' (4 * partner) 4) (read row' (4 * (j / 4)) 4) (r2 (j / 4))); auto;
    [now apply (read_range _ _ 4) ..| apply (read_differs _ _ j); [easy| division ..]|].
  apply (congruent_rearranged _ _ _ _ _ same). rewrite !changed. unfold nh32_term.
  rewrite <- (others (j / 4)) at 1 2 by division. destruct (Z_lt_dec j 64).
  - replace (j / 4 mod 16) with (j / 4) by division. replace (j / 4 + 16) with partner by division. unfold nh. ring.
  - replace (j / 4 mod 16) with partner by division. replace (partner + 16) with (j / 4) by division. ring.
Qed.

Theorem lemma1_nh32 row row' j : differ_at row row' j -> j < 128 ->
  exists place, 0 <= place < 16 /\ forall r c,
    count (2^64) (fun v => congruentb (2^64) (nh32 row (with_word r place v) - nh32 row' (with_word r place v)) c) <=
      2^32.
Proof.
  intros differ ?. remember ((j / 4 + 16) mod 32) as partner eqn:is_partner. exists (partner / 2). split; [division|].
  intros r c. apply (pigeonhole (fun v => if partner mod 2 =? 0 then v / 2^32 else v mod 2^32)); [easy|..].
  { intros v ? _. destruct (_ =? _); division. }
  intros v1 v2 ? ? one%congruentb_true other%congruentb_true other_half. rewrite <- other, !nh32_terms in one.
  clear other.
  apply (partner_key_unique _ _ j partner) in one; auto; clear is_partner; unfold half_word, with_word in *;
    rewrite ?Z.eqb_refl in *; [|clear one ..].
  2: intros i ?; destruct (Z.eqb_spec (i / 2) (partner / 2)), (Z.eqb_spec (i mod 2) 0); try easy.
  all: destruct (Z.eqb_spec (partner mod 2) 0); division.
Qed.
