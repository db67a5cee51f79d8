(* Lemma B: a close meets a constant. *)

From Coq Require Import QArith.
From Widehash Require Import KeyUse Lemma7 Lemma8 Collision.
Open Scope Z_scope.

Notation cofactors x c := (count (2^64) (fun y => congruentb (2^64) (x * y) c)) (only parsing).

(* Over the words x with at least 64 - w factors of 2. The case x = 0 gives 2^64, and each number of twos 2^63. *)
Lemma products_by_twos c w : 0 <= w -> w <= 64 -> sum (2^w) (fun x => cofactors (2^(64 - w) * x) c) <= 2^64 + w * 2^63.
Proof.
  revert w. refine (natlike_ind _ _ _).
  { intros _. apply (sum_at_most (2^64)); [intros| lia ..]. apply (sum_at_most 1); lia. }
  intros w ? IH ?. specialize (IH ltac:(lia)). replace (64 - Z.succ w) with (63 - w) by lia.
  rewrite Z.pow_succ_r, (Z.mul_comm 2), <- sum_product by lia.
  transitivity (sum (2^w) (fun x => cofactors (2^(64 - w) * x) c + 2^(63 - w))).
  2: { rewrite sum_add, sum_const, <- power_split by lia. cbv beta in *. lia. }
  apply sum_le. intros x _. rewrite (sum_next 1), (sum_only 0 1) by lia. apply Z.add_le_mono.
  - replace (2^(63 - w) * (0 + x * 2)) with (2^(64 - w) * x); [apply Z.le_refl|].
    replace (64 - w) with (Z.succ (63 - w)) by lia. rewrite Z.pow_succ_r by lia. ring.
  - apply (linear_solutions 64); [lia| exists x; ring].
Qed.

Lemma shifted_products a b c :
  sum (2^64) (fun x => count (2^64) (fun y => congruentb (2^64) (nh (2^64) a b x y) c)) <= 33 * 2^64.
Proof.
  transitivity (sum (2^64) (fun x => cofactors (2^(64 - 64) * x) c)); [|apply (products_by_twos c 64); lia].
  etransitivity; [|apply Z.eq_le_incl, (sum_rotate a); lia]. apply sum_le. intros x _.
  etransitivity; [|apply Z.eq_le_incl, (sum_rotate b); lia]. apply count_le. intros y _.
  unfold nh. change (2^(64 - 64)) with 1. rewrite Z.mul_1_l, (Z.add_comm a), (Z.add_comm b). trivial.
Qed.

Theorem lemmaB t n c k : ways [145; 146] (fun k => congruentb (2^64) (close k t n) c) k <= 33 * 2^64.
Proof.
  pose proof (Z.mod_pos_bound n 32 eq_refl). set (p := pair (low t) ((high t + k.[147 + n mod 32]) mod 2^64)).
  etransitivity; [|apply (shifted_products (low p) (high p) (c - high (nh64 p (pair k.[144 + 0] 0))))].
  unfold ways. cbn [redraw]. apply sum_le. intros x ?. apply count_le. intros y _. rewrite !congruentb_true.
  unfold close, close_key, offset_key. change (144 + 1) with 145. change (144 + 2) with 146. look_up. fold p.
  generalize (high (nh64 p (pair k.[144 + 0] 0))). intros first. unfold nh64, nh.
  rewrite (low_pair x), (high_pair x), drop_mod by assumption.
  generalize ((low p + x) mod 2^64 * ((high p + y) mod 2^64)).
  intros second <-. unfold low. rewrite drop_mod. exists 0. ring.
Qed.

(* The close of an input, and a word that reads neither of those two keys. *)
Corollary close_meets x (word : list Z -> Z) : (forall k k', same_outside [145; 146] k k' -> word k' = word k) ->
  (chance 244 (fun k => congruentb (2^64) (close k (total k x) (size x)) (word k)) <= 33 / 2^64)%Q.
Proof.
  intros reads. apply (chance_over [145; 146] (33 * 2^64)); [intros k| places| lia| constants].
  eapply ways_le; [places| |apply (lemmaB (total k x) (size x) (word k))].
  intros k' same. rewrite (total_reads k k'), (reads k k') by (assumption || agreeing). trivial.
Qed.

Corollary hash_meets x h : (chance 244 (fun k => hash k x =? h) <= 33 / 2^64)%Q.
Proof.
  eapply chance_le; [|apply (close_meets x (fun _ => unfinalise h)); reflexivity].
  intros k <-%Z.eqb_eq. apply congruentb_true. unfold hash.
  rewrite (proj1 (lemma7 _ (close_is_word _ _ _))). reflexivity.
Qed.
