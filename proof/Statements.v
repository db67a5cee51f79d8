(* What is proved, of the functions in Format1.v and MapClose.v. CI checks that `every_claim`, at the end, has a
   proof that assumes nothing.

   To read it: `forall x, A -> B -> C` says that for every x, if A and B hold then so does C. `<>` is "differs from",
   `/\` and `&&` are "and", and `a =? b` tests whether a equals b. `fun key => e` is the function that takes `key`
   to e. Z is the integers. `(...)%Q` is exact arithmetic on fractions, and inject_Z makes an integer one. *)

From Coq Require Import QArith.
From Widehash Require Import Format1 MapClose.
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
  close_pair_bound /\ close_word_bound /\ last_step_is_a_bijection /\ modulus_is_prime.
