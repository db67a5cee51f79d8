(* Lemma 7: the finaliser. *)

From Widehash Require Import Format1 Statements Modular.

Definition xorshift h := h ⊕ (h >> 32).
Definition times m h := (h * m) mod 2^64.
Definition rounds m h := xorshift (times m (xorshift (times m (xorshift h)))).

Lemma xorshift_word h : is_word h -> is_word (xorshift h).
Proof. unfold is_word, xorshift. intros. rewrite Z.shiftr_div_pow2 by lia. apply (xor_range 64); division. Qed.

Lemma times_word m h : is_word (times m h).
Proof. now apply Z.mod_pos_bound. Qed.

Lemma xorshift_twice h : is_word h -> xorshift (xorshift h) = h.
Proof.
  intros. unfold xorshift. rewrite Z.shiftr_lxor, Z.shiftr_shiftr, (Z.shiftr_div_pow2 h (32 + 32)), Z.div_small by easy.
  rewrite Z.lxor_0_r. apply xor_twice.
Qed.

Lemma rounds_inverse m m' h : (m * m') mod 2^64 = 1 -> is_word h -> rounds m' (rounds m h) = h.
Proof.
  intros inverse ?. assert (undo : forall x, is_word x -> times m' (times m x) = x).
  { intros. unfold times. rewrite Zmult_mod_idemp_l, <- Z.mul_assoc, <- Zmult_mod_idemp_r, inverse, Z.mul_1_r.
    now apply Z.mod_small. }
  unfold rounds. repeat (rewrite xorshift_twice, ?undo by auto using xorshift_word, times_word). reflexivity.
Qed.

Definition unfinalise := rounds 0xcfee444d8b59a89b.

Lemma finalise_rounds h : finalise h = rounds 0xd6e8feb86659fd93 h.
Proof. cbv beta zeta delta [finalise rounds times xorshift]. reflexivity. Qed.

Theorem lemma7 h : is_word h -> unfinalise (finalise h) = h /\ finalise (unfinalise h) = h.
Proof. intros. unfold unfinalise. rewrite !finalise_rounds. split; apply rounds_inverse; trivial. Qed.

Lemma finalise_word h : is_word (finalise h).
Proof. rewrite finalise_rounds. unfold rounds. apply xorshift_word, times_word. Qed.

Lemma finalise_injective h h' : is_word h -> is_word h' -> finalise h = finalise h' -> h = h'.
Proof. intros [undo _]%lemma7 [undo' _]%lemma7. congruence. Qed.
