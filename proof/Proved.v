(* The claims of Statements.v, gathered for CI's check of their assumptions. *)

From Widehash Require Import Chance Collision Lemma9 Lemma13 MapBound Prime.
From Widehash Require Import LemmaA CellBound RowBound ValueBound TableBound Parts.

Theorem every_claim_holds : every_claim.
Proof.
  exact (conj (fun words => chance_const words true)
        (conj subkey_bound_holds
        (conj hash64_bound_holds
        (conj hash128_bound_holds
        (conj guarantee_holds
        (conj bucket_in_range_holds
        (conj bucket_of_bound_holds
        (conj bucket_bound_holds
        (conj encoding_is_injective_holds
        (conj equal_values_meet_holds
        (conj number_class
        (conj cell_bound_holds
        (conj row_bound_holds
        (conj row_bucket_bound_holds
        (conj fingerprint_bound_holds
        (conj fingerprint_row_bound_holds
        (conj table_in_order_bound_holds
        (conj table_in_any_order_bound_holds
        (conj equal_tables_meet_holds
        (conj parts_merge_holds
        (conj close_pair_bound_holds
        (conj close_word_bound_holds
        (conj lemma13 mersenne_prime))))))))))))))))))))))).
Qed.
