(* Evaluates Format1.v on the vectors that docs/spec/hash.md describes. vectors.awk turns their files into these terms. *)

From Widehash Require Export Format1.

Inductive expected := Hashes (h64 h128 : Z) | Bucket (count index : Z).
Record vector := Line { line : Z; input_size : Z; outcome : expected }.

Definition saved_key (file : list Z) := map (fun i => read file (8 + 8 * i) 8) (range 488).

(* Coq divides slowly, and the longest input takes 49,152 calls of mix. *)
Definition input_byte i :=
  let z := Z.land ((i ⊕ (i >> 30)) * 0xbf58476d1ce4e5b9) (Z.ones 64) in
  let z := Z.land ((z ⊕ (z >> 27)) * 0x94d049bb133111eb) (Z.ones 64) in
  Z.land (z ⊕ (z >> 31)) (Z.ones 8).

Lemma input_byte_is_mix i : input_byte i = mix i mod 2^8.
Proof. cbv beta zeta delta [input_byte mix]. rewrite !Z.land_ones by discriminate. reflexivity. Qed.

Fixpoint bytes_from (i : Z) (n : nat) := match n with O => [] | S n => input_byte i :: bytes_from (i + 1) n end.

(* At least n bytes, of which byte i is mix(i mod 49152) mod 256. *)
Definition input_bytes n := concat (repeat (bytes_from 0 (Z.to_nat (Z.min n 49152))) (Z.to_nat (divide_up n 49152))).

Definition agrees key input (wanted : expected) :=
  match wanted with
  | Hashes h64 h128 => (hash64 key input =? h64) && (hash128 key input =? h128)
  | Bucket count index => bucket key input count =? index
  end%bool.

(* Vectors come in runs under one key, so that few keys are expanded. *)
Definition wrong_lines (runs : list (list Z * list vector)) : list Z :=
  let bytes := input_bytes (fold_right Z.max 0 (map input_size (flat_map snd runs))) in
  let wrong key v := negb (agrees key (slice bytes 0 (input_size v)) (outcome v)) in
  flat_map (fun '(key, vectors) => map line (filter (wrong key) vectors)) runs.
