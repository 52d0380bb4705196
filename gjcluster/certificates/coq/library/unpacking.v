(* Reading the witness. Long numerals parse slowly, so it is packed into machine integers. *)

Local Open Scope uint63_scope.

Definition pages := PArray.array (PArray.array int).
Definition cell (data : pages) (i : int) : int :=
  PArray.get (PArray.get data (i >> 10)) (i land 1023).

(* Numbers of [width] bits, as many to a cell as fit. *)
Definition field (data : pages) (width i : int) : int :=
  let each := 63 / width in (cell data (i / each) >> (width * (i mod each))) land (1 << width - 1).

(* The number in so many cells from i on, with 62 bits in each and the lowest first. *)
Fixpoint number (data : pages) (cells : nat) (i : int) : bigZ :=
  match cells with
  | O => 0%bigZ
  | S fewer =>
    (BigZ.Pos (BigN.BigN.N0 (cell data i)) + BigZ.shiftl (number data fewer (i + 1)) 62)%bigZ
  end.

(* f, computed once for each number below [size]. *)
Definition tabulated {A} (size : int) (f : int -> A) : int -> A :=
  let fill '(i, table) := (i + 1, PArray.set table i (f i)) in
  PArray.get (snd (Z.iter (Uint63.to_Z size) fill (0, PArray.make size (f 0)))).

Definition numbers (f : int -> int) (size : int) : list nat :=
  let take '(i, l) := (i - 1, Z.to_nat (Uint63.to_Z (f (i - 1))) :: l) in
  snd (Z.iter (Uint63.to_Z size) take (size, [])).

(* Each class of states has [terms] numbers, of so many cells each. *)
Definition entries (data : pages) (classes : int) (terms cells : nat) : int -> list bigZ :=
  tabulated classes (fun class => map
    (fun k => number data cells ((class * hash_nat terms + hash_nat k) * hash_nat cells))
      (seq 0 terms)).

(* A lower bound needs only the level that grows fastest. *)
Definition only (leading : Z) (level : int -> Z) (entry : int -> list bigZ) (class : int) :=
  if (level class =? leading)%Z then entry class else [].

Local Close Scope uint63_scope.
