(* The number of words of n letters that have a property, as a real number. *)

Local Open Scope R_scope.

Definition sum {A} (f : A -> R) (l : list A) : R := fold_right (fun x total => f x + total) 0 l.

Lemma sum_le {A} (f g : A -> R) l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
Proof. induction l; simpl; intro H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_scale {A} c (f : A -> R) l : sum (fun x => c * f x) l = c * sum f l.
Proof. induction l as [|x l IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma sum_member {A} (f : A -> R) l x : (forall y, 0 <= f y) -> In x l -> f x <= sum f l.
Proof.
  intro P. assert (Z : forall l, 0 <= sum f l).
  { intro k. induction k as [|y k]; simpl; [|specialize (P y)]; lra. }
  induction l as [|y l IH]; simpl; [easy|]. specialize (P y). specialize (Z l).
  intros [-> | I]; [|specialize (IH I)]; lra.
Qed.

Lemma bounded {A} (f : A -> R) l : exists M, 0 < M /\ forall x, In x l -> f x <= M.
Proof.
  exists (sum (fun x => Rabs (f x)) l + 1).
  pose proof (fun x => sum_member (fun x => Rabs (f x)) l x (fun y => Rabs_pos _)) as H. split.
  - destruct l as [|x l]; [simpl; lra|].
    specialize (H x (or_introl eq_refl)). pose proof (Rabs_pos (f x)). lra.
  - intros x I. specialize (H x I). pose proof (Rle_abs (f x)). lra.
Qed.

Definition count (q : nat) (P : word -> bool) (n : nat) : R :=
  INR (length (filter P (all_words q n))).

Lemma count_ext q P P' n : (forall w, P w = P' w) -> count q P n = count q P' n.
Proof. intro H. unfold count. now rewrite (filter_ext _ _ H). Qed.

Lemma count_none q n : count q (fun _ => false) n = 0.
Proof. unfold count. now induction (all_words q n). Qed.

Lemma count_succ q P n :
  count q P (S n) = sum (fun a => count q (fun w => P (a :: w)) n) (seq 0 q).
Proof.
  unfold count. simpl. induction (seq 0 q) as [|a l IH]; [easy|].
  simpl. rewrite filter_app, app_length, plus_INR. f_equal; [f_equal; clear | exact IH].
  induction (all_words q n) as [|w k IH]; simpl; auto. destruct (P (a :: w)); simpl; auto.
Qed.

Lemma count_weaken q P P' n : (forall w, P w = true -> P' w = true) -> count q P n <= count q P' n.
Proof.
  intro H. apply le_INR. induction (all_words q n) as [|w l IH]; simpl; auto.
  specialize (H w). destruct (P w), (P' w); simpl; lia.
Qed.

Lemma count_app q Q n m : forall P P', (forall u v, P (u ++ v) = true -> P' u && Q v = true) ->
  count q P (m + n) <= count q Q n * count q P' m.
Proof.
  induction m as [|m IH]; intros P P' H.
  - specialize (H []). unfold count at 3. simpl in *. destruct (P' []); simpl in *.
    + rewrite Rmult_1_r. now apply count_weaken.
    + rewrite Rmult_0_r, <- (count_none q n). now apply count_weaken.
  - simpl plus. rewrite !count_succ, <- sum_scale. apply sum_le. intros a _.
    apply IH. intro u. apply (H (a :: u)).
Qed.

Local Close Scope R_scope.
