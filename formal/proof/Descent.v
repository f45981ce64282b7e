(** What makes a clause sound, and why sound clauses make every fact true. *)

From Coq Require Inclusion.
From Treeproof Require Export Meaning.

Section Descent.
Context {rules : rule_set} {W : world}.

(** A fact above the level of nodes may count on node 2. *)
Definition ready f := if 4 <? level f then has_K else True.

Definition follows f := ready f -> (forall h, given h -> below h f -> means h) -> means f.

Definition all {A} (P : A -> Prop) := fold_right (fun a rest => P a /\ rest) True.

(** A row is sound if what it gives follows from what it needs. *)
Definition sound_effect e :=
  (size (needs e) <=? 16) && (size (gives e) <=? 16) = true
  /\ (all (fun gate => gate mod p = 0) (gates e) -> all given (needs e) ->
      all given (map fst (gives e)) -> all follows (map fst (gives e))).

Definition sound_clause (c : clause) := forall row, 0 <= row < 2 ^ 28 -> sound_effect (c row (cells row)).

Lemma all_in {A} (P : A -> Prop) l : all P l <-> forall a, In a l -> P a.
Proof. induction l; cbn; [easy|]. rewrite IHl. intuition (subst; auto). Qed.

Lemma counted_small n : counted n -> 0 <= n <= 2 ^ 36.
Proof.
  intros [? H]. destruct few_given as (l&Hl&Hin).
  enough (size (upto n) <= size (map (fun f => fst (ranks f) - 1) l)) as L by (rewrite upto_size, size_map in L; lia).
  apply inj_le, NoDup_incl_length; [apply upto_distinct|]. intros k ?%in_upto.
  destruct (H (k + 1)) as (f&?&?); [lia|]. apply in_map_iff. exists f. split; [lia|auto].
Qed.

Lemma counted_zero : counted 0.
Proof. split; lia. Qed.

Lemma counted_next n f : counted n -> given f -> fst (ranks f) = n + 1 -> counted (fst (ranks f)).
Proof.
  intros [? H] ? E. split; [lia|]. intros k ?. destruct (Z.eq_dec k (n + 1)) as [->|]; [eauto|apply H; lia].
Qed.

Lemma ranks_end (rank : fact -> Z) : well_founded (fun a b => (exists f, given f /\ rank f = a) /\ lower a b).
Proof.
  destruct few_given as (l&Hl&Hin). eapply Inclusion.wf_incl; [|apply (lower_ends (map rank l))].
  - intros a b [(f&?&<-) ?]. auto using in_map.
  - unfold size in *. rewrite map_length. lia.
Qed.

Lemma level_positive f : 0 <= level f.
Proof. unfold level. now destruct (fst f). Qed.

(** No fact rests on itself. *)
Theorem all_follow : (forall f, given f -> follows f) -> forall f, given f -> ready f -> means f.
Proof.
  intros Hfollows f. remember (level f) as l eqn:El. revert f El.
  induction l as [l IHl] using (well_founded_ind (Z.lt_wf 0)).
  intro f. remember (fst (ranks f)) as a eqn:Ea. revert f Ea.
  induction a as [a IHa] using (well_founded_ind (ranks_end (fun f => fst (ranks f)))).
  intro f. remember (snd (ranks f)) as b eqn:Eb. revert f Eb.
  induction b as [b IHb] using (well_founded_ind (ranks_end (fun f => snd (ranks f)))).
  intros f -> -> -> Hf Hready. apply (Hfollows f Hf Hready). intros h Hh. unfold below.
  assert (level h <= level f -> ready h).
  { revert Hready. unfold ready. destruct (Z.ltb_spec 4 (level f)), (Z.ltb_spec 4 (level h)); auto. lia. }
  pose proof (level_positive h).
  destruct (Z.compare_spec (level h) (level f)); [intros [|[]]|intros _|easy].
  - apply (IHa (fst (ranks h))); eauto with zarith.
  - apply (IHb (snd (ranks h))); eauto with zarith.
  - apply (IHl (level h)); auto with zarith.
Qed.

End Descent.
