(* The rules of chance. Above all: a bound that holds over some words of the key, whatever the others are,
   holds over the whole key. *)

From Coq Require Import QArith Lqa.
From Widehash Require Export Statements Sums.
Open Scope Z_scope.

Lemma keys_le n : forall f g, (forall k, length k = n -> f k <= g k) -> sum_over_keys n f <= sum_over_keys n g.
Proof.
  induction n; intros f g below; cbn [sum_over_keys]; [auto|].
  apply sum_le. intros. apply IHn. intros. apply below. cbn. lia.
Qed.

Lemma keys_ext n f g : (forall k, length k = n -> f k = g k) -> sum_over_keys n f = sum_over_keys n g.
Proof. intros same. apply Z.le_antisymm; apply keys_le; intros; rewrite same; lia. Qed.

Lemma keys_const n c : sum_over_keys n (fun _ => c) = (2^64) ^ Z.of_nat n * c.
Proof. induction n; cbn [sum_over_keys]; [lia|]. rewrite IHn, sum_const, Nat2Z.inj_succ, Z.pow_succ_r by lia. ring. Qed.

Lemma keys_linear n a b :
  forall f, sum_over_keys n (fun k => a * f k + b) = a * sum_over_keys n f + (2^64) ^ Z.of_nat n * b.
Proof.
  induction n; intros; cbn [sum_over_keys]; [lia|].
  erewrite sum_ext by (intros; apply IHn).
  rewrite sum_add, sum_scale, sum_const, Nat2Z.inj_succ, Z.pow_succ_r by lia. ring.
Qed.

Lemma keys_add n : forall f g, sum_over_keys n (fun k => f k + g k) = sum_over_keys n f + sum_over_keys n g.
Proof. induction n; intros; cbn [sum_over_keys]; [easy|]. rewrite <- sum_add. apply sum_ext. intros. apply IHn. Qed.

Lemma keys_scale n a f : sum_over_keys n (fun k => a * f k) = a * sum_over_keys n f.
Proof. rewrite (keys_ext n _ (fun k => a * f k + 0)), keys_linear; intros; ring. Qed.

Lemma keys_sum n m : forall f,
  sum_over_keys n (fun k => sum m (fun v => f k v)) = sum m (fun v => sum_over_keys n (fun k => f k v)).
Proof.
  induction n; intros; cbn [sum_over_keys]; [easy|]. erewrite sum_ext by (intros; apply IHn). apply sum_swap.
Qed.

Lemma keys_append n m : forall f,
  sum_over_keys (n + m) f = sum_over_keys n (fun front => sum_over_keys m (fun back => f (front ++ back))).
Proof. induction n; intros; cbn [sum_over_keys Nat.add]; [easy|]. apply sum_ext. intros. apply IHn. Qed.

(** * Drawing some words afresh *)

Fixpoint replace_word (k : list Z) (i : nat) (v : Z) : list Z :=
  match i with O => v :: tl k | S i => hd 0 k :: replace_word (tl k) i v end.
Definition set k i v := replace_word k (Z.to_nat i) v.

Lemma set_same k i v : (set k i v).[i] = v.
Proof. unfold set, item. revert k. induction (Z.to_nat i); cbn; auto. Qed.

Lemma set_other k i v j : 0 <= i -> 0 <= j -> i <> j -> (set k i v).[j] = k.[j].
Proof.
  intros. unfold set, item. assert (apart : Z.to_nat i <> Z.to_nat j) by lia. revert k apart.
  generalize (Z.to_nat i) (Z.to_nat j). clear.
  induction n as [|i IH]; intros [|j] [|] ?; cbn; rewrite ?IH by lia; try easy; now destruct j.
Qed.

Ltac look_up := repeat first [rewrite set_same | rewrite set_other by lia].

(* The sum of f over the keys that come from k by putting any words at these places. *)
Fixpoint redraw (places : list Z) (f : list Z -> Z) (k : list Z) : Z :=
  match places with
  | [] => f k
  | i :: rest => sum (2^64) (fun v => redraw rest f (set k i v))
  end.

