(* An item (r, k) waits for r more letters, whose values add up to more than k. *)

Section Heavy.
  Local Open Scope Z_scope.
  Variables (worth : nat -> Z) (top : Z).
  Hypothesis worth_range : forall a, 0 <= worth a <= top.

  Definition load (w : word) : Z := fold_right (fun a s => worth a + s) 0 w.

  Lemma load_range w : 0 <= load w <= Z.of_nat (length w) * top.
  Proof. induction w as [|a w]; [easy|]. pose proof (worth_range a). cbn [load fold_right length].
    fold (load w). lia. Qed.

  Lemma load_app u v : load (u ++ v) = load u + load v.
  Proof. induction u; simpl; lia. Qed.

  Definition too_heavy (l k : Z) : term := fun w => (Z.of_nat (length w) =? l) && (k <? load w).

  Definition heavy_reader (l k : Z) : reader := {|
    item := Z * Z;
    firsts := [(l, k)];
    read '(r, k) a := let spare := Z.max (k - worth a) (-1) in
                      if spare <? (r - 1) * top then [(r - 1, spare)] else [];
    is_done '(r, k) := (r =? 0) && (k <? 0);
    covers '(r, k) '(r', k') :=
      if r <=? r' then (0 <? r) && ((k <? 0) || (k + (r' - r) * top <=? k')) else false;
    before _ _ := true;
    hash_item '(r, k) := mix (Uint63.of_Z r) (Uint63.of_Z (k + 1));
  |}.

  Lemma heavy_reads l k :
    reads (heavy_reader l k) (too_heavy l k) (fun x => too_heavy (fst x) (snd x)).
  Proof.
    unfold too_heavy. split; cbn -[Z.of_nat].
    - intro w. now rewrite orb_false_r.
    - now intros [[] s].
    - intros [r s] a w. cbn [fst snd]. fold (load w). pose proof (load_range w).
      assert (Z.of_nat (length w) = r - 1 -> load w <= (r - 1) * top) by (intros <-; lia).
      destruct (Z.max _ _ <? _) eqn:E; cbn [existsb fst snd]; lia.
    - intros [r s] [r' s'] w C. cbn [fst snd]. destruct (r <=? r') eqn:L; [|easy].
      rewrite !starts_spec. intros (u & v & _ & -> & H). set (n := Z.to_nat r).
      exists (firstn n u), (skipn n u ++ v). rewrite app_assoc, firstn_skipn.
      pose proof (firstn_length n u). pose proof (skipn_length n u).
      pose proof (load_range (firstn n u)). pose proof (load_range (skipn n u)) as Rest.
      replace (Z.of_nat (length (skipn n u))) with (r' - r) in Rest by lia.
      pose proof (load_app (firstn n u) (skipn n u)) as Whole. rewrite firstn_skipn in Whole.
      split; [intro E; rewrite E in *; simpl length in *|split; [easy|]]; lia.
  Qed.
End Heavy.

(* A window is too heavy, or would be so if each value were taken from the greatest. *)
Section WindowSum.
  Variables (l : nat) (lo hi : Z) (values : list nat).
  Let top := Z.of_nat (list_max values).
  Let worth a := Z.of_nat (nth a values 0).
  Let lack a := (top - worth a)%Z.

  Lemma worth_within a : (0 <= worth a <= top)%Z.
  Proof.
    enough (nth a values 0 <= list_max values) by (unfold worth, top; lia). clear.
    revert a. induction values as [|v rest IH]; intros [|a]; simpl; try specialize (IH a); lia.
  Qed.

  Lemma lack_within a : (0 <= lack a <= top)%Z.
  Proof. pose proof (worth_within a). unfold lack. lia. Qed.

  Lemma sum_either w : window_sum l lo hi values w =
    too_heavy worth (Z.of_nat l) hi w || too_heavy lack (Z.of_nat l) (Z.of_nat l * top - lo) w.
  Proof.
    assert (Z.of_nat (list_sum (map (fun a => nth a values 0) w)) = load worth w).
    { induction w; simpl; [easy|]. unfold worth at 1. lia. }
    assert (load lack w = Z.of_nat (length w) * top - load worth w)%Z as Lack.
    { clear. induction w; [easy|]. cbn -[Z.of_nat]. unfold load, lack in *. lia. }
    unfold window_sum, too_heavy. destruct (Nat.eqb_spec (length w) l) as [<-|]; lia.
  Qed.

  Definition for_window_sum := either
    (by_reader (heavy_reads _ _ worth_within _ _)) (by_reader (heavy_reads _ _ lack_within _ _))
    sum_either.
End WindowSum.
Arguments for_window_sum {l lo hi values}.
