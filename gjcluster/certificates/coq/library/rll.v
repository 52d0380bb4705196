(* An item (r, k) waits for more than k ones within r letters. *)

Local Open Scope Z_scope.

Definition crowd_reader (marked : nat -> bool) (l : Z) : reader := {|
  item := Z * Z;
  firsts := [(l, 1)];
  read '(r, k) a := let spare := if marked a then k - 1 else k in
                    if (spare <? r - 1) && (0 <? r) then [(r - 1, spare)] else [];
  is_done '(r, k) := (0 <=? r) && (k <? 0);
  covers '(r, k) '(r', k') := (r' <=? r) && (k <=? k');
  before _ _ := true;
  hash_item := hash_pair;
|}.

Lemma crowd_reads d ones : reads (crowd_reader (among ones) (Z.of_nat d + 1)) (rll_inf d ones)
  (fun x w => (size w <=? fst x) && (snd x <? marks (among ones) w)).
Proof.
  split; simpl.
  - intro w. unfold rll_inf, size. rewrite <- weight_marks. lia.
  - now intros [r k].
  - intros [r k] a w. cbn [fst snd]. rewrite size_cons, marks_cons.
    pose proof (marks_range (among ones) w).
    destruct (among ones a), (_ && (0 <? r)) eqn:E; cbn [existsb fst snd]; lia.
  - intros [r k] [r' k'] w C. apply starts_weaken. cbn [fst snd]. lia.
Qed.

Lemma rll_either d k ones w : rll d k ones w =
  rll_inf d ones w || too_many (fun a => negb (among ones a)) (Z.of_nat k + 1) (Z.of_nat k) w.
Proof. unfold rll, too_many. f_equal. rewrite unmarked, <- weight_marks. unfold size. lia. Qed.

Local Close Scope Z_scope.

Definition for_rll_inf {d ones} := by_reader (crowd_reads d ones).
Definition for_rll {d k ones} := either for_rll_inf (for_too_many _ _ _) (rll_either d k ones).
