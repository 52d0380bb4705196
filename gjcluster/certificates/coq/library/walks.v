(* A vector on the vertices of a graph bounds the growth of its walks (Collatz and Wielandt). *)

Section Walks.
  Local Open Scope R_scope.
  Context {V : Type} (vertices : list V) (targets : V -> list V) (walks : V -> nat -> R).
  Hypothesis closed : forall s t, In s vertices -> In t (targets s) -> In t vertices.
  Hypothesis walks_0 : forall s, walks s 0 = 1.
  Hypothesis walks_nonnegative : forall s n, 0 <= walks s n.
  Hypothesis walks_succ : forall s n, In s vertices ->
    walks s (S n) = sum (fun t => walks t n) (targets s).

  Lemma vector_below (v : V -> R) rate : 0 < rate ->
    (forall s, In s vertices -> rate * v s <= sum v (targets s)) ->
    forall s, In s vertices -> 0 < v s -> grows_at_least (walks s) rate.
  Proof.
    intros P Grows. destruct (bounded v vertices) as (M & PM & B).
    assert (H : forall n s, In s vertices -> rate ^ n * v s <= M * walks s n).
    { induction n as [|n IH]; intros s I.
      - rewrite walks_0. specialize (B s I). lra.
      - rewrite walks_succ, <- sum_scale by easy.
        eapply Rle_trans; [|apply sum_le; intros t T; apply IH; eauto].
        rewrite sum_scale. specialize (Grows s I). pose proof (pow_lt _ n P). simpl. nra. }
    intros s I Pos. exists (v s / M). split; [now apply Rdiv_lt_0_compat|].
    intro n. apply (Rmult_le_reg_l M); auto. eapply Rle_trans; [|now apply H]. right. field. lra.
  Qed.

  Lemma one_step_earlier s t rate : 0 < rate -> In s vertices -> In t (targets s) ->
    grows_at_least (walks t) rate -> grows_at_least (walks s) rate.
  Proof.
    intros P I T (K & PK & H). exists (Rmin 1 (K / rate)). split.
    { apply Rmin_pos; [lra | now apply Rdiv_lt_0_compat]. }
    intros [|n].
    - rewrite walks_0, Rmult_1_r. apply Rmin_l.
    - rewrite walks_succ by easy.
      eapply Rle_trans; [|apply (sum_member (fun t => walks t n) _ t); auto].
      eapply Rle_trans; [|apply H]. replace (K * rate ^ n) with (K / rate * rate ^ S n).
      + apply Rmult_le_compat_r; [left; now apply pow_lt | apply Rmin_r].
      + simpl. field. lra.
  Qed.

  Lemma vector_above (v : V -> R) rate : 0 < rate ->
    (forall s, In s vertices -> 0 < v s /\ sum v (targets s) <= rate * v s) ->
    forall s, In s vertices -> exists K, 0 < K /\ forall n, walks s n <= K * rate ^ n.
  Proof.
    intros P Shrinks. destruct (bounded (fun s => / v s) vertices) as (M & PM & B).
    assert (H : forall n s, In s vertices -> walks s n <= M * rate ^ n * v s).
    { induction n as [|n IH]; intros s I; destruct (Shrinks s I) as [Pos Less].
      - rewrite walks_0. specialize (B s I). assert (v s * / v s = 1) by (field; lra). simpl. nra.
      - rewrite walks_succ by easy. eapply Rle_trans; [apply sum_le; intros t T; apply IH; eauto|].
        rewrite sum_scale. pose proof (Rmult_lt_0_compat _ _ PM (pow_lt _ n P)). simpl. nra. }
    intros s I. destruct (Shrinks s I) as [Pos _]. exists (M * v s). split; [nra|].
    intro n. specialize (H n s I). lra.
  Qed.

  (* If no edge raises the level, only the edges inside a level matter: scale each level far
     above the one below, and the other edges add as little as we like. *)
  Definition inner (level : V -> Z) s := filter (fun t => (level t =? level s)%Z).

  Lemma vector_above_by_levels (v : V -> R) (level : V -> Z) rate : 0 < rate ->
    (forall s, In s vertices -> 0 < v s /\ sum v (inner level s (targets s)) <= rate * v s /\
       forall t, In t (targets s) -> (level t <= level s)%Z) ->
    forall s, In s vertices -> grows_at_most (walks s) rate.
  Proof.
    intros P H start Start larger L.
    destruct (bounded (fun s => sum v (targets s) / v s) vertices) as (M & PM & B).
    set (small := Rmin 1 ((larger - rate) / M)).
    assert (PS : 0 < small) by (apply Rmin_pos; [|apply Rdiv_lt_0_compat]; lra).
    assert (LS : ln small <= 0) by (rewrite <- ln_1; apply ln_le, Rmin_l; easy).
    assert (MS : small * M <= larger - rate).
    { replace (larger - rate) with ((larger - rate) / M * M) by (field; lra).
      apply Rmult_le_compat_r, Rmin_r. lra. }
    set (scale s := exp (- ln small * IZR (level s))).
    apply (vector_above (fun s => scale s * v s)); [lra | | easy].
    intros s I. destruct (H s I) as (Pos & Inner & Falls).
    assert (0 < scale s) by apply exp_pos. split; [nra|].
    apply Rle_trans with
      (scale s * (sum v (inner level s (targets s)) + small * sum v (targets s))).
    - assert (All : forall t, In t (targets s) -> 0 < v t /\ (level t <= level s)%Z).
      { intros t T. split; [apply H|]; eauto. }
      clear Inner Falls. induction (targets s) as [|t l IH]; simpl; [lra|].
      destruct (All t (or_introl eq_refl)) as [PT Falls].
      specialize (IH (fun t T => All t (or_intror T))).
      assert (0 < scale s * small * v t) by (repeat apply Rmult_lt_0_compat; easy).
      destruct (Z.eqb_spec (level t) (level s)) as [E | E]; simpl.
      + unfold scale at 1. rewrite E. fold (scale s). lra.
      + enough (scale t <= scale s * small) by nra.
        assert (IZR (level t) + 1 <= IZR (level s)) by (rewrite <- plus_IZR; apply IZR_le; lia).
        rewrite <- (exp_ln small) by easy. unfold scale. rewrite <- exp_plus.
        apply Rnot_lt_le. intro X. apply exp_lt_inv in X. nra.
    - specialize (B s I).
      assert (sum v (targets s) = sum v (targets s) / v s * v s) by (field; lra).
      assert (sum v (targets s) <= M * v s) by nra.
      assert (small * sum v (targets s) <= (larger - rate) * v s) by nra. nra.
  Qed.
End Walks.
