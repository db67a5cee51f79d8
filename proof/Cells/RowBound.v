(* The bounds for rows, and for their buckets. *)

From Coq Require Import QArith.
From Widehash Require Import KeyUse Lemma7 Lemma9 Collision LemmaA LemmaB CellBound Statements Rows.
Open Scope Z_scope.

Definition bytes_under k row := flat_map (fun cell => le (hash_under k cell) 8) row.

Definition row_under low high row :=
  match row with [cell] => hash_under low cell | _ => hash high (bytes_under low row) end.

Lemma hash_under_word k v : is_word (hash_under k v).
Proof. unfold hash_under. apply finalise_word. Qed.

Lemma row_hash_under key row : row_hash key row = row_under (low_subkey key) (high_subkey key) row.
Proof.
  unfold row_hash, row_under, hash128. rewrite high_pair by apply hash_word.
  replace (cell_bytes key row) with (bytes_under (low_subkey key) row).
  - destruct row as [|cell [|]]; [reflexivity| apply cell_hash_under| reflexivity].
  - apply flat_map_ext. intros. now rewrite cell_hash_under.
Qed.

Lemma bytes_under_size k row : size (bytes_under k row) = 8 * size row.
Proof.
  unfold bytes_under. induction row as [|cell row IH]; [reflexivity|]. pose proof (le_size 8 (hash_under k cell)).
  unfold size in *. cbn [flat_map length]. rewrite app_length. lia.
Qed.

Lemma bytes_under_input k row : 8 * size row < 2^64 -> is_input (bytes_under k row).
Proof. split; [now rewrite bytes_under_size|]. intros byte (cell & _ & ?%le_bytes)%in_flat_map. assumption. Qed.

Lemma bytes_under_injective k a : forall b, length a = length b -> bytes_under k a = bytes_under k b ->
  map (hash_under k) a = map (hash_under k) b.
Proof.
  unfold bytes_under. induction a as [|v a IH]; intros [|w b] sizes; try discriminate sizes; [reflexivity|].
  injection sizes as lengths. cbn [flat_map map].
  intros same. apply (le_injective 8) in same as [-> later]; [rewrite (IH b lengths later); reflexivity|].
  generalize (hash_under_word k v) (hash_under_word k w). unfold is_word. lia.
Qed.

Lemma row_of_several low high row : size row <> 1 -> row_under low high row = hash high (bytes_under low row).
Proof. intros several. destruct row as [|cell [|]]; [reflexivity| now destruct several| reflexivity]. Qed.

Lemma row_of_one row : size row = 1 -> exists cell : value, row = [cell].
Proof. unfold size. destruct row as [|cell [|]]; cbn [length]; [lia| eauto| lia]. Qed.

(* Fix the low subkey, and then draw the high one. *)
Lemma over_the_high_subkey bad bad_bound then_bound a b : (chance 244 bad <= bad_bound)%Q ->
  (forall low, bad low = false ->
  chance 244 (fun high => row_under low high a =? row_under low high b) <= then_bound)%Q ->
  (0 <= then_bound)%Q -> (bad_bound + then_bound <= 45 / 2^64 + 1 / 2^76)%Q ->
  (chance 488 (fun key => row_hash key a =? row_hash key b) <= 45 / 2^64 + 1 / 2^76)%Q.
Proof.
  intros rare good ?. apply Qle_trans. change 488%nat with (244 + 244)%nat.
  apply (chance_in_two_steps bad); [assumption ..|]. intros low one is_good.
  eapply Qle_trans; [|apply (good low is_good)].
  apply chance_le_sized. intros high other. rewrite !row_hash_under. destruct (subkeys_of _ _ one other) as [-> ->].
  trivial.
Qed.

