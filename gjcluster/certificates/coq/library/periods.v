(* A text may begin a word with a period if it has that period. *)

Fixpoint agree (u w : word) : bool :=
  match u, w with a :: u, b :: w => if b =? a then agree u w else false | _, _ => true end.

Lemma agree_spec u : forall w, length u <= length w ->
  agree u w = forallb (fun i => nth i w 0 =? nth i u 0) (seq 0 (length u)).
Proof.
  induction u as [|a u IH]; intros [|b w]; simpl; try easy. intro L.
  rewrite IH, <- seq_shift by lia.
  destruct (b =? a); [clear|easy]. induction (seq 0 (length u)); simpl in *; congruence.
Qed.

Lemma nth_skipn (w : word) i p : nth i (skipn p w) 0 = nth (i + p) w 0.
Proof.
  rewrite Nat.add_comm. revert w. induction p as [|p IH]; intros [|a w]; simpl; auto.
  now destruct i.
Qed.

Lemma agree_period w p : agree (skipn p w) w = has_period w p.
Proof.
  rewrite agree_spec; rewrite skipn_length; [|lia]. unfold has_period.
  induction (seq 0 _) as [|i l IH]; simpl; [|rewrite IH, nth_skipn]; easy.
Qed.

Definition some_period (w : word) (more : nat -> bool) : list nat -> bool :=
  existsb (fun p => if agree (skipn p w) w then more p else false).

Lemma some_period_spec w more periods :
  some_period w more periods = existsb (fun p => has_period w p && more p) periods.
Proof. apply existsb_ext. intro p. now rewrite agree_period. Qed.

Lemma period_begins u v p : has_period (u ++ v) p = true -> has_period u p = true.
Proof.
  unfold has_period. rewrite !forallb_forall. intros H i I%in_seq.
  rewrite <- (app_nth1 u v 0 (n := i)), <- (app_nth1 u v 0 (n := i + p)) by lia.
  apply H, in_seq. rewrite app_length. lia.
Qed.

Lemma periods_begin (more : nat -> bool) periods u v :
  existsb (fun p => has_period (u ++ v) p && more p) periods = true ->
  some_period u (fun _ => true) periods = true.
Proof.
  rewrite some_period_spec, !existsb_exists. intros (p & I & [H%period_begins _]%andb_prop).
  exists p. now rewrite H.
Qed.

Lemma lpa_quickly l p w : some_period w (fun _ => length w =? l) (seq 1 (p - 1)) = lpa l p w.
Proof.
  rewrite some_period_spec. unfold lpa.
  induction (seq 1 (p - 1)) as [|period periods IH]; simpl; rewrite ?IH; btauto.
Qed.

Lemma lpa_viable l p u v : lpa l p (u ++ v) = true ->
  (length u <=? l) && some_period u (fun _ => true) (seq 1 (p - 1)) = true.
Proof.
  intro H. apply andb_true_intro. split.
  - unfold lpa in H. rewrite app_length in H. lia.
  - rewrite <- lpa_quickly, some_period_spec in H. now apply periods_begin in H.
Qed.

Definition for_lpa {l p} := by_text (lpa_quickly l p) (lpa_viable l p).
Definition for_power {beta m} := by_text (t := power beta m)
  (fun w => some_period_spec w _ _) (fun u v => periods_begin _ _ u v).
Definition for_power_above {beta m} := by_text (t := power_above beta m)
  (fun w => some_period_spec w _ _) (fun u v => periods_begin _ _ u v).
