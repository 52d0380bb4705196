(* An item (Some a, r) waits for r more of the letter a. With None, the next letter settles a. *)

Local Open Scope Z_scope.

Definition run_reader (k : nat) : reader := {|
  item := option nat * Z;
  firsts := [(None, Z.of_nat k + 1)];
  read '(letter, r) a := if match letter with Some b => (b =? a)%nat | None => true end
                         then [(Some a, r - 1)] else [];
  is_done x := snd x =? 0;
  covers x y := match x, y with
                | (Some a, r), (Some b, r') => (a =? b)%nat && (0 <? r) && (r <=? r')
                | _, _ => false
                end;
  before _ _ := true;
  hash_item '(letter, r) := mix (match letter with Some a => hash_nat a | None => 0 end)%uint63
                                (Uint63.of_Z r);
|}.

Lemma run_reads k : reads (run_reader k) (run k) (fun x w => (Z.of_nat (length w) =? snd x) &&
  forallb (Nat.eqb match fst x with Some a => a | None => hd O w end) w).
Proof.
  split; cbn -[Z.of_nat].
  - intro w. unfold run. rewrite orb_false_r. f_equal. lia.
  - intros [letter r]. cbn [snd]. lia.
  - intros [[b|] r] a w; cbn [fst snd].
    + destruct (Nat.eqb_spec b a) as [-> | _]; cbn -[Z.of_nat]; [|apply andb_false_r].
      rewrite orb_false_r. f_equal. lia.
    + cbn -[Z.of_nat]. rewrite Nat.eqb_refl, orb_false_r. f_equal. lia.
  - intros [[a|] r] [[b|] r'] w C; try easy. assert (a = b) as -> by lia. cbn [fst snd].
    rewrite !starts_spec. intros (u & v & _ & -> & [L All]%andb_prop). set (n := Z.to_nat r).
    exists (firstn n u), (skipn n u ++ v). rewrite app_assoc, firstn_skipn.
    rewrite <- (firstn_skipn n u), forallb_app in All. apply andb_prop in All as [-> _].
    pose proof (firstn_length n u).
    split; [intro E; rewrite E in *; simpl length in *|split; [easy|]]; lia.
Qed.

Local Close Scope Z_scope.

Definition for_run {k} := by_reader (run_reads k).
