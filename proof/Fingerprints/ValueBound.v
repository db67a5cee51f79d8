(* The bound for the fingerprints of values and of rows. *)

From Coq Require Import QArith.
From Widehash Require Import Chance Collision LemmaA CellBound Statements Fingerprints.
Open Scope Z_scope.

Notation δ := ((12 / 2^64 + 1 / 2^76) ^ 2)%Q.

Lemma padded_spec bytes :
  size (padded bytes) mod 2 = 0 /\ size (padded bytes) <= size bytes + 1 /\
  exists padding, padded bytes = bytes ++ padding /\ are_bytes padding.
Proof.
  unfold padded. destruct (Z.eqb_spec (size bytes mod 2) 0).
  - repeat split; [lia ..|]. exists []. now rewrite app_nil_r.
  - unfold size in *. rewrite app_length. cbn [length]. repeat split; [division ..|]. exists [0]. split; [reflexivity|].
    now apply bytes_cons.
Qed.

Lemma has_fingerprint_fits v : has_fingerprint v = true -> fits v = true.
Proof. now intros []%andb_prop. Qed.

Lemma padded_input v : has_fingerprint v = true -> is_input (padded (encode v)).
Proof.
  intros [? ?%Z.ltb_lt]%andb_prop. destruct (padded_spec (encode v)) as (_ & ? & padding & same & ?).
  split; [lia|]. rewrite same. apply bytes_app; [apply encode_bytes|]; assumption.
Qed.

Theorem fingerprints_meet v w : has_fingerprint v = true -> has_fingerprint w = true -> ~ equal v w ->
  (chance 488 (fun key => fingerprint key v =? fingerprint key w) <= δ)%Q.
Proof.
  intros ? ? unequal. unfold fingerprint. apply hash128_bound_holds; [apply padded_input; assumption ..|].
  destruct (padded_spec (encode v)) as (_ & _ & padding & -> & _), (padded_spec (encode w)) as (_ & _ & padding' & ->
  & _).
  intros [? _]%lemmaA; auto using has_fingerprint_fits.
Qed.

Theorem fingerprint_bound_holds : fingerprint_bound.
Proof. intros v w ? ? ?. eapply Qle_trans; [apply fingerprints_meet; assumption| constants]. Qed.

Theorem fingerprint_row_bound_holds : fingerprint_row_bound.
Proof. intros a b ? ? ?. unfold fingerprint_row. apply fingerprint_bound_holds; auto using equal_as_lists. Qed.

Theorem equal_values_meet_holds : equal_values_meet.
Proof.
  intros v w same. unfold fingerprint. rewrite (equal_encodings v w same). split; [reflexivity|].
  split; [now apply equal_cells| reflexivity].
Qed.
