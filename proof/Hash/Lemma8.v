(* Lemma 8: the close. It is proved for any difference c, which makes it lemma C too. *)

From Widehash Require Export Lemma6.

Definition closed a b c0 c1 c2 o := Pair (2^64) a b c0 o c1 ((c2 + o) mod 2^64).

Lemma close_is_Pair k t n : is_word k.[144] -> is_word k.[145] ->
  close k t n = closed (low t) (high t) k.[144] k.[145] k.[146] k.[147 + n mod 32].
Proof.
  intros. unfold close, closed, Pair, close_key, offset_key, nh64, nh. change (144 + 0) with 144.
  change (144 + 1) with 145.
  change (144 + 2) with 146. rewrite !low_pair, !high_pair by (assumption || apply Z.mod_pos_bound; lia).
  rewrite Z.add_0_r, Z.mod_mod, Zplus_mod_idemp_l, (Zplus_mod_idemp_r _ (high t)) by lia.
  rewrite (Z.add_comm k.[146]), Z.add_assoc. reflexivity.
Qed.

Lemma closed_offset a b c0 c1 c2 o d : closed a b c0 c1 c2 ((d + o) mod 2^64) = closed a ((b + d) mod 2^64) c0 c1 c2 o.
Proof.
  unfold closed, Pair, nh. rewrite !(Zplus_mod_idemp_l (b + d)), !Zplus_mod_idemp_r, !Z.add_assoc, Zplus_mod_idemp_r.
  replace (b + c2 + (d + o)) with (b + d + c2 + o) by ring. reflexivity.
Qed.

Definition closes_differ_by c a b a' b' :=
  sum (2^64) (fun c0 => sum (2^64) (fun c1 => sum (2^64) (fun o => count (2^64) (fun c2 =>
    congruentb (2^64) (closed a b c0 c1 c2 o - closed a' b' c0 c1 c2 o) c)))).

Lemma closes_differ_rarely c a b a' b' :
  is_word a -> is_word b -> is_word a' -> is_word b' -> a <> a' \/ b <> b' ->
  closes_differ_by c a b a' b' <= 4 * (2^64) ^ 3.
Proof.
  intros. etransitivity; [|apply (lemma6 64 a b a' b' c); assumption]. unfold closes_differ_by, Pair_differs_by.
  apply sum_le. intros c0 _. apply sum_le. intros c1 _. apply sum_le. intros o _.
  etransitivity; [|apply Z.eq_le_incl, (sum_rotate o); lia].
  apply count_le. unfold closed. trivial.
Qed.

Lemma closes_at_most_always c a b a' b' : closes_differ_by c a b a' b' <= (2^64) ^ 4.
Proof.
  unfold closes_differ_by. apply (sum_at_most ((2^64) ^ 3)); [intros| lia ..].
  apply (sum_at_most ((2^64) ^ 2)); [intros| lia ..].
  apply (sum_at_most (2^64)); [intros| lia ..]. apply (sum_at_most 1); lia.
Qed.

Definition closes_differ c t t' n n' k := congruentb (2^64) (close k t n - close k t' n') c.

Theorem lemma8_same_offset c t t' n n' k : is_pair t -> is_pair t' -> t <> t' -> n mod 32 = n' mod 32 ->
  ways [144; 145; 147 + n mod 32; 146] (closes_differ c t t' n n') k <= 4 * (2^64) ^ 3.
Proof.
  intros ?%pair_words ?%pair_words ? same. pose proof (Z.mod_pos_bound n 32 eq_refl).
  etransitivity; [|apply (closes_differ_rarely c (low t) (high t) (low t') (high t')); unfold is_word; lia].
  unfold ways, closes_differ, closes_differ_by. cbn [redraw].
  do 3 (apply sum_le; intros ? ?). apply count_le. intros c2 _.
  rewrite !close_is_Pair, <- same by (look_up; assumption). look_up. trivial.
Qed.

Lemma sum_to_front n (f : Z -> Z -> Z -> Z -> Z) :
  sum n (fun a => sum n (fun b => sum n (fun c => sum n (fun d => f a b c d)))) =
  sum n (fun d => sum n (fun a => sum n (fun b => sum n (fun c => f a b c d)))).
Proof.
  symmetry. rewrite sum_swap. apply sum_ext. intros. rewrite sum_swap. apply sum_ext. intros. apply sum_swap.
Qed.

Theorem lemma8_other_offset c t t' n n' k : is_pair t -> is_pair t' -> n mod 32 <> n' mod 32 ->
  ways [144; 145; 147 + n mod 32; 147 + n' mod 32; 146] (closes_differ c t t' n n') k <= 5 * (2^64) ^ 4.
Proof.
  intros ?%pair_words ?%pair_words ?. pose proof (Z.mod_pos_bound n 32 eq_refl).
  pose proof (Z.mod_pos_bound n' 32 eq_refl).
  transitivity (sum (2^64) (fun d => closes_differ_by c (low t) (high t) (low t') ((high t' + d) mod 2^64))).
  - unfold ways, closes_differ, closes_differ_by. cbn [redraw]. etransitivity; [|apply Z.eq_le_incl, sum_to_front].
    do 2 (apply sum_le; intros ? ?). apply sum_le. intros o _.
    etransitivity; [apply Z.eq_le_incl; symmetry; apply (sum_rotate o); lia|].
    apply sum_le. intros d _. apply count_le. intros c2 _.
    rewrite !close_is_Pair by (look_up; assumption). look_up. rewrite closed_offset. trivial.
  - set (meets d := (high t' + d) mod 2^64 =? high t).
    transitivity (sum (2^64) (fun d => 4 * (2^64) ^ 3 + (2^64) ^ 4 * one_if (meets d))).
    + apply sum_le. intros d _. unfold meets. destruct (Z.eqb_spec ((high t' + d) mod 2^64) (high t)).
      * etransitivity; [apply closes_at_most_always| lia].
      * etransitivity; [apply (closes_differ_rarely c); unfold is_word; division| lia].
    + rewrite sum_add, sum_const, sum_scale by lia. enough (count (2^64) meets <= 1) by lia.
      apply count_unique. unfold meets. intros. division.
Qed.
