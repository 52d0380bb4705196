(* Each of the last letters is the image of the one that is as far from the start. *)
Definition mirrored (image : nat -> nat) (pairs : nat) (w : word) : bool :=
  forallb (fun i => nth (length w - 1 - i) w 0 =? image (nth i w 0)) (seq 0 pairs).
(* A palindrome of l letters, and l letters that are their own reverse complement. *)
Definition pa (l : nat) : term := fun w => (length w =? l) && mirrored (fun a => a) l w.
Definition rcpa (l : nat) (complement : nat -> nat) : term := fun w =>
  (length w =? l) && mirrored complement l w.
(* s letters, a loop of lo to hi letters, and the reverse complement of the s. *)
Definition hairpin (s lo hi : nat) (complement : nat -> nat) : term := fun w =>
  (2 * s + lo <=? length w) && (length w <=? 2 * s + hi) && mirrored complement s w.
