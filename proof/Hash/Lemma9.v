(* Lemma 9: buckets. *)

From Coq Require Import QArith Lqa.
From Widehash Require Import KeyUse Collision.
Open Scope Z_scope.

Definition top_half x := x mod 2^64 / 2^32.
Definition scale buckets u := u * buckets / 2^32.
Definition place buckets g0 g1 a b c := scale buckets (top_half ((g0 + a) * (g1 + b) + c)).

Lemma bucket_size buckets t : 0 < buckets -> count (2^32) (fun u => scale buckets u =? t) <= 2^32 / buckets + 1.
Proof.
  intros. assert (0 <= 2^32 / buckets) by (apply Z.div_pos; lia). unfold scale.
  apply (pigeonhole (fun u => (u * buckets) mod 2^32 / buckets)); [lia|..].
  - intros u _ _. pose proof (Z.mod_pos_bound (u * buckets) (2^32) eq_refl).
    split; [apply Z.div_pos| apply Zle_lt_succ, Z.div_le_mono]; lia.
  - intros u1 u2 _ _ one%Z.eqb_eq other%Z.eqb_eq. rewrite !Z.mod_eq, one, other, <- !Z.add_opp_r, !Z.div_add_l; lia.
Qed.

(* Multiply-shift: under a multiplier with fewer than 32 twos, the top half is uniform. *)
Lemma top_half_uniform d rest u :
  - 2^32 < d < 2^32 -> d <> 0 -> count (2^64) (fun b => top_half (d * b + rest) =? u) <= 2^32.
Proof.
  intros. destruct (odd_part 32 d) as (v & odd & ? & -> & ?); [assumption ..|].
  assert (0 < 2^v /\ 0 < 2^(32 - v)) by (split; apply power_positive; lia).
  assert (halves : 2^32 = 2^v * 2^(32 - v)) by (apply power_split; lia).
  transitivity (2^(32 - v) * 2^v); [|lia].
  apply (count_by_label (fun b => (2^v * odd * b + rest) mod 2^32 / 2^v)); [lia|..].
  { intros b _ _. apply quotient_range; [lia|]. rewrite <- halves. apply Z.mod_pos_bound. lia. }
  intros l. etransitivity; [|apply (linear_solutions 64 v odd (u * 2^32 + l * 2^v + rest mod 2^v - rest));
    [lia| assumption]].
  apply count_le. intros b _ [<-%Z.eqb_eq <-%Z.eqb_eq]%andb_prop. apply congruentb_true.
  assert (bottom : rest mod 2^v = ((2^v * odd * b + rest) mod 2^32) mod 2^v).
  { apply mod_equal. rewrite (congruent_factor (2^32) (2^v) _ _ (drop_mod _ _));
      [exists (- odd * b)| exists (2^(32 - v))]; lia. }
  rewrite bottom. generalize (2^v * odd * b). intros product. unfold top_half.
  pose proof (Z_div_mod_eq_full ((product + rest) mod 2^32) (2^v)) as parts.
  assert (whole : (product + rest) mod 2^64 = (product + rest) mod 2^64 / 2^32 * 2^32 + (product + rest) mod 2^32)
    by (clear; division).
  apply (congruent_rearranged _ _ _ _ _ (symmetry (drop_mod _ (product + rest)))). clear - parts whole. lia.
Qed.

Lemma first_halves_differ buckets g0 g1 g0' g1' a : 0 < buckets -> 0 <= g0 < 2^32 -> 0 <= g0' < 2^32 -> g0 <> g0' ->
  sum (2^64) (fun b => count (2^64) (fun c => place buckets g0 g1 a b c =? place buckets g0' g1' a b c))
  <= 2^96 * (2^32 / buckets + 1).
