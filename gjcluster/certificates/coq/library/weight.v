(* An item (r, k) waits for r more letters, of which more than k are marked. *)

Local Open Scope Z_scope.

Definition size (w : word) : Z := Z.of_nat (length w).
Definition marks (marked : nat -> bool) (w : word) : Z := Z.of_nat (length (filter marked w)).

Lemma size_cons a w : size (a :: w) = size w + 1.
Proof. unfold size. simpl length. lia. Qed.

Lemma marks_cons marked a w : marks marked (a :: w) = marks marked w + (if marked a then 1 else 0).
Proof. unfold marks. simpl. destruct (marked a); simpl length; lia. Qed.

Lemma marks_range marked w : 0 <= marks marked w <= size w.
Proof. induction w as [|a w]; [easy|]. rewrite marks_cons, size_cons. destruct (marked a); lia. Qed.

Lemma unmarked marked w : marks (fun a => negb (marked a)) w = size w - marks marked w.
Proof.
  induction w as [|a w]; [easy|]. rewrite !marks_cons, size_cons. destruct (marked a); simpl; lia.
Qed.

Definition hash_pair (x : Z * Z) : int := mix (Uint63.of_Z (fst x)) (Uint63.of_Z (snd x + 1)).

Definition too_many (marked : nat -> bool) (l k : Z) : term := fun w =>
  (size w =? l) && (k <? marks marked w).

Definition excess_reader marked (l k : Z) : reader := {|
  item := Z * Z;
  firsts := [(l, k)];
  read '(r, k) a := let spare := Z.max (if marked a : bool then k - 1 else k) (-1) in
                    if spare <? r - 1 then [(r - 1, spare)] else [];
  is_done '(r, k) := (r =? 0) && (k <? 0);
  covers '(r, k) '(r', k') := if r <=? r' then (0 <? r) && ((k <? 0) || (k + (r' - r) <=? k'))
                              else false;
  before _ _ := true;
  hash_item := hash_pair;
|}.

Lemma excess_reads marked l k : reads (excess_reader marked l k) (too_many marked l k)
  (fun x => too_many marked (fst x) (snd x)).
Proof.
  unfold too_many. split; cbn -[size marks].
  - intro w. now rewrite orb_false_r.
  - now intros [[] s].
  - intros [r s] a w. cbn [fst snd]. rewrite size_cons, marks_cons.
    pose proof (marks_range marked w).
    destruct (marked a), (Z.max _ _ <? _) eqn:E; cbn [existsb fst snd]; lia.
  - intros [r s] [r' s'] w C. cbn [fst snd]. destruct (r <=? r') eqn:L; [|easy].
    rewrite !starts_spec. intros (u & v & _ & -> & H). set (n := Z.to_nat r).
    exists (firstn n u), (skipn n u ++ v). rewrite app_assoc, firstn_skipn.
    pose proof (firstn_length n u). pose proof (skipn_length n u).
    pose proof (marks_range marked (skipn n u)).
    assert (marks marked u = marks marked (firstn n u) + marks marked (skipn n u)).
    { unfold marks. now rewrite <- Nat2Z.inj_add, <- app_length, <- filter_app, firstn_skipn. }
    pose proof (marks_range marked (firstn n u)). unfold size in *.
    split; [intro E; rewrite E in *; simpl length in *|split; [easy|]]; lia.
Qed.

Definition for_too_many marked l k := by_reader (excess_reads marked l k).

Lemma weight_marks counted w : Z.of_nat (weight counted w) = marks (among counted) w.
Proof. reflexivity. Qed.

Local Close Scope Z_scope.
