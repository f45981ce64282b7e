(** Terms that are equal by the rules, and that they meet: confluence. *)

From Coq Require Export Setoid Morphisms Lia.
From Treeproof Require Export Claim.

Class rule_set := R : rules.

(** Under the triage rules this tree takes its argument apart and puts it together again. It is
    used as the identity on any term, and Reduction.v shows that no harm comes of that. *)
Notation rebuild := (△ @ (△ @ △ @ △) @ △).

Inductive law (R : rules) : term -> term -> Prop :=
| law_rule t u : rule R t u -> law R t u
| law_identity z : R = Triage -> law R (rebuild @ z) z.

Inductive equal {rules : rule_set} : term -> term -> Prop :=
| by_law t u : law R t u -> equal t u
| by_parts f g x y : equal f g -> equal x y -> equal (f @ x) (g @ y)
| equal_refl t : equal t t
| equal_sym t u : equal t u -> equal u t
| equal_trans t u v : equal t u -> equal u v -> equal t v.
Infix "==" := equal (at level 70).

Section Confluence.
Context {rules : rule_set}.

Global Instance equal_equivalence : Equivalence equal.
Proof. split; [exact equal_refl|exact equal_sym|exact equal_trans]. Qed.

Global Instance app_proper : Proper (equal ==> equal ==> equal) App.
Proof. repeat intro. now apply by_parts. Qed.

Lemma by_rule t u : rule R t u -> t == u.
Proof. intro. now apply by_law, law_rule. Qed.

Definition contract (f z : term) : option term :=
  match f with
  | △ @ △ @ y => Some y
  | △ @ (△ @ x) @ y => Some (if R then y @ z @ (x @ z) else x @ z @ (y @ z))
  | △ @ (△ @ w @ x) @ y =>
      if R then Some (z @ w @ x) else
      match z with
      | △ => Some w | △ @ u => Some (x @ u) | △ @ u @ v => Some (y @ u @ v)
      | _ => match f with rebuild => Some z | _ => None end
      end
  | _ => None
  end.

Lemma contract_rule f z r : contract f z = Some r <-> law R (f @ z) r.
Proof.
  unfold contract. split.
  - repeat match goal with |- context [match ?t with _ => _ end] => destruct t; try discriminate end;
      intros [= <-]; now (apply law_rule; constructor) || apply law_identity.
  - inversion 1 as [? ? Hr|? E]; subst; [now inversion Hr|]. rewrite E. now destruct r as [|[|[|]]].
Qed.

(** Any number of steps side by side, inner ones first. *)
Inductive parallel : term -> term -> Prop :=
| parallel_leaf : parallel △ △
| parallel_app f g x y : parallel f g -> parallel x y -> parallel (f @ x) (g @ y)
| parallel_rule f g x y r : parallel f g -> parallel x y -> law R (g @ y) r -> parallel (f @ x) r.

Lemma parallel_refl t : parallel t t.
Proof. induction t; now constructor. Qed.

Lemma from_leaf u : parallel △ u -> u = △.
Proof. now inversion 1. Qed.

Lemma from_stem x u : parallel (△ @ x) u -> exists x', u = △ @ x' /\ parallel x x'.
Proof. inversion 1 as [|? ? ? ? Hf|? ? ? ? ? Hf ? Hr]; apply from_leaf in Hf as ->; [eauto|now apply contract_rule in Hr]. Qed.

Lemma from_fork x y u :
  parallel (△ @ x @ y) u -> exists x' y', u = △ @ x' @ y' /\ parallel x x' /\ parallel y y'.
Proof.
  inversion 1 as [|? ? ? ? Hf|? ? ? ? ? Hf ? Hr]; apply from_stem in Hf as (?&->&?); [eauto|now apply contract_rule in Hr].
Qed.

Ltac follow := repeat match goal with
  | H : parallel △ _ |- _ => apply from_leaf in H; subst
  | H : parallel (△ @ _) _ |- _ => apply from_stem in H as (?&?&?); subst
  | H : parallel (△ @ _ @ _) _ |- _ => apply from_fork in H as (?&?&?&?&?); subst
  end.

