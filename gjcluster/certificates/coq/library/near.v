(* An item is the rest of the site, and the misses that are still allowed. *)

Definition near_reader (site : list (list nat)) (k : nat) : reader := {|
  item := list (list nat) * nat;
  firsts := [(site, k)];
  read x a := match x with
              | (fitting :: rest, k) =>
                if among fitting a then [(rest, k)]
                else match k with S less => [(rest, less)] | 0 => [] end
              | ([], _) => []
              end;
  is_done x := match fst x with [] => true | _ => false end;
  covers x y := if snd y <=? snd x then all_pairs equal (fst x) (fst y) else false;
  before _ _ := true;
  hash_item x := mix (hash_nat (length (fst x))) (hash_nat (snd x));
|}.

Lemma near_reads site k : reads (near_reader site k) (near site k) (fun x => near (fst x) (snd x)).
Proof.
  split; simpl.
  - intro w. now rewrite orb_false_r.
  - now intros [[|] ?].
  - intros [[|fitting rest] spare] a w; [easy|]. unfold near. simpl.
    destruct (among fitting a), spare; simpl; now rewrite ?orb_false_r, ?andb_false_r.
  - intros x y w [C ->%(all_pairs_eq _ equal_eq)]%andb_prop. apply starts_weaken. unfold near. lia.
Qed.

Definition for_near {site k} := by_reader (near_reads site k).
Definition for_motif {site} : recogniser (avoids (motif site)) := for_near.
