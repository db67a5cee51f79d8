(* The rows of the table of encodings, each with what a value that fits has there. *)

From Coq Require Import QArith.
From Widehash Require Export Numbers Lists.
Open Scope Z_scope.

(** * Induction on depth *)

Definition parts v :=
  match v with
  | ListOf values | StructOf values | SetOf values => values
  | MapOf entries => map fst entries ++ map snd entries
  | Table labels rows => ListOf labels :: map ListOf rows
  | _ => []
  end.

Lemma by_parts (P : value -> Prop) : (forall v, Forall P (parts v) -> P v) -> forall v, P v.
Proof.
  intros step. fix IH 1. intros v. apply step.
  destruct v as [| | | | | | | | |values|values|entries| |values|labels rows]; cbn [parts]; try apply Forall_nil.
  1, 2, 4: induction values; constructor; [apply IH| assumption].
  - apply Forall_app. split; (induction entries as [|[k v]]; constructor; [apply IH| assumption]).
  - constructor; [|induction rows as [|row]; constructor; [|assumption]]; apply step; cbn [parts];
      [induction labels| induction row]; constructor; (assumption || apply IH).
Qed.

Lemma parts_fit v : fits v = true -> Forall (fun part => fits part = true) (parts v).
Proof.
  destruct v; cbn [parts fits]; try (intros; apply Forall_nil); try apply forallb_Forall.
  - intros all%forallb_Forall. rewrite Forall_app, !Forall_map.
    split; revert all; apply Forall_impl; now intros [] []%andb_prop.
  - intros [? ?%forallb_Forall]%andb_prop. constructor; [|apply Forall_map]; assumption.
Qed.

(** * Words *)

Inductive classed : value -> Z -> Z -> Prop :=
| classed_number m e c x : 0 <= c <= 20 -> word_in_class c (amount m e) = Some x -> classed (Number m e) c x
| classed_infinity (negative : bool) :
    classed (Infinity negative) 20 (if negative then 0xfff0000000000000 else 0x7ff0000000000000)
| classed_nan : classed NaN 20 0x7ff8000000000000
| classed_boolean (truth : bool) : classed (Boolean truth) 21 (if truth then 1 else 0)
| classed_date t : is_signed 64 t = true -> classed (Date t) 22 (t mod 2^64)
| classed_clock kind t : is_signed 64 t = true -> classed (Nanoseconds kind t) (clock_class kind) (t mod 2^64).

Lemma class_and_word_spec v c x : class_and_word v = Some (c, x) -> classed v c x.
Proof.
  enough (spec : match class_and_word v with Some (c, x) => classed v c x | None => True end)
    by (intros answer; rewrite answer in spec; exact spec).
  destruct v; rewrite ?number_class; cbn [class_and_word]; try destruct (is_signed _ _) eqn:?; try now constructor.
  destruct (class_of_number _) as [[]|] eqn:found; constructor; now apply class_of_number_spec in found.
Qed.

Lemma clock_class_range kind : 23 <= clock_class kind <= 25.
Proof. now destruct kind. Qed.

Lemma classed_range v c x : classed v c x -> 0 <= c <= 25 /\ 0 <= x < 2^64.
Proof.
  destruct 1 as [? ? ? ? ? ?%word_in_class_range|[]| |[]| |kind]; try pose proof (clock_class_range kind); division.
Qed.

(** * Forms *)

Definition entry_bytes (entry : value * value) := encode (fst entry) ++ encode (snd entry).

Lemma encode_map entries : encode (MapOf entries) = enclose 39 (sorted (map entry_bytes entries)).
Proof. cbn [encode class_and_word]. do 2 f_equal. apply map_ext. now intros []. Qed.

Lemma encode_table labels rows : encode (Table labels rows) = enclose 43 (map encode (parts (Table labels rows))).
Proof. cbn [parts map]. now rewrite map_map. Qed.

Lemma encode_classed v c x : class_and_word v = Some (c, x) -> encode v = c :: le x 8.
Proof. destruct v; cbn [encode]; intros ->; reflexivity. Qed.

Definition until_40 (parts : list (list Z)) := concat parts ++ [40].

(* `form v tag body`: the encoding of v is the byte `tag`, and then `body`. *)
Inductive form : value -> Z -> list Z -> Prop :=
| in_a_class v c x : classed v c x -> 0 <= c <= 25 -> form v c (le x 8)
| a_null : form Null 32 []
| a_string bytes : size bytes < 2^64 -> are_bytes bytes -> form (String bytes) 33 (le (size bytes) 8 ++ bytes)
| a_wide_number m e m' e' : lowest_terms m e = (m', e') -> is_signed 256 m' = true -> is_signed 16 e' = true ->
    form (Number m e) 34 (le m' 32 ++ le e' 2)
| a_wide_clock kind t : is_signed 128 t = true -> form (Nanoseconds kind t) 35 (clock_class kind :: le t 16)
| an_interval months days t : is_signed 32 months = true -> is_signed 32 days = true -> is_signed 64 t = true ->
    form (Interval months days t) 36 (le months 4 ++ le days 4 ++ le t 8)
