(* A text may begin a mirrored word of l letters if the pairs that it has are mirrored. *)

Definition begins_mirrored (image : nat -> nat) (pairs : nat) (u : word) (l : nat) : bool :=
  let known := length u in
  if known <=? l then
    forallb (fun i => if (i <? known) && (l - 1 - i <? known)
                      then nth (l - 1 - i) u 0 =? image (nth i u 0) else true) (seq 0 pairs)
  else false.

Lemma mirrored_begins image pairs u v :
  mirrored image pairs (u ++ v) = true -> begins_mirrored image pairs u (length (u ++ v)) = true.
Proof.
  unfold mirrored, begins_mirrored. rewrite leb_correct by (rewrite app_length; lia).
  rewrite !forallb_forall. intros H i I. specialize (H i I).
  destruct (_ && _) eqn:Inside; [|easy]. now rewrite !app_nth1 in H by lia.
Qed.

Lemma rcpa_viable l image u v : rcpa l image (u ++ v) = true -> begins_mirrored image l u l = true.
Proof. intros [<-%Nat.eqb_eq H]%andb_prop. now apply mirrored_begins. Qed.

Lemma hairpin_viable s lo hi image u v : hairpin s lo hi image (u ++ v) = true ->
  existsb (begins_mirrored image s u) (seq (2 * s + lo) (hi + 1 - lo)) = true.
Proof.
  intros [L H]%andb_prop. apply existsb_exists. exists (length (u ++ v)).
  split; [apply in_seq; lia | now apply mirrored_begins].
Qed.

Definition for_rcpa {l image} := by_text (fun _ => eq_refl) (rcpa_viable l image).
Definition for_pa {l} : recogniser (avoids (pa l)) := for_rcpa.
Definition for_hairpin {s lo hi image} := by_text (fun _ => eq_refl) (hairpin_viable s lo hi image).
