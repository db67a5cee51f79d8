(* Lemma D: the points are fresh. Lemma E: terms. *)

From Coq Require Import QArith Znumtheory.
From Widehash Require Import KeyUse Prime Collision LemmaA ValueBound Statements Fingerprints.
Open Scope Z_scope.

Notation p := (2^127 - 1).

Theorem lemmaD key key' v :
  (forall j, 0 <= j -> ~ (147 <= j < 179 /\ (j - 147) mod 2 = 1) -> key'.[j] = key.[j]) ->
  fingerprint key' v = fingerprint key v.
Proof.
  intros same. unfold fingerprint, hash128. destruct (padded_spec (encode v)) as [even _].
  rewrite (hash_reads (low_subkey key) (low_subkey key')), (hash_reads (high_subkey key) (high_subkey key'));
    [reflexivity|..]; intros j ?; unfold low_subkey, high_subkey; rewrite !slice_item by division; apply same; division.
Qed.

Lemma point_r_words key : point_r key = pair key.[148] key.[150] mod 2^126.
Proof. unfold point_r, offset_key, low_subkey. rewrite !slice_item by lia. reflexivity. Qed.

Lemma point_s_words key : point_s key = pair key.[152] key.[154] mod 2^126.
Proof. unfold point_s, offset_key, low_subkey. rewrite !slice_item by lia. reflexivity. Qed.

Lemma term_range key v : 0 <= term key v < p.
Proof. unfold term. apply Z.mod_pos_bound. lia. Qed.

Lemma term_reads key key' v : same_outside [150; 148] key key' -> term key' v = term key v.
Proof.
  intros same. unfold term. rewrite (lemmaD key key'), !point_s_words, !same; [reflexivity|..];
    try (intros j ? ?; apply same); cbn [In]; division.
Qed.

Lemma equal_terms key v w : encode v = encode w -> term key v = term key w.
Proof. unfold term, fingerprint. intros ->. reflexivity. Qed.

Lemma fingerprint_pair key v : is_pair (fingerprint key v).
Proof.
  unfold fingerprint, hash128, pair, is_pair.
  generalize (hash_word (low_subkey key) (padded (encode v))) (hash_word (high_subkey key) (padded (encode v))).
  unfold is_word. lia.
Qed.

Theorem lemmaE f f' : is_pair f -> is_pair f' -> f <> f' ->
  count (2^126) (fun s => (low f + s * high f) mod p =? (low f' + s * high f') mod p) <= 1.
Proof.
  intros words%pair_words words'%pair_words differ. revert words words'. generalize (low f) (high f) (low f') (high f').
  intros a b a' b' ? ?. apply count_unique. intros s s' ? ? [t one]%Z.eqb_eq%mod_equal [t' other]%Z.eqb_eq%mod_equal.
  destruct (prime_mult p mersenne_prime (s - s') (b - b')) as [[u]|[u]]; [exists (t - t'); lia| lia|].
  assert (b' = b) as -> by lia. lia.
Qed.

Theorem terms_meet v w : has_fingerprint v = true -> has_fingerprint w = true -> ~ equal v w ->
  (chance 488 (fun key => term key v =? term key w) <= δ + 1 / 2^126)%Q.
Proof.
  intros one other unequal.
  apply (chance_unless _ [154; 152] (4 * 1) _ _ _ _ (fingerprints_meet v w one other unequal));
    [|places| lia| constants].
  intros key apart%Z.eqb_neq. etransitivity; [|apply Z.mul_le_mono_nonneg_l, (lemmaE _ _ (fingerprint_pair key v)
    (fingerprint_pair key w) apart); lia].
  eapply ways_le; [places| |apply (ways_of_point 152 154); lia]. intros key' same. unfold term.
  rewrite !(lemmaD key key'), point_s_words by (intros j ? ?; apply same; cbn [In]; division). trivial.
Qed.

(* Unless the key is bad, fix all of it but r, and two polynomials in r meet at few points. *)
Lemma over_r bad bad_bound (f f' : list Z -> Z) (g g' : list Z -> Z -> Z) few : (chance 488 bad <= bad_bound)%Q ->
  (forall key key', same_outside [150; 148] key key' ->
     congruent p (f key') (g key (point_r key')) /\ congruent p (f' key') (g' key (point_r key'))) ->
  (forall key, bad key = false -> count (2^126) (fun r => congruentb p (g key r) (g' key r)) <= few) -> 0 <= few ->
  (chance 488 (fun key => f key =? f' key) <= bad_bound + inject_Z few * (1 / 2^126))%Q.
Proof.
  intros rare polynomials seldom ?. apply (chance_unless _ [150; 148] (4 * few) _ _ _ _ rare); [|places| lia|].
  - intros key good. etransitivity; [|apply Z.mul_le_mono_nonneg_l, (seldom key good); lia].
    eapply ways_le; [places| |apply (ways_of_point 148 150 (fun r => congruentb p (g key r) (g' key r))); lia].
    intros key' [one other]%polynomials same%Z.eqb_eq. apply congruentb_true.
    rewrite <- point_r_words, <- one, <- other, same. reflexivity.
  - apply Qplus_le_r. unfold fraction, Qdiv. rewrite inject_Z_mult, (Qmult_comm (inject_Z 4)), <- Qmult_assoc.
    apply Qle_lteq. right. apply Qmult_comp; reflexivity.
Qed.
