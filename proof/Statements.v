(* What is proved, of the functions in Definitions/. CI checks that `every_claim`, at the end, has a proof that assumes
   nothing.

   To read it: `forall x, A -> B -> C` says that for every x, if A and B hold then so does C. `<>` is "differs from",
   `/\` and `&&` are "and", and `a =? b` tests whether a equals b. `fun key => e` is the function that takes `key`
   to e. Z is the integers. `(...)%Q` is exact arithmetic on fractions, and inject_Z makes an integer one.
   `~` is "not", and `++` joins two lists. *)

From Coq Require Import QArith.
From Widehash Require Import Format1 MapClose Fingerprints Rows.
Open Scope Z_scope.

(** * Chance, by counting keys *)

(* The sum of `f key` over every key of so many words: each first word, then each key of one word fewer. *)
Fixpoint sum_over_keys (words : nat) (f : list Z -> Z) : Z :=
  match words with
  | O => f []
  | S fewer => sum (2^64) (fun first => sum_over_keys fewer (fun rest => f (first :: rest)))
  end.

(* The fraction of all keys of so many words under which the event happens. *)
Definition chance (words : nat) (event : list Z -> bool) : Q :=
  inject_Z (sum_over_keys words (fun key => if event key then 1 else 0)) / inject_Z ((2^64) ^ Z.of_nat words).

Definition certainty_has_chance_one := forall words, (chance words (fun _ => true) == 1)%Q.

Definition is_word (h : Z) := 0 <= h < 2^64.
Definition is_input (x : list Z) := size x < 2^64 /\ forall byte, In byte x -> 0 <= byte < 256.

(** * The collision bound *)

Definition subkey_bound := forall x y, is_input x -> is_input y -> x <> y ->
  (chance 244 (fun subkey => hash subkey x =? hash subkey y) <= 12 / 2^64 + 1 / 2^76)%Q.

Definition hash64_bound := forall x y, is_input x -> is_input y -> x <> y ->
  (chance 488 (fun key => hash64 key x =? hash64 key y) <= 12 / 2^64 + 1 / 2^76)%Q.

Definition hash128_bound := forall x y, is_input x -> is_input y -> x <> y ->
  (chance 488 (fun key => hash128 key x =? hash128 key y) <= (12 / 2^64 + 1 / 2^76) ^ 2)%Q.

(* The same, in the README's round figures. *)
Definition guarantee := forall x y, is_input x -> is_input y -> x <> y ->
  (chance 488 (fun key => hash64 key x =? hash64 key y) < 1 / 2^60)%Q /\
  (chance 488 (fun key => hash128 key x =? hash128 key y) < 1 / 2^120)%Q.

(** * Buckets *)

Definition bucket_in_range := forall key h count, 1 <= count -> 0 <= bucket_of key h count < count.

Definition bucket_of_bound := forall h h' count, is_word h -> is_word h' -> h <> h' -> 1 <= count < 2^32 ->
  (chance 488 (fun key => bucket_of key h count =? bucket_of key h' count) <= 1 / inject_Z count + 1 / 2^32)%Q.

Definition bucket_bound := forall x y count, is_input x -> is_input y -> x <> y -> 1 <= count < 2^32 ->
  (chance 488 (fun key => bucket key x count =? bucket key y count) <= 1 / inject_Z count + 1 / 2^32 + 1 / 2^60)%Q.

(** * The encoding *)

(* Whatever bytes follow an encoding, it has one reading. *)
Definition encoding_is_injective := forall v w rest rest', fits v = true -> fits w = true ->
  encode v ++ rest = encode w ++ rest' -> equal v w /\ rest = rest'.

Definition equal_values_meet := forall v w, equal v w ->
  encode v = encode w /\ forall key, cell_hash key v = cell_hash key w /\ fingerprint key v = fingerprint key w.

Definition shortcut_changes_no_class := forall m e, class_and_word (Number m e) = class_of_number (amount m e).

(** * Cells and rows *)

(* `has_hash`, and the tests like it, say that every number fits its field and that the bytes are few enough. *)
Definition cell_bound := forall v w, has_hash v = true -> has_hash w = true -> ~ equal v w ->
  (chance 488 (fun key => cell_hash key v =? cell_hash key w) <= 33 / 2^64)%Q.

Definition row_bound := forall a b, has_row_hash a = true -> has_row_hash b = true -> ~ Forall2 equal a b ->
  (chance 488 (fun key => row_hash key a =? row_hash key b) <= 45 / 2^64 + 1 / 2^76)%Q.

Definition row_bucket_bound := forall a b count,
  has_row_hash a = true -> has_row_hash b = true -> ~ Forall2 equal a b -> 1 <= count < 2^32 ->
  (chance 488 (fun key => row_bucket key a count =? row_bucket key b count)
   <= 1 / inject_Z count + 1 / 2^32 + 1 / 2^58)%Q.

(** * Fingerprints *)

Definition fingerprint_bound := forall v w, has_fingerprint v = true -> has_fingerprint w = true -> ~ equal v w ->
  (chance 488 (fun key => fingerprint key v =? fingerprint key w) <= 1 / 2^120)%Q.

Definition fingerprint_row_bound := forall a b,
  has_fingerprint (ListOf a) = true -> has_fingerprint (ListOf b) = true -> ~ Forall2 equal a b ->
  (chance 488 (fun key => fingerprint_row key a =? fingerprint_row key b) <= 1 / 2^120)%Q.

(* A table is given by its labels and its rows. *)
Definition same_in_order labels rows labels' rows' :=
  Forall2 equal labels labels' /\ Forall2 (Forall2 equal) rows rows'.
Definition same_in_any_order labels rows labels' rows' :=
  Forall2 equal labels labels' /\ in_any_order (Forall2 equal) rows rows'.

Definition table_in_order_bound := forall n labels rows labels' rows',
  has_table_fingerprint labels rows = true -> has_table_fingerprint labels' rows' = true ->
  size rows <= n -> size rows' <= n -> ~ same_in_order labels rows labels' rows' ->
  (chance 488 (fun key => fingerprint_in_order key labels rows =? fingerprint_in_order key labels' rows')
   <= 1 / 2^120 + inject_Z n / 2^126)%Q.

Definition table_in_any_order_bound := forall n labels rows labels' rows',
  has_table_fingerprint labels rows = true -> has_table_fingerprint labels' rows' = true ->
  size rows <= n -> size rows' <= n -> ~ same_in_any_order labels rows labels' rows' ->
  (chance 488 (fun key => fingerprint_in_any_order key labels rows =? fingerprint_in_any_order key labels' rows')
   <= inject_Z (n + 1) / 2^120)%Q.

Definition equal_tables_meet := forall key labels rows labels' rows',
  (same_in_order labels rows labels' rows' ->
   fingerprint_in_order key labels rows = fingerprint_in_order key labels' rows') /\
  (same_in_any_order labels rows labels' rows' ->
   fingerprint_in_any_order key labels rows = fingerprint_in_any_order key labels' rows').

(* A state's folds merge, and give the fingerprint, by the formulas of the spec. *)
Definition parts_merge := forall key labels a b,
  let p := 2^127 - 1 in
  let r := point_r key in
  let h := term key (Table labels []) in
  fold_in_order key (a ++ b) = (fold_in_order key a * r ^ size b + fold_in_order key b) mod p /\
  fold_in_any_order key (a ++ b) = (fold_in_any_order key a * fold_in_any_order key b) mod p /\
  fingerprint_in_order key labels a = ((r + h) * r ^ size a + fold_in_order key a) mod p /\
  fingerprint_in_any_order key labels a = ((r - h) * fold_in_any_order key a) mod p.

(** * The map hasher's close *)

Definition permutes_words f :=
  forall h h', is_word h -> is_word h' -> is_word (f h) /\ (f h = f h' -> h = h').
Definition bits_in mask := sum 64 (fun i => if Z.testbit mask i then 1 else 0).

(* Of two hashes, keep the b bits of a mask, after any fixed bijection. The two results take any two given values,
   or are equal, at most 4 times as often as if they were random. *)
Definition almost_strongly_universal words (h h' : list Z -> Z) := forall f mask, permutes_words f ->
  let b := bits_in mask in
  let kept word := Z.land (f word) mask in
  (forall y y', (chance words (fun key => (kept (h key) =? y) && (kept (h' key) =? y')) <= 4 / 2^(2 * b))%Q) /\
  (chance words (fun key => kept (h key) =? kept (h' key)) <= 4 / 2^b)%Q.

Definition close_pair_bound := forall p p', 0 <= p < 2^128 -> 0 <= p' < 2^128 -> p <> p' ->
  almost_strongly_universal 5 (fun key => close_pair key p) (fun key => close_pair key p').

Definition close_word_bound := forall x x', is_word x -> is_word x' -> x <> x' ->
  almost_strongly_universal 3 (fun key => close_word key x) (fun key => close_word key x').

Definition last_step_is_a_bijection := permutes_words scramble.

(** * The polynomial's modulus *)

Definition modulus_is_prime := Znumtheory.prime (2^127 - 1).

Definition every_claim :=
  certainty_has_chance_one /\ subkey_bound /\ hash64_bound /\ hash128_bound /\ guarantee /\
  bucket_in_range /\ bucket_of_bound /\ bucket_bound /\
  encoding_is_injective /\ equal_values_meet /\ shortcut_changes_no_class /\
  cell_bound /\ row_bound /\ row_bucket_bound /\
  fingerprint_bound /\ fingerprint_row_bound /\ table_in_order_bound /\ table_in_any_order_bound /\
  equal_tables_meet /\ parts_merge /\
  close_pair_bound /\ close_word_bound /\ last_step_is_a_bijection /\ modulus_is_prime.
