(** The fixed facts are true, and the known nodes spell the trees that were proved. *)

From Coq Require Import ZifyBool.
From Treeproof Require Export Descent Decode Source.
From Treeproof Require Fixed.

Notation nodes_of R := (index (Fixed.facts R)).

(** The lemmas are about any lists, so that Coq's kernel never unfolds the real ones step by step. *)
Definition spell_roots {Name} facts depth (tree_of : Name -> term) roots :=
  let m := index facts in
  forallb (fun '(id, name) =>
    match decode [(0, 0)] m depth id with Some t => same (embed t) (embed (tree_of name)) | None => false end) roots.

Lemma named_by_test {Name} facts depth (tree_of : Name -> term) roots : spell_roots facts depth tree_of roots = true ->
  forall id name, In (id, name) roots -> names facts [(0, 0)] id (tree_of name).
Proof.
  unfold spell_roots. rewrite forallb_forall. intros H id name E%H.
  destruct decode eqn:D; [|easy]. apply same_eq, (f_equal (close [])) in E. rewrite !close_embed in E. subst.
  exact (decode_names _ _ _ _ _ D).
Qed.

Theorem roots_named R : forall id name, In (id, name) Trees.roots -> names (Fixed.facts R) [(0, 0)] id (@source R name).
Proof. apply (named_by_test (Fixed.facts R) 2000 (@source R)). destruct R; vm_compute; reflexivity. Qed.

(** The facts of the long tables, which are checked by computation. *)
Definition evident m (f : fact) :=
  let is_spread b s := (0 <=? b) && (b <? 256) && (0 <=? s) && (s <? 2 ^ 16) && (s =? spread b) in
  match f with
  | (Bus.Node, [n; f; x]) =>
      (2 ^ 31 <=? n) && (n <? 2 ^ 32) && match look_up m n with Some (g, y) => (f =? g) && (x =? y) | None => false end
  | (Bus.Byte, [b]) => (0 <=? b) && (b <? 256)
  | (Bus.SpreadByte, [b; s]) => is_spread b s
  | (Bus.Sparse, [s]) => existsb (fun b => is_spread b s) (upto 256)
  | (Bus.Place, [k; power; complement; last]) =>
      (0 <=? k) && (k <? 64) && (0 <? power) && (power <? 2 ^ 64) && (0 <? complement) && (complement <=? 2 ^ 64)
      && (last =? Z.b2z (k =? 63)) && (power =? 2 ^ k) && (complement =? 2 ^ (64 - k))
  | _ => false
  end.

Definition not_evident facts := let m := index facts in filter (fun f => negb (evident m f)) facts.

(** These are few, and the same under both rule sets. *)
Definition others := Eval vm_compute in not_evident (Fixed.facts Triage).

Lemma others_are R : not_evident (Fixed.facts R) = others.
Proof. destruct R; vm_cast_no_check (eq_refl others). Qed.

Section FixedFacts.
Context {rules : rule_set} {W : world}.

Lemma evident_means m f : known = look_up m -> evident m f = true -> means f.
Proof.
  intro Hm. destruct f as [[] l]; try discriminate;
    destruct l as [|a [|b [|c [|d []]]]]; try discriminate; cbv beta iota zeta delta [evident means is_place];
    rewrite ?andb_true_iff, ?Z.eqb_eq, ?Z.leb_le, ?Z.ltb_lt; try tauto.
  - intros [? E]. rewrite parts_known, Hm by easy. destruct look_up as [[]|]; [|easy]. repeat f_equal; lia.
  - intros (b&_&?)%existsb_exists. exists b. lia.
Qed.

Ltac jet id := lazymatch eval vm_compute in (jet_of id) with Some ?j => j end.

Ltac prove_fixed :=
  cbv beta iota delta [means];
  lazymatch goal with
  | |- is_verdict ?id _ _ ?r =>
      let j := jet id in exists j, (0 <? r); repeat split; [lia|];
      cbv beta iota delta [answer]; first [f_equal; lia | now rewrite Z.max_l by lia]
  | |- is_weights _ _ _ => unfold is_weights; auto
  | |- is_sigma_jet ?id _ _ =>
      let j := jet id in
      lazymatch eval cbv beta iota delta [answer] in (answer j 0 0 0) with natural (sigma ?a ?b ?last ?c _) =>
        exists j, (sigma a b last c); repeat split; try easy;
        exists a, b, c; (now exists true) || now exists false
      end
  | |- _ => unfold splits; repeat apply conj; try easy; exists 0; split; apply numeral_zero
  end.

Lemma all_mean facts : known = look_up (index facts) -> all means (not_evident facts) -> all means facts.
Proof.
  rewrite !all_in. intros Hknown H f Hf. destruct (evident (index facts) f) eqn:V; [eauto using evident_means|].
  apply H, filter_In. now rewrite V.
Qed.

Lemma others_mean : all means others.
Proof. cbv beta iota delta [all fold_right others]. repeat (apply conj; [prove_fixed|]). exact I. Qed.

Theorem fixed_facts : known = look_up (nodes_of R) -> all means (Fixed.facts R).
Proof. intro Hknown. apply (all_mean _ Hknown). rewrite others_are. exact others_mean. Qed.

End FixedFacts.
