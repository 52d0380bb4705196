(* A regular expression. [Repeat p lo hi] is lo to hi copies of p, with no end if hi is None. *)
Inductive pattern :=
  | Empty | Letter (allowed : list nat) | Then (p r : pattern) | Or (p r : pattern)
  | Repeat (p : pattern) (lo : nat) (hi : option nat).
Infix "~>" := Then (at level 60, right associativity).

Definition joined (first second : word -> bool) (w : word) : bool :=
  existsb (fun i => first (firstn i w) && second (skipn i w)) (seq 0 (length w + 1)).
Fixpoint copies (one : word -> bool) (n : nat) (w : word) : bool :=
  match n with 0 => length w =? 0 | S m => joined one (copies one m) w end.
Definition at_most (n : nat) (hi : option nat) : bool :=
  match hi with Some most => n <=? most | None => true end.

(* A word that the pattern matches as a whole. Copies past lo + length w would all be empty. *)
Fixpoint re (p : pattern) (w : word) : bool :=
  match p with
  | Empty => length w =? 0
  | Letter allowed => match w with [a] => among allowed a | _ => false end
  | Then p r => joined (re p) (re r) w
  | Or p r => re p w || re r w
  | Repeat p lo hi => existsb (fun n => at_most n hi && copies (re p) n w) (seq lo (length w + 1))
  end.
