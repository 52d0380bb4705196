(* l letters whose values add up to less than lo or more than hi. The list has each letter's. *)
Definition window_sum (l : nat) (lo hi : Z) (values : list nat) : term := fun w =>
  let s := Z.of_nat (list_sum (map (fun a => nth a values 0) w)) in
  (length w =? l) && ((s <? lo) || (hi <? s))%Z.