Definition ways places (event : list Z -> bool) := redraw places (fun k => one_if (event k)).

Definition same_outside (places k k' : list Z) := forall j, 0 <= j -> ~ In j places -> k'.[j] = k.[j].

Lemma redraw_le places f g : Forall (Z.le 0) places ->
  forall k, (forall k', same_outside places k k' -> f k' <= g k') -> redraw places f k <= redraw places g k.
Proof.
  induction 1 as [|i rest ? ? IH]; intros k below; cbn [redraw]; [now apply below|].
  apply sum_le. intros. apply IH. intros k' same. apply below. intros j ? outside. cbn [In] in outside.
  rewrite same, set_other; tauto.
Qed.

Lemma ways_le event' places event k bound : Forall (Z.le 0) places ->
  (forall k', same_outside places k k' -> event k' = true -> event' k' = true) ->
  ways places event' k <= bound -> ways places event k <= bound.
Proof. intros ? ? <-. apply redraw_le; auto using one_if_le. Qed.

Lemma ways_all places event : forall k, ways places event k <= (2^64) ^ size places.
Proof.
  unfold ways, size. induction places; intros; cbn [redraw length]; [lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. eapply sum_at_most; eauto; easy.
Qed.

Lemma redraw_sum places n f : forall k,
  redraw places (fun k => sum n (fun i => f i k)) k = sum n (fun i => redraw places (f i) k).
Proof.
  induction places; intros; cbn [redraw]; [easy|]. erewrite sum_ext by (intros; apply IHplaces). apply sum_swap.
Qed.

Lemma redraw_zero places : forall k, redraw places (fun _ => 0) k = 0.
Proof.
  induction places; intros; cbn [redraw]; [easy|]. erewrite sum_ext by (intros; apply IHplaces). apply sum_zero.
Qed.

(* A point has 126 bits of its two words, so each of its values is drawn in 4 of 2^128 ways. *)
Lemma ways_of_point i j (test : Z -> bool) k : 0 <= i < j ->
  ways [j; i] (fun k => test (pair k.[i] k.[j] mod 2^126)) k <= 4 * count (2^126) test.
Proof.
  intros. transitivity (sum (2^64) (fun v => count (2^64) (fun u => test ((u + v * 2^64) mod 2^126)))).
  { apply sum_le. intros v _. apply count_le. intros u _. now look_up. }
  rewrite (sum_product _ _ (fun x => one_if (test (x mod 2^126)))) by easy.
  apply (count_through (fun x => x mod 2^126)); [intros; division|]. intros value.
  apply (pigeonhole (fun x => x / 2^126)); intros; division.
Qed.

Lemma keys_replace n : forall i f, (i < n)%nat ->
  sum_over_keys n (fun k => sum (2^64) (fun v => f (replace_word k i v))) = 2^64 * sum_over_keys n f.
Proof.
  induction n; intros [|i] f ?; try lia; cbn [sum_over_keys replace_word hd tl].
  - now rewrite sum_const, keys_sum.
  - rewrite <- sum_scale. apply sum_ext. intros first _. apply (IHn i (fun k => f (first :: k))). lia.
Qed.

Lemma keys_redraw n places f : Forall (fun i => 0 <= i < Z.of_nat n) places ->
  sum_over_keys n (redraw places f) = (2^64) ^ size places * sum_over_keys n f.
Proof.
  unfold size. induction 1 as [|i rest ? ? IH]; cbn [redraw length]; [now rewrite Z.mul_1_l|].
  unfold set. rewrite keys_replace, IH, Nat2Z.inj_succ, Z.pow_succ_r by lia. ring.
Qed.

(** * Fractions *)

Definition fraction (a b : Z) : Q := inject_Z a / inject_Z b.

Lemma fraction_make a b : (fraction a (Z.pos b) == a # b)%Q.
Proof. symmetry. apply Qmake_Qdiv. Qed.

Lemma fraction_le a b c d : 0 < b -> 0 < d -> a * d <= c * b -> (fraction a b <= fraction c d)%Q.
Proof. destruct b, d; try easy. now rewrite !fraction_make. Qed.

Lemma fraction_add a b c d : 0 < b -> 0 < d -> (fraction a b + fraction c d == fraction (a * d + c * b) (b * d))%Q.
Proof. destruct b, d; try easy. rewrite <- Pos2Z.inj_mul. now rewrite !fraction_make. Qed.

Lemma fraction_mul a b c d : 0 < b -> 0 < d -> (fraction a b * fraction c d == fraction (a * c) (b * d))%Q.
Proof. destruct b, d; try easy. rewrite <- Pos2Z.inj_mul. now rewrite !fraction_make. Qed.

Lemma chance_fraction n event :
  chance n event = fraction (sum_over_keys n (fun k => one_if (event k))) ((2^64) ^ Z.of_nat n).
Proof. reflexivity. Qed.

Lemma keys_exist n : 0 < (2^64) ^ Z.of_nat n.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Global Opaque chance.

(** * The rules *)

Lemma chance_const n (b : bool) : (chance n (fun _ => b) == if b then 1 else 0)%Q.
Proof.
  rewrite chance_fraction, keys_const. pose proof (keys_exist n). destruct ((2^64) ^ Z.of_nat n); try easy.
  rewrite fraction_make. unfold Qeq. destruct b; cbn; lia.
Qed.

Lemma chance_le_sized n event event' :
  (forall k, length k = n -> event k = true -> event' k = true) -> (chance n event <= chance n event')%Q.
Proof.
  intros implies. rewrite !chance_fraction. pose proof (keys_exist n).
  apply fraction_le; auto. apply Z.mul_le_mono_pos_r, keys_le; auto using one_if_le.
Qed.

Lemma chance_le event' n event bound :
  (forall k, event k = true -> event' k = true) -> (chance n event' <= bound -> chance n event <= bound)%Q.
Proof. intros implies. apply Qle_trans, chance_le_sized. auto. Qed.

Lemma chance_never n event bound : (forall k, event k = true -> False) -> (0 <= bound -> chance n event <= bound)%Q.
Proof. intros never ?. apply (chance_le (fun _ => false)); [now intros k ?%never| now rewrite chance_const]. Qed.

Lemma chance_nonneg n event : (0 <= chance n event)%Q.
Proof. rewrite <- (chance_const n false). now apply (chance_le event), Qle_refl. Qed.

Lemma chance_either n event event' :
  (chance n (fun k => event k || event' k)%bool <= chance n event + chance n event')%Q.
Proof.
  pose proof (keys_exist n). rewrite !chance_fraction, fraction_add by easy. apply fraction_le; [lia ..|].
  rewrite <- Z.mul_add_distr_r, <- keys_add, Z.mul_assoc. do 2 (apply Z.mul_le_mono_pos_r; [easy|]). apply keys_le. lia.
Qed.

Lemma chance_any {A} n (event : A -> list Z -> bool) each cases :
  (forall case, In case cases -> chance n (event case) <= each)%Q ->
  (chance n (fun k => existsb (fun case => event case k) cases) <= inject_Z (size cases) * each)%Q.
Proof.
  unfold size. induction cases as [|case cases IH]; cbn [existsb length In]; intros rare.
  - rewrite (chance_const n false), Qmult_0_l. apply Qle_refl.
  - eapply Qle_trans; [apply chance_either|]. rewrite Nat2Z.inj_succ, <- Z.add_1_l, inject_Z_plus, Qmult_plus_distr_l.
    apply Qplus_le_compat; [rewrite Qmult_1_l|]; auto.
Qed.

(* Unless the key is bad, the event happens in few of the ways to redraw the words at `places`. *)
Lemma chance_unless bad places few n event bad_bound bound :
  (chance n bad <= bad_bound)%Q ->
  (forall k, bad k = false -> ways places event k <= few) ->
  Forall (fun i => 0 <= i < Z.of_nat n) places -> 0 <= few ->
  (bad_bound + fraction few ((2^64) ^ size places) <= bound)%Q -> (chance n event <= bound)%Q.
Proof.
  intros rare good inside ? enough. pose proof (keys_exist n). pose proof (keys_exist (length places)).
  fold (size places) in *. set (draws := (2^64) ^ size places) in *.
  enough (chance n event <= chance n bad + fraction few draws)%Q by lra.
  assert (counted : sum_over_keys n (ways places event) <= sum_over_keys n (fun k => draws * one_if (bad k) + few)).
  { apply keys_le. intros k _. specialize (good k). pose proof (ways_all places event k). destruct (bad k); lia. }
  unfold ways in counted. rewrite keys_redraw, keys_linear in counted by easy. fold draws in counted.
  rewrite !chance_fraction, fraction_add by easy. apply fraction_le; nia.
Qed.

Lemma chance_over places few n event bound :
  (forall k, ways places event k <= few) ->
  Forall (fun i => 0 <= i < Z.of_nat n) places -> 0 <= few ->
  (fraction few ((2^64) ^ size places) <= bound)%Q -> (chance n event <= bound)%Q.
Proof.
  intros. apply (chance_unless (fun _ => false) places few n event 0%Q); auto; [now rewrite chance_const| lra].
Qed.

(* Unless the front of the key is bad, the event is rare over its back. *)
Lemma chance_in_two_steps bad n m event bad_bound then_bound :
  (chance n bad <= bad_bound)%Q -> (0 <= then_bound)%Q ->
  (forall front, length front = n -> bad front = false ->
  chance m (fun back => event (front ++ back)) <= then_bound)%Q ->
  (chance (n + m) event <= bad_bound + then_bound)%Q.
Proof.
  intros rare nonneg good. enough (chance (n + m) event <= chance n bad + then_bound)%Q by lra.
  pose proof (keys_exist n). pose proof (keys_exist m). destruct then_bound as [a b]. unfold Qle in nonneg.
  cbn in nonneg.
  rewrite !chance_fraction, <- fraction_make, fraction_add, keys_append, Nat2Z.inj_add, Z.pow_add_r by lia.
  set (fronts := (2^64) ^ Z.of_nat n) in *. set (backs := (2^64) ^ Z.of_nat m) in *.
  assert (counted :
    sum_over_keys n (fun front => Z.pos b * sum_over_keys m (fun back => one_if (event (front ++ back))))
    <= sum_over_keys n (fun front => Z.pos b * backs * one_if (bad front) + a * backs)).
  { apply keys_le. intros front ?. destruct (bad front) eqn:is_bad.
    - pose proof (keys_le m (fun back => one_if (event (front ++ back))) (fun _ => 1) ltac:(cbv beta; lia)) as all.
      rewrite keys_const in all. fold backs in all. cbn [one_if]. nia.
    - specialize (good front ltac:(assumption) is_bad). rewrite chance_fraction in good. fold backs in good.
      destruct backs; try easy. rewrite fraction_make in good. unfold Qle in good. cbn [Qnum Qden one_if] in *. lia. }
  rewrite keys_scale, keys_linear in counted. fold fronts in counted. apply fraction_le; [lia ..|].
  apply (Z.mul_le_mono_pos_r _ _ fronts) in counted; lia.
Qed.

Lemma chance_independent n m event front_event back_event :
  (forall front back, length front = n -> length back = m ->
     event (front ++ back) = front_event front && back_event back)%bool ->
  (chance (n + m) event == chance n front_event * chance m back_event)%Q.
Proof.
  intros splits. rewrite !chance_fraction, fraction_mul by apply keys_exist.
  rewrite keys_append, Nat2Z.inj_add, Z.pow_add_r by lia. apply eq_subrelation; [apply _|]. f_equal.
  rewrite Z.mul_comm, <- keys_scale. apply keys_ext. intros front ?.
  rewrite Z.mul_comm, <- keys_scale. apply keys_ext. intros back ?.
  rewrite splits by easy. now destruct (front_event front), (back_event back).
Qed.

(* Settles the side conditions of these rules: places in range, and comparisons of constants. *)
Ltac places := repeat (apply Forall_cons; [division|]); apply Forall_nil.
Ltac constants := apply Qle_bool_imp_le; vm_compute; reflexivity.
