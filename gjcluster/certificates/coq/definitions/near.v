(* A site gives the letters that fit at each place. A word as long misses at most k of them. *)
Definition near (site : list (list nat)) (k : nat) : term := fun w =>
  let missed := filter (fun '(fitting, a) => negb (among fitting a)) (combine site w) in
  (length w =? length site) && (length missed <=? k).
Definition motif (site : list (list nat)) : term := near site 0.
