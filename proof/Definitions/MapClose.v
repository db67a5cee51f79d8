(* The map hasher's close, from docs/proof/map.md. Each key here is just the words that the close reads. *)

From Widehash Require Export Format1.

(* Pair of the total, plus a word. The key is s0, s1, the two words of close_key, and k. *)
Definition close_pair key total :=
  (high (nh64 total (pair key.[0] key.[1])) + low (nh64 total (pair key.[2] key.[3])) + key.[4]) mod 2^64.

(* The close of a lone word. The key is s0, s1 and k. *)
Definition close_word key x := (high (x * key.[0]) + (x + key.[2]) * Z.lor key.[1] 1) mod 2^64.

(* The last step, from the close to the hash. *)
Definition scramble close :=
  let product := (close * (2 * close + 1)) mod 2^64 in
  (product mod 2^32) * 2^32 + (product >> 32).
