(* A text may begin a word with a period if it has that period. *)

Lemma period_begins u v p : has_period (u ++ v) p = true -> has_period u p = true.
Proof.
  unfold has_period. rewrite !forallb_forall. intros H i I%in_seq.
  rewrite <- (app_nth1 u v 0 (n := i)), <- (app_nth1 u v 0 (n := i + p)) by lia.
  apply H, in_seq. rewrite app_length. lia.
Qed.

Lemma periods_begin (more : nat -> bool) periods u v :
  existsb (fun p => has_period (u ++ v) p && more p) periods = true ->
  existsb (has_period u) periods = true.
Proof.
  rewrite !existsb_exists. intros (p & I & [H _]%andb_prop). eauto using period_begins.
Qed.

Lemma lpa_viable l p u v : lpa l p (u ++ v) = true ->
  (length u <=? l) && existsb (has_period u) (seq 1 (p - 1)) = true.
Proof.
  intros [L (period & I & H)%existsb_exists]%andb_prop. rewrite app_length in L.
  apply andb_true_intro. split; [lia | apply existsb_exists; eauto using period_begins].
Qed.

Definition for_lpa {l p} := by_text _ _ (lpa_viable l p).
Definition for_power {beta m} := by_text (power beta m) _ (fun u v => periods_begin _ _ u v).
Definition for_power_above {beta m} :=
  by_text (power_above beta m) _ (fun u v => periods_begin _ _ u v).
