(* A window has too many counted letters, or too many others. *)

Lemma window_either l lo hi counted w : window l lo hi counted w =
  too_many (among counted) (Z.of_nat l) (Z.of_nat hi) w ||
  too_many (fun a => negb (among counted a)) (Z.of_nat l) (Z.of_nat l - Z.of_nat lo) w.
Proof. unfold window, too_many. rewrite unmarked, <- weight_marks. unfold size. lia. Qed.

Definition for_window {l lo hi counted} :=
  either (for_too_many _ _ _) (for_too_many _ _ _) (window_either l lo hi counted).
Definition for_gc {l lo hi counted} : recogniser (avoids (gc l lo hi counted)) := for_window.
