(* A bound on the growth rate, and the inequality that it must meet at each vertex.

   The rate x is given by x^period = scaled / 2^bits. Each entry of the vector is a polynomial in x,
   from the constant term up, so a rate such as the square root of 2 is met exactly. For any other,
   the period is 1, and the entries are whole numbers. *)

Record bound := { period : positive; bits : bigZ; scaled : bigZ; entry : int -> list bigZ }.

Fixpoint plus_list (l k : list bigZ) : list bigZ :=
  match l, k with x :: l, y :: k => (x + y)%bigZ :: plus_list l k | [], _ => k | _, [] => l end.
Definition times_list (c : bigZ) := map (BigZ.mul c).

Section Bound.
  Local Open Scope R_scope.
  Variable b : bound.

  Definition rate := Rpower (real (scaled b) / real (unit (bits b))) (/ IZR (Z.pos (period b))).
  Definition value (l : list bigZ) : R := fold_right (fun c higher => real c + rate * higher) 0 l.

  Lemma rate_positive : 0 < rate.
  Proof. apply exp_pos. Qed.

  Lemma value_plus l : forall k, value (plus_list l k) = value l + value k.
  Proof. induction l as [|x l IH]; intros [|y k]; simpl; rewrite ?IH; big; ring. Qed.

  Lemma value_times c l : value (times_list c l) = real c * value l.
  Proof. induction l as [|x l IH]; simpl; rewrite ?IH; big; ring. Qed.

  Definition has_sign (up : bool) : list bigZ -> bool :=
    forallb (fun c => if up then c <=? 0 else 0 <=? c)%bigZ.
  Definition is_positive (l : list bigZ) := has_sign false l && negb (has_sign true l).

  Lemma has_sign_sound up l : has_sign up l = true -> on_side up (value l) 0.
  Proof.
    pose proof rate_positive. induction l as [|c l IH]; [destruct up; simpl; lra|].
    intros [C L%IH]%andb_prop. pose proof (leb_real c 0) as A. pose proof (leb_real 0 c) as B.
    change (real 0) with 0 in *. destruct up; rewrite C in *; simpl in *; nra.
  Qed.

  Lemma is_positive_sound l : is_positive l = true -> 0 < value l.
  Proof.
    pose proof rate_positive. intros [Signs Some]%andb_prop. induction l as [|c l IH]; [easy|].
    apply andb_prop in Signs as [C L]. pose proof (has_sign_sound false l L) as Rest.
    pose proof (leb_real c 0) as A. pose proof (leb_real 0 c) as B. rewrite C in B.
    change (real 0) with 0 in *. simpl in *.
    destruct (c <=? 0)%bigZ; [specialize (IH L Some)|]; nra.
  Qed.

  (* 2^bits x^period - scaled, which is 0. *)
  Definition vanishing : list bigZ :=
    (- scaled b)%bigZ :: repeat 0%bigZ (Nat.pred (Pos.to_nat (period b))) ++ [unit (bits b)].

  (* 2^bits (the sum of the targets - x times the entry), with the top power of x taken out. *)
  Definition surplus (one : bigZ) (zero own : list bigZ) (targets : list (list bigZ)) :=
    let difference := fold_right plus_list (0%bigZ :: times_list (-1)%bigZ own) targets in
    plus_list (times_list one difference) (times_list (last own 0%bigZ) zero).

  (* The rate is on the right side of base^claimed. *)
  Definition meets (up : bool) (base : Z) (claimed : Q) : bool :=
    let n := (Qnum claimed * Z.pos (period b))%Z in
    let fuel := Z.to_nat (2 * (BigZ.to_Z (bits b) + Z.log2 (BigZ.to_Z (scaled b))) + 64) in
    (0 <=? n)%Z && (0 <=? BigZ.to_Z (bits b))%Z && (0 <? BigZ.to_Z (scaled b))%Z &&
    compares up (BigZ.of_Z base) (bits b) (Qden claimed) fuel (unit (bits b)) (scaled b) n.

  Variables (up : bool) (base : Z) (claimed : Q).
  Hypothesis base_above_1 : 1 < IZR base.
  Hypothesis met : meets up base claimed = true.

  Lemma met_parts : 0 < real (unit (bits b)) /\ 0 < real (scaled b).
  Proof.
    apply andb_prop in met as [Signs _]. split; [apply unit_positive | apply IZR_lt]; lia.
  Qed.

  Lemma meets_sound : on_side up rate (Rpower (IZR base) (Q2R claimed)).
  Proof.
    destruct met_parts as [U S]. apply andb_prop in met as [Signs H].
    apply compares_sound in H; try lia; [|unfold real; now rewrite BigZ.spec_of_Z].
    unfold real at 3 in H. rewrite BigZ.spec_of_Z, mult_IZR in H.
    assert (P : 0 < IZR (Z.pos (period b))) by now apply IZR_lt.
    assert (0 < IZR (Z.pos (Qden claimed))) by now apply IZR_lt.
    set (x := IZR (Qnum claimed) * _ / _) in H.
    replace (Q2R claimed) with (x * / IZR (Z.pos (period b))) by (unfold x, Q2R; field; lra).
    rewrite <- Rpower_mult. apply Rinv_0_lt_compat in P. unfold rate.
    set (y := real (scaled b) / _).
    assert (real (scaled b) = real (unit (bits b)) * y) by (unfold y; field; lra).
    assert (0 < Rpower (IZR base) x) by apply exp_pos.
    destruct up; simpl in *; apply Rle_Rpower_l; nra.
  Qed.

  Lemma vanishing_zero : value vanishing = 0.
  Proof.
    destruct met_parts as [U S].
    assert (Shift : forall n c, value (repeat 0%bigZ n ++ [c]) = rate ^ n * real c).
    { induction n as [|n IH]; intro c; simpl; rewrite ?IH; change (real 0) with 0; ring. }
    assert (Power :
      rate * rate ^ Nat.pred (Pos.to_nat (period b)) = real (scaled b) / real (unit (bits b))).
    { rewrite tech_pow_Rmult, Nat.succ_pred_pos, <- Rpower_pow by (lia || apply rate_positive).
      unfold rate. rewrite Rpower_mult, INR_IZR_INZ, positive_nat_Z, Rinv_l by now apply not_0_IZR.
      now apply Rpower_1, Rdiv_lt_0_compat. }
    unfold vanishing. cbn [value fold_right].
    fold (value (repeat 0%bigZ (Nat.pred (Pos.to_nat (period b))) ++ [unit (bits b)])).
    rewrite Shift, <- Rmult_assoc, Power. unfold real at 1. rewrite BigZ.spec_opp, opp_IZR.
    fold (real (scaled b)). field. lra.
  Qed.

  Lemma surplus_sound own targets :
    has_sign up (surplus (unit (bits b)) vanishing own targets) = true ->
    on_side up (sum value targets) (rate * value own).
  Proof.
    destruct met_parts as [U _]. intro H. apply has_sign_sound in H. unfold surplus in H.
    rewrite value_plus, !value_times, vanishing_zero in H.
    replace (value (fold_right _ _ _)) with (sum value targets - rate * value own) in H.
    - destruct up; simpl in *; nra.
    - clear H. induction targets as [|l k IH]; cbn [fold_right sum].
      + change (0 - rate * value own = 0 + rate * value (times_list (-1)%bigZ own)).
        rewrite value_times. change (real (-1)) with (-1). ring.
      + rewrite value_plus, <- IH. unfold sum. ring.
  Qed.
End Bound.
