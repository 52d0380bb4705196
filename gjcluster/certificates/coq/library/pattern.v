(* An item is what is left of the pattern after some letters (Antimirov's derivatives). *)

Lemma joined_spec f g w :
  joined f g w = true <-> exists u v, w = u ++ v /\ f u = true /\ g v = true.
Proof.
  unfold joined. rewrite existsb_exists. split.
  - intros (i & _ & H%andb_prop). exists (firstn i w), (skipn i w). now rewrite firstn_skipn.
  - intros (u & v & -> & F & G). exists (length u). rewrite in_seq, app_length. split; [lia|].
    rewrite firstn_app, skipn_app, Nat.sub_diag, firstn_all, skipn_all, app_nil_r. simpl.
    now rewrite F, G.
Qed.

Lemma copies_pad f n w : f [] = true -> copies f n w = true -> copies f (S n) w = true.
Proof. intros E H. apply joined_spec. now exists [], w. Qed.

Lemma copies_shrink f n : forall w, length w <= n -> copies f (S n) w = true ->
  f [] = true /\ copies f n w = true.
Proof.
  induction n as [|n IH]; intros w L ([|a u] & v & -> & F & C)%joined_spec; auto;
    rewrite app_length in L; simpl in L; [lia|].
  destruct (IH v) as [E Fewer]; [lia | easy|]. split; [easy|].
  apply joined_spec. now exists (a :: u), v.
Qed.

Lemma copies_cons f a n : forall w, copies f (S n) (a :: w) = true ->
  joined (fun u => f (a :: u)) (copies f n) w = true.
Proof.
  induction n as [|n IH]; intros w ([|b u] & v & E & F & C)%joined_spec; simpl in E;
    try (injection E as -> ->; apply joined_spec; now exists u, v); subst v; [easy|].
  apply IH, joined_spec in C as (u & v & ? & ? & ?). apply joined_spec. exists u, v.
  auto using copies_pad.
Qed.

Lemma repeat_spec p lo hi w : re (Repeat p lo hi) w = true <->
  exists n, lo <= n /\ at_most n hi = true /\ copies (re p) n w = true.
Proof.
  cbn [re]. rewrite existsb_exists. split.
  - intros (n & I%in_seq & H%andb_prop). now exists n.
  - intros (n & L & H & C). induction n as [n IH] using lt_wf_ind.
    destruct (le_lt_dec n (lo + length w)).
    + exists n. rewrite in_seq, H, C. split; [lia | easy].
    + destruct n as [|n]; [lia|]. apply (IH n); try lia.
      * destruct hi; cbn [at_most] in *; lia.
      * apply copies_shrink; [lia | easy].
Qed.

Fixpoint matches_empty (p : pattern) : bool :=
  match p with
  | Empty => true
  | Letter _ => false
  | Then p r => if matches_empty p then matches_empty r else false
  | Or p r => if matches_empty p then true else matches_empty r
  | Repeat p 0 _ => true
  | Repeat p lo hi => if matches_empty p then at_most lo hi else false
  end.

Lemma matches_empty_spec p : re p [] = matches_empty p.
Proof.
  induction p as [| |p IHp r IHr|p IHp r IHr|p IH [|lo] hi]; auto.
  - simpl. unfold joined. simpl. now rewrite IHp, IHr, orb_false_r.
  - simpl. now rewrite IHp, IHr.
  - now destruct hi.
  - cbn [re length plus seq existsb matches_empty]. rewrite orb_false_r, andb_comm.
    replace (copies (re p) (S lo) []) with (re p []); [now rewrite IH|].
    induction lo as [|lo Same]; cbn [copies] in *; unfold joined at 1; simpl in *;
      rewrite <- ?Same; now destruct (re p []).
Qed.

Fixpoint after (a : nat) (p : pattern) : list pattern :=
  match p with
  | Empty | Repeat _ _ (Some 0) => []
  | Letter allowed => if among allowed a then [Empty] else []
  | Then p r => map (fun left => Then left r) (after a p) ++
                if matches_empty p then after a r else []
  | Or p r => after a p ++ after a r
  | Repeat p lo hi =>
    map (fun left => Then left (Repeat p (Nat.pred lo) (option_map Nat.pred hi))) (after a p)
  end.

Lemma then_after f r l w : (forall u, f u = existsb (fun x => re x u) l) ->
  existsb (fun x => re x w) (map (fun left => Then left r) l) = joined f (re r) w.
Proof.
  intro E. apply eq_true_iff_eq. rewrite existsb_map, existsb_exists, joined_spec. split.
  - intros (x & I & (u & v & ? & ? & ?)%joined_spec). exists u, v.
    rewrite E, existsb_exists. eauto.
  - intros (u & v & ? & F & ?). rewrite E in F. apply existsb_exists in F as (x & ? & ?).
    exists x. split; [easy|]. apply joined_spec. eauto.
Qed.

Lemma after_spec a p : forall w, re p (a :: w) = existsb (fun x => re x w) (after a p).
Proof.
  induction p as [|allowed|p IHp r IHr|p IHp r IHr|p IH lo hi]; intro w; auto.
  - simpl. now destruct w, (among allowed a).
  - cbn [after]. rewrite existsb_app, (then_after _ _ _ _ IHp), <- matches_empty_spec, orb_comm.
    cbn [re]. unfold joined. cbn [length plus seq existsb]. rewrite <- seq_shift, existsb_map.
    f_equal. simpl. rewrite IHr. now destruct (re p []).
  - simpl. now rewrite existsb_app, IHp, IHr.
  - apply eq_true_iff_eq. rewrite repeat_spec.
    assert (Cases : hi = Some 0 \/ hi <> Some 0) by (destruct hi as [[|]|]; intuition congruence).
    destruct Cases as [-> | More]; [split; [now intros ([|n] & _ & ? & ?) | easy]|].
    replace (after a (Repeat p lo hi))
      with (map (fun left =>
          Then left (Repeat p (Nat.pred lo) (option_map Nat.pred hi))) (after a p))
      by now destruct hi as [[|]|].
    assert (Less : forall n, at_most n (option_map Nat.pred hi) = at_most (S n) hi)
      by now destruct hi as [[|]|].
    rewrite (then_after _ _ _ _ IH), joined_spec. split.
    + intros ([|n] & L & H & C); [easy|].
      apply copies_cons, joined_spec in C as (u & v & ? & ? & ?).
      exists u, v. repeat split; auto. apply repeat_spec. exists n. rewrite Less.
      split; [lia | easy].
    + intros (u & v & -> & F & (n & L & H & C)%repeat_spec). exists (S n). rewrite <- Less.
      repeat split; [lia | easy|]. apply joined_spec. now exists (a :: u), v.
Qed.

(* The first matches all that the second does: they differ only in that its counts are wider. *)
Fixpoint wider (p r : pattern) : bool :=
  match p, r with
  | Empty, Empty => true
  | Letter x, Letter y => equal x y
  | Then p p', Then r r' | Or p p', Or r r' => if wider p r then wider p' r' else false
  | Repeat p lo hi, Repeat r lo' hi' =>
    if (lo <=? lo')
       && match hi', hi with Some n, _ => at_most n hi | None, None => true | _, _ => false end
    then wider p r else false
  | _, _ => false
  end.

Lemma wider_sound p : forall r, wider p r = true -> forall w, re r w = true -> re p w = true.
Proof.
  induction p as [|x|p IH p' IH'|p IH p' IH'|p IH lo hi]; intros [|y|r r'|r r'|r lo' hi']; try easy.
  - now intros ->%equal_eq.
  - intros [A B]%andb_prop w (u & v & ? & ? & ?)%joined_spec. apply joined_spec. exists u, v. eauto.
  - intros [A B]%andb_prop w. simpl. rewrite !orb_true_iff. intros [|]; eauto.
  - intros [[L H]%andb_prop W]%andb_prop w. rewrite !repeat_spec. intros (n & ? & ? & C).
    exists n. repeat split; [lia | destruct hi, hi'; cbn [at_most] in *; lia|].
    clear - IH W C. revert w C. induction n as [|n Fewer]; [easy|].
    intros w (u & v & ? & ? & ?)%joined_spec. apply joined_spec. exists u, v. eauto.
Qed.

(* A hash, to which a repetition adds what [leaf] makes of its counts. *)
Fixpoint digest (leaf : nat -> option nat -> int) (p : pattern) : int :=
  match p with
  | Empty => 1
  | Letter allowed => hash_list hash_nat allowed
  | Then p r => mix (digest leaf p) (digest leaf r)
  | Or p r => mix (digest leaf r) (digest leaf p)
  | Repeat p lo hi => digest leaf p + leaf lo hi
  end%uint63.

Definition whole_digest := digest (fun lo hi =>
  mix (hash_nat lo) match hi with Some n => hash_nat (S n) | None => 0%uint63 end).
Fixpoint least_counts (p : pattern) : int :=
  match p with
  | Then p r | Or p r => least_counts p + least_counts r
  | Repeat p lo _ => least_counts p + hash_nat lo
  | _ => 0
  end%uint63.

(* An item carries what the order needs. That brings together those that differ only in counts. *)
Record leftover := { left_of : pattern; shape : int; least : int; whole : int }.
Definition to_leftover p :=
  Build_leftover p (digest (fun _ _ => 7%uint63) p) (least_counts p) (whole_digest p).

Definition pattern_reader (p : pattern) : reader := {|
  item := leftover;
  firsts := [to_leftover p];
  read x a := map to_leftover (after a (left_of x));
  is_done x := matches_empty (left_of x);
  covers x y := if (shape x =? shape y)%uint63 then wider (left_of x) (left_of y) else false;
  before x y := (if shape x =? shape y
                 then if least x =? least y then whole x <? whole y else least y <? least x
                 else shape x <? shape y)%uint63;
  hash_item := whole;
|}.

Lemma pattern_reads p : reads (pattern_reader p) (re p) (fun x => re (left_of x)).
Proof.
  split; simpl.
  - intro w. now rewrite orb_false_r.
  - intro x. apply matches_empty_spec.
  - intros x a w. rewrite existsb_map. apply after_spec.
  - intros x y w [_ W]%andb_prop. now apply starts_weaken, wider_sound.
Qed.

Definition for_re {p} := by_reader (pattern_reads p).
