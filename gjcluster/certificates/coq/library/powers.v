(* Compares y / 2^bits with base^(n/d). Both are squared again and again, with y rounded in the
   direction that is safe, until the comparison is plain. *)

Definition real (x : bigZ) : R := IZR (BigZ.to_Z x).
Ltac big := unfold real; rewrite ?BigZ.spec_add, ?BigZ.spec_mul, ?plus_IZR, ?mult_IZR.

Definition on_side (up : bool) (x y : R) : Prop := if up then (x <= y)%R else (y <= x)%R.

Section Powers.
  Local Open Scope R_scope.
  Variables (up : bool) (base bits : bigZ) (d : positive).
  Hypothesis base_above_1 : 1 < real base.
  Hypothesis bits_natural : (0 <= BigZ.to_Z bits)%Z.

  Definition unit := BigZ.shiftl 1 bits.
  Definition divided (y : bigZ) := ((if up then y + base - 1 else y) / base)%bigZ.
  Definition squared (one y : bigZ) :=
    BigZ.shiftr (if up then BigZ.square y + one - 1 else BigZ.square y)%bigZ bits.

  Fixpoint compares (fuel : nat) (one y : bigZ) (n : Z) : bool :=
    match fuel with
    | O => false
    | S fuel =>
      if (Z.pos d <=? n)%Z then compares fuel one (divided y) (n - Z.pos d)
      else if (y <=? one)%bigZ then up || ((n =? 0)%Z && (one <=? y)%bigZ)
      else if (one * base <=? y)%bigZ then negb up
      else compares fuel one (squared one y) (2 * n)
    end.

  Lemma unit_value : BigZ.to_Z unit = (2 ^ BigZ.to_Z bits)%Z.
  Proof. unfold unit. rewrite BigZ.spec_shiftl. now apply Z.shiftl_1_l. Qed.

  Lemma unit_positive : 0 < real unit.
  Proof. apply IZR_lt. rewrite unit_value. now apply Z.pow_pos_nonneg. Qed.

  Lemma rounding (x m : Z) : 0 < IZR m ->
    on_side up (IZR x) (IZR ((if up then x + m - 1 else x) / m) * IZR m).
  Proof.
    intro P. apply lt_IZR in P. rewrite <- mult_IZR.
    set (top := if up then _ else _). pose proof (Z.div_mod top m).
    pose proof (Z.mod_pos_bound top m).
    destruct up; apply IZR_le; lia.
  Qed.

  Lemma divided_safely y : on_side up (real y) (real (divided y) * real base).
  Proof.
    assert (H := rounding (BigZ.to_Z y) (BigZ.to_Z base)). unfold divided, real in *.
    destruct up; rewrite BigZ.spec_div, ?BigZ.spec_sub, ?BigZ.spec_add; apply H; lra.
  Qed.

  Lemma squared_safely y : on_side up (real y * real y) (real (squared unit y) * real unit).
  Proof.
    assert (H := rounding (BigZ.to_Z y * BigZ.to_Z y) _ unit_positive).
    unfold squared, real. rewrite BigZ.spec_shiftr, Z.shiftr_div_pow2, <- unit_value, <- mult_IZR;
      [|easy].
    destruct up; rewrite ?BigZ.spec_sub, ?BigZ.spec_add, BigZ.spec_square; apply H.
  Qed.

  Lemma leb_real x y : if (x <=? y)%bigZ then real x <= real y else real y < real x.
  Proof.
    rewrite BigZ.spec_leb. destruct (Z.leb_spec (BigZ.to_Z x) (BigZ.to_Z y));
      [now apply IZR_le | now apply IZR_lt].
  Qed.

  Lemma compares_sound fuel : forall y n, (0 <= n)%Z -> compares fuel unit y n = true ->
    on_side up (real y) (real unit * Rpower (real base) (IZR n / IZR (Z.pos d))).
  Proof.
    pose proof unit_positive as U. assert (D : 0 < IZR (Z.pos d)) by now apply IZR_lt.
    induction fuel as [|fuel IH]; [easy|]. intros y n Nat. cbn [compares].
    set (x := IZR n / IZR (Z.pos d)).
    assert (X : IZR n = x * IZR (Z.pos d)) by (unfold x; field; lra).
    destruct (Z.leb_spec (Z.pos d) n) as [Whole | Part].
    { intro H. apply IH in H; [|lia]. rewrite minus_IZR in H. pose proof (divided_safely y).
      replace x with ((IZR n - IZR (Z.pos d)) / IZR (Z.pos d) + 1) by (unfold x; field; lra).
      rewrite Rpower_plus, Rpower_1 by lra. destruct up; simpl in *; nra. }
    assert (Range : 1 <= Rpower (real base) x <= real base).
    { apply IZR_le in Nat. apply IZR_lt in Part.
      split; [rewrite <- (Rpower_O (real base)) | rewrite <- (Rpower_1 (real base)) at 2];
        try apply Rle_Rpower; nra. }
    pose proof (leb_real y unit) as Small. destruct (y <=? unit)%bigZ.
    { destruct up; simpl; [nra|]. intros [E L]%andb_prop. apply Z.eqb_eq in E. subst n.
      replace x with 0 by nra. rewrite Rpower_O by lra.
      pose proof (leb_real unit y) as H. rewrite L in H. lra. }
    pose proof (leb_real (unit * base) y) as Large. destruct (unit * base <=? y)%bigZ.
    { replace (real (unit * base)) with (real unit * real base) in Large by now big.
      destruct up; simpl; [easy | nra]. }
    intro H. apply IH in H; [|lia]. rewrite mult_IZR in H. pose proof (squared_safely y).
    replace (2 * IZR n / IZR (Z.pos d)) with (x + x) in H by (unfold x; field; lra).
    rewrite Rpower_plus in H. assert (0 < real unit * Rpower (real base) x) by nra.
    destruct up; simpl in *; apply Rsqr_incr_0_var; unfold Rsqr; nra.
  Qed.
End Powers.
