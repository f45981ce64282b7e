(** The clauses of the machine. *)

From Treeproof Require Export Opening Source.
From Treeproof Require Import MachineClauses.

(** The ids of the known trees spell them. *)
Definition knows {rules : rule_set} {W : world} :=
  has_K -> forall id name, In (id, name) Trees.roots -> spells id (source name).

Definition jets_compute {rules : rule_set} := forall j a b m, 0 <= a -> 0 <= b -> 0 <= m ->
  source (Jet.name j) @ natural a @ second_operand j b m == answer j a b m.

Section Machine.
Context {rules : rule_set} {W : world}.
Hypothesis Hknows : knows.
Hypothesis jet_ok : jets_compute.

Definition name_of id := option_map snd (find (fun root => fst root =? id) Trees.roots).

Lemma open_known id name t : has_K -> name_of id = Some name -> shows id t -> t == source name.
Proof.
  unfold name_of. destruct find as [[? ?]|] eqn:E; [|easy]. apply find_some in E as [? <-%Z.eqb_eq].
  intros HK [= <-]. now apply shows_spelled, Hknows.
Qed.

Lemma open_shared {n s u x y t} : parts n = Some (s, y) -> parts s = Some (0, u) -> parts u = Some (0, x) ->
  shows n t -> exists f g, shows (if R then y else x) f /\ shows (if R then x else y) g
                           /\ forall z, t @ z == f @ z @ (g @ z).
Proof.
  intros. open_terms. assert (E : t == _) by expanded. pose proof S_rule as HS. unfold S_ in HS.
  destruct R; do 2 eexists; (repeat split; [eassumption..|]); intro; rewrite E; apply HS.
Qed.

Lemma open_constant {n c t} : has_K -> parts n = Some (2, c) -> shows n t -> exists u, shows c u /\ forall z, t @ z == u.
Proof.
  unfold has_K. intros. open_terms. assert (E : t == _) by expanded.
  eexists. split; [eassumption|]. intro. rewrite E. apply K_rule.
Qed.

Lemma operated jet a b r t u v : has_K -> operates jet a b r -> shows jet t -> shows a u -> shows b v ->
  shows r (t @ u @ v).
Proof.
  intros HK (j&va&vb&vm&->&[? Ha]&?&?&Hb&Hr) Ht Hu Hv.
  rewrite (open_known (Jet.id j) (Jet.name j) t), (shows_spelled Ha _ Hu), (shows_spelled Hb _ Hv), (jet_ok j va vb vm);
    auto using spells_shows. now destruct j.
Qed.

Lemma chooses_equal w w' c e l s f : w == w' -> chooses w' c e l s f -> chooses w c e l s f.
Proof. intros E (?&?&?). repeat split; intros; rewrite E; auto. Qed.

(** * Decoding *)

(** Finds what each piece of code does to any argument. *)
Ltac open_code HK := repeat match goal with
  | H : shows ?n ?t, P : parts ?n = Some (?s, _), Q : parts ?s = Some (0, ?u), U : parts ?u = Some (0, _),
    E : R = _ |- _ =>
      let O := fresh in pose proof (open_shared P Q U H) as O; rewrite E in O; destruct O as (?&?&?&?&?); clear H P Q U
  | H : shows ?n ?t, P : parts ?n = Some (2, _) |- _ => destruct (open_constant HK P H) as (?&?&?); clear H P
  | H : shows (Z.pos ?id) ?t |- _ =>
      lazymatch eval vm_compute in (name_of (Z.pos id)) with Some ?name =>
        apply (open_known (Z.pos id) name t HK eq_refl) in H
      end
  end.

(** Solves [t == ?u] by the equations at hand, outermost first. *)
Ltac reduced :=
  lazymatch goal with
  | E : forall z, ?t @ z == _ |- ?t @ ?z == _ => eapply (equal_trans _ _ _ (E z)); reduced
  | E : ?t == _ |- ?t == _ => eapply (equal_trans _ _ _ E); reduced
  | |- _ @ _ == _ => eapply by_parts; reduced
  | |- _ => apply equal_refl
  end.

Ltac equals := eapply equal_trans; [reduced|].

(** Applies what is known of other code to the frame at hand. *)
Ltac on_this_frame F := repeat match goal with
  | M : on_frames ?t _ _, H : shows ?t _ |- _ =>
      specialize (M _ _ _ H F); cbv beta iota zeta delta [is_form is_let is_branch is_arguments] in M; unpack
  end.

