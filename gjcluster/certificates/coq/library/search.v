(* The states that a machine reaches, each with the witness's number for it. Nothing is proved of
   the search: the checker looks at what it found. *)

Inductive tree (A : Type) := Leaf | Node (left : tree A) (key : int) (x : A) (right : tree A).
Arguments Leaf {A}.
Arguments Node {A}.

Section Search.
  Variables (m : machine) (q : nat) (follow : int -> nat -> int).

  Definition vertex : Type := state m * int.

  Fixpoint elements (t : tree vertex) (later : list vertex) : list vertex :=
    match t with Leaf => later | Node l _ x r => x :: elements l (elements r later) end.

  (* The bits of the hash lead down the tree. *)
  Fixpoint descend (t : tree vertex) (s : state m) (key bits : int) : option vertex :=
    match t with
    | Leaf => None
    | Node l k x r =>
      if if (k =? key)%uint63 then same m s (fst x) else false then Some x
      else descend (if is_even bits then l else r) s key (bits >> 1)%uint63
    end.
  Definition look_up t s := let key := hash m s in descend t s key key.

  Lemma descend_sound t s key x : forall bits later, descend t s key bits = Some x ->
    In x (elements t later) /\ same m s (fst x) = true.
  Proof.
    clear q follow. assert (Later : forall t later, In x later -> In x (elements t later)).
    { intro u. induction u; simpl; auto. }
    induction t as [|l IHl k y r IHr]; intros bits later; simpl; [easy|].
    destruct (if (k =? key)%uint63 then _ else _) eqn:Here.
    - intros [= ->]. apply andb_prop in Here. tauto.
    - destruct (is_even bits); intro H.
      + apply (IHl _ (elements r later)) in H. tauto.
      + apply (IHr _ later) in H as [I ?]. auto.
  Qed.

  Fixpoint grow (t : tree vertex) (x : vertex) (key bits : int) : tree vertex :=
    match t with
    | Leaf => Node Leaf key x Leaf
    | Node l k y r => if is_even bits then Node (grow l x key (bits >> 1)%uint63) k y r
                      else Node l k y (grow r x key (bits >> 1)%uint63)
    end.

  Definition meet (x : vertex) (progress : tree vertex * list vertex) :=
    let (known, due) := progress in let key := hash m (fst x) in
    if descend known (fst x) key key then progress else (grow known x key key, x :: due).

  Definition visit (progress : tree vertex * list vertex) :=
    match progress with
    | (known, (s, number) :: due) =>
      fold_left (fun progress a => match next m s a with
                                   | Some t => meet (t, follow number a) progress
                                   | None => progress
                                   end) (seq 0 q) (known, due)
    | _ => progress
    end.

  (* Up to 2^depth visits. *)
  Fixpoint visits (depth : nat) (progress : tree vertex * list vertex) :=
    match snd progress, depth with
    | [], _ => progress
    | _, 0 => visit progress
    | _, S less => visits less (visits less progress)
    end.

  Definition reached : tree vertex := fst (visits 30 (meet (start m, 0%uint63) (Leaf, []))).

  (* Where the letters lead from s, or None if one leads out of the tree. *)
  Fixpoint successors (t : tree vertex) (s : state m) (letters : list nat) : option (list vertex) :=
    match letters with
    | [] => Some []
    | a :: others =>
      match next m s a with
      | None => successors t s others
      | Some target => match look_up t target, successors t s others with
                       | Some x, Some l => Some (x :: l)
                       | _, _ => None
                       end
      end
    end.

  Definition walks (x : vertex) : nat -> R := count q (accepts m (fst x)).

  Hypothesis same_accepts :
    forall s t, same m s t = true -> forall w, accepts m s w = accepts m t w.

  Lemma successors_sound t s l : successors t s (seq 0 q) = Some l ->
    incl l (elements t []) /\ forall n, count q (accepts m s) (S n) = sum (fun x => walks x n) l.
  Proof.
    intro H. setoid_rewrite count_succ. revert l H. simpl.
    induction (seq 0 q) as [|a letters IH]; simpl; intro l; [now intros [= <-]|].
    destruct (next m s a) as [target|].
    - destruct (look_up t target) as [x|] eqn:Found, (successors t s letters); try easy.
      intros [= <-]. apply (descend_sound _ _ _ _ _ []) in Found as [I Same].
      destruct (IH _ eq_refl) as [Inside Sum]. split; [now apply incl_cons|].
      intro n. simpl. rewrite Sum. f_equal. now apply count_ext, same_accepts.
    - intros [Inside Sum]%IH. split; [easy|]. intro n. rewrite count_none, Sum. ring.
  Qed.
End Search.
