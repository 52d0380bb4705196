(* A word whose sum is above B or below -B, where the rising letters count 1 and the others -1. *)
Definition charge (B : Z) (rising : list nat) : term := fun w =>
  (B <? Z.abs (fold_right Z.add 0 (map (fun a => if among rising a then 1 else -1) w)))%Z.
(* The same, where the list has the value of each letter. *)
Definition charge_by (B : Z) (values : list Z) : term := fun w =>
  (B <? Z.abs (fold_right Z.add 0 (map (fun a => nth a values 0) w)))%Z.
(* The same for the levels, 1 or -1, of the waveform that a one flips and a zero keeps. *)
Fixpoint levels (ones : list nat) (level : Z) (w : word) : list Z :=
  match w with
  | [] => []
  | a :: rest => let next := if among ones a then (- level)%Z else level in
                 next :: levels ones next rest
  end.
Definition nrzi (B : Z) (ones : list nat) : term := fun w =>
  (B <? Z.abs (fold_right Z.add 0 (levels ones 1 w)))%Z.
