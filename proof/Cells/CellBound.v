(* The bound for cells. *)

From Coq Require Import QArith.
From Widehash Require Import KeyUse Lemma7 Lemma8 Totals Collision LemmaA LemmaB Statements Rows.
Open Scope Z_scope.

(** * What enters the finaliser *)

Inductive route := AsNull | AsString (bytes : list Z) | InClass (c x : Z) | AsWide (bytes : list Z).

Definition route_of v :=
  match v, class_and_word v with
  | Null, _ => AsNull
  | String bytes, _ => AsString bytes
  | _, Some (c, x) => InClass c x
  | _, None => AsWide (encode v)
  end.

Definition null_close := unfinalise 0x9e3779b97f4a7c15.

Definition entering k route :=
  match route with
  | AsNull => null_close
  | AsString bytes => close k (total k bytes) (size bytes)
  | InClass c x => x + k.[c]
  | AsWide bytes => close k (total k bytes) (size bytes) + k.[26]
  end.

Definition hash_under k v := finalise (entering k (route_of v) mod 2^64).

Lemma cell_hash_under key v : cell_hash key v = hash_under (low_subkey key) v.
Proof.
  unfold cell_hash, hash_under, route_of, hash64, hash. generalize (low_subkey key). intros k.
  destruct v; [now vm_compute| cbn [entering]; rewrite (Z.mod_small (close _ _ _))
    by apply close_is_word; reflexivity|..];
    destruct (class_and_word _) as [[]|]; cbv beta iota zeta delta [entering]; reflexivity.
Qed.

Global Opaque null_close.

Definition is_route route :=
  match route with
  | AsNull => True
  | AsString bytes | AsWide bytes => is_input bytes
  | InClass c x => 0 <= c <= 25 /\ 0 <= x < 2^64
  end.

Lemma route_of_cases v :
  match route_of v with
  | AsNull => v = Null
  | AsString bytes => v = String bytes
  | InClass c x => classed v c x
  | AsWide bytes => bytes = encode v
  end.
Proof.
  unfold route_of. generalize (class_and_word_spec v). destruct v; trivial; destruct (class_and_word _) as [[]|]; auto.
Qed.

Lemma has_hash_fits v : has_hash v = true -> fits v = true.
Proof. intros [? _]%andb_prop. assumption. Qed.

Lemma route_of_cell v : has_hash v = true -> is_route (route_of v).
Proof.
  intros [fit ?%Z.ltb_lt]%andb_prop. generalize (route_of_cases v). destruct (route_of v); cbn [is_route].
  - trivial.
  - intros ->. apply andb_prop in fit as [?%Z.ltb_lt all]. split; [assumption|]. rewrite forallb_forall in all.
    intros byte ?%all. lia.
  - apply classed_range.
  - intros ->. split; [assumption| now apply encode_bytes].
Qed.

Lemma routes_differ v w : fits v = true -> fits w = true -> route_of v = route_of w -> equal v w.
Proof.
  intros ? ? same. generalize (route_of_cases v) (route_of_cases w). rewrite same. destruct (route_of w).
  1, 2: intros -> ->; apply identical.
  - apply lemmaA_words.
  - intros ->. now apply encode_injective.
Qed.

(** * The cases of the theorem *)

Notation meet a b := (chance 244 (fun k => congruentb (2^64) (entering k a) (entering k b))).

Lemma meet_swapped {a b bound} : (meet a b <= bound -> meet b a <= bound)%Q.
Proof. apply chance_le. intros k. now rewrite !congruentb_true. Qed.

(* A word of the key, plus a constant, meets a word that does not read it. *)
Lemma key_word_meets c x (word : list Z -> Z) : 0 <= c < 244 -> (forall k v, word (set k c v) = word k) ->
  (chance 244 (fun k => congruentb (2^64) (x + k.[c]) (word k)) <= 1 / 2^64)%Q.
Proof.
  intros ? reads. apply (chance_over [c] 1); [intros k| places| lia| constants].
  unfold ways. cbn [redraw]. apply count_unique. intros u v ? ?. rewrite !reads, !set_same, !congruentb_true.
  intros <- same%mod_equal. symmetry. now apply (shift_injective (2^64) x).