Theorem row_bound_holds : row_bound.
Proof.
  intros a b [[_ short%Z.ltb_lt]%andb_prop cells]%andb_prop [[_ short'%Z.ltb_lt]%andb_prop cells']%andb_prop unequal.
  rewrite forallb_forall in cells, cells'.
  assert (never : (chance 244 (fun _ => false) <= 0)%Q) by (rewrite (chance_const 244 false); apply Qle_refl).
  assert (several : size a <> 1 -> size b <> 1 -> forall low, bytes_under low a <> bytes_under low b ->
    (chance 244 (fun high => row_under low high a =? row_under low high b) <= 12 / 2^64 + 1 / 2^76)%Q).
  { intros ? ? low differ. eapply chance_le; [|apply (subkey_bound_holds _ _ (bytes_under_input low a short)
      (bytes_under_input low b short') differ)]. intros high. rewrite !row_of_several by assumption. trivial. }
  destruct (Z.eq_dec (size a) (size b)) as [sizes|sizes].
  - assert (lengths : length a = length b) by (unfold size in sizes; lia).
    destruct (unequal_place a b) as (v & w & ? & ? & differ & agree); [| |assumption ..|].
    1, 2: apply Forall_forall; auto using has_hash_fits.
    apply (over_the_high_subkey (fun k => hash_under k v =? hash_under k w) (33 / 2^64) (12 / 2^64 + 1 / 2^76));
      [apply cells_under_a_subkey; auto| |constants ..].
    intros low apart%Z.eqb_neq. specialize (agree (hash_under low)). destruct (Z.eq_dec (size a) 1) as [one|].
    + destruct (row_of_one a) as [x ->], (row_of_one b) as [y ->]; [lia ..|]. apply chance_never; [|constants].
      intros high same%Z.eqb_eq. apply apart, agree. cbn [row_under map] in *. rewrite same. reflexivity.
    + apply several; [lia ..|]. contradict apart. apply agree, bytes_under_injective; assumption.
  - apply (over_the_high_subkey _ _ (33 / 2^64) a b never); [|constants ..]. intros low _.
    destruct (Z.eq_dec (size a) 1) as [one|]; [|destruct (Z.eq_dec (size b) 1) as [one|]].
    + eapply chance_le; [|apply (hash_meets (bytes_under low b) (row_under low [] a))]. intros high.
      rewrite (row_of_several _ _ b), Z.eqb_sym by lia. destruct (row_of_one a one) as [x ->]. trivial.
    + eapply chance_le; [|apply (hash_meets (bytes_under low a) (row_under low [] b))]. intros high.
      rewrite (row_of_several _ _ a) by lia. destruct (row_of_one b one) as [x ->]. trivial.
    + eapply Qle_trans; [apply several; [assumption ..|]| constants].
      intros same%(f_equal size). rewrite !bytes_under_size in same. lia.
Qed.

Lemma hash_under_reads k k' v : agree k k' 0 244 -> hash_under k' v = hash_under k v.
Proof.
  intros same. unfold hash_under. apply f_equal, (f_equal (fun x => x mod 2^64)).
  assert (closes : forall x, close k' (total k' x) (size x) = close k (total k x) (size x)).
  { intros. rewrite (total_reads k k'), (close_reads k k'); [reflexivity|..]; try intros j ?; apply same; division. }
  generalize (route_of_cases v). destruct (route_of v); cbn [entering]; intros case; try apply classed_range in case;
    rewrite ?closes, ?same by lia; reflexivity.
Qed.

(* A row's bytes are whole words, so its hash reads no offset key of a bucket. *)
Lemma row_hash_reads key key' row : same_outside [392; 393; 394] key key' -> row_hash key' row = row_hash key row.
Proof.
  intros same. assert (cells : forall v, hash_under (low_subkey key') v = hash_under (low_subkey key) v).
  { intros. apply hash_under_reads. intros j ?. unfold low_subkey. rewrite !slice_item by lia.
    apply same; cbn [In]; lia. }
  rewrite !row_hash_under. destruct (Z.eq_dec (size row) 1) as [[cell ->]%row_of_one|]; [apply cells|].
  rewrite !row_of_several by assumption.
  replace (bytes_under (low_subkey key') row) with (bytes_under (low_subkey key) row)
    by (apply flat_map_ext; intros; now rewrite cells).
  apply hash_reads. rewrite bytes_under_size. intros j ?. unfold high_subkey. rewrite !slice_item by division.
  apply same; cbn [In]; division.
Qed.

Lemma row_hash_word key row : is_word (row_hash key row).
Proof.
  rewrite row_hash_under. destruct row as [|cell [|]]; cbn [row_under]; [|apply hash_under_word|]; apply hash_word.
Qed.

Theorem row_bucket_bound_holds : row_bucket_bound.
Proof.
  intros a b buckets ? ? ? ?. unfold row_bucket.
  apply (lemma9 (fun key => row_hash key a) (fun key => row_hash key b)); [..| lia|].
  - split; apply row_hash_word.
  - split; apply row_hash_reads; assumption.
  - eapply Qle_trans; [apply row_bound_holds; assumption| constants].
Qed.
