(* Fekete's lemma gives the limit, and lines above and below the sequence bound it. *)

Local Open Scope R_scope.

Lemma eventually_small K e : 0 < e ->
  exists first, forall n, (n >= first)%nat -> 0 < INR n /\ K < INR n * e.
Proof.
  intro E. set (top := Rabs K / e). assert (Rabs K = top * e) by (unfold top; field; lra).
  destruct (archimed top) as [Above _]. exists (Z.to_nat (up top)). intros n L.
  assert (IZR (up top) <= INR n) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  pose proof (Rle_abs K). pose proof (Rabs_pos K). split; nra.
Qed.

Lemma subadditive_line (u : nat -> R) m : (0 < m)%nat -> (forall n, 0 <= u n) ->
  (forall a b, u (a + b)%nat <= u a + u b) -> exists K, forall n, u n <= K + INR n * (u m / INR m).
Proof.
  intros M P S. destruct (bounded u (seq 0 m)) as (K & _ & B). exists K.
  assert (0 < INR m) by now apply lt_0_INR.
  assert (E : u m = INR m * (u m / INR m)) by (field; lra).
  assert (0 <= u m / INR m) by (specialize (P m); nra).
  intro n. induction n as [n IH] using lt_wf_ind. destruct (lt_dec n m) as [L | L].
  - assert (u n <= K) by (apply B, in_seq; lia). pose proof (pos_INR n). nra.
  - replace n with (n - m + m)%nat by lia. specialize (S (n - m)%nat m).
    assert (I : (n - m < n)%nat) by lia. specialize (IH _ I). rewrite plus_INR. lra.
Qed.

Lemma fekete (u : nat -> R) : (forall n, 0 <= u n) -> (forall a b, u (a + b)%nat <= u a + u b) ->
  exists limit, Un_cv (fun n => u n / INR n) limit.
Proof.
  intros P S. set (negated x := exists n, (0 < n)%nat /\ x = - (u n / INR n)).
  destruct (completeness negated) as (top & Upper & Least).
  { exists 0. intros x (n & L & ->). apply lt_0_INR, Rinv_0_lt_compat in L.
    specialize (P n). nra. }
  { eexists. now exists 1%nat; split; [lia|]. }
  exists (- top). intros e E.
  assert (exists m, (0 < m)%nat /\ u m / INR m < - top + e / 2) as (m & M & Near).
  { apply NNPP. intro Far. enough (top <= top - e / 2) by lra. apply Least.
    intros x (n & L & ->). apply Rnot_lt_le. intro. apply Far. exists n. split; [easy | lra]. }
  destruct (subadditive_line u m M P S) as [K Line].
  destruct (eventually_small K (e / 2)) as [first Small]; [lra|].
  exists first. intros n L. destruct (Small n L) as [Pos Less]. specialize (Line n).
  assert (- (u n / INR n) <= top) by (apply Upper; exists n; split; [apply INR_lt|]; easy).
  assert (u n = INR n * (u n / INR n)) by (field; lra).
  apply Rabs_def1; nra.
Qed.

Lemma limit_below (u : nat -> R) limit K slope :
  Un_cv (fun n => u n / INR n) limit -> (forall n, u n <= K + INR n * slope) -> limit <= slope.
Proof.
  intros C Line. apply Rnot_lt_le. intro L. assert (E : 0 < (limit - slope) / 2) by lra.
  destruct (C _ E) as [a Near], (eventually_small K _ E) as [b Small].
  destruct (Small (a + b)%nat) as [Pos Less]; [lia|].
  assert (I : (a + b >= a)%nat) by lia. apply Near, Rabs_def2 in I. specialize (Line (a + b)%nat).
  set (n := (a + b)%nat) in *. assert (u n = INR n * (u n / INR n)) by (field; lra). nra.
Qed.

Lemma limit_above (u : nat -> R) limit K slope :
  Un_cv (fun n => u n / INR n) limit -> (forall n, K + INR n * slope <= u n) -> slope <= limit.
Proof.
  intros C Line. apply Ropp_le_cancel, (limit_below (fun n => - u n) _ (- K)).
  - apply (Un_cv_ext (opp_seq (fun n => u n / INR n))); [|now apply CV_opp].
    intro n. unfold opp_seq, Rdiv. ring.
  - intro n. specialize (Line n). lra.
Qed.

Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros P [L | ->]; [left; now apply ln_increasing | lra]. Qed.

(* What a vector gives: N(n) is at least K rate^n, or at most that for every larger rate. *)
Definition grows_at_least (c : nat -> R) rate := exists K, 0 < K /\ forall n, K * rate ^ n <= c n.
Definition grows_at_most (c : nat -> R) rate :=
  forall larger, rate < larger -> exists K, 0 < K /\ forall n, c n <= K * larger ^ n.

Theorem capacity_from_growth q terms base lower upper : 1 < IZR base ->
  grows_at_least (count q (free terms)) (Rpower (IZR base) (Q2R lower)) ->
  grows_at_most (count q (free terms)) (Rpower (IZR base) (Q2R upper)) ->
  capacity_in q terms base lower upper.
Proof.
  intros B (K & PK & Low) High. set (c := count q (free terms)) in *.
  assert (L : 0 < ln (IZR base)) by (rewrite <- ln_1; apply ln_increasing; lra).
  assert (I : 0 < / ln (IZR base)) by now apply Rinv_0_lt_compat.
  assert (Pos : forall K x n, 0 < K -> 0 < K * Rpower (IZR base) x ^ n).
  { intros. apply Rmult_lt_0_compat, pow_lt, exp_pos; easy. }
  assert (Log : forall K x n, 0 < K ->
    ln (K * Rpower (IZR base) x ^ n) / ln (IZR base) = ln K / ln (IZR base) + INR n * x).
  { intros. rewrite ln_mult, ln_pow, ln_Rpower; try apply pow_lt; try apply exp_pos; auto.
    field. lra. }
  assert (Ever : forall n, (N q terms n > 0)%nat).
  { intro n. apply INR_lt. eapply Rlt_le_trans; [apply (Pos K (Q2R lower) n PK) | apply Low]. }
  assert (One : forall n, 1 <= c n) by (intro n; apply (le_INR 1), Ever).
  split; [easy|]. destruct (fekete (fun n => ln (c n) / ln (IZR base))) as [limit C].
  { intro n. pose proof (ln_le 1 _ Rlt_0_1 (One n)) as H. rewrite ln_1 in H. nra. }
  { intros a b. pose proof (One a). pose proof (One b). pose proof (One (a + b)%nat).
    enough (ln (c (a + b)%nat) <= ln (c b) + ln (c a)) by nra.
    rewrite <- ln_mult by lra. apply ln_le; [lra|]. apply count_app, free_app. }
  exists limit. split; [exact C|]. split.
  - apply (limit_above _ _ (ln K / ln (IZR base)) _ C). intro n. rewrite <- Log by easy.
    apply Rmult_le_compat_r, ln_le; auto; lra.
  - apply le_epsilon. intros e E.
    destruct (High (Rpower (IZR base) (Q2R upper + e))) as (M & PM & Below).
    { apply Rpower_lt; lra. }
    apply (limit_below _ _ (ln M / ln (IZR base)) _ C). intro n. rewrite <- Log by easy.
    specialize (One n). apply Rmult_le_compat_r, ln_le; auto; lra.
Qed.

Local Close Scope R_scope.
