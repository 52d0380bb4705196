(* The plainest reader remembers its text, for as long as that may begin a forbidden word. *)

Definition text_reader (forbidden viable : word -> bool) : reader := {|
  item := word;
  firsts := [[]];
  read u a := let longer := u ++ [a] in if viable longer then [longer] else [];
  is_done := forbidden;
  covers := equal;
  before _ _ := true;
  hash_item := hash_list hash_nat;
|}.

(* [quick] is the term in a form that is quicker to compute. *)
Lemma text_reads (t quick viable : word -> bool) : (forall w, quick w = t w) ->
  (forall u v, t (u ++ v) = true -> viable u = true) ->
  reads (text_reader quick viable) t (fun u w => t (u ++ w)).
Proof.
  intros Q V. split; simpl.
  - intro w. now rewrite orb_false_r.
  - intro u. now rewrite app_nil_r.
  - intros u a w. specialize (V (u ++ [a]) w). change (a :: w) with ([a] ++ w). rewrite app_assoc.
    destruct (viable _); simpl; destruct (t _); intuition congruence.
  - now intros x y w ->%equal_eq.
Qed.

Definition by_text {t quick viable} Q V := by_reader (text_reads t quick viable Q V).
