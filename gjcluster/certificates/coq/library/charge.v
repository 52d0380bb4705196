(* An item is a sign and a sum. A letter may flip the sign, and then adds its signed value. *)

Section Sums.
  Local Open Scope Z_scope.
  Variables (flips rises : nat -> bool) (B : Z).

  Definition change (sign : bool) (a : nat) : Z := if Bool.eqb sign (rises a) then 1 else -1.
  Fixpoint total (sign : bool) (w : word) : Z :=
    match w with
    | [] => 0
    | a :: rest => change (xorb (flips a) sign) a + total (xorb (flips a) sign) rest
    end.

  Lemma total_negated w : forall sign, total (negb sign) w = - total sign w.
  Proof.
    induction w as [|a w IH]; intro sign; simpl; auto. rewrite <- negb_xorb_r, IH. unfold change.
    destruct (xorb _ sign), (rises a); cbn [negb Bool.eqb]; lia.
  Qed.

  Definition sum_reader : reader := {|
    item := bool * Z;
    firsts := [(true, 0); (false, 0)];
    read '(sign, s) a := let turned := xorb (flips a) sign in [(turned, s + change turned a)];
    is_done x := B <? snd x;
    covers x y := Bool.eqb (fst x) (fst y) && (snd y <=? snd x);
    before x _ := fst x;
    hash_item x := Uint63.of_Z (2 * snd x + if fst x : bool then 3 else 2);
  |}.

  Lemma sum_reads (t : term) : (forall w, t w = (B <? Z.abs (total true w))) ->
    reads sum_reader t (fun x w => B <? snd x + total (fst x) w).
  Proof.
    intro E. split; cbn -[Z.add].
    - intro w. rewrite E. pose proof (total_negated w true). simpl negb in *. lia.
    - lia.
    - intros [sign s] a w. cbn -[Z.add]. lia.
    - intros x y w [->%eqb_prop C]%andb_prop. apply starts_weaken. lia.
  Qed.
End Sums.

Lemma charge_total B rising w :
  charge B rising w = (B <? Z.abs (total (fun _ => false) (among rising) true w))%Z.
Proof.
  unfold charge. do 2 f_equal. induction w as [|a w IH]; [easy|]. cbn -[Z.add]. rewrite IH.
  unfold change. now destruct (among rising a).
Qed.

Lemma nrzi_total B ones w :
  nrzi B ones w = (B <? Z.abs (total (among ones) (fun _ => true) true w))%Z.
Proof.
  unfold nrzi. do 2 f_equal. change 1%Z with (if true then 1 else -1)%Z. generalize true at 1 3.
  induction w as [|a w IH]; intro sign; [easy|]. cbn -[Z.add]. rewrite <- IH.
  now destruct (among ones a), sign.
Qed.

Definition for_charge {B rising} := by_reader (sum_reads _ _ B _ (charge_total B rising)).
Definition for_nrzi {B ones} := by_reader (sum_reads _ _ B _ (nrzi_total B ones)).
