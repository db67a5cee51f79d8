(* The bounds for the fingerprints of tables. *)

From Coq Require Import QArith Lqa.
From Widehash Require Import Chance Polynomials Prime LemmaA ValueBound Terms Statements Fingerprints.
Open Scope Z_scope.

Lemma elements_size labels rows : size (elements labels rows) = size rows + 1.
Proof. unfold size, elements. cbn [length]. rewrite map_length. lia. Qed.

Lemma elements_fit labels rows : has_table_fingerprint labels rows = true ->
  forall v, In v (elements labels rows) -> has_fingerprint v = true.
Proof. apply forallb_forall. Qed.

Lemma equal_headers labels labels' : equal (Table labels []) (Table labels' []) -> Forall2 equal labels labels'.
Proof. inversion 1; [apply equal_as_lists, identical| assumption]. Qed.

Lemma terms_size key values : size (map (term key) values) = size values.
Proof. unfold size. now rewrite map_length. Qed.

Lemma terms_range key values t : In t (map (term key) values) -> 0 <= t < p.
Proof. intros (v & <- & _)%in_map_iff. apply term_range. Qed.

Lemma terms_read key key' values : same_outside [150; 148] key key' -> map (term key') values = map (term key) values.
Proof. intros. apply map_ext. intros. now apply term_reads. Qed.

(** * In order *)

Definition coefficients terms := rev terms ++ [1].

Lemma in_order_polynomial key labels rows : congruent p (fingerprint_in_order key labels rows)
  (evaluate (coefficients (map (term key) (elements labels rows))) (point_r key)).
Proof.
  unfold fingerprint_in_order, coefficients. generalize (point_r key) (term key). intros r t.
  induction (elements labels rows) as [|v values IH] using rev_ind.
  - exists 0. cbn [fold_left map rev app evaluate]. ring.
  - rewrite fold_left_app, map_app, rev_app_distr. cbn [fold_left map rev app evaluate]. rewrite drop_mod, IH. exists 0.
    ring.
Qed.

Lemma sequences_meet a b n : size a <= n -> size b <= n -> (forall t, In t (a ++ b) -> 0 <= t < p) -> a <> b ->
  meetings p (2^126) (evaluate (coefficients a)) (evaluate (coefficients b)) <= n.
Proof.
  unfold coefficients. intros ? ? reduced unequal. apply Z.nlt_ge. intros many.
  destruct (many_meetings p (2^126) (rev a ++ [1]) (rev b ++ [1]) mersenne_prime) as [alike _]; [lia|..].
  { unfold size in *. rewrite !app_length, !rev_length. cbn [length]. cbv beta in *. lia. }
  assert (not_longer : forall a b, (forall i, congruent p (nth i (a ++ [1]) 0) (nth i (b ++ [1]) 0)) ->
    ~ (length a < length b)%nat).
  { clear. intros a b alike ?. destruct (alike (length b)) as [t first].
    rewrite nth_middle, nth_overflow in first by (rewrite app_length; cbn [length]; lia). lia. }
  assert (lengths : length (rev a) = length (rev b)).
  { generalize (not_longer _ _ alike) (not_longer _ _ (fun i => symmetry (alike i))). clear. lia. }
  apply unequal. rewrite <- (rev_involutive a), <- (rev_involutive b). apply f_equal, (nth_ext _ _ 0 0 lengths).
  intros i ?. specialize (alike i). rewrite !app_nth1 in alike by lia. apply (congruent_close _ _ _ alike).
  enough (0 <= nth i (rev a) 0 < p /\ 0 <= nth i (rev b) 0 < p) by lia.
  split; apply reduced, in_app_iff; [left| right]; apply in_rev, nth_In; lia.
Qed.

Theorem table_in_order_bound_holds : table_in_order_bound.
Proof.
  intros n labels rows labels' rows' fit fit' ? ? unequal.
  generalize (elements_fit _ _ fit) (elements_fit _ _ fit') (elements_size labels rows) (elements_size labels' rows').
  set (a := elements labels rows). set (b := elements labels' rows'). clear fit fit'. intros fit fit' ? ?.
  assert (exists bad, (chance 488 bad <= δ + 1 / 2^126)%Q /\
    forall key, bad key = false -> map (term key) a <> map (term key) b) as (bad & rare & good).
  { destruct (Nat.eq_dec (length a) (length b)) as [lengths|lengths].
    - destruct (unequal_place a b) as (v & w & ? & ? & ? & agree); [| |assumption|..].
      1, 2: apply Forall_forall; auto using has_fingerprint_fits.
      { contradict unequal. inversion unequal. split; [now apply equal_headers| now apply equal_as_rows]. }
      exists (fun key => term key v =? term key w). split; [apply terms_meet; auto|]. intros key apart%Z.eqb_neq.
      contradict apart. now apply agree.
    - exists (fun _ => false). split; [rewrite (chance_const 488 false); constants|].
      intros key _ same%(f_equal (@length Z)). now rewrite !map_length in same. }
  eapply Qle_trans; [apply (over_r bad _ _ _ (fun key => evaluate (coefficients (map (term key) a)))
    (fun key => evaluate (coefficients (map (term key) b))) (n + 1) rare)|].
  - intros key key' same. rewrite <- !(terms_read key key' _ same). split; apply in_order_polynomial.
  - intros key ?%good. apply sequences_meet; [rewrite terms_size; lia ..| |assumption].
    intros t [?%terms_range| ?%terms_range]%in_app_iff; assumption.
  - unfold size in *. lia.
  - assert (margin : (δ + 1 / 2^126 + 1 / 2^126 <= 1 / 2^120)%Q) by constants. revert margin.
    rewrite inject_Z_plus. change (inject_Z 1) with 1%Q.
    generalize δ. clear. unfold Qdiv. generalize (/ 2^126)%Q (/ 2^120)%Q. intros. lra.
Qed.

(** * In any order *)

Lemma any_order_polynomial key labels rows : congruent p (fingerprint_in_any_order key labels rows)
  (with_roots (map (term key) (elements labels rows)) (point_r key)).
Proof.
  unfold fingerprint_in_any_order, product, with_roots. rewrite drop_mod. generalize (point_r key) (term key).
  intros r t.
  induction (elements labels rows) as [|v values IH]; cbn [map fold_right]; [|rewrite IH]; reflexivity.
Qed.

Notation same_bytes := (list_eq_dec Z.eq_dec).
Notation occurrences bytes values := (count_occ same_bytes (map encode values) bytes).

Definition has_term_of v w key := if same_bytes (encode w) (encode v) then false else term key w =? term key v.

Lemma occurrences_of_term key v values :
  (occurrences (encode v) values <= count_occ Z.eq_dec (map (term key) values) (term key v))%nat /\
  (existsb (fun w => has_term_of v w key) values = false ->
   count_occ Z.eq_dec (map (term key) values) (term key v) = occurrences (encode v) values).
Proof.
  unfold has_term_of. pose proof (fun w => equal_terms key w v) as same. revert same. generalize (term key).
  intros t same.
  induction values as [|w values IH]; cbn [map count_occ existsb]; [auto|]. specialize (same w).
  destruct (same_bytes (encode w) (encode v)) as [?%same|], (Z.eq_dec (t w) (t v)); lia.
Qed.

Lemma more_often_in_one (f f' : list Z -> Z) a b v n :
  (forall key, congruent p (f key) (with_roots (map (term key) a) (point_r key))) ->
  (forall key, congruent p (f' key) (with_roots (map (term key) b) (point_r key))) ->
  has_fingerprint v = true -> (forall w, In w b -> has_fingerprint w = true) -> size a <= n -> size b <= n ->
  (occurrences (encode v) b < occurrences (encode v) a)%nat ->
  (chance 488 (fun key => f key =? f' key) <= inject_Z n / 2^120)%Q.
Proof.
  intros polynomial polynomial' ? fit ? ? more. assert (0 <= size b) by (unfold size; lia).
  assert (rare : (chance 488 (fun key => existsb (fun w => has_term_of v w key) b)
    <= inject_Z (size b) * (δ + 1 / 2^126))%Q).
  { apply (chance_any 488 (has_term_of v)). intros w ?%fit. unfold has_term_of. destruct (same_bytes _ _).
    - rewrite (chance_const 488 false). constants.
    - apply terms_meet; auto using equal_encodings. }
  eapply Qle_trans; [apply (over_r _ _ _ _ (fun key => with_roots (map (term key) a))
    (fun key => with_roots (map (term key) b)) n rare)|].
  - intros key key' same. rewrite <- !(terms_read key key' _ same). split; [apply polynomial| apply polynomial'].
  - intros key good. apply Z.nlt_ge. intros many.
    assert (same : Permutation (map (term key) a) (map (term key) b)).
    { apply (same_roots p (2^126) mersenne_prime); [lia| |rewrite !terms_size; cbv beta in *; lia].
      intros t [?%terms_range| ?%terms_range]%in_app_iff; assumption. }
    rewrite (Permutation_count_occ Z.eq_dec) in same. destruct (occurrences_of_term key v a) as [at_least _].
    rewrite same, (proj2 (occurrences_of_term key v b) good) in at_least. clear - at_least more. lia.
  - lia.
  - assert (margin : (0 <= δ + 1 / 2^126 /\ δ + 1 / 2^126 + 1 / 2^126 <= / 2^120)%Q) by (split; constants).
    assert (sizes : (0 <= inject_Z (size b) <= inject_Z n)%Q)
      by (change 0%Q with (inject_Z 0); rewrite <- !Zle_Qle; lia).
    revert margin sizes. generalize δ (1 / 2^126)%Q. clear. unfold Qdiv. generalize (/ 2^120)%Q. intros. nra.
Qed.

Lemma reordered_or_not a b : Permutation (map encode a) (map encode b) \/
  exists v, In v (a ++ b) /\ occurrences (encode v) a <> occurrences (encode v) b.
Proof.
  destruct (Forall_Exists_dec (fun v => occurrences (encode v) a = occurrences (encode v) b) (fun _ => Nat.eq_dec _ _)
    (a ++ b)) as [all|some]; [left| right; now apply Exists_exists].
  rewrite Forall_forall in all. apply (Permutation_count_occ same_bytes). intros bytes.
  destruct (in_dec same_bytes bytes (map encode (a ++ b))) as [(v & <- & ?)%in_map_iff|absent]; [auto|].
  rewrite map_app, in_app_iff in absent. rewrite !(proj1 (count_occ_not_In _ _ _)); tauto.
Qed.

(* A header is a table and a row is a list, so the headers can only match each other. *)
Lemma reordered_elements labels rows labels' rows' :
  (forall v, In v (elements labels rows) \/ In v (elements labels' rows') -> fits v = true) ->
  Permutation (map encode (elements labels rows)) (map encode (elements labels' rows')) ->
  same_in_any_order labels rows labels' rows'.
Proof.
  unfold elements. cbn [map In]. rewrite !map_map. intros fit same.
  destruct (Permutation_in _ same (in_eq _ _)) as [headers|(row & is_row & _)%in_map_iff]; [|discriminate is_row].
  rewrite headers in same. apply Permutation_cons_inv, maps_reordered in same as [reordered order alike]. split.
  - apply equal_headers, encode_injective; auto.
  - exists reordered; [assumption|]. apply (Forall2_weaken _ _ _ _ alike). intros a b ? inside ?.
    rewrite <- order in inside.
    apply equal_as_lists, encode_injective; auto using in_map.
Qed.

Theorem table_in_any_order_bound_holds : table_in_any_order_bound.
Proof.
  intros n labels rows labels' rows' one other ? ? unequal.
  pose proof (elements_fit _ _ one) as fit. pose proof (elements_fit _ _ other) as fit'.
  destruct (reordered_or_not (elements labels rows) (elements labels' rows')) as [same|(v & inside & differ)].
  { destruct unequal. apply reordered_elements; [intros v []; auto using has_fingerprint_fits| assumption]. }
  assert (has_fingerprint v = true) by (apply in_app_iff in inside as []; auto).
  apply Nat.lt_gt_cases in differ as [more|more].
  1: apply (chance_le
      (fun key => fingerprint_in_any_order key labels' rows' =? fingerprint_in_any_order key labels rows));
    [intros key; rewrite Z.eqb_sym; trivial|].
  all: revert more; apply more_often_in_one;
    [intros; apply any_order_polynomial| intros; apply any_order_polynomial| assumption| assumption|
     rewrite elements_size; lia ..].
Qed.

(** * Equal tables *)

Theorem equal_tables_meet_holds : equal_tables_meet.
Proof.
  intros key labels rows labels' rows'.
  assert (terms : forall rows', Forall2 equal labels labels' -> Forall2 (Forall2 equal) rows rows' ->
    map (term key) (elements labels rows) = map (term key) (elements labels' rows')).
  { intros other ? alike. apply maps_equal.
    constructor; [|apply (Forall2_mapped _ ListOf), (Forall2_weaken _ _ _ _ alike); intros];
      apply equal_terms, equal_encodings; auto using equal_tables, equal_lists. }
  unfold fingerprint_in_order, fingerprint_in_any_order. revert terms. generalize (term key) (point_r key).
  intros t r terms.
  split; [intros [? alike]| intros [? [other order alike]]]; apply terms in alike; try assumption.
  - apply maps_equal in alike. clear terms. generalize p. intros modulus. generalize 1.
    induction alike as [|? ? ? ? same _ IH]; intros start; cbn [fold_left]; [reflexivity| rewrite same; apply IH].
  - rewrite <- !(map_map t (Z.sub r)), alike. apply (f_equal (fun x => x mod p)).
    assert (same : Permutation (map (Z.sub r) (map t (elements labels' other))) (map (Z.sub r)
      (map t (elements labels' rows'))))
      by (unfold elements; now rewrite order).
    unfold product. induction same; cbn [fold_right]; congruence || ring.
Qed.
