(* Evaluates the definitions on the vectors of docs/spec/. vectors.awk turns their files into these terms. *)

From Widehash Require Export Tokens Fingerprints Rows.

Inductive vector :=
| Hashes (n h64 h128 : Z)
| Bucket (n count index : Z)
| RowBucket (count h index : Z) (row : list value)
| RowPartition (count h index : Z) (row : list value)
| OfValue (f : Z) (one : list value)
| InOrder (f : Z) (one : list value)
| InAnyOrder (f : Z) (one : list value).

Definition saved_key (file : list Z) := map (fun i => read file (8 + 8 * i) 8) (range 488).

(* Coq divides slowly, and a key takes 488 calls of mix, and the longest input 49,152. So these mask instead. *)
Definition quick_mix z :=
  let z := Z.land ((z ⊕ (z >> 30)) * 0xbf58476d1ce4e5b9) (Z.ones 64) in
  let z := Z.land ((z ⊕ (z >> 27)) * 0x94d049bb133111eb) (Z.ones 64) in
  z ⊕ (z >> 31).

Lemma quick_mix_is_mix z : quick_mix z = mix z.
Proof. cbv beta zeta delta [quick_mix mix]. rewrite !Z.land_ones by discriminate. reflexivity. Qed.

Definition seeded_key seed :=
  let start := mix seed in
  map (fun i => quick_mix (Z.land (start + (i + 1) * 0x9e3779b97f4a7c15) (Z.ones 64))) (range 488).

Lemma seeded_key_is_key_from_seed seed : seeded_key seed = key_from_seed seed.
Proof.
  cbv beta zeta delta [seeded_key key_from_seed]. apply map_ext. intros.
  rewrite quick_mix_is_mix, Z.land_ones by discriminate. reflexivity.
Qed.

Definition input_byte i := Z.land (quick_mix i) (Z.ones 8).

Lemma input_byte_is_mix i : input_byte i = mix i mod 2^8.
Proof. unfold input_byte. rewrite quick_mix_is_mix, Z.land_ones by discriminate. reflexivity. Qed.

Fixpoint bytes_from (i : Z) (n : nat) := match n with O => [] | S n => input_byte i :: bytes_from (i + 1) n end.

(* At least n bytes, of which byte i is mix(i mod 49152) mod 256. *)
Definition input_bytes n := concat (repeat (bytes_from 0 (Z.to_nat (Z.min n 49152))) (Z.to_nat (divide_up n 49152))).

Definition input_size vector := match vector with Hashes n _ _ | Bucket n _ _ => n | _ => 0 end.

(* A value must also meet the conditions of its theorem, which shows that those do not rule it out. *)
Definition agrees key bytes vector :=
  let input := slice bytes 0 (input_size vector) in
  match vector with
  | Hashes _ h64 h128 => (hash64 key input =? h64) && (hash128 key input =? h128)
  | Bucket _ count index => bucket key input count =? index
  | RowBucket count h index row => has_row_hash row && (row_hash key row =? h) && (row_bucket key row count =? index)
  | RowPartition count h index row => has_row_hash row && (row_hash key row =? h) && (partition key row count =? index)
  | OfValue f [v] => has_fingerprint v && (fingerprint key v =? f)
  | InOrder f [Table labels rows] => has_table_fingerprint labels rows && (fingerprint_in_order key labels rows =? f)
  | InAnyOrder f [Table labels rows] =>
      has_table_fingerprint labels rows && (fingerprint_in_any_order key labels rows =? f)
  | _ => false
  end%bool.

(* Vectors come with their lines' numbers, and in runs under one key, so that few keys are expanded. *)
Definition wrong_lines (runs : list (list Z * list (Z * vector))) : list Z :=
  let bytes := input_bytes (fold_right Z.max 0 (map (fun line => input_size (snd line)) (flat_map snd runs))) in
  flat_map (fun '(key, lines) => map fst (filter (fun line => negb (agrees key bytes (snd line))) lines)) runs.
