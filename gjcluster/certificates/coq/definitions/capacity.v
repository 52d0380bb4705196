(* The letters are the numbers below q. A term says of a word whether it is forbidden. *)
Definition word := list nat.
Definition term := word -> bool.

(* The prefixes and the substrings of a word, other than the empty one. *)
Fixpoint prefixes (w : word) : list word :=
  match w with [] => [] | a :: rest => [a] :: map (cons a) (prefixes rest) end.
Fixpoint substrings (w : word) : list word :=
  match w with [] => [] | _ :: rest => prefixes w ++ substrings rest end.

(* A word is free if no term forbids any of its substrings. *)
Definition free (terms : list term) (w : word) : bool :=
  forallb (fun t => negb (existsb t (substrings w))) terms.

(* N(n) is the number of free words of n letters. *)
Fixpoint all_words (q n : nat) : list word :=
  match n with
  | 0 => [[]]
  | S m => flat_map (fun a => map (cons a) (all_words q m)) (seq 0 q)
  end.
Definition N (q : nat) (terms : list term) (n : nat) : nat :=
  length (filter (free terms) (all_words q n)).

(* N(n) is never 0, and log N(n) / n to that base tends to a limit from lower to upper. *)
Definition capacity_in (q : nat) (terms : list term) (base : Z) (lower upper : Q) : Prop :=
  (forall n, N q terms n > 0) /\
  exists limit : R,
    Un_cv (fun n => ln (INR (N q terms n)) / ln (IZR base) / INR n)%R limit /\
    (Q2R lower <= limit <= Q2R upper)%R.
