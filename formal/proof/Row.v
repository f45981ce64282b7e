(** Opening a clause. For each fact that it gives, [open_clause] leaves a goal with a name for each
    cell, and [learn] adds the meaning of each fact that it needs and that lies below. *)

From Treeproof Require Export Descent.

Definition located {W : world} x row column := x = cells row column.
Definition learnt {W : world} := given.

Lemma located_in_field {W : world} {x row column} : located x row column -> 0 <= x < p.
Proof. intros ->. apply cells_in_field. Qed.

Ltac name_cells :=
  repeat lazymatch goal with
  | |- sound_effect (let x := cells ?row ?column in @?body x) =>
      let x := fresh x in
      pose (x := cells row column); change (sound_effect (body x));
      assert (located x row column) by reflexivity; clearbody x; cbv beta
  end.

Ltac unpack := repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  | H : True |- _ => clear H
  end.

Ltac open_clause :=
  lazymatch goal with |- sound_clause ?c => intros row Hrow; cbv beta delta [c] end;
  name_cells; split; [reflexivity|];
  cbv beta iota delta [all needs gives gates fold_right map fst];
  intros ? ? ?; unpack; repeat apply conj; try exact I;
  intros HK Hbelow; lazy beta iota delta [ready level fst Z.ltb Z.compare Pos.compare Pos.compare_cont] in HK.

Ltac constr_eq_sides := lazymatch goal with |- ?a = ?b => constr_eq a b; reflexivity end.

Ltac by_level := exact I.

Ltac by_rank :=
  lazy beta iota delta [below level ranks last fst snd Z.compare Pos.compare Pos.compare_cont];
  lazymatch goal with |- _ \/ _ => first [right; split; [constr_eq_sides|falls] | left; falls] end.

(** The meaning [M] of a fact, with what follows from it at once. *)
Ltac note M H Hbelow :=
  cbv beta iota delta [means] in M;
  lazymatch type of M with
  | 0 < ?g /\ counted ?g => pose proof (conj (proj1 M) (proj2 (counted_small g (proj2 M))))
  | counted ?n /\ _ => pose proof (counted_small n (proj1 M))
  | same_step _ _ => clear M; pose proof (sames_end (fun a b G => Hbelow _ G I) _ _ H) as M
  | strip_step _ _ _ _ _ _ => clear M; pose proof (strips_end (fun a b0 b1 c k r G => Hbelow _ G I) _ _ _ _ _ _ H) as M
  | _ => idtac
  end.

Ltac learn_if is_below := repeat match goal with
  | H : given ?h, Hbelow : forall h, given h -> below h ?f -> means h |- _ =>
      let M := fresh "M" in
      pose proof (Hbelow h H ltac:(is_below)) as M; note M H Hbelow; change (learnt h) in H
  end.

Ltac learn := learn_if by_level; learn_if by_rank.

(** A counter that is one more than another is counted too. *)
Ltac count :=
  pose proof counted_zero; unfold learnt in *; unpack;
  repeat match goal with
  | G : given ?f |- _ =>
      lazymatch f with context [?e mod p] => rewrite (small e) in * by lia end
  | C : counted ?n, G : given ?f |- _ =>
      let rank := eval cbv beta iota delta [ranks last fst] in (fst (ranks f)) in
      apply (counted_next n f C) in G; [change (counted rank) in G|change (rank = n + 1); ring]
  end; assumption.

Ltac proved := lazymatch goal with |- sound_clause ?c => lazymatch goal with H : sound_clause c |- _ => exact H end end.

(** Checks each clause of a list with a tactic, and names the first that resists. *)
Ltac each_clause tactic :=
  repeat lazymatch goal with
  | |- all sound_clause (?c :: ?rest) =>
      change (sound_clause c /\ all sound_clause rest); split;
      [solve [tactic] || fail 999 "the clause" c "is not shown to be sound"|]
  end; exact I.

(** Each rule set's clauses are those that both have, and its own. *)
Definition sound_family {rules : rule_set} {W : world} both original triage :=
  all sound_clause both /\ all sound_clause (if R then original else triage).

Ltac each_of_family tactic :=
  lazymatch goal with |- sound_family ?both ?original ?triage =>
    split; [|destruct R eqn:?]; cbv beta iota delta [both original triage]; each_clause tactic
  end.
