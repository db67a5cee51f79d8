(* The hashes of docs/spec/cells.md and docs/spec/rows.md. A row is a list of values. *)

From Widehash Require Export Format1 Encoding.

(** * Cells *)

Definition has_hash v := (fits v && (size (encode v) <? 2^64))%bool.

Definition cell_hash key v :=
  let k := low_subkey key in
  match v, class_and_word v with
  | Null, _ => 0x9e3779b97f4a7c15
  | String bytes, _ => hash64 key bytes
  | _, Some (c, x) => finalise ((x + k.[c]) mod 2^64)
  | _, None => let bytes := encode v in finalise ((close k (total k bytes) (size bytes) + k.[26]) mod 2^64)
  end.

(** * Rows *)

Definition has_row_hash row := ((1 <=? size row) && (8 * size row <? 2^64) && forallb has_hash row)%bool.

Definition cell_bytes key row := flat_map (fun cell => le (cell_hash key cell) 8) row.

Definition row_hash key row :=
  match row with
  | [cell] => cell_hash key cell
  | _ => high (hash128 key (cell_bytes key row))
  end.

Definition row_bucket key row count := bucket_of key (row_hash key row) count.

Definition partition key row count := (row_hash key row mod 2^56) * count / 2^56.
