(* The theorem. *)

From Coq Require Import QArith Lqa.
From Widehash Require Import KeyUse Lemma7 Lemma8 Totals.
Open Scope Z_scope.

Lemma hash_word k x : is_word (hash k x).
Proof. unfold hash. apply finalise_word. Qed.

Lemma close_is_word k t n : is_word (close k t n).
Proof. unfold is_word, close. apply Z.mod_pos_bound. lia. Qed.

Lemma closes_collide k k' x y : agree k k' 0 144 -> agree k k' 179 244 ->
  (hash k' x =? hash k' y) = true -> closes_differ 0 (total k x) (total k y) (size x) (size y) k' = true.
Proof.
  intros ? ? equal%Z.eqb_eq. unfold hash in equal. rewrite !(total_reads k k') in equal by assumption.
  apply finalise_injective in equal; [|apply close_is_word ..]. apply congruentb_true. rewrite equal, Z.sub_diag.
  reflexivity.
Qed.

Theorem subkey_bound_holds : subkey_bound.
Proof.
  intros x y input input' ?. pose proof (fun k => total_pair k x (proj2 input)) as pair_x.
  pose proof (fun k => total_pair k y (proj2 input')) as pair_y.
  destruct (Z.eq_dec (size x mod 32) (size y mod 32)).
  - eapply (chance_unless _ [144; 145; 147 + size x mod 32; 146] (4 * (2^64) ^ 3));
      [apply (totals_bound x y); assumption| intros k ?%Z.eqb_neq| places| lia| constants].
    eapply ways_le; [places| intros k' same; apply (closes_collide k); agreeing|].
    apply lemma8_same_offset; [apply pair_x| apply pair_y| assumption ..].
  - apply (chance_over [144; 145; 147 + size x mod 32; 147 + size y mod 32; 146] (5 * (2^64) ^ 4));
      [intros k| places| lia| constants].
    eapply ways_le; [places| intros k' same; apply (closes_collide k); agreeing|].
    apply lemma8_other_offset; [apply pair_x| apply pair_y| assumption].
Qed.

Lemma subkeys_of front back : length front = 244%nat -> length back = 244%nat ->
  low_subkey (front ++ back) = front /\ high_subkey (front ++ back) = back.
Proof.
  unfold low_subkey, high_subkey, slice. change (Z.to_nat 244) with 244%nat. change (Z.to_nat 0) with O.
  generalize 244%nat. intros n <- same.
  rewrite skipn_O, skipn_app, skipn_all, firstn_app, firstn_all, Nat.sub_diag, <- same.
  split; [apply app_nil_r| apply firstn_all].
Qed.

Lemma chance_of_low_subkey event : (chance 488 (fun key => event (low_subkey key)) == chance 244 event)%Q.
Proof.
  change 488%nat with (244 + 244)%nat. rewrite (chance_independent 244 244 _ event (fun _ => true)).
  - rewrite chance_const. apply Qmult_1_r.
  - intros front back one other. destruct (subkeys_of _ _ one other) as [-> _]. symmetry. apply Bool.andb_true_r.
Qed.

Theorem hash64_bound_holds : hash64_bound.
Proof.
  intros x y ? ? ?. unfold hash64. rewrite (chance_of_low_subkey (fun k => hash k x =? hash k y)).
  apply subkey_bound_holds; assumption.
Qed.

Theorem hash128_bound_holds : hash128_bound.
Proof.
  intros x y input input' unequal. change 488%nat with (244 + 244)%nat.
  rewrite (chance_independent 244 244 _ (fun k => hash k x =? hash k y) (fun k => hash k x =? hash k y)).
  - generalize (subkey_bound_holds x y input input' unequal) (chance_nonneg 244 (fun k => hash k x =? hash k y)).
    generalize (chance 244 (fun k => hash k x =? hash k y)) (12 / 2^64 + 1 / 2^76)%Q. intros p bound ? ?.
    change (p * p <= bound * bound)%Q. nra.
  - intros front back one other. unfold hash128, pair. destruct (subkeys_of _ _ one other) as [-> ->].
    generalize (hash_word front x) (hash_word front y). unfold is_word. lia.
Qed.

Theorem guarantee_holds : guarantee.
Proof.
  intros x y ? ? ?. split; eapply Qle_lt_trans;
    [apply hash64_bound_holds; assumption| vm_compute; reflexivity| apply hash128_bound_holds; assumption| vm_compute;
      reflexivity].
Qed.