Ltac sources := repeat match goal with
  | M : is_operand _ _ _ _ |- _ => let E := fresh in destruct M as [[E M]|[E M]]; try discriminate E; try rewrite E; clear E
  end;
  try lazymatch goal with |- on_frames _ _ (is_form (?e mod p) _ _ _) =>
    let kind := eval vm_compute in e in rewrite (small e) by easy; change e with kind
  end.

Ltac enter_code HK :=
  let F := fresh "F" in intros ? ? ? ? F; repeat progress (open_code HK; on_this_frame F); open_terms.

Ltac witnesses := repeat lazymatch goal with |- exists _, _ => eexists end; repeat apply conj.

Ltac prove_form HK :=
  enter_code HK; cbv beta iota zeta delta [is_form is_let];
  lazymatch goal with
  | |- exists u a b, _ == u @ (△ @ (△ @ _ @ a) @ b) /\ _ => witnesses; [equals; rewrite identity_rule; apply case1_lazy|eassumption]
  | |- exists _, _ => witnesses; [equals; apply equal_refl|eassumption..]
  | |- shows _ _ => eapply shows_equal; [reduced|assumption]
  end.

Ltac prove_branch HK :=
  enter_code HK; unfold is_branch; do 4 eexists; split;
  [ eapply chooses_equal; [equals; apply by_parts; [apply equal_refl|apply identity_rule]|];
    lazymatch goal with
    | |- context [#"case1"] => apply case1_rule
    | |- context [#"case2"] => apply case2_rule
    | |- context [#"case3"] => apply case3_rule
    end
  | now repeat split].

Ltac prove_selector HK :=
  unpack; split; [count|]; rewrite ?small by lia;
  try match goal with M : selects _ _ |- _ => destruct M as [? M] end; (split; [lia|]);
  intros ? l ? ?; open_code HK;
  lazymatch goal with
  | M : forall u l c, shows _ u -> _ |- context [Z.to_nat (?i + 1 - 1)] =>
      replace (Z.to_nat (i + 1 - 1)) with (S (Z.to_nat (i - 1))) by lia;
      destruct l; [easy|]; intro; equals; cbn [env]; rewrite left_rule; now apply M
  | |- _ => destruct l; [easy|]; intros [= <-]; equals; apply right_rule
  end.

Ltac prove_operand HK :=
  first [ right; split; [reflexivity|prove_form HK]
        | left; split; [reflexivity|]; unpack;
          match goal with _ : counted (?e mod p) |- _ =>
            apply selected with (e mod p); [assumption|congruent|lia|lia] end ].

Lemma no_arguments top l w distances : w == △ -> is_arguments 0 distances top l w.
Proof. exists []. repeat split; [easy|now intros []]. Qed.

Ltac prove_arguments HK :=
  unpack; split; [count|]; rewrite ?small by lia; enter_code HK;
  lazymatch goal with
  | Hcells : forall k c i, nth_error ?l k = Some c -> _ |- _ =>
      eexists (_ :: l); split; [equals; apply equal_refl|]; split; [unfold size in *; cbn [length]; lia|];
      intros [|k] ? ?; [now intros [= <-] [= <-]|]; intros Hc Hi; apply (Hcells k _ _ Hc);
      now do 5 (destruct k as [|k]; try easy)
  | |- _ => apply no_arguments; equals; apply nil_rule
  end.

(** * Running *)

(** Moves between the value of a cell and its address. *)
Ltac read_cells := repeat match goal with
  | H : shows (memory ?b) _, M : memory ?a = _ |- _ => apply (cell_shows a _ b _ M) in H; [|congruent]
  end.

Ltac write_cell := match goal with M : memory ?a = _ |- shows (memory _) _ =>
  apply (shows_cell a _ _ _ M); [congruent|] end.

Ltac prove_pass HK :=
  unpack; intros ? ? ? F; on_this_frame F;
  lazymatch goal with
  | M : passes ?rest _ _ _ _, H : shows ?rest _ |- _ =>
      destruct (M _ _ H F) as (l'&?&F'); read_cells; eexists (_ :: l'); split; [equals; apply equal_refl|];
      apply (frame_push _ _ _ _ _ _ F'); [congruent..|write_cell; assumption]
  | Hcells : forall k c i, nth_error ?l k = Some c -> _, Hsize : size ?l = _ |- _ =>
      exists l; split; [assumption|]; split; [now rewrite Hsize|];
      intros k ? Hc; assert (k < length l)%nat by (apply nth_error_Some; congruence); unfold size in Hsize;
      repeat (first [exfalso; lia | destruct k as [|k];
        [pose proof (Hcells _ _ _ Hc eq_refl); cbn [Z.of_nat Pos.of_succ_nat Pos.succ]; read_cells; write_cell; assumption|]])
  end.

(** Proves [frame d top l] from a shorter frame, and leaves what the new cells show. *)
Ltac pushed F :=
  lazymatch type of F with frame ?d ?top ?l => lazymatch goal with
  | |- frame _ _ (_ :: l) => apply (frame_push d top _ _ _ _ F); [congruent..|write_cell]
  | |- frame _ _ (_ :: _ :: l) =>
      apply (frame_push (d + 1) (top + 1)); [apply (frame_push d top _ _ _ _ F); [reflexivity..|]|congruent..|]; write_cell
  end end.

Ltac value HK F :=
  lazymatch goal with
  | |- shows 1 _ => apply shows_bottom
  | |- _ => expand;
      match goal with
      | M : operates _ _ _ _ |- _ => now apply (operated _ _ _ _ _ _ _ HK M)
      | M : passes ?list _ _ _ _, H : shows ?list _, Hrun : runs _ _ _ ?v |- shows ?v _ =>
          destruct (M _ _ H F) as (?&->&?); now apply Hrun
      | |- _ => derive
      end
  end.

Ltac go_on F l := match goal with Hrun : runs _ _ _ ?r |- shows ?r _ => apply (Hrun _ l); [assumption|pushed F] end.

Ltac prove_run HK :=
  sources; intros ? ? ? F; on_this_frame F; read_cells; open_terms;
  try match goal with C : chooses _ _ _ _ _ _ |- _ =>
    destruct C as (Hleaf&Hstem&Hfork);
    first [ pose proof (Hleaf ltac:(expanded)) | epose proof (Hstem _ ltac:(expanded)) | epose proof (Hfork _ _ ltac:(expanded)) ]
  end;
  lazymatch goal with
  | E : ?w == _ @ (△ @ env ?l @ ?v) |- shows _ ?w => apply (shows_equal _ _ _ E); go_on F (v :: l); value HK F
  | E : ?w == _ @ (△ @ (△ @ env ?l @ ?u) @ ?v) |- shows _ ?w => apply (shows_equal _ _ _ E); go_on F (v :: u :: l); derive
  | E : ?w == _ |- shows _ ?w => apply (shows_equal _ _ _ E); value HK F
  | |- _ => assumption
  end.

Ltac prove_entry HK :=
  intros ? ? ? ?; open_code HK; unfold has_K in HK; open_terms; eapply shows_equal; [reduced|];
  lazymatch goal with _ : memory ((?top - 2) mod p) = _ |- shows _ (_ @ (△ @ (△ @ △ @ ?c) @ ?z)) =>
    pose proof (frame_empty (top - 2)) as F; go_on F [z; c]; assumption
  end.

Lemma cell_here row place a v :
  0 <= row < 2 ^ 28 -> 0 <= place < 8 -> a = 8 * row + place -> located v row (Z.to_nat place) -> memory (a mod p) = v.
Proof.
  intros ? ? ? ->. unfold memory. rewrite !small by (rewrite ?small; lia).
  now rewrite <- (Z.div_unique _ 8 row place), <- (Z.mod_unique _ 8 row place) by lia.
Qed.

Ltac by_the_machine :=
  open_clause; learn; cbv beta iota delta [means];
  lazymatch goal with
  | _ : located ?v ?row ?column |- memory _ = ?v =>
      let place := eval vm_compute in (Z.of_nat column) in apply (cell_here row place); assumption || lia
  | HK : has_K |- _ => lazymatch goal with
    | |- _ /\ selects _ _ => prove_selector HK
    | |- is_operand _ _ _ _ => prove_operand HK
    | |- on_frames _ _ (is_branch _ _ _ _) => prove_branch HK
    | |- on_frames _ _ _ => sources; prove_form HK
    | |- _ /\ on_frames _ _ _ => prove_arguments HK
    | |- passes _ _ _ _ _ => prove_pass HK
    | |- runs _ _ _ _ => prove_run HK
    | |- calls _ _ _ => prove_entry HK
    end
  end.

Theorem machine_clauses : sound_family both original triage.
Proof. each_of_family by_the_machine. Qed.

End Machine.