Qed.

Lemma class_and_constant c x other :
  0 <= c <= 25 -> (forall k v, entering (set k c v) other = entering k other) ->
  (meet (InClass c x) other <= 33 / 2^64)%Q.
Proof.
  intros ? reads.
  eapply Qle_trans; [apply (key_word_meets c x (fun k => entering k other)); [lia| exact reads]| constants].
Qed.

Lemma close_and_constant bytes other : (forall k k', agree k k' 0 27 -> entering k' other = entering k other) ->
  (meet (AsString bytes) other <= 33 / 2^64 /\ meet (AsWide bytes) other <= 33 / 2^64)%Q.
Proof.
  intros reads. split.
  - apply (close_meets bytes (fun k => entering k other)). intros k k' same. apply reads. agreeing.
  - eapply chance_le; [|apply (close_meets bytes (fun k => entering k other - k.[26]))].
    + intros k. rewrite !congruentb_true. intros same. apply (congruent_rearranged _ _ _ _ _ same). cbn [entering].
      ring.
    + intros k k' same. rewrite (reads k k'), (same 26) by (agreeing || (cbn [In]; lia)). reflexivity.
Qed.

Lemma two_closes x y : is_input x -> is_input y -> x <> y ->
  (meet (AsString x) (AsString y) <= 33 / 2^64 /\ meet (AsWide x) (AsWide y) <= 33 / 2^64)%Q.
Proof.
  intros. assert (strings : (meet (AsString x) (AsString y) <= 33 / 2^64)%Q).
  { apply (chance_le (fun k => hash k x =? hash k y)); [|eapply Qle_trans; [now apply subkey_bound_holds| constants]].
    intros k same%congruentb_true%mod_equal. cbn [entering] in same.
    rewrite !Z.mod_small in same by apply close_is_word.
    unfold hash. rewrite same. apply Z.eqb_refl. }
  split; [exact strings|]. revert strings. apply chance_le. intros k. rewrite !congruentb_true. intros same.
  apply (congruent_rearranged _ _ _ _ _ same). cbn [entering]. ring.
Qed.

