(* The checker, and the proof that whatever it accepts is true. The witness is not trusted. *)

Record witness := {
  follow : int -> nat -> int;  (* an automaton, whose states number those of the machine *)
  level : int -> Z;
  path : list nat;             (* to a positive entry of [low]: at each step, which edge to take *)
  low : bound;
  high : bound;
}.

Section Checker.
  Variables (q : nat) (terms : list term) (m : recogniser (free terms)) (w : witness).
  Variables (base : Z) (lower upper : Q).

  Section Graph.
    Variable t : tree (vertex m).

    Definition targets (x : vertex m) :=
      match successors m t (fst x) (seq 0 q) with Some l => l | None => [] end.
    Definition level_of (x : vertex m) := level w (snd x).

    Definition balance up (b : bound) : vertex m -> list (vertex m) -> bool :=
      let one := unit (bits b) in let zero := vanishing b in fun x l =>
      has_sign up (surplus one zero (entry b (snd x)) (map (fun y => entry b (snd y)) l)).

    Definition vertex_holds : vertex m -> bool :=
      let grows := balance false (low w) in let shrinks := balance true (high w) in fun x =>
      match successors m t (fst x) (seq 0 q) with
      | Some l =>
        grows x l && is_positive (entry (high w) (snd x)) && shrinks x (inner level_of x l)
                  && forallb (fun y => level_of y <=? level_of x)%Z l
      | None => false
      end.

    Fixpoint leads (x : vertex m) (choices : list nat) : bool :=
      match choices with
      | [] => is_positive (entry (low w) (snd x))
      | i :: others =>
        match nth_error (targets x) i with Some y => leads y others | None => false end
      end.

    Definition graph_holds : bool :=
      match look_up m t (start m) with
      | Some first => leads first (path w) && forallb vertex_holds (elements m t [])
      | None => false
      end.
  End Graph.

  Definition check : bool :=
    if (1 <? base)%Z && meets (low w) false base lower && meets (high w) true base upper
    then graph_holds (reached m q (follow w)) else false.

  Lemma sum_map {A B} (f : B -> R) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
  Proof. induction l; simpl; congruence. Qed.

  Theorem check_sound : check = true -> capacity_in q terms base lower upper.
  Proof.
    unfold check. generalize (reached m q (follow w)). intro t.
    intros [[[B%Z.ltb_lt%IZR_lt Low]%andb_prop High]%andb_prop G]%andb_prop.
    unfold graph_holds in G.
    destruct (look_up m t (start m)) as [first|] eqn:Found; [|easy].
    apply (descend_sound _ _ _ _ _ _ []) in Found as [First Same].
    apply andb_prop in G as [Path All]. rewrite forallb_forall in All.
    assert (Counts : forall n, count q (free terms) n = walks m q first n).
    { intro n. apply count_ext. intro u. rewrite <- (start_sound _ m). now apply same_sound. }
    assert (Edges : forall x, In x (elements m t []) ->
      successors m t (fst x) (seq 0 q) = Some (targets t x)).
    { intros x H%All. unfold vertex_holds, targets in *. now destruct (successors _ _ _ _). }
    pose proof (fun x I => successors_sound m q (same_sound _ m) t _ _ (Edges x I)) as Sound.
    assert (Closed := fun x y I => proj1 (Sound x I) y).
    assert (Step := fun x n I => proj2 (Sound x I) n).
    assert (Zero : forall x, walks m q x 0 = 1%R) by easy.
    assert (Signs : forall x n, (0 <= walks m q x n)%R) by (intros; apply pos_INR).
    assert (Holds := fun x I => All x I). unfold vertex_holds, balance in Holds.
    apply capacity_from_growth; [easy | |].
    - assert (grows_at_least (walks m q first) (rate (low w))) as (K & PK & H).
      { clear Counts Same. revert first First Path.
        induction (path w) as [|i choices IH]; intros x I; cbn [leads].
        - intro Pos. apply (is_positive_sound (low w)) in Pos. revert x I Pos.
          apply (vector_below _ _ _ Closed Zero Step); [apply rate_positive|]. intros x I.
          specialize (Holds x I). rewrite (Edges x I), !andb_true_iff in Holds.
          rewrite <- (sum_map (value (low w))). now apply (surplus_sound _ _ _ _ Low).
        - destruct (nth_error _ i) as [y|] eqn:Y; [|easy]. apply nth_error_In in Y. intro Rest.
          apply (one_step_earlier _ _ _ Zero Signs Step x y); eauto using rate_positive. }
      exists K. split; [easy|]. intro n. rewrite Counts. eapply Rle_trans; [|apply H].
      apply Rmult_le_compat_l, pow_incr; [lra|].
      split; [left; apply exp_pos | apply (meets_sound _ _ _ _ B Low)].
    - intros larger L. setoid_rewrite Counts. pose proof (meets_sound _ _ _ _ B High) as Rate.
      apply (vector_above_by_levels _ _ _ Closed Zero Step
        (fun x => value (high w) (entry (high w) (snd x))) level_of (rate (high w)));
        [apply rate_positive | | easy | simpl in Rate; lra].
      intros x I. specialize (Holds x I).
      rewrite (Edges x I), !andb_true_iff, forallb_forall in Holds.
      destruct Holds as [[[_ Pos] Shrinks] Falls]. repeat split.
      + now apply is_positive_sound.
      + rewrite <- (sum_map (value (high w))). now apply (surplus_sound _ _ _ _ High).
      + intros y Y%Falls. lia.
  Qed.
End Checker.
Arguments check_sound {q terms} m w {base lower upper}.
