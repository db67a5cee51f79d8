(* Lemma 13 of docs/proof/map.md: the map hasher's last step. *)

From Widehash Require Import MapClose Statements Modular.

Theorem lemma13 : last_step_is_a_bijection.
Proof.
  intros h h' word word'. unfold is_word, scramble in *.
  assert (injective : (h * (2 * h + 1)) mod 2^64 = (h' * (2 * h' + 1)) mod 2^64 -> h = h').
  { intros same%mod_equal. apply (congruent_close (2^64)); [|lia].
    apply (cancel_odd 64 (2 * (h + h') + 1)); [lia| now eexists|]. apply (congruent_rearranged _ _ _ _ _ same). ring. }
  revert injective.
  generalize (Z.mod_pos_bound (h * (2 * h + 1)) (2^64) eq_refl) (Z.mod_pos_bound (h' * (2 * h' + 1)) (2^64) eq_refl).
  generalize ((h * (2 * h + 1)) mod 2^64) ((h' * (2 * h' + 1)) mod 2^64). intros product product'. cbv zeta.
  rewrite !Z.shiftr_div_pow2 by lia. division.
Qed.
