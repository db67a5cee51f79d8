(* Lemma 5: the polynomial. *)

From Coq Require Import Znumtheory.
From Widehash Require Import Format1 Chance Polynomials Prime.

(* The polynomial of a sequence v of m numbers. *)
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

Theorem lemma5 m v v' i c k : 0 <= i < m -> 0 <= v i < 2^126 -> 0 <= v' i < 2^126 -> v i <> v' i ->
  ways [242; 241] (fun k => congruentb (2^128)
    (horner (2^127 - 1) m v (point k) - horner (2^127 - 1) m v' (point k)) c) k
  <= 4 * m.
Proof.
  intros. etransitivity.
  { exact (ways_of_point 241 242
      (fun x => congruentb (2^128) (horner (2^127 - 1) m v x - horner (2^127 - 1) m v' x) c) k ltac:(lia)). }
  apply Z.mul_le_mono_nonneg_l; [easy|].
  etransitivity; [|apply (field_difference (2^127 - 1) (2^126) m v v' i ((c + 2^127) mod 2^128 - 2^127) mersenne_prime);
    lia].
  apply count_le. intros x _ [t]%congruentb_true. apply congruentb_true. exists 0.
  generalize (horner_range (2^127 - 1) m v x) (horner_range (2^127 - 1) m v' x). division.
Qed.
