(* Lemma 4: chunks. *)

From Coq Require Import QArith.
From Widehash Require Export KeyUse Lemma3.
Open Scope Z_scope.

(* Modulo 2^128 / parts, each difference stands for `parts` differences modulo 2^128. *)
Lemma chunk_difference parts modulus chunk chunk' j c bound :
  differ_at chunk chunk' j -> size chunk mod 128 = 0 -> size chunk <= 16384 -> 0 < parts -> modulus * parts = 2^128 ->
  (4 / 2^64 + fraction (parts * 2^64) ((2^64) ^ 2) <= bound)%Q ->
  (chance 244 (fun k => congruentb modulus (chunk_sum k chunk - chunk_sum k chunk') c) <= bound)%Q.
Proof.
  intros differ ? ? ? whole ?. pose proof differ as [_ _ sizes ? _]. set (i := j / 1024).
  assert (0 <= i < divide_up (size chunk) 1024 /\ i < 16) as [] by (unfold i, divide_up; division).
  apply (chance_unless (fun k => blocks_of k chunk i =? blocks_of k chunk' i) (pair_places 209 i)
    (parts * 2^64) _ _ (4 / 2^64)%Q);
    [..| places| lia| assumption].
  { apply (lemma3 _ _ (j mod 1024)); [now apply (part_differs 1024)|..]; unfold block_at; rewrite slice_size by lia;
      division. }
  intros k unequal%Z.eqb_neq. set (m := divide_up (size chunk) 1024) in *.
  transitivity (redraw (pair_places 209 i) (fun k' => count parts (fun part =>
    congruentb (2^128) (nh_sum 209 m (blocks_of k chunk) k' - nh_sum 209 m (blocks_of k chunk') k')
      (c + part * modulus))) k).
  - apply redraw_le; [places|]. intros k' same.
    destruct (congruentb modulus _ c) eqn:hit; [|apply count_nonneg]. apply congruentb_true in hit as [t multiple].
    apply (count_some (t mod parts)); [now apply Z.mod_pos_bound|]. apply congruentb_true.
    rewrite !chunk_sum_is_nh, <- sizes, !(blocks_read k k') in multiple by agreeing. fold m in multiple.
    rewrite <- (drop_mod _ (nh_sum _ _ (blocks_of k chunk) _)), <- (drop_mod _ (nh_sum _ _ (blocks_of k chunk') _)).
    exists (t / parts). rewrite (Z.mod_eq t), <- whole in * by lia. lia.
  - rewrite redraw_sum. apply (sum_at_most (2^64)); [|lia ..]. intros part _.
    apply lemma1_nh64; [lia| assumption| apply block_sums_pair| apply block_sums_pair| assumption].
Qed.

Theorem lemma4_difference chunk chunk' j c :
  differ_at chunk chunk' j -> size chunk mod 128 = 0 -> size chunk <= 16384 ->
  (chance 244 (fun k => congruentb (2^128) (chunk_sum k chunk - chunk_sum k chunk') c) <= 5 / 2^64)%Q.
Proof. intros. apply (chunk_difference 1 _ _ _ j); auto; constants || easy. Qed.

Theorem lemma4_masked chunk chunk' j : differ_at chunk chunk' j -> size chunk mod 128 = 0 -> size chunk <= 16384 ->
  (chance 244 (fun k => chunk_sum k chunk mod 2^126 =? chunk_sum k chunk' mod 2^126) <= 8 / 2^64)%Q.
Proof.
  intros. eapply chance_le; [|apply (chunk_difference 4 (2^126) chunk chunk' j 0); auto; constants || easy].
  intros k same%Z.eqb_eq%mod_equal. apply congruentb_true, (congruent_rearranged _ _ _ _ _ same). ring.
Qed.
