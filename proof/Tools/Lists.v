(* Lists that are the same in order, or in any order, and sorting. *)

From Widehash Require Export Encoding Sums.

Lemma Forall2_mapped {A B} (same : B -> B -> Prop) (f : A -> B) a : forall b,
  Forall2 same (map f a) (map f b) <-> Forall2 (fun x y => same (f x) (f y)) a b.
Proof.
  induction a as [|x a IH]; intros [|y b]; split; inversion 1; constructor; trivial; now apply IH.
Qed.

Lemma Forall2_weaken {A} (same same' : A -> A -> Prop) a b :
  Forall2 same a b -> (forall x y, In x a -> In y b -> same x y -> same' x y) -> Forall2 same' a b.
Proof. induction 1; cbn [In]; constructor; auto. Qed.

Lemma maps_equal {A B} (f : A -> B) a b : map f a = map f b <-> Forall2 (fun x y => f x = f y) a b.
Proof.
  split; [revert b; induction a; intros [|] [=]; auto| induction 1; cbn [map]; congruence].
Qed.

Lemma maps_reordered {A B} (f : A -> B) a b :
  Permutation (map f a) (map f b) <-> in_any_order (fun x y => f x = f y) a b.
Proof.
  split.
  - intros (b' & same%maps_equal & ?)%Permutation_map_inv. now exists b'.
  - intros [b' ? ->%maps_equal]. now apply Permutation_map.
Qed.

Lemma forallb_Forall {A} (test : A -> bool) l : forallb test l = true <-> Forall (fun x => test x = true) l.
Proof. now rewrite forallb_forall, Forall_forall. Qed.

Lemma app_same_size {A} (a :
  list A) : forall b rest rest', size a = size b -> a ++ rest = b ++ rest' -> a = b /\ rest = rest'.
Proof.
  unfold size. induction a as [|x a IH]; intros [|y b] rest rest'; cbn [length app]; try easy.
  intros ? [= -> [-> ->]%IH]; [auto| lia].
Qed.

(** * Sorting *)

Lemma sorted_reorders strings : Permutation (sorted strings) strings.
Proof.
  induction strings as [|a strings IH]; [reflexivity|]. rewrite <- IH at 2. cbn [sorted fold_right].
  fold (sorted strings).
  clear IH. induction (sorted strings) as [|b later IH]; cbn [insert]; [reflexivity|].
  destruct (not_after a b); [reflexivity|]. rewrite IH. apply perm_swap.
Qed.

Lemma not_after_total a : forall b, not_after a b = not_after b a -> a = b.
Proof.
  induction a as [|x a IH]; intros [|y b]; cbn [not_after]; try easy. rewrite (Z.eqb_sym y).
  destruct (Z.eqb_spec x y) as [->|]; [now intros ->%IH| lia].
Qed.

Lemma not_after_chain a : forall b c, not_after a b = true -> not_after b c = true -> not_after a c = true.
Proof.
  induction a as [|x a IH]; intros [|y b] [|z c]; cbn [not_after]; try easy.
  destruct (Z.eqb_spec x y), (Z.eqb_spec y z), (Z.eqb_spec x z); try lia. apply IH.
Qed.

Lemma insert_commutes a b strings : insert a (insert b strings) = insert b (insert a strings).
Proof.
  assert (ordered : forall a b, not_after a b = true -> not_after b a = false ->
    insert a (insert b strings) = insert b (insert a strings)).
  { clear. intros a b ab ba. induction strings as [|c later IH]; cbn [insert]; [now rewrite ab, ba|].
    destruct (not_after b c) eqn:bc.
    - rewrite (not_after_chain a b c) by assumption. cbn [insert]. now rewrite ab, ba, bc.
    - cbn [insert]. destruct (not_after a c); cbn [insert]; now rewrite ?ba, bc, ?IH. }
  pose proof (not_after_total a b) as same.
  destruct (not_after a b) eqn:?, (not_after b a) eqn:?; [now rewrite same| auto| symmetry; auto| now rewrite same].
Qed.

Lemma sorted_forgets_order a b : Permutation a b -> sorted a = sorted b.
Proof. unfold sorted. induction 1; cbn [fold_right]; auto using insert_commutes; congruence. Qed.

Lemma sorted_map {A} (f : A -> list Z) a : exists a', sorted (map f a) = map f a' /\ Permutation a a'.
Proof. apply Permutation_map_inv, sorted_reorders. Qed.
