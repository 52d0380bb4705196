(* l letters, of which more than l/2 + delta are ones, or more than that are zeros. *)
Definition lb (l : nat) (delta : Q) (ones : list nat) : term := fun w =>
  let too_many n := negb (Qle_bool (Z.of_nat n # 1) ((Z.of_nat l # 2) + delta)) in
  (length w =? l) && (too_many (weight ones w) || too_many (l - weight ones w)).
