(* l letters, of which fewer than lo or more than hi are counted. For gc, G and C are. *)
Definition window (l lo hi : nat) (counted : list nat) : term := fun w =>
  (length w =? l) && ((weight counted w <? lo) || (hi <? weight counted w)).
Definition gc := window.