Lemma string_and_wide x y : are_bytes x -> are_bytes y -> (meet (AsString x) (AsWide y) <= 5 / 2^64)%Q.
Proof.
  intros bytes bytes'. pose proof (fun k => total_pair k x bytes) as pair_x.
  pose proof (fun k => total_pair k y bytes') as pair_y.
  assert (fixed : forall k k', agree k k' 0 144 -> agree k k' 179 244 ->
    congruentb (2^64) (entering k' (AsString x)) (entering k' (AsWide y)) = true ->
    closes_differ k.[26] (total k x) (total k y) (size x) (size y) k' = true).
  { intros k k' rows ?. unfold closes_differ. cbn [entering].
    rewrite !(total_reads k k'), rows, !congruentb_true by (assumption || lia).
    intros same. apply (congruent_rearranged _ _ _ _ _ same). ring. }
  destruct (Z.eq_dec (size x mod 32) (size y mod 32)) as [offsets|].
  - eapply (chance_unless _ [144; 145; 147 + size x mod 32; 146] (4 * (2^64) ^ 3));
      [apply (key_word_meets 26 0 (fun _ => 0)); [lia| reflexivity]| intros k nonzero| places| lia| constants].
    eapply ways_le; [places| intros k' same; apply (fixed k); agreeing|].
    destruct (Z.eq_dec (total k x) (total k y)) as [->|]; [|apply lemma8_same_offset;
      [apply pair_x| apply pair_y| assumption ..]].
    apply (ways_le (fun _ => false)); [places| |unfold ways; rewrite redraw_zero; lia].
    intros k' _ differ%congruentb_true. rewrite <- nonzero. apply congruentb_true. rewrite <- differ.
    unfold close. rewrite offsets, Z.sub_diag. reflexivity.
  - apply (chance_over [144; 145; 147 + size x mod 32; 147 + size y mod 32; 146] (5 * (2^64) ^ 4));
      [intros k| places| lia| constants].
    eapply ways_le; [places| intros k' same; apply (fixed k); agreeing|].
    apply lemma8_other_offset; [apply pair_x| apply pair_y| assumption].
Qed.

Lemma routes_bound a b : is_route a -> is_route b -> a <> b -> (meet a b <= 33 / 2^64)%Q.
Proof.
  assert (null : forall k k', agree k k' 0 27 -> entering k' AsNull = entering k AsNull) by reflexivity.
  assert (class : forall c x, is_route (InClass c x) ->
    forall k k', agree k k' 0 27 -> entering k' (InClass c x) = entering k (InClass c x)).
  { intros c x [] k k' same. cbn [entering]. now rewrite same by lia. }
  assert (mixed : forall x y, is_input x -> is_input y -> (meet (AsString x) (AsWide y) <= 33 / 2^64)%Q).
  { intros x y [] []. eapply Qle_trans; [apply string_and_wide; assumption| constants]. }
  destruct a as [|x|c x|x], b as [|y|c' y|y]; intros valid valid' unequal.
  - destruct unequal. reflexivity.
  - exact (meet_swapped (proj1 (close_and_constant y _ null))).
  - exact (meet_swapped (class_and_constant c' y AsNull (proj1 valid') (fun _ _ => eq_refl))).
  - exact (meet_swapped (proj2 (close_and_constant y _ null))).
  - exact (proj1 (close_and_constant x _ null)).
  - refine (proj1 (two_closes x y valid valid' _)). congruence.
  - exact (proj1 (close_and_constant x _ (class _ _ valid'))).
  - exact (mixed x y valid valid').
  - exact (class_and_constant c x AsNull (proj1 valid) (fun _ _ => eq_refl)).
  - exact (meet_swapped (proj1 (close_and_constant y _ (class _ _ valid)))).
  - destruct valid, valid', (Z.eq_dec c c') as [<-|].
    + apply chance_never; [|constants]. intros k same%congruentb_true%congruent_close; cbn [entering] in *; [|lia].
      apply unequal. f_equal. lia.
    + apply (class_and_constant c x (InClass c' y)); [assumption|]. intros. cbn [entering]. look_up. reflexivity.
  - exact (meet_swapped (proj2 (close_and_constant y _ (class _ _ valid)))).
  - exact (proj2 (close_and_constant x _ null)).
  - exact (meet_swapped (mixed y x valid' valid)).
  - exact (proj2 (close_and_constant x _ (class _ _ valid'))).
  - refine (proj2 (two_closes x y valid valid' _)). congruence.
Qed.

Theorem cells_under_a_subkey v w : has_hash v = true -> has_hash w = true -> ~ equal v w ->
  (chance 244 (fun k => hash_under k v =? hash_under k w) <= 33 / 2^64)%Q.
Proof.
  intros one other unequal. eapply chance_le; [|apply (routes_bound _ _ (route_of_cell v one) (route_of_cell w other))].
  - intros k same%Z.eqb_eq. apply congruentb_true, mod_equal. revert same. unfold hash_under.
    apply finalise_injective; apply Z.mod_pos_bound; lia.
  - contradict unequal. auto using routes_differ, has_hash_fits.
Qed.

Theorem cell_bound_holds : cell_bound.
Proof.
  intros v w ? ? ?. apply (chance_le (fun key => hash_under (low_subkey key) v =? hash_under (low_subkey key) w)).
  - intros key. rewrite !cell_hash_under. trivial.
  - rewrite (chance_of_low_subkey (fun k => hash_under k v =? hash_under k w)). apply cells_under_a_subkey; assumption.
Qed.

Lemma equal_cells v w key : equal v w -> cell_hash key v = cell_hash key w.
Proof.
  intros same. rewrite !cell_hash_under. unfold hash_under. replace (route_of w) with (route_of v); [reflexivity|].
  generalize (equal_words v w same) (equal_encodings v w same). unfold route_of.
  destruct same; [reflexivity| intros -> ->; reflexivity ..].
Qed.
