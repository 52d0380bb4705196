(* A whole number is above l/2 + delta just when it is above the floor of that. *)

Lemma above_floor n x : negb (Qle_bool (n # 1) x) = (Qfloor x <? n)%Z.
Proof.
  destruct x as [top bottom]. unfold Qle_bool, Qfloor. cbn [Qnum Qden].
  pose proof (Z.div_mod top (Z.pos bottom)). pose proof (Z.mod_pos_bound top (Z.pos bottom)).
  destruct (Z.ltb_spec (top / Z.pos bottom) n), (Z.leb_spec (n * Z.pos bottom) (top * 1)); nia.
Qed.

Lemma lb_either l delta ones w : let most := Qfloor ((Z.of_nat l # 2) + delta) in
  lb l delta ones w = too_many (among ones) (Z.of_nat l) most w ||
                      too_many (fun a => negb (among ones a)) (Z.of_nat l) most w.
Proof.
  intro most. unfold lb, too_many. rewrite !above_floor, unmarked. fold most.
  pose proof (marks_range (among ones) w). rewrite <- weight_marks in *. unfold size in *. lia.
Qed.

Definition for_lb {l delta ones} :=
  either (for_too_many _ _ _) (for_too_many _ _ _) (lb_either l delta ones).
