(* How many letters of a word are among the counted ones. *)
Definition weight (counted : list nat) (w : word) : nat := length (filter (among counted) w).
