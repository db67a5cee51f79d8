(* Fingerprints, under the headings and names of docs/spec/fingerprints.md. *)

From Widehash Require Export Format1 Encoding.

(** * A value, and a row *)

Definition has_fingerprint v := (fits v && (size (encode v) <? 2^64 - 1))%bool.

Definition padded bytes := if size bytes mod 2 =? 0 then bytes else bytes ++ [0].

Definition fingerprint key v := hash128 key (padded (encode v)).

Definition fingerprint_row key row := fingerprint key (ListOf row).

(** * A table *)

Definition elements labels rows := Table labels [] :: map ListOf rows.

Definition has_table_fingerprint labels rows := forallb has_fingerprint (elements labels rows).

Definition point_r key := pair (offset_key (low_subkey key) 1) (offset_key (low_subkey key) 3) mod 2^126.
Definition point_s key := pair (offset_key (low_subkey key) 5) (offset_key (low_subkey key) 7) mod 2^126.

Definition term key element := let f := fingerprint key element in (low f + point_s key * high f) mod (2^127 - 1).

Definition fingerprint_in_order key labels rows :=
  fold_left (fun x element => (x * point_r key + term key element) mod (2^127 - 1)) (elements labels rows) 1.

Definition product := fold_right Z.mul 1.

Definition fingerprint_in_any_order key labels rows :=
  product (map (fun element => point_r key - term key element) (elements labels rows)) mod (2^127 - 1).

(** ** Parts *)

Definition fold_in_order key rows :=
  fold_left (fun fold row => (fold * point_r key + term key (ListOf row)) mod (2^127 - 1)) rows 0.

Definition fold_in_any_order key rows :=
  fold_left (fun fold row => (fold * (point_r key - term key (ListOf row))) mod (2^127 - 1)) rows 1.
