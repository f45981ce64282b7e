(** The clauses of the five rules and of the statement. One tactic proves them all, by the bus of
    the fact that is given, so a new clause of a known kind needs no new proof. *)

From Treeproof Require Export Opening.
From Treeproof Require Import RuleClauses.

Ltac shapes := cbv beta iota zeta delta [is_head is_fork is_stem is_constant has_K] in *; unpack.

Ltac one_rule := eapply shows_rule; [match goal with E : R = _ |- _ => rewrite E end; constructor|].

Ltac prove_call := shapes; intros ? ? ? ?; open_terms; expand; first [one_rule; derive | derive].

Ltac prove_head := shapes; solve [repeat first [eassumption | eexists]].

Lemma node_here {W : world} row place n f x :
  0 <= row < 2 ^ 28 -> 0 <= place < 4 -> n = 4 * row + place + 2 ->
  located f row (Z.to_nat (2 * place)) -> located x row (S (Z.to_nat (2 * place))) ->
  parts (n mod p) = Some (f, x).
Proof. intros ? ? ? -> ->. rewrite small by lia. now apply parts_positional. Qed.

Ltac prove_node :=
  match goal with _ : located ?f ?row ?column |- _ = Some (?f, _) =>
    let place := eval vm_compute in (Z.of_nat column / 2) in
    apply (node_here row place); assumption || lia
  end.

Ltac prove_tree :=
  unfold is_tree in *; unpack; eexists; split;
  [repeat first [eassumption | apply spells_leaf | eapply spells_node; [eassumption| |]]
  |now constructor].

Ltac prove_image :=
  unfold image_step; try match goal with M : is_entry _ _ _ _, L : is_limb _ _ _ |- _ =>
    pose proof (proj1 M); pose proof (proj1 L); rewrite small in M by lia
  end;
  rewrite ?small by lia;
  solve [now left | right; left; now exists 0 | right; left; eauto
        | do 2 right; left; do 4 eexists; eauto | do 3 right; do 4 eexists; eauto].

Ltac by_the_rules :=
  open_clause; learn; cbv beta iota delta [means]; unfold learnt in *;
  lazymatch goal with
  | |- calls _ _ _ => prove_call
  | |- is_head _ _ _ _ => prove_head
  | |- parts _ = _ => prove_node
  | |- _ /\ counted _ => split; [rewrite ?small; lia|count]
  | |- is_tree _ => prove_tree
  | |- image_step _ _ _ => prove_image
  | |- same_step ?a ?a => now left
  | |- _ => unfold eval_step, same_step, result_step; eauto 13
  end.

Theorem rule_clauses {rules : rule_set} {W : world} : sound_family both original triage.
Proof. each_of_family by_the_rules. Qed.
