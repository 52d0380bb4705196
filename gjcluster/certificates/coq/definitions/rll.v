(* Two ones within d + 1 letters, and so with fewer than d zeros between them. *)
Definition rll_inf (d : nat) (ones : list nat) : term := fun w =>
  (length w <=? d + 1) && (2 <=? weight ones w).
(* That, or k + 1 zeros. *)
Definition rll (d k : nat) (ones : list nat) : term := fun w =>
  rll_inf d ones w || ((length w =? k + 1) && (weight ones w =? 0)).
