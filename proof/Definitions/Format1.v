(* Format 1, under the headings and names of docs/spec/hash.md. An input is a list of bytes, a key is a list of 488 words,
   and k is a subkey: a list of 244 words. *)

From Widehash Require Export Notation.

(** * The key *)

Definition low_subkey (key : list Z) := slice key 0 244.
Definition high_subkey (key : list Z) := slice key 244 244.

Definition row_key k i := fun j => k.[16 * i + j].
Definition close_key k i := k.[144 + i].
Definition offset_key k i := k.[147 + i].
Definition pair_key k i := pair k.[179 + 2 * i] k.[179 + 2 * i + 1].
Definition block_key k i := pair k.[209 + 2 * i] k.[209 + 2 * i + 1].
Definition point k := pair k.[241] k.[242] mod 2^126.
Definition length_key k := k.[243].

(** ** Keys from a seed *)

Definition mix z :=
  let z := ((z ⊕ (z >> 30)) * 0xbf58476d1ce4e5b9) mod 2^64 in
  let z := ((z ⊕ (z >> 27)) * 0x94d049bb133111eb) mod 2^64 in
  z ⊕ (z >> 31).

Definition key_from_seed seed := map (fun i => mix ((mix seed + (i + 1) * 0x9e3779b97f4a7c15) mod 2^64)) (range 488).

(** * The hash *)

Definition nh64 p q := ((low p + low q) mod 2^64) * ((high p + high q) mod 2^64).

(** ** Short input: 0 to 16 bytes *)

Definition short_total input :=
  let n := size input in
  if n =? 0 then pair 0 0
  else if n <=? 3 then pair 0 (read input 0 1 + read input (n / 2) 1 * 2^8 + read input (n - 1) 1 * 2^16)
  else if n <=? 7 then pair 0 (read input 0 4 + read input (n - 4) 4 * 2^32)
  else pair (read input 0 8) (read input (n - 8) 8).

(** ** Medium input: 17 to 255 bytes *)

Definition medium_total k input :=
  let n := size input in
  (read input (n - 16) 16 + sum (divide_up n 16 - 1) (fun i => nh64 (read input (16 * i) 16) (pair_key k i))) mod 2^128.

(** ** Long input: 256 bytes and more *)

Definition without_tail input := slice input 0 (size input - size input mod 128).
Definition chunk_at input i := slice (without_tail input) (16384 * i) 16384.
Definition block_at chunk i := slice chunk (1024 * i) 1024.
Definition row_at block i := slice block (128 * i) 128.

Definition nh32 row (key_word : Z -> Z) :=
  let w j := read row (4 * j) 4 in
  let r j := if j mod 2 =? 0 then key_word (j / 2) mod 2^32 else key_word (j / 2) / 2^32 in
  sum 16 (fun j => ((w j + r j) mod 2^32) * ((w (j + 16) + r (j + 16)) mod 2^32)).

Definition xor_rows a b := map (fun j => a.[j] ⊕ b.[j]) (range 128).
Definition parity_row block :=
  for_each (size block / 128) (fun parity i => xor_rows parity (row_at block i)) (repeat 0 128).

Definition block_sums k block :=
  let '(S1, S2) :=
    for_each (size block / 128)
      (fun '(S1, S2) i =>
         let S1 := (S1 + nh32 (row_at block i) (row_key k i)) mod 2^64 in
         let S2 := (S2 + S1) mod 2^64 in
         (S1, S2))
      (0, 0) in
  let S2 := (S2 + nh32 (parity_row block) (row_key k 8)) mod 2^64 in
  pair S1 S2.

Definition chunk_sum k chunk :=
  sum (divide_up (size chunk) 1024) (fun i => nh64 (block_sums k (block_at chunk i)) (block_key k i)) mod 2^128.

Definition full_chunks (input : list Z) := size input / 16384.

Definition polynomial k input :=
  for_each (full_chunks input)
    (fun polynomial i => ((polynomial + chunk_sum k (chunk_at input i) mod 2^126) * point k) mod (2^127 - 1))
    0.

Definition tail_sum k input :=
  let n := size input in
  sum (divide_up (n mod 128) 16) (fun i => nh64 (read input (n - 16 * (i + 1)) 16) (pair_key k i)).

(* If there is no partial chunk, this is the sum over no blocks, which is 0. *)
Definition partial k input := chunk_sum k (chunk_at input (full_chunks input)).

Definition long_total k input :=
  (polynomial k input + partial k input + tail_sum k input + size input * length_key k) mod 2^128.

Definition total k input :=
  if size input <=? 16 then short_total input
  else if size input <=? 255 then medium_total k input
  else long_total k input.

(** ** The close *)

Definition close k total n :=
  let p := pair (low total) ((high total + offset_key k (n mod 32)) mod 2^64) in
  let first := nh64 p (pair (close_key k 0) 0) in
  let second := nh64 p (pair (close_key k 1) (close_key k 2)) in
  (high first + low second) mod 2^64.

(** ** The finaliser *)

Definition finalise h :=
  let h := ((h ⊕ (h >> 32)) * 0xd6e8feb86659fd93) mod 2^64 in
  let h := ((h ⊕ (h >> 32)) * 0xd6e8feb86659fd93) mod 2^64 in
  h ⊕ (h >> 32).

Definition hash k input := finalise (close k (total k input) (size input)).

Definition hash64 key input := hash (low_subkey key) input.
Definition hash128 key input := pair (hash (low_subkey key) input) (hash (high_subkey key) input).

(** * Buckets *)

Definition bucket_of key h count :=
  let a := offset_key (high_subkey key) 1 in
  let b := offset_key (high_subkey key) 2 in
  let c := offset_key (high_subkey key) 3 in
  let m := Z.lor (finalise count) 1 in
  let g := (h * m) mod 2^64 in
  let u := ((((g mod 2^32) + a) * ((g >> 32) + b) + c) mod 2^64) >> 32 in
  (u * count) >> 32.

Definition bucket key input count := bucket_of key (hash64 key input) count.
