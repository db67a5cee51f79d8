(* The values of docs/spec/cells.md and docs/spec/fingerprints.md, and when two are equal. One type holds the kinds of
   both pages, so what is proved of all its values holds for those of each. *)

From Coq Require Import QArith.
From Coq Require Export Permutation.
From Widehash Require Export Notation.
Open Scope Z_scope.

Inductive clock := Instant | Time | Duration.

Inductive value :=
| Null
| String (bytes : list Z)
| Boolean (truth : bool)
| Number (m e : Z) (* m * 10^e. Every finite float is such a number. *)
| Infinity (negative : bool)
| NaN
| Date (milliseconds : Z)
| Nanoseconds (kind : clock) (t : Z)
| Interval (months days nanoseconds : Z)
| ListOf (items : list value)
| StructOf (fields : list value)
| MapOf (entries : list (value * value))
| Mark (somes : Z)
| SetOf (members : list value)
| Table (labels : list value) (rows : list (list value)).

Definition amount (m e : Z) : Q := inject_Z m * 10 ^ e.

(* `Forall2 same a b` says that the lists a and b have as many items, and that those are the same in order. *)
Inductive in_any_order {A} (same : A -> A -> Prop) (a b : list A) : Prop :=
| reordered b' : Permutation b b' -> Forall2 same a b' -> in_any_order same a b.

Inductive key_and_value {A} (same : A -> A -> Prop) : A * A -> A * A -> Prop :=
| both k v k' v' : same k k' -> same v v' -> key_and_value same (k, v) (k', v').

(* Two values are equal only if these rules make them so. *)
Inductive equal : value -> value -> Prop :=
| identical v : equal v v
| equal_numbers m e m' e' : (amount m e == amount m' e')%Q -> equal (Number m e) (Number m' e')
| equal_lists a b : Forall2 equal a b -> equal (ListOf a) (ListOf b)
| equal_structs a b : Forall2 equal a b -> equal (StructOf a) (StructOf b)
| equal_maps a b : in_any_order (key_and_value equal) a b -> equal (MapOf a) (MapOf b)
| equal_sets a b : in_any_order equal a b -> equal (SetOf a) (SetOf b)
| equal_tables labels rows labels' rows' :
    Forall2 equal labels labels' -> Forall2 (Forall2 equal) rows rows' ->
    equal (Table labels rows) (Table labels' rows').
