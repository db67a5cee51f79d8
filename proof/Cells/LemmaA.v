(* Lemma A: different values have different forms. It serves cells and fingerprints alike. *)

From Coq Require Import QArith.
From Widehash Require Statements.
From Widehash Require Export Forms.
Open Scope Z_scope.

(** * Within a class, the word gives the value back *)

Theorem lemmaA_words v w c x : classed v c x -> classed w c x -> equal v w.
Proof.
  enough (forall c' x', classed v c x -> classed w c' x' -> c = c' -> x = x' -> equal v w) by eauto.
  intros c' x' [m e ? ? ? word|[]| |[]|t ?|[] t ?] [m' e' ? ? ? word'|[]| |[]|t' ?|[] t' ?]; cbn [clock_class];
    intros class same; try apply identical; try lia;
    try (apply signed_words_differ in same as ->; [apply identical| assumption ..]).
  { subst. apply equal_numbers, (word_in_class_injective _ _ _ _ word word'). }
  all: exfalso; (apply word_in_class_range in word || apply word_in_class_range in word'); division.
Qed.

(** * A reader finds where an encoding ends, and what it holds *)

Definition readable {A} (fit : A -> Prop) (same : A -> A -> Prop) (bytes : A -> list Z) x :=
  forall y rest rest', fit y -> bytes x ++ rest = bytes y ++ rest' -> same x y /\ rest = rest'.

Definition never_40 {A} (fit : A -> Prop) (bytes : A -> list Z) :=
  forall x rest rest', fit x -> bytes x ++ rest <> 40 :: rest'.

Lemma read_in_order {A} fit same (bytes : A -> list Z) a b rest rest' :
  never_40 fit bytes -> Forall (readable fit same bytes) a -> Forall fit a -> Forall fit b ->
  until_40 (map bytes a) ++ rest = until_40 (map bytes b) ++ rest' -> Forall2 same a b /\ rest = rest'.
Proof.
  unfold until_40. intros never reads. revert b.
  induction reads as [|x a read _ IH]; intros b fit_a [|y b' ? ?]; cbn [map concat]; rewrite <- ?app_assoc; cbn [app].
  - intros [= ->]. auto.
  - now intros ?%eq_sym%never.
  - apply Forall_inv in fit_a. now intros ?%never.
  - apply Forall_inv_tail in fit_a. intros [? later]%read; [|assumption].
    destruct (IH b'); [assumption ..| now rewrite <- !app_assoc| auto].
Qed.

Lemma read_sorted {A} fit same (bytes : A -> list Z) a b rest rest' :
  never_40 fit bytes -> Forall (readable fit same bytes) a -> Forall fit a -> Forall fit b ->
  until_40 (sorted (map bytes a)) ++ rest = until_40 (sorted (map bytes b)) ++ rest' ->
  in_any_order same a b /\ rest = rest'.
Proof.
  destruct (sorted_map bytes a) as (a' & -> & order_a), (sorted_map bytes b) as (b' & -> & order_b).
  intros ? ? ? ? [alike ?]%(read_in_order fit same); [|assumption| now rewrite <- ?order_a, <- ?order_b ..].
  split; [|assumption]. destruct (Permutation_Forall2 (Permutation_sym order_a) alike) as (b'' & ? & ?).
  exists b''; [now transitivity b'| assumption].
Qed.

Notation fit := (fun v => fits v = true).
Definition entry_fits (entry : value * value) := fits (fst entry) = true /\ fits (snd entry) = true.

Lemma cons_injective (a b : Z) rest rest' : a :: rest = b :: rest' -> a = b /\ rest = rest'.
Proof. now intros [= -> ->]. Qed.

Lemma value_never_40 : never_40 fit encode.
Proof. intros v rest rest' (tag & body & -> & shape)%encode_form [? _]%cons_injective. destruct shape; lia. Qed.

Lemma read_entries a b rest rest' :
  Forall (readable fit equal encode) (parts (MapOf a)) -> Forall fit (parts (MapOf a)) ->
  Forall fit (parts (MapOf b)) ->
  until_40 (sorted (map entry_bytes a)) ++ rest = until_40 (sorted (map entry_bytes b)) ++ rest' ->
  in_any_order (key_and_value equal) a b /\ rest = rest'.
Proof.
  cbn [parts]. rewrite !Forall_app, !Forall_map. intros [keys values] [] [].
  apply (read_sorted entry_fits); [| |now apply Forall_and ..]; unfold entry_bytes.
  - intros entry ? ? []. rewrite <- app_assoc. now apply value_never_40.
  - generalize (Forall_and keys values). apply Forall_impl. intros [k v] [key value] [k' v'] ? ? [].
    rewrite <- !app_assoc. intros [? [? ?]%value]%key; [|assumption ..]. now split; [constructor|].
Qed.

Lemma read_bytes a b rest rest' : size a < 2^64 -> size b < 2^64 ->
  le (size a) 8 ++ a ++ rest = le (size b) 8 ++ b ++ rest' -> a = b :> list Z /\ rest = rest'.
Proof.
  pose proof (size_nonneg a). pose proof (size_nonneg b).
  intros ? ? [sizes later]%le_injective; [now apply app_same_size| lia].
Qed.

Lemma read_signed n x y rest rest' : is_signed (8 * Z.of_nat n) x = true -> is_signed (8 * Z.of_nat n) y = true ->
  le x n ++ rest = le y n ++ rest' -> x = y /\ rest = rest'.
Proof.
  rewrite !is_signed_spec. intros ? ? same. apply (le_injective n); [assumption|].
  destruct n; [change (2 ^ (8 * Z.of_nat 0 - 1)) with 0 in *; lia|].
  change 256 with (2^8). rewrite <- Z.pow_mul_r, (power_split 1 (8 * _)) by lia. lia.
Qed.

Lemma read_marks more : forall more' rest rest',
  repeat 41 more ++ [32] ++ rest = repeat 41 more' ++ [32] ++ rest' -> more = more' /\ rest = rest'.
Proof. induction more as [|more IH]; intros [|] rest rest' [= same]; [auto|]. now apply IH in same as [-> ?]. Qed.

Lemma equal_as_lists a b : equal (ListOf a) (ListOf b) -> Forall2 equal a b.
Proof. inversion 1; [|assumption]. clear. induction b; auto using identical. Qed.

Lemma equal_as_rows rows rows' :
  Forall2 equal (map ListOf rows) (map ListOf rows') -> Forall2 (Forall2 equal) rows rows'.
Proof.
  rewrite (Forall2_mapped equal ListOf). intros same. apply (Forall2_weaken _ _ _ _ same). auto using equal_as_lists.
Qed.

Theorem lemmaA v : fits v = true -> readable fit equal encode v.
Proof.
  induction v as [v IH] using by_parts. intros fit_v w rest rest' fit_w.
  pose proof (parts_fit v fit_v) as parts_v. pose proof (parts_fit w fit_w) as parts_w.
  assert (reads : Forall (readable fit equal encode) (parts v)) by (rewrite Forall_forall in *; auto).
  destruct (encode_form v fit_v) as (tag & body & -> & shape), (encode_form w fit_w) as (tag' & body' & -> & shape').
  clear IH fit_v fit_w. intros [tags same]%cons_injective. fold (body ++ rest) (body' ++ rest') in same.
  pose proof value_never_40 as never.
  destruct shape as [v c x word| | | |kind| | | | | | | |], shape' as [w c' x' word'| | | |kind'| | | | | | | |];
    try (discriminate tags || (exfalso; lia)); rewrite <- ?app_assoc in same.
  - pose proof (classed_range _ _ _ word). pose proof (classed_range _ _ _ word').
    apply le_injective in same as [<- ?]; [|lia]. subst c'. eauto using lemmaA_words.
  - auto using identical.
  - apply read_bytes in same as [-> ?]; auto using identical.
  - apply (read_signed 32) in same as [-> [-> ?]%(read_signed 2)]; [|assumption ..].
    split; [apply equal_numbers, lowest_terms_equal; congruence| assumption].
  - apply cons_injective in same as [class [-> ?]%(read_signed 16)]; [|assumption ..].
    destruct kind, kind'; try discriminate class; auto using identical.
  - apply (read_signed 4) in same as [-> [-> [-> ?]%(read_signed 8)]%(read_signed 4)]; auto using identical.
  - apply (read_in_order fit equal) in same as []; auto using equal_lists.
  - apply (read_in_order fit equal) in same as []; auto using equal_structs.
  - apply read_entries in same as []; auto using equal_maps.
  - apply read_marks in same as [-> ?]. auto using identical.
  - apply (read_sorted fit equal) in same as []; auto using equal_sets.
  - apply (read_in_order fit equal) in same as [alike ?]; [|assumption ..]. inversion alike.
    auto using equal_tables, equal_as_lists, equal_as_rows.
  - apply (read_signed 8) in same as [-> [->%text_injective ?]%read_bytes]; [|assumption ..].
    split; [apply equal_numbers, lowest_terms_equal; congruence| assumption].
Qed.

Corollary encoding_is_injective_holds : Statements.encoding_is_injective.
Proof. intros v w rest rest' fit_v fit_w. exact (lemmaA v fit_v w rest rest' fit_w). Qed.

Corollary encode_injective v w : fits v = true -> fits w = true -> encode v = encode w -> equal v w.
Proof. intros ? ? same. apply (lemmaA v ltac:(assumption) w [] []); congruence. Qed.

(** * Equal values have one class and word, and one encoding *)

Lemma equal_words v w : equal v w -> class_and_word v = class_and_word w.
Proof. destruct 1; try reflexivity. rewrite !number_class. now apply class_of_number_equal. Qed.

Theorem equal_encodings v : forall w, equal v w -> encode v = encode w.
Proof.
  induction v as [v IH] using by_parts. rewrite Forall_forall in IH. intros w same.
  assert (in_order : forall b, Forall2 equal (parts v) b -> map encode (parts v) = map encode b).
  { intros b alike. apply maps_equal, (Forall2_weaken _ _ _ _ alike). auto. }
  pose proof (equal_words v w same) as words.
  destruct same as [|m e m' e' same%lowest_terms_equal| | |a b [b' ? alike]|a b [b' ? alike]|? ? ? ? ? alike].
  - reflexivity.
  - cbn [encode]. rewrite words, same. reflexivity.
  - now apply (f_equal (enclose 37)), in_order.
  - now apply (f_equal (enclose 38)), in_order.
  - rewrite !encode_map. apply f_equal, sorted_forgets_order, maps_reordered. exists b'; [assumption|].
    apply (Forall2_weaken _ _ _ _ alike). intros x y inside _ same. pose proof (in_map fst _ _ inside).
    apply (in_map snd) in inside. destruct same. unfold entry_bytes.
    f_equal; apply IH; cbn [parts]; auto using in_or_app.
  - apply (f_equal (enclose 42)), sorted_forgets_order, maps_reordered. exists b'; [assumption|].
    apply (Forall2_weaken _ _ _ _ alike). auto.
  - rewrite !encode_table. apply f_equal, in_order. constructor; [now apply equal_lists|].
    apply (Forall2_mapped _ ListOf), (Forall2_weaken _ _ _ _ alike). auto using equal_lists.
Qed.

(** * Lists that are not equal *)

(* Two such lists of one length differ at some place, and only what agrees there can agree on the whole lists. *)
Lemma unequal_place a : forall b, Forall fit a -> Forall fit b -> length a = length b -> ~ Forall2 equal a b ->
  exists v w, In v a /\ In w b /\ ~ equal v w /\ forall f : value -> Z, map f a = map f b -> f v = f w.
Proof.
  induction a as [|v a IH]; intros [|w b] fit_a fit_b lengths unequal; try discriminate lengths;
    [now destruct unequal|].
  apply Forall_cons_iff in fit_a as [], fit_b as []. cbn [In map].
  destruct (list_eq_dec Z.eq_dec (encode v) (encode w)) as [same%encode_injective|other]; [|assumption ..|].
  - destruct (IH b) as (v' & w' & ? & ? & ? & agree); auto. exists v', w'. repeat split; auto.
    now intros f [= _ ?%agree].
  - exists v, w. repeat split; auto using equal_encodings. now intros f [= ? _].
Qed.
