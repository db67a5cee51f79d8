(* Words and the encoding, under the headings and names of docs/spec/cells.md, with the four more tags of
   docs/spec/fingerprints.md. `Some x` is an answer x, and `None` is no answer. *)

From Coq Require Import QArith.
From Widehash Require Export Values.
Open Scope bool_scope.
Open Scope Z_scope.

Definition is_signed bits x := (- 2^(bits - 1) <=? x) && (x <? 2^(bits - 1)).

(** * Numbers *)

(* The same number, with an m that 10 does not divide, or with m = e = 0. *)
Fixpoint drop_zeros (at_most : nat) m e :=
  match at_most with
  | S fewer => if m mod 10 =? 0 then drop_zeros fewer (m / 10) (e + 1) else (m, e)
  | O => (m, e)
  end.
Definition lowest_terms m e := if m =? 0 then (0, 0) else drop_zeros (Z.to_nat (Z.log2 (Z.abs m))) m e.

Definition whole (r : Q) := if Qnum r mod QDen r =? 0 then Some (Qnum r / QDen r) else None.

(* A finite binary64 is a significand under 2^53, times 2^shift, in units of 2^-1074. A significand of 2^52 or more
   carries into the exponent's field, which is then shift + 1. *)
Definition binary64_bits (r : Q) :=
  match whole (r * 2^1074) with
  | Some units =>
      let sign := if units <? 0 then 1 else 0 in
      let shift := Z.max 0 (Z.log2 (Z.abs units) - 52) in
      let significand := Z.abs units >> shift in
      if (2^shift * significand =? Z.abs units) && (shift <=? 2045)
      then Some (sign * 2^63 + shift * 2^52 + significand) else None
  | None => None
  end.

(** * Words *)

Definition word_in_class c (r : Q) :=
  if c <=? 18 then
    match whole (r * 10^c) with Some x => if is_signed 64 x then Some (x mod 2^64) else None | None => None end
  else if c =? 19 then
    match whole r with Some x => if (2^63 <=? x) && (x <? 2^64) then Some x else None | None => None end
  else binary64_bits r.

Fixpoint first_class classes r :=
  match classes with
  | c :: later => match word_in_class c r with Some x => Some (c, x) | None => first_class later r end
  | [] => None
  end.
Definition class_of_number r := first_class (range 21) r.

Definition clock_class kind := match kind with Instant => 23 | Time => 24 | Duration => 25 end.

Definition class_and_word v :=
  match v with
  | Number m e =>
      (* The test spares Coq a power such as 10^(2^62). By `shortcut_changes_no_class`, it does nothing else. *)
      let '(m, e) := lowest_terms m e in if Z.abs e <=? 1074 then class_of_number (amount m e) else None
  | Infinity negative => Some (20, if negative then 0xfff0000000000000 else 0x7ff0000000000000)
  | NaN => Some (20, 0x7ff8000000000000)
  | Boolean truth => Some (21, if truth then 1 else 0)
  | Date t => if is_signed 64 t then Some (22, t mod 2^64) else None
  | Nanoseconds kind t => if is_signed 64 t then Some (clock_class kind, t mod 2^64) else None
  | _ => None
  end.

(** * The encoding *)

Fixpoint le x (n : nat) := match n with S fewer => x mod 256 :: le (x / 256) fewer | O => [] end.

Fixpoint digits (at_most : nat) n :=
  match at_most with
  | S fewer => if n <? 10 then [48 + n] else digits fewer (n / 10) ++ [48 + n mod 10]
  | O => [48 + n]
  end.
Definition text m := (if m <? 0 then [45] else []) ++ digits (Z.to_nat (Z.log2 (Z.abs m))) (Z.abs m).

Fixpoint not_after (a b : list Z) :=
  match a, b with
  | [], _ => true
  | _, [] => false
  | x :: a, y :: b => if x =? y then not_after a b else x <? y
  end.
Fixpoint insert a strings :=
  match strings with
  | b :: later => if not_after a b then a :: strings else b :: insert a later
  | [] => [a]
  end.
Definition sorted strings := fold_right insert [] strings.

Definition enclose tag (parts : list (list Z)) := tag :: concat parts ++ [40].

Fixpoint encode (v : value) : list Z :=
  match class_and_word v with
  | Some (c, x) => c :: le x 8
  | None =>
      match v with
      | Null => [32]
      | String bytes => 33 :: le (size bytes) 8 ++ bytes
      | Number m e =>
          let '(m, e) := lowest_terms m e in
          if is_signed 256 m && is_signed 16 e then 34 :: le m 32 ++ le e 2
          else 44 :: le e 8 ++ le (size (text m)) 8 ++ text m
      | Nanoseconds kind t => 35 :: clock_class kind :: le t 16
      | Interval months days nanoseconds => 36 :: le months 4 ++ le days 4 ++ le nanoseconds 8
      | ListOf items => enclose 37 (map encode items)
      | StructOf fields => enclose 38 (map encode fields)
      | MapOf entries => enclose 39 (sorted (map (fun '(k, v) => encode k ++ encode v) entries))
      | Mark somes => repeat 41 (Z.to_nat somes) ++ [32]
      | SetOf members => enclose 42 (sorted (map encode members))
      | Table labels rows =>
          enclose 43 (enclose 37 (map encode labels) :: map (fun row => enclose 37 (map encode row)) rows)
      | Boolean _ | Infinity _ | NaN | Date _ => [] (* Each that `fits` has a class. *)
      end
  end.

(* Each number in the value fits its `le`, and each string is of bytes. *)
Fixpoint fits (v : value) : bool :=
  match v with
  | Null | Boolean _ | Infinity _ | NaN => true
  | String bytes => (size bytes <? 2^64) && forallb (fun byte => (0 <=? byte) && (byte <? 256)) bytes
  | Number m e => let '(m, e) := lowest_terms m e in is_signed 64 e && (size (text m) <? 2^64)
  | Date t => is_signed 64 t
  | Nanoseconds _ t => is_signed 128 t
  | Interval months days nanoseconds => is_signed 32 months && is_signed 32 days && is_signed 64 nanoseconds
  | Mark somes => 1 <=? somes
  | ListOf values | StructOf values | SetOf values => forallb fits values
  | MapOf entries => forallb (fun '(k, v) => fits k && fits v) entries
  | Table labels rows => forallb fits labels && forallb (forallb fits) rows
  end.