| a_list values : form (ListOf values) 37 (until_40 (map encode values))
| a_struct values : form (StructOf values) 38 (until_40 (map encode values))
| a_map entries : form (MapOf entries) 39 (until_40 (sorted (map entry_bytes entries)))
| a_mark more : form (Mark (Z.of_nat more + 1)) 41 (repeat 41 more ++ [32])
| a_set values : form (SetOf values) 42 (until_40 (sorted (map encode values)))
| a_table labels rows : form (Table labels rows) 43 (until_40 (map encode (parts (Table labels rows))))
| a_long_number m e m' e' : lowest_terms m e = (m', e') -> is_signed 64 e' = true -> size (text m') < 2^64 ->
    form (Number m e) 44 (le e' 8 ++ le (size (text m')) 8 ++ text m').

Lemma encode_form v : fits v = true -> exists tag body, encode v = tag :: body /\ form v tag body.
Proof.
  destruct (class_and_word v) as [[c x]|] eqn:class.
  { exists c, (le x 8). split; [now apply encode_classed|]. apply class_and_word_spec in class.
    apply in_a_class, (classed_range v c x); assumption. }
  destruct v; try discriminate class; rewrite ?encode_map, ?encode_table; cbn [fits];
    try (intros _; do 2 eexists; split; [reflexivity| constructor; fail]); cbn [encode]; rewrite class.
  - intros [?%Z.ltb_lt all]%andb_prop. do 2 eexists. split; [reflexivity|]. apply a_string; [assumption|].
    rewrite forallb_forall in all. intros byte ?%all. lia.
  - destruct (lowest_terms m e) as [m' e'] eqn:?. intros [? ?%Z.ltb_lt]%andb_prop.
    destruct (_ && _)%bool eqn:wide; [apply andb_prop in wide as []|]; do 2 eexists; (split; [reflexivity|]);
      [apply a_wide_number| apply a_long_number]; assumption.
  - cbn [class_and_word] in class. intros signed. rewrite signed in class. discriminate class.
  - do 2 eexists. split; [reflexivity| now apply a_wide_clock].
  - intros [[]%andb_prop ?]%andb_prop. do 2 eexists. split; [reflexivity| now apply an_interval].
  - intros. pose proof (a_mark (Z.to_nat (somes - 1))) as mark.
    replace (Z.of_nat _ + 1) with somes in mark by lia. replace (Z.to_nat somes) with (S (Z.to_nat (somes - 1))) by lia.
    do 2 eexists. split; [reflexivity| exact mark].
Qed.

(** * `le` *)

Lemma le_size n : forall x, size (le x n) = Z.of_nat n.
Proof. unfold size. induction n as [|n IH]; intros x; cbn [le length]; [|specialize (IH (x / 256))]; lia. Qed.

Lemma le_bytes n : forall x, are_bytes (le x n).
Proof. induction n as [|n IH]; intros x byte; cbn [le In]; [easy|]. intros [<-| ?%IH]; division. Qed.

Lemma le_injective n : forall x y rest rest', le x n ++ rest = le y n ++ rest' ->
  - 256 ^ Z.of_nat n < x - y < 256 ^ Z.of_nat n -> x = y /\ rest = rest'.
Proof.
  intros x y rest rest' [same ?]%app_same_size close; [|now rewrite !le_size]. split; [|assumption].
  revert close. apply congruent_close. revert x y same. induction n as [|n IH]; intros x y; cbn [le].
  - exists (x - y). change (256 ^ Z.of_nat 0) with 1. lia.
  - intros same. pose proof (f_equal (hd 0) same) as first. apply (f_equal (@tl Z)), IH in same as [t ?].
    exists t. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. cbn [hd] in first. division.
Qed.

Global Opaque le.

(** * An encoding is of bytes *)

Lemma bytes_Forall x : are_bytes x <-> Forall (fun byte => 0 <= byte < 256) x.
Proof. symmetry. apply Forall_forall. Qed.

Lemma bytes_app a b : are_bytes a -> are_bytes b -> are_bytes (a ++ b).
Proof. intros ? ? byte []%in_app_iff; auto. Qed.

Lemma bytes_cons byte rest : 0 <= byte < 256 -> are_bytes rest -> are_bytes (byte :: rest).
Proof. intros ? ? other [<-|]; auto. Qed.

Lemma encode_bytes v : fits v = true -> are_bytes (encode v).
Proof.
  induction v as [v IH] using by_parts. intros fit.
  assert (inside : Forall are_bytes (map encode (parts v))).
  { apply parts_fit in fit. rewrite Forall_map. rewrite Forall_forall in *. auto. }
  assert (enclosed : forall strings, Forall are_bytes strings -> are_bytes (until_40 strings)).
  { intros strings all. apply bytes_app; [|now apply bytes_cons]. induction all; [easy| now apply bytes_app]. }
  destruct (encode_form v fit) as (tag & body & -> & shape). clear IH fit.
  destruct shape; (apply bytes_cons; [lia|]); try apply enclosed; rewrite ?sorted_reorders; try exact inside;
    auto using le_bytes, bytes_app, text_bytes.
  - easy.
  - apply bytes_cons; [now destruct kind| apply le_bytes].
  - cbn [parts] in inside. rewrite Forall_map, Forall_app, !Forall_map in inside. destruct inside as [keys values].
    rewrite Forall_map. rewrite Forall_forall in *. intros. apply bytes_app; auto.
  - apply bytes_app; [|now apply bytes_cons]. now intros byte ->%repeat_spec.
Qed.
