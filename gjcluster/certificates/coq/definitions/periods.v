Definition has_period (w : word) (p : nat) : bool :=
  forallb (fun i => nth i w 0 =? nth (i + p) w 0) (seq 0 (length w - p)).
(* l letters with a period from 1 to p - 1. *)
Definition lpa (l p : nat) : term := fun w =>
  (length w =? l) && existsb (has_period w) (seq 1 (p - 1)).
(* A word with a period p from 1 to m, whose length over p is at least beta, or is above it. *)
Definition exponent (w : word) (p : nat) : Q := Z.of_nat (length w) # Pos.of_nat p.
Definition power (beta : Q) (m : nat) : term := fun w =>
  existsb (fun p => has_period w p && Qle_bool beta (exponent w p)) (seq 1 m).
Definition power_above (beta : Q) (m : nat) : term := fun w =>
  existsb (fun p => has_period w p && negb (Qle_bool (exponent w p) beta)) (seq 1 m).
