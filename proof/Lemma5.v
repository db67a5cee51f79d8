(* Lemma 5: the polynomial. *)

From Coq Require Import Znumtheory.
From Widehash Require Import Format1 Modular Chance Prime.

(** * A polynomial over a prime field has no more roots than its degree *)

(* The constant term comes first. *)
Fixpoint evaluate (coefficients : list Z) x :=
  match coefficients with [] => 0 | c :: rest => c + x * evaluate rest x end.

(* What is left when c :: coefficients, for any c, is divided by (x - a). *)
Fixpoint quotient coefficients a :=
  match coefficients with [] => [] | _ :: rest => evaluate coefficients a :: quotient rest a end.

Lemma quotient_spec l a x : x * evaluate l x - a * evaluate l a = (x - a) * evaluate (quotient l a) x.
Proof.
  induction l as [|c l IH]; cbn [evaluate quotient]; [ring|].
  rewrite (Z.mul_add_distr_l (x - a)), (Z.mul_shuffle3 (x - a)), <- IH. ring.
Qed.

Lemma quotient_length l a : length (quotient l a) = length l.
Proof. induction l; cbn; auto. Qed.

Lemma quotient_zero p l a : Forall (Z.divide p) (quotient l a) -> (p | evaluate l a) /\ Forall (Z.divide p) l.
Proof.
  induction l as [|c l IH]; cbn [quotient]; intros zero; [split; [apply Z.divide_0_r| easy]|].
  apply Forall_cons_iff in zero as [value [[t] ?]%IH]. split; [easy|]. constructor; [|easy].
  destruct value as [s]. cbn [evaluate] in *. exists (s - a * t). lia.
Qed.

Lemma many_roots p n : prime p -> n <= p ->
  forall l, size l <= count n (fun x => congruentb p (evaluate l x) 0) -> Forall (Z.divide p) l.
Proof.
  intros is_prime. unfold size. induction n as [n|n ? IH] using upward_induction; intros ? [|c l]; try easy.
  { rewrite sum_none by easy. cbn [length]. lia. }
  rewrite sum_next by easy. destruct (congruentb p (evaluate (c :: l) n) 0) eqn:root; intros many; [|apply IH; lia].
  apply congruentb_true in root as [t root]. apply (quotient_zero p _ n). constructor; [exists t; lia|].
  apply IH; [lia|]. fold quotient. rewrite quotient_length.
  transitivity (count n (fun x => congruentb p (evaluate (c :: l) x) 0)); [cbn [length] in many; lia|].
  apply count_le. intros x ? [s other]%congruentb_true. apply congruentb_true.
  destruct (prime_mult p is_prime (x - n) (evaluate (quotient l n) x)) as [[u]|[u]].
  - exists (s - t). rewrite <- quotient_spec. cbn [evaluate] in *. lia.
  - assert (u = 0) by nia. lia.
  - exists u. lia.
Qed.

(** * The polynomial of a sequence v of m numbers *)

Definition horner p m (v : Z -> Z) x := for_each m (fun so_far i => ((so_far + v i) * x) mod p) 0.
Definition differences m (v v' : Z -> Z) := for_each m (fun l i => v i - v' i :: l) [].

Lemma horner_range p m v x : 0 < p -> 0 <= horner p m v x < p.
Proof.
  unfold horner. destruct m using upward_induction; [rewrite for_each_none| rewrite for_each_next];
    auto using Z.mod_pos_bound; lia.
Qed.

Lemma differences_spec m v v' :
  size (differences m v v') = Z.max 0 m /\ (forall i, 0 <= i < m -> In (v i - v' i) (differences m v v')) /\
  forall p x, congruent p (horner p m v x - horner p m v' x) (x * evaluate (differences m v v') x).
Proof.
  unfold size, horner, differences. induction m as [m|m ? (? & earlier & value)] using upward_induction.
  - rewrite for_each_none by easy. split; [cbn [length]; lia|]. split; [lia|]. intros. rewrite !for_each_none by easy.
    exists 0. cbn [evaluate]. ring.
  - rewrite for_each_next by easy. split; [cbn [length]; lia|]. split.
    + intros i ?. destruct (Z.eq_dec m i) as [->|]; [now left| right; apply earlier; lia].
    + intros. rewrite !for_each_next by easy. cbn [evaluate]. rewrite !drop_mod, <- value. exists 0. ring.
Qed.

Lemma field_difference p n m v v' i c :
  prime p -> n <= p -> 0 <= i < m -> 0 <= v i < p -> 0 <= v' i < p -> v i <> v' i ->
  count n (fun x => congruentb p (horner p m v x - horner p m v' x) c) <= m.
Proof.
  intros is_prime ? inside ? ? ?. destruct (differences_spec m v v') as (degree & coefficient & value).
  apply Z.nlt_ge. intros many. assert (zero : Forall (Z.divide p) (- c :: differences m v v')).
  { apply (many_roots p n); auto. apply Zlt_le_succ in many. etransitivity; [|etransitivity; [exact many|]].
    - unfold size in *. cbn [length]. lia.
    - apply count_le. intros x _ hit%congruentb_true. apply congruentb_true. cbn [evaluate].
      rewrite <- value, hit. exists 0. ring. }
  rewrite Forall_forall in zero. destruct (zero (v i - v' i)) as [t]; [right; auto|]. assert (t = 0) by nia. lia.
Qed.

Lemma ways_of_point (test : Z -> bool) k : ways [242; 241] (fun k => test (point k)) k <= 4 * count (2^126) test.
Proof.
  transitivity (sum (2^64) (fun v => count (2^64) (fun u => test ((u + v * 2^64) mod 2^126)))).
  { apply sum_le. intros v _. apply count_le. intros u _. unfold point. now look_up. }
  rewrite (sum_product _ _ (fun x => one_if (test (x mod 2^126)))) by easy.
  apply (count_through (fun x => x mod 2^126)); [intros; division|]. intros value.
  apply (pigeonhole (fun x => x / 2^126)); intros; division.
Qed.

(* `point` has 126 bits of its two words, so each of its values is drawn in 4 of 2^128 ways. *)
Theorem lemma5 m v v' i c k : 0 <= i < m -> 0 <= v i < 2^126 -> 0 <= v' i < 2^126 -> v i <> v' i ->
  ways [242; 241] (fun k => congruentb (2^128)
    (horner (2^127 - 1) m v (point k) - horner (2^127 - 1) m v' (point k)) c) k
  <= 4 * m.
Proof.
  intros. etransitivity.
  { exact (ways_of_point (fun x => congruentb (2^128) (horner (2^127 - 1) m v x - horner (2^127 - 1) m v' x) c) k). }
  apply Z.mul_le_mono_nonneg_l; [easy|].
  etransitivity; [|apply (field_difference (2^127 - 1) (2^126) m v v' i ((c + 2^127) mod 2^128 - 2^127) mersenne_prime);
    lia].
  apply count_le. intros x _ [t]%congruentb_true. apply congruentb_true. exists 0.
  generalize (horner_range (2^127 - 1) m v x) (horner_range (2^127 - 1) m v' x). division.
Qed.
