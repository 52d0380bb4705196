(* An item is a sign and a sum. A letter may flip the sign, and then adds its signed value. *)

Section Sums.
  Local Open Scope Z_scope.
  Variables (flips : nat -> bool) (signed : nat -> Z) (B : Z).

  Definition change (sign : bool) (a : nat) : Z := if sign then signed a else - signed a.
  Fixpoint total (sign : bool) (w : word) : Z :=
    match w with
    | [] => 0
    | a :: rest => change (xorb (flips a) sign) a + total (xorb (flips a) sign) rest
    end.

  Lemma total_negated w : forall sign, total (negb sign) w = - total sign w.
  Proof.
    induction w as [|a w IH]; intro sign; simpl; auto. rewrite <- negb_xorb_r, IH. unfold change.
    destruct (xorb _ sign); cbn [negb]; lia.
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

Lemma unflipped B signed w : (B <? Z.abs (fold_right Z.add 0 (map signed w)))%Z =
  (B <? Z.abs (total (fun _ => false) signed true w))%Z.
Proof. do 2 f_equal. induction w as [|a w IH]; [easy|]. cbn -[Z.add]. now rewrite IH. Qed.

Lemma nrzi_total B ones w :
  nrzi B ones w = (B <? Z.abs (total (among ones) (fun _ => 1%Z) true w))%Z.
Proof.
  unfold nrzi. do 2 f_equal. change 1%Z with (if true then 1 else -1)%Z at 1.
  generalize true.
  induction w as [|a w IH]; intro sign; [easy|]. cbn -[Z.add]. rewrite <- IH.
  now destruct (among ones a), sign.
Qed.

Definition for_charge {B rising} := by_reader (sum_reads _ _ B (charge B rising) (unflipped B _)).
Definition for_charge_by {B values} :=
  by_reader (sum_reads _ _ B (charge_by B values) (unflipped B _)).
Definition for_nrzi {B ones} := by_reader (sum_reads _ _ B _ (nrzi_total B ones)).
