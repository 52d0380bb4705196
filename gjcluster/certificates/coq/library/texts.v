(* The plainest reader remembers its text, for as long as that may begin a forbidden word. *)

Definition text_reader (t viable : word -> bool) : reader := {|
  item := word;
  firsts := [[]];
  read u a := let longer := u ++ [a] in if viable longer then [longer] else [];
  is_done := t;
  covers := equal;
  before _ _ := true;
  hash_item := hash_list hash_nat;
|}.

Lemma text_reads (t viable : word -> bool) : (forall u v, t (u ++ v) = true -> viable u = true) ->
  reads (text_reader t viable) t (fun u w => t (u ++ w)).
Proof.
  intro V. split; simpl.
  - intro w. now rewrite orb_false_r.
  - intro u. now rewrite app_nil_r.
  - intros u a w. specialize (V (u ++ [a]) w). change (a :: w) with ([a] ++ w). rewrite app_assoc.
    destruct (viable _); simpl; destruct (t _); intuition congruence.
  - now intros x y w ->%equal_eq.
Qed.

Definition by_text t viable V := by_reader (text_reads t viable V).
