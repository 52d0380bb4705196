Definition among (letters : list nat) (a : nat) : bool := existsb (Nat.eqb a) letters.
