(* The parts of a table merge. *)

From Widehash Require Import Modular Statements Fingerprints.

Lemma horner_from {A} p r (t : A -> Z) rows : forall start,
  let step fold row := (fold * r + t row) mod p in
  fold_left step rows (start mod p) = (start * r ^ size rows + fold_left step rows 0) mod p.
Proof.
  intros start step. unfold size. induction rows as [|row rows IH] using rev_ind.
  - cbn [fold_left length]. f_equal. change (r ^ Z.of_nat 0) with 1. ring.
  - rewrite !fold_left_app, app_length, Nat2Z.inj_add, Z.pow_add_r, IH by lia. cbn [fold_left length].
    unfold step at 1 3.
    apply mod_equal. rewrite !drop_mod. exists 0. change (Z.of_nat 1) with 1. ring.
Qed.

Lemma product_from {A} p (factor : A -> Z) rows : forall start,
  fold_left (fun fold row => (fold * factor row) mod p) rows (start mod p) = (start * product (map factor rows)) mod p.
Proof.
  unfold product.
  induction rows as [|row rows IH]; intros start; cbn [fold_left map fold_right]; [now rewrite Z.mul_1_r|].
  rewrite IH. apply mod_equal. rewrite drop_mod. exists 0. ring.
Qed.

Lemma product_app a b : product (a ++ b) = product a * product b.
Proof. unfold product. induction a as [|x a IH]; cbn [app fold_right]; rewrite ?IH; ring. Qed.

Lemma fold_over_map {A B C} (step : A -> C -> A) (f : B -> C) l : forall start,
  fold_left step (map f l) start = fold_left (fun so_far x => step so_far (f x)) l start.
Proof. induction l; intros; cbn [map fold_left]; auto. Qed.

Theorem parts_merge_holds : parts_merge.
Proof.
  intros key labels a b. cbv zeta.
  unfold fold_in_order, fold_in_any_order, fingerprint_in_order, fingerprint_in_any_order, elements.
  assert (one : 1 mod (2^127 - 1) = 1) by reflexivity. revert one. generalize (2^127 - 1) (point_r key) (term key).
  intros p r t one. pose proof (horner_from p r (fun row => t (ListOf row))) as in_order. cbv beta zeta in in_order.
  pose proof (fun rows => product_from p (fun row => r - t (ListOf row)) rows 1) as any_order. cbv beta in any_order.
  rewrite one in any_order. rewrite !any_order, !Z.mul_1_l. repeat apply conj.
  - rewrite fold_left_app, <- in_order. f_equal. rewrite <- (Zmod_0_l p) at 1. rewrite in_order. reflexivity.
  - rewrite map_app, product_app. apply Zmult_mod.
  - cbn [fold_left]. rewrite fold_over_map, Z.mul_1_l. apply in_order.
  - cbn [map]. rewrite map_map, Zmult_mod_idemp_r. reflexivity.
Qed.
