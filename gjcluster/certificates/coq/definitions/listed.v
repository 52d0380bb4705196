(* Just these words are forbidden. *)
Definition listed (words : list word) : term := fun w =>
  existsb (fun u => if list_eq_dec Nat.eq_dec u w then true else false) words.
