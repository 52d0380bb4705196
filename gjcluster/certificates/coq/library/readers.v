(* A reader follows one substring from its first letter. To make a machine of it, start a reader
   at every letter, and keep the list of those that are still reading. *)

Fixpoint all_pairs {A B} (f : A -> B -> bool) (l : list A) (k : list B) : bool :=
  match l, k with
  | [], [] => true
  | x :: l, y :: k => if f x y then all_pairs f l k else false
  | _, _ => false
  end.

Lemma all_pairs_eq {A} (f : A -> A -> bool) : (forall x y, f x y = true -> x = y) ->
  forall l k, all_pairs f l k = true -> l = k.
Proof.
  intro H. induction l as [|x l IH]; intros [|y k]; simpl; try easy.
  intros [E F]%andb_prop. f_equal; auto.
Qed.

Definition equal : word -> word -> bool := all_pairs Nat.eqb.

Lemma equal_eq u w : equal u w = true -> u = w.
Proof. apply all_pairs_eq, Nat.eqb_eq. Qed.

Record reader := {
  item : Type;
  firsts : list item;
  read : item -> nat -> list item;
  is_done : item -> bool;
  covers : item -> item -> bool;  (* the second is needless beside the first *)
  before : item -> item -> bool;  (* this order and the hash matter only for speed *)
  hash_item : item -> int;
}.

(* [rest x w] says that the item x is done after reading just w. *)
Record reads (r : reader) (t : term) (rest : item r -> word -> bool) : Prop := {
  rest_firsts : forall w, t w = existsb (fun x => rest x w) (firsts r);
  rest_nil : forall x, rest x [] = is_done r x;
  rest_cons : forall x a w, rest x (a :: w) = existsb (fun y => rest y w) (read r x a);
  rest_covers : forall x y w, covers r x y = true ->
    starts (rest y) w = true -> starts (rest x) w = true;
}.

Section Readers.
  Variable r : reader.

  Fixpoint insert (x : item r) (l : list (item r)) : list (item r) :=
    match l with
    | [] => [x]
    | y :: others =>
      if covers r y x then l else if covers r x y then insert x others
      else if before r x y then x :: l else y :: insert x others
    end.

  Definition moved (l : list (item r)) (a : nat) := flat_map (fun x => read r x a) (firsts r ++ l).

  Definition reader_machine : machine := {|
    state := list (item r);
    start := [];
    next l a := let k := moved l a in
                if existsb (is_done r) k then None else Some (fold_right insert [] k);
    same := all_pairs (fun x y => if covers r x y then covers r y x else false);
    hash := hash_list (hash_item r);
  |}.

  Variables (t : term) (rest : item r -> word -> bool).
  Hypothesis correct : reads r t rest.

  Definition ends_in (l : list (item r)) (w : word) := existsb (fun x => starts (rest x) w) l.

  Lemma ends_in_insert x l w : ends_in (insert x l) w = ends_in (x :: l) w.
  Proof.
    induction l as [|y l IH]; [easy|]. simpl in *.
    pose proof (rest_covers _ _ _ correct x y w). pose proof (rest_covers _ _ _ correct y x w).
    destruct (covers r y x), (covers r x y), (before r x y); simpl; rewrite ?IH;
      destruct (starts (rest x) w), (starts (rest y) w); simpl; intuition congruence.
  Qed.

  Lemma starts_any l w : starts (fun u => existsb (fun x => rest x u) l) w = ends_in l w.
  Proof.
    unfold starts. induction l as [|x l IH]; simpl; [|now rewrite existsb_or, IH].
    now induction (prefixes w).
  Qed.

  Lemma ends_in_cons l a w : let k := flat_map (fun x => read r x a) l in
    ends_in l (a :: w) = existsb (is_done r) k || ends_in k w.
  Proof.
    induction l as [|x l IH]; [easy|]. cbn [flat_map ends_in existsb] in *.
    fold (ends_in l (a :: w)). rewrite IH, starts_cons. rewrite !existsb_app.
    unfold starts at 1. rewrite (existsb_ext _ _ _ (rest_cons _ _ _ correct x a)).
    rewrite (rest_cons _ _ _ correct), (existsb_ext _ _ _ (rest_nil _ _ _ correct)).
    pose proof (starts_any (read r x a) w) as Any. unfold ends_in, starts, word in *.
    rewrite Any. btauto.
  Qed.

  Lemma reader_accepts w : forall l, accepts reader_machine l w = negb (ends_in l w || occurs t w).
  Proof.
    induction w as [|a w IH]; intro l; [now induction l|].
    assert (Fresh : starts t (a :: w) = ends_in (firsts r) (a :: w)).
    { rewrite <- starts_any. apply existsb_ext, correct. }
    rewrite occurs_cons, Fresh, orb_assoc, (orb_comm (ends_in l _)). unfold ends_in at 1 2.
    rewrite <- existsb_app. fold (ends_in (firsts r ++ l) (a :: w)). rewrite ends_in_cons.
    simpl. fold (moved l a). destruct (existsb (is_done r) (moved l a)); [easy|].
    rewrite IH. do 2 f_equal. induction (moved l a) as [|x k Same]; [easy|].
    cbn [fold_right]. rewrite ends_in_insert. simpl. now rewrite Same.
  Qed.

  Lemma reader_same l k : same reader_machine l k = true ->
    forall w, accepts reader_machine l w = accepts reader_machine k w.
  Proof.
    intros H w. rewrite !reader_accepts. do 2 f_equal. revert k H.
    induction l as [|x l IH]; intros [|y k]; simpl; try easy.
    intros [[A B]%andb_prop C]%andb_prop. f_equal; [|now apply IH].
    apply eq_true_iff_eq. split; now apply correct.
  Qed.

  Definition by_reader : recogniser (avoids t) :=
    Build_recogniser (avoids t) reader_machine reader_same (fun w => reader_accepts w []).
End Readers.
Arguments by_reader {r t rest}.
