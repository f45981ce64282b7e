(** Tables that satisfy the relation make every demand true. *)

From Treeproof Require Export Descent.
From Treeproof Require Import Circuits.

(** What the proof asks of a circuit, whatever its tables. *)
Definition sound_parts (R : rule_set) C known_nodes :=
  of_commitment C = Entry /\ size (fixed C) <= 2 ^ 30 /\ (reduction C = Bus.Eval \/ reduction C = Bus.Result)
  /\ known_nodes Known.One = Some (0, 2)
  /\ forall W : world, known = known_nodes -> all sound_clause (clauses C) /\ all means (fixed C).

Lemma numbered_size {A} (l : list A) first : size (numbered first l) = size l.
Proof. unfold size. f_equal. revert first. induction l; cbn; auto. Qed.

Lemma numbered_at {A} (l : list A) i a d : In (i, a) (numbered 0 l) -> nth (Z.to_nat i) l d = a.
Proof. intros [_ E]%numbered_nth. rewrite Z.sub_0_r in E. now apply nth_error_nth. Qed.

Lemma size_part {A B} (f : A -> list B) l a : In a l -> size (f a) <= size (flat_map f l).
Proof.
  intros (l1&l2&->)%in_split. rewrite flat_map_app. cbn. rewrite !size_app. unfold size. lia.
Qed.

Section Tables.
Context {rules : rule_set} (C : circuit) (S : statement) (T : tables).
Variable known_nodes : Z -> option (Z * Z).
Hypothesis (HC : sound_parts rules C known_nodes) (HT : satisfies C S T).

Let cells_at i := cell_of (nth (Z.to_nat i) (of_run T) (Build_row 0 [])).
Let commitment_at k := columns (nth (Z.to_nat k) (committed T) []).

Program Let world_of given few_given : world :=
  {| cells := cells_at; known := known_nodes; commitment := commitment_at;
     given := given; few_given := few_given |}.
Next Obligation. apply in_field. Qed.
Next Obligation. apply HC. Qed.

Lemma effects_sound G few e : In e (effects C T) -> @sound_effect rules (world_of G few) e.
Proof.
  destruct HC as (Hentry&_&_&_&Hclauses), HT as (Hrun&Hall&_).
  assert (Hpadding : forall i cell, @sound_effect rules (world_of G few) (padding i cell)) by easy.
  intros [((i&r)&<-&Hi)%in_map_iff|((k&table)&Hk&((i&r)&<-&Hi)%in_map_iff)%in_flat_map]%in_app_iff;
    pose proof (numbered_range _ _ _ _ Hi) as Hrange.
  - destruct (nth_in_or_default (selector r) (clauses C) padding) as [Hc| ->]; [|easy].
    apply (proj1 (all_in _ _) (proj1 (Hclauses (world_of G few) eq_refl))) in Hc.
    specialize (Hc i ltac:(lia)). cbn in Hc. unfold cells_at in Hc. now rewrite (numbered_at _ _ _ _ Hi) in Hc.
  - rewrite Hentry. destruct (selector r) as [|[|]]; [|easy..].
    assert (size table <= 2 ^ 30).
    { unfold effects in Hall. rewrite size_app in Hall.
      pose proof (size_part (fun '(k, rows) => effects_of [of_commitment C k] rows) _ _ Hk) as P.
      cbv beta iota in P. unfold effects_of in P at 1. unfold size in P at 1. rewrite map_length in P.
      pose proof (numbered_size table 0). unfold size in *. lia. }
    split; [easy|]. intros _ _ _. split; [|easy]. intros _ _.
    cbn [fst means]. unfold is_entry. cbn [commitment world_of]. unfold commitment_at.
    rewrite (numbered_at _ _ _ _ Hk), small by lia. split; [lia|].
    apply numbered_nth in Hi as [? Hi]. apply numbered_nth. split; [lia|].
    replace (i + 2 - 2) with (i - 0) by lia. exact (map_nth_error (fun r => (cell_of r 0, cell_of r 1)) _ _ Hi).
Qed.

Lemma few_slots : size (flat_map needs (effects C T)) <= 2 ^ 34 /\ size (flat_map gives (effects C T)) <= 2 ^ 34.
Proof.
  assert (few : exists l : list fact, size l <= 2 ^ 36 /\ forall f : fact, False -> In f l) by now exists [].
  destruct HT as (_&Hall&_).
  split; (etransitivity; [apply size_flat_map with (n := 16)|lia]);
    intros e [?%andb_prop _]%(effects_sound _ few); lia.
Qed.

Let is_given f := In f (map fst (provided C T)).

Lemma few_provided : exists l, size l <= 2 ^ 36 /\ forall f, is_given f -> In f l.
Proof.
  exists (map fst (provided C T)). split; [|easy]. pose proof few_slots. destruct HC as (_&?&_).
  unfold provided, size in *. rewrite map_length, app_length, combine_length. lia.
Qed.

Instance this_world : world := world_of is_given few_provided.

Lemma lookups_given f : In f (looked_up C S T) -> given f.
Proof.
  pose proof few_slots. destruct HT as (_&_&?&_&Hbalance).
  apply answered; [|apply Hbalance]. unfold looked_up. rewrite size_app. lia.
Qed.

Lemma given_follows f : given f -> follows f.
Proof.
  intros ((g&n)&<-&[Hf%in_combine_l|(e&He&Hf)%in_flat_map]%in_app_iff)%in_map_iff.
  - intros _ _. revert g Hf. now apply all_in, HC.
  - destruct (effects_sound _ few_provided e He) as [_ Hsound]. rewrite !all_in in Hsound.
    destruct HT as (_&_&_&Hgates&_). apply Hsound; [| | |now apply in_map].
    + intros. apply Hgates, in_flat_map. eauto.
    + intros. apply lookups_given, in_or_app. right. apply in_flat_map. eauto.
    + intros ? (?&<-&?)%in_map_iff. apply in_map, in_or_app. right. apply in_flat_map. eauto.
Qed.

Theorem tables_mean : exists W : world,
  known = known_nodes /\ (forall k, commitment k = columns (nth (Z.to_nat k) (committed T) []))
  /\ (forall f, In f (demands C S) -> given f) /\ forall f, given f -> ready f -> means f.
Proof.
  exists this_world. do 2 (split; [easy|]). split; [|apply all_follow, given_follows].
  intros. now apply lookups_given, in_or_app, or_introl.
Qed.

End Tables.