Proof.
  intros. set (other x b := top_half ((g0' - g0) * b + (x + (g0' + a) * g1' - (g0 + a) * g1))).
  transitivity (sum (2^64) (fun b => count (2^64) (fun x => scale buckets (other x b) =? scale buckets (top_half x)))).
  - apply sum_le. intros b _. etransitivity; [|apply Z.eq_le_incl, (sum_rotate ((g0 + a) * (g1 + b))); lia].
    apply count_le. intros c _ equal%Z.eqb_eq. apply Z.eqb_eq. unfold other, place, top_half in *.
    rewrite Z.mod_mod, (Z.add_comm c), equal by lia. apply f_equal, (f_equal (fun x => x / 2^32)), mod_equal.
    rewrite drop_mod. exists 0. ring.
  - rewrite sum_swap. apply (sum_at_most (2^32 * (2^32 / buckets + 1))); [intros x _| lia ..]. etransitivity.
    + apply (count_through (other x) (2^32) (2^32) (2^64) (fun u => scale buckets u =? scale buckets (top_half x))).
      * intros. unfold other, top_half. apply quotient_range; [lia|]. apply Z.mod_pos_bound. lia.
      * intros. unfold other. apply top_half_uniform; lia.
    + apply Z.mul_le_mono_nonneg_l; [lia|]. apply bucket_size. assumption.
Qed.

Lemma same_place buckets g g' : 0 < buckets -> is_word g -> is_word g' -> g <> g' ->
  sum (2^64) (fun a => sum (2^64) (fun b => count (2^64) (fun c =>
    place buckets (g mod 2^32) (g / 2^32) a b c =? place buckets (g' mod 2^32) (g' / 2^32) a b c)))
  <= 2^160 * (2^32 / buckets + 1).
Proof.
  unfold is_word. intros. destruct (Z.eq_dec (g mod 2^32) (g' mod 2^32)); [rewrite sum_swap|];
    (apply (sum_at_most (2^96 * (2^32 / buckets + 1))); [intros fixed _| lia ..]).
  - etransitivity; [|apply (first_halves_differ buckets (g / 2^32) (g mod 2^32) (g' / 2^32) (g' mod 2^32) fixed);
      division].
    apply sum_le. intros a _. apply count_le. intros c _. unfold place. rewrite !(Z.mul_comm (_ + a)). trivial.
  - apply first_halves_differ; division.
Qed.

Definition salted h buckets := (h * Z.lor (finalise buckets) 1) mod 2^64.

Lemma salted_word h buckets : is_word (salted h buckets).
Proof. unfold is_word, salted. apply Z.mod_pos_bound. lia. Qed.

Lemma salted_injective h h' buckets : is_word h -> is_word h' -> salted h buckets = salted h' buckets -> h = h'.
Proof.
  unfold is_word, salted. generalize (finalise buckets). intros m ? ? same%mod_equal.
  apply (congruent_close (2^64)); [|lia]. apply (cancel_odd 64 (Z.lor m 1)); [lia| eexists; apply made_odd|].
  apply (congruent_rearranged _ _ _ _ _ same). ring.
Qed.

Lemma bucket_of_is_place key h buckets :
  bucket_of key h buckets = place buckets (salted h buckets mod 2^32)
    (salted h buckets / 2^32) key.[392] key.[393] key.[394].
Proof.
  unfold bucket_of, place, scale, top_half, offset_key, high_subkey, salted. cbv zeta.
  generalize ((h * Z.lor (finalise buckets) 1) mod 2^64). intros g.
  rewrite !slice_item, !Z.shiftr_div_pow2 by lia. reflexivity.
Qed.

Theorem bucket_in_range_holds : bucket_in_range.
Proof.
  intros key h buckets ?. rewrite bucket_of_is_place. unfold place, scale. set (u := top_half _).
  assert (0 <= u < 2^32) by (apply quotient_range; [|apply Z.mod_pos_bound]; lia).
  clearbody u. apply quotient_range; nia.
Qed.

(* The two hashes may depend on every key word but the bucket's own three. *)
Theorem lemma9 (h h' : list Z -> Z) buckets equal_bound :
  (forall key, is_word (h key) /\ is_word (h' key)) ->
  (forall key key', same_outside [392; 393; 394] key key' -> h key' = h key /\ h' key' = h' key) -> 0 < buckets ->
  (chance 488 (fun key => h key =? h' key) <= equal_bound)%Q ->
  (chance 488 (fun key => bucket_of key (h key) buckets =? bucket_of key (h' key) buckets)
   <= 1 / inject_Z buckets + 1 / 2^32 + equal_bound)%Q.
Proof.
  intros words reads ? rare. assert (0 <= 2^32 / buckets) by (apply Z.div_pos; lia).
  apply (chance_unless _ [392; 393; 394] (2^160 * (2^32 / buckets + 1)) _ _ _ _ rare); [|places| lia|].
  - intros key unequal%Z.eqb_neq.
    apply (ways_le (fun key' => bucket_of key' (h key) buckets =? bucket_of key' (h' key) buckets)); [places|..].
    { intros key' same. destruct (reads key key') as [-> ->]; [exact same| trivial]. }
    etransitivity; [|apply (same_place buckets (salted (h key) buckets) (salted (h' key) buckets));
      [assumption|..]].
    + unfold ways. cbn [redraw]. do 2 (apply sum_le; intros ? _). apply count_le. intros c _.
      rewrite !bucket_of_is_place. look_up. trivial.
    + apply salted_word.
    + apply salted_word.
    + contradict unequal. revert unequal. apply salted_injective; apply words.
  - rewrite Qplus_comm. apply Qplus_le_l.
    change (1 / inject_Z buckets + 1 / 2^32)%Q with (fraction 1 buckets + fraction 1 (2^32))%Q.
    change (size [392; 393; 394]) with 3. rewrite fraction_add by lia.
    pose proof (Z.mul_div_le (2^32) buckets). apply fraction_le; lia.
Qed.

Theorem bucket_of_bound_holds : bucket_of_bound.
Proof.
  intros h h' buckets ? ? ? ?. eapply Qle_trans;
    [apply (lemma9 (fun _ => h) (fun _ => h') buckets 0%Q)| rewrite Qplus_0_r; apply Qle_refl].
  - split; assumption.
  - split; reflexivity.
  - lia.
  - apply chance_never; [lia| constants].
Qed.

Theorem bucket_bound_holds : bucket_bound.
Proof.
  intros x y buckets ? ? ? ?. unfold bucket.
  apply (lemma9 (fun key => hash64 key x) (fun key => hash64 key y)); [..| lia|].
  - unfold hash64. split; apply hash_word.
  - intros key key' same. unfold hash64, low_subkey.
    split; apply hash_reads; intros j ?; rewrite !slice_item by division; apply same; cbn [In]; division.
  - eapply Qle_trans; [apply hash64_bound_holds; assumption| constants].
Qed.
