(* A list of words: sets of the words and of their prefixes answer quickly. *)

Fixpoint key (w : word) : positive :=
  match w with [] => xH | a :: rest => Nat.iter a xI (xO (key rest)) end.

Definition bucket (set : PositiveMap.t (list word)) (w : word) : list word :=
  match PositiveMap.find (key w) set with Some l => l | None => [] end.
Definition member set (w : word) : bool := listed (bucket set w) w.
Definition set_of (words : list word) :=
  fold_right (fun w set =>
      if member set w then set else PositiveMap.add (key w) (w :: bucket set w) set)
             (PositiveMap.empty _) words.

Lemma listed_spec words w : listed words w = true <-> In w words.
Proof.
  induction words as [|u l IH]; simpl; [easy|]. destruct (list_eq_dec Nat.eq_dec u w); simpl; tauto.
Qed.

Lemma member_spec words : forall w, member (set_of words) w = true <-> In w words.
Proof.
  induction words as [|u l IH]; intro w; simpl.
  - unfold member, bucket. now rewrite PositiveMap.gempty.
  - rewrite <- IH. destruct (member (set_of l) u) eqn:Known; [intuition congruence|].
    unfold member. rewrite !listed_spec. unfold bucket at 1.
    destruct (Pos.eq_dec (key w) (key u)) as [E | E].
    + rewrite E, PositiveMap.gss. unfold bucket. now rewrite E.
    + rewrite PositiveMap.gso by easy. intuition congruence.
Qed.

Lemma in_prefixes u v : u <> [] -> In u (prefixes (u ++ v)).
Proof.
  induction u as [|a [|b u] IH]; [easy | now left|]. intros _. right. now apply in_map, IH.
Qed.

Lemma member_listed words w : member (set_of words) w = listed words w.
Proof. apply eq_true_iff_eq. now rewrite member_spec, listed_spec. Qed.

Lemma listed_viable words u v :
  listed words (u ++ v) = true -> member (set_of ([] :: flat_map prefixes words)) u = true.
Proof.
  rewrite member_spec, listed_spec. destruct u as [|a u]; [now left|]. right.
  apply in_flat_map. eexists. split; [eassumption | now apply in_prefixes].
Qed.

Definition for_listed {words} := by_text (quick := member (set_of words))
  (viable := member (set_of ([] :: flat_map prefixes words)))
  (member_listed words) (listed_viable words).