Lemma rule_survives f z r g y :
  law R (f @ z) r -> parallel f g -> parallel z y -> exists s, law R (g @ y) s /\ parallel r s.
Proof.
  inversion 1 as [? ? Hr|]; subst; intros; [|follow; eauto using law_identity].
  inversion Hr; subst; follow; eexists; (split; [apply law_rule; constructor|auto using parallel_app]).
Qed.

Fixpoint develop t :=
  match t with
  | △ => △
  | f @ x => let (g, y) := (develop f, develop x) in
             match contract g y with Some r => r | None => g @ y end
  end.

Lemma triangle t u : parallel t u -> parallel u (develop t).
Proof.
  induction 1 as [| |? ? ? ? ? _ Hf _ Hx Hr]; cbn [develop].
  - constructor.
  - destruct contract eqn:E; [apply contract_rule in E|]; eauto using parallel.
  - now destruct (rule_survives _ _ _ _ _ Hr Hf Hx) as (s & ->%contract_rule & ?).
Qed.

Notation parallels := (clos_refl_trans_1n term parallel).

Lemma parallels_trans t u v : parallels t u -> parallels u v -> parallels t v.
Proof. induction 1; eauto using clos_refl_trans_1n. Qed.

Lemma strip t v : parallels t v -> forall u, parallel t u -> exists w, parallels u w /\ parallel v w.
Proof.
  induction 1 as [|t t' v Ht _ IH]; intros u Hu; [eauto using clos_refl_trans_1n, parallel_refl|].
  destruct (IH _ (triangle _ _ Ht)) as (w&?&?). eauto using clos_refl_trans_1n, triangle.
Qed.

Lemma confluent t u : parallels t u -> forall v, parallels t v -> exists w, parallels u w /\ parallels v w.
Proof.
  induction 1 as [|t t' u Ht _ IH]; intros v Hv; [eauto using clos_refl_trans_1n|].
  destruct (strip _ _ Hv _ Ht) as (w&(w'&?&?)%IH&?). eauto using clos_refl_trans_1n.
Qed.

Lemma parallels_app f g x y : parallels f g -> parallels x y -> parallels (f @ x) (g @ y).
Proof.
  intros Hf Hx. apply parallels_trans with (g @ x); [induction Hf|clear Hf; induction Hx];
    eauto using clos_refl_trans_1n, parallel_app, parallel_refl.
Qed.

Lemma equal_joins t u : t == u -> exists w, parallels t w /\ parallels u w.
Proof.
  induction 1 as [t u Hr|? ? ? ? _ (v&?&?) _ (w&?&?)| |? ? _ (w&?&?)|? ? ? _ (v&?&Hv) _ (w&Hw&?)].
  - exists u. split; [|constructor]. apply clos_rt1n_step.
    destruct t; [inversion Hr; easy|eauto using parallel_rule, parallel_refl].
  - exists (v @ w). auto using parallels_app.
  - eauto using clos_refl_trans_1n.
  - eauto.
  - destruct (confluent _ _ Hv _ Hw) as (z&?&?). exists z. eauto using parallels_trans.
Qed.

Lemma tree_stays t : tree t -> forall u, parallel t u -> u = t.
Proof. induction 1; intros; follow; repeat f_equal; auto. Qed.

Theorem equal_tree t r : t == r -> tree r -> parallels t r.
Proof.
  intros (w&Ht&Hr)%equal_joins Htree. replace r with w; [easy|].
  clear Ht. induction Hr as [|? ? ? E]; [easy|]. apply tree_stays in E as ->; auto.
Qed.

(** The combinators, which both rule sets have. *)
Definition S_ f g := if R then △ @ (△ @ g) @ f else △ @ (△ @ f) @ g.

Lemma K_rule y z : △ @ △ @ y @ z == y.
Proof. apply by_rule, rule_3. Qed.

Lemma S_rule f g z : S_ f g @ z == f @ z @ (g @ z).
Proof. apply by_rule. unfold S_. destruct R; constructor. Qed.

End Confluence.
