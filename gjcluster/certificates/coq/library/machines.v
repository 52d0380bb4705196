(* A machine reads a word letter by letter, and stops at the end of a forbidden substring. *)

Record machine := {
  state : Type;
  start : state;
  next : state -> nat -> option state;
  same : state -> state -> bool;
  hash : state -> int;  (* only speed depends on it *)
}.

Fixpoint accepts (m : machine) (s : state m) (w : word) : bool :=
  match w with
  | [] => true
  | a :: rest => match next m s a with Some t => accepts m t rest | None => false end
  end.

Record recogniser (allowed : word -> bool) := {
  its_machine :> machine;
  same_sound : forall s t, same its_machine s t = true ->
    forall w, accepts its_machine s w = accepts its_machine t w;
  start_sound : forall w, accepts its_machine (start its_machine) w = allowed w;
}.

Definition avoids (t : term) (w : word) : bool := negb (occurs t w).

Definition mix (x y : int) : int :=
  let h := ((x * 1000003 + y + 1) * 6364136223846793005)%uint63 in (h lxor (h >> 29))%uint63.
Fixpoint hash_nat (n : nat) : int :=
  match n with 0 => 0%uint63 | S m => (hash_nat m + 1)%uint63 end.
Definition hash_list {A} (f : A -> int) (l : list A) : int :=
  fold_left (fun h x => mix h (f x)) l 0%uint63.

Definition product (m n : machine) : machine := {|
  state := state m * state n;
  start := (start m, start n);
  next s a := match next m (fst s) a with
              | Some x => option_map (pair x) (next n (snd s) a)
              | None => None
              end;
  same s t := if same m (fst s) (fst t) then same n (snd s) (snd t) else false;
  hash s := mix (hash m (fst s)) (hash n (snd s));
|}.

Lemma product_accepts m n w : forall x y,
  accepts (product m n) (x, y) w = accepts m x w && accepts n y w.
Proof.
  induction w as [|a w IH]; intros x y; simpl; auto.
  destruct (next m x a), (next n y a); simpl; auto using andb_false_r.
Qed.

Definition both {P Q PQ} (m : recogniser P) (n : recogniser Q) (E : forall w, PQ w = P w && Q w) :
  recogniser PQ.
Proof.
  refine {| its_machine := product m n |}.
  - abstract (intros [x y] [x' y'] [A B]%andb_prop w; rewrite !product_accepts;
      now rewrite (same_sound _ m x x' A), (same_sound _ n y y' B)).
  - abstract (intro w; rewrite E, <- (start_sound _ m), <- (start_sound _ n);
      apply product_accepts).
Defined.

Lemma avoids_either (s t st : term) : (forall w, st w = s w || t w) ->
  forall w, avoids st w = avoids s w && avoids t w.
Proof.
  intros E w. unfold avoids, occurs. now rewrite (existsb_ext _ _ _ E), existsb_or, negb_orb.
Qed.

Definition either {s t st} (m : recogniser (avoids s)) (n : recogniser (avoids t)) E :
  recogniser (avoids st) := both m n (avoids_either s t st E).

Definition also {t terms} (m : recogniser (avoids t)) (n : recogniser (free terms)) :
  recogniser (free (t :: terms)) := both m n (fun w => eq_refl).

Definition no_more : recogniser (free []).
Proof.
  refine {| its_machine := Build_machine bool true (fun _ _ => Some true) (fun _ _ => true)
                                         (fun _ => 0%uint63) |}.
  - abstract (now intros s t _ [|]).
  - abstract (intro w; now induction w).
Defined.
