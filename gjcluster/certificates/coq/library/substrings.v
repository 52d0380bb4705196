(* Facts on the substrings of a word. *)

Definition starts (t : term) (w : word) : bool := existsb t (prefixes w).
Definition occurs (t : term) (w : word) : bool := existsb t (substrings w).

Lemma existsb_map {A B} (f : B -> bool) (g : A -> B) l :
  existsb f (map g l) = existsb (fun x => f (g x)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma existsb_ext {A} (f g : A -> bool) l : (forall x, f x = g x) -> existsb f l = existsb g l.
Proof. intro H. induction l; simpl; congruence. Qed.

Lemma existsb_or {A} (f g : A -> bool) l :
  existsb (fun x => f x || g x) l = existsb f l || existsb g l.
Proof. induction l as [|x l IH]; simpl; auto. rewrite IH. btauto. Qed.

Lemma starts_cons t a w : starts t (a :: w) = t [a] || starts (fun u => t (a :: u)) w.
Proof. unfold starts. simpl. now rewrite existsb_map. Qed.

Lemma occurs_cons t a w : occurs t (a :: w) = starts t (a :: w) || occurs t w.
Proof. apply (existsb_app t (prefixes (a :: w))). Qed.

Lemma starts_spec w : forall t,
  starts t w = true <-> exists u v, u <> [] /\ w = u ++ v /\ t u = true.
Proof.
  induction w as [|a w IH]; intro t.
  - split; [discriminate|]. intros ([|] & v & ? & ? & _); easy.
  - rewrite starts_cons, orb_true_iff, IH. split.
    + intros [H | (u & v & _ & -> & H)]; [now exists [a], w | now exists (a :: u), v].
    + intros ([|b [|c u]] & v & ? & E & H); [easy | |]; injection E as -> ->; auto.
      right. now exists (c :: u), v.
Qed.

Lemma starts_weaken (s t : term) w :
  (forall u, s u = true -> t u = true) -> starts s w = true -> starts t w = true.
Proof. rewrite !starts_spec. intros H (u & v & ? & ? & ?). exists u, v. auto. Qed.

Lemma occurs_app t u v : occurs t u || occurs t v = true -> occurs t (u ++ v) = true.
Proof.
  induction u as [|a u IH]; [easy|]. simpl app. rewrite !occurs_cons, !orb_true_iff in *.
  intros [[H | H] | H]; auto. left. rewrite starts_spec in *.
  destruct H as (x & y & ? & E & ?). exists x, (y ++ v). now rewrite app_assoc, <- E.
Qed.

Lemma free_app terms u v : free terms (u ++ v) = true -> free terms u && free terms v = true.
Proof.
  unfold free. rewrite andb_true_iff, !forallb_forall. intro H.
  split; intros t I; specialize (H t I); pose proof (occurs_app t u v) as A; unfold occurs in A;
    destruct (existsb t (substrings u)), (existsb t (substrings v)); auto; now rewrite A in H.
Qed.
