(* The values that the tokens of the vectors' files stand for: docs/spec/cells.md, under "Vectors". *)

From Widehash Require Export Values.

Definition int n := Number n 0.
Definition decimal n scale := Number n (- scale).

(* The IEEE 754 float with these bits, in a format with fields of these widths. *)
Definition float exponent_width fraction_width bits :=
  let negative := Z.testbit bits (exponent_width + fraction_width) in
  let field := bits / 2^fraction_width mod 2^exponent_width in
  let fraction := bits mod 2^fraction_width in
  let significand := (if negative then -1 else 1) * (if field =? 0 then fraction else 2^fraction_width + fraction) in
  let twos := Z.max 1 field - (2^(exponent_width - 1) - 1) - fraction_width in
  if field =? 2^exponent_width - 1 then if fraction =? 0 then Infinity negative else NaN
  else if 0 <=? twos then Number (significand * 2^twos) 0
  else Number (significand * 5^(- twos)) twos.

Definition f16 := float 5 10.
Definition f32 := float 8 23.
Definition f64 := float 11 52.

Definition s := 10^9.
Definition ms := 10^6.
Definition us := 10^3.
Definition ns := 1.

Definition instant n unit := Nanoseconds Instant (n * unit).
Definition time n unit := Nanoseconds Time (n * unit).
Definition duration n unit := Nanoseconds Duration (n * unit).
Definition date32 days := Date (days * 86400000).
Definition date64 := Date.
Definition interval := Interval.
Definition mark := Mark.

(* A key without a value, or a table of anything but lists, becomes a value that does not fit, so its vector fails. *)
Definition malformed := Mark 0.

Fixpoint entries values :=
  match values with
  | k :: v :: later => (k, v) :: entries later
  | [k] => [(k, malformed)]
  | [] => []
  end.
Definition map_of values := MapOf (entries values).

Definition items v := match v with ListOf values => values | _ => [malformed] end.
Definition table_of lists :=
  match lists with labels :: rows => Table (items labels) (map items rows) | [] => malformed end.
