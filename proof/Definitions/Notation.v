(* The notation of docs/spec/hash.md. Every number is an integer of unbounded size, and `/` rounds down. *)

From Coq Require Export ZArith List.
Export ListNotations.
Open Scope Z_scope.

Definition size {A} (items : list A) : Z := Z.of_nat (length items).

(* items.[i] is the item at position i, counted from 0. *)
Definition item (items : list Z) (i : Z) : Z := nth (Z.to_nat i) items 0.
Notation "items .[ i ]" := (item items i) (at level 2, left associativity, format "items .[ i ]").

(* The len items from position i on, or as many of them as there are. *)
Definition slice (items : list Z) (i len : Z) : list Z := firstn (Z.to_nat len) (skipn (Z.to_nat i) items).

(* 0, 1, ..., n - 1. *)
Definition range (n : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat n)).

(* A loop: the state begins as `start`, and becomes `step state i` for each i in `range n`. *)
Definition for_each {A} (n : Z) (step : A -> Z -> A) (start : A) : A := fold_left step (range n) start.

(* term 0 + term 1 + ... + term (n - 1). *)
Definition sum (n : Z) (term : Z -> Z) : Z := for_each n (fun so_far i => so_far + term i) 0.

Definition divide_up (a b : Z) : Z := (a + b - 1) / b.

Definition little_endian (bytes : list Z) : Z := fold_right (fun byte rest => byte + 256 * rest) 0 bytes.
Definition read (input : list Z) (i len : Z) : Z := little_endian (slice input i len).

Definition low (p : Z) : Z := p mod 2^64.
Definition high (p : Z) : Z := p / 2^64.
Definition pair (a b : Z) : Z := a + b * 2^64.

Infix "⊕" := Z.lxor (at level 50, left associativity).
Infix ">>" := Z.shiftr (at level 45, left associativity).
