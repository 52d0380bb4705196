(* k + 1 equal letters. *)
Definition run (k : nat) : term := fun w =>
  (length w =? k + 1) && forallb (Nat.eqb (hd 0 w)) w.
