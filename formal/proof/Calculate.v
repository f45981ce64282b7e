(** A checker for equations between terms with unknowns: it normalises both sides, and compares. *)

From Coq Require Import Bool.
From Treeproof Require Export Conversion.

Inductive open := OLeaf | OApp (f x : open) | Unknown (n : nat).

Fixpoint same (s t : open) :=
  match s, t with
  | OLeaf, OLeaf => true
  | OApp f x, OApp g y => if same f g then same x y else false
  | Unknown m, Unknown n => Nat.eqb m n
  | _, _ => false
  end.

Lemma same_eq s : forall t, same s t = true -> s = t.
Proof.
  induction s; intros []; try easy; cbn; [intros []%andb_prop; f_equal; auto|now intros ->%Nat.eqb_eq].
Qed.

Fixpoint embed t := match t with △ => OLeaf | f @ x => OApp (embed f) (embed x) end.

Section Calculate.
Context {rules : rule_set}.

(** [f @ z], by eager steps that nest so deep at most. *)
Fixpoint apply (depth : nat) (f z : open) : open :=
  match depth, f with
  | S depth, OApp (OApp OLeaf s) y =>
      let apply := apply depth in
      match s with
      | OLeaf => y
      | OApp OLeaf x => if R then apply (apply y z) (apply x z) else apply (apply x z) (apply y z)
      | OApp (OApp OLeaf w) x =>
          if R then apply (apply z w) x else
          match z with
          | OLeaf => w
          | OApp OLeaf u => apply x u
          | OApp (OApp OLeaf u) v => apply (apply y u) v
          | _ => if same f (embed rebuild) then z else OApp f z
          end
      | _ => OApp f z
      end
  | _, _ => OApp f z
  end.

Fixpoint normal t := match t with OApp f x => apply 1000 (normal f) (normal x) | _ => t end.

Fixpoint replace (l r t : open) :=
  if same l t then r else match t with OApp f x => OApp (replace l r f) (replace l r x) | _ => t end.

(** Uses a known equation [l == r] on the way, before the first step or after the last. *)
Definition check (early : bool) l r s t :=
  let finish t := normal (replace (normal l) r (if early then t else normal t)) in
  same (finish s) (finish t).

Variable unknowns : list term.

Fixpoint close t :=
  match t with OLeaf => △ | OApp f x => close f @ close x | Unknown n => nth n unknowns △ end.

Lemma close_embed t : close (embed t) = t.
Proof. induction t; cbn; congruence. Qed.

Lemma close_app f x u v : close f = u -> close x = v -> close (OApp f x) = u @ v.
Proof. now intros <- <-. Qed.

Lemma apply_equal depth : forall f z, close (apply depth f z) == close f @ close z.
Proof.
  induction depth as [|depth IH]; intros; [reflexivity|]. cbn [apply].
  repeat match goal with
  | |- context [match ?t with _ => _ end] => is_var t; destruct t; try apply equal_refl
  | |- context [if R then _ else _] => destruct (@R rules) eqn:E
  | |- context [if same ?f ?g then _ else _] =>
      destruct (same f g) eqn:F; [rewrite (same_eq _ _ F); symmetry; now apply by_law, law_identity|]
  end; try apply equal_refl; rewrite ?IH; symmetry; apply by_rule; rewrite ?E; cbn [close];
    auto using rule_3, original_4, original_5, triage_4, triage_leaf, triage_stem, triage_fork.
Qed.

Lemma normal_equal t : close (normal t) == close t.
Proof. induction t; try reflexivity. cbn [normal]. rewrite apply_equal. now apply by_parts. Qed.

Lemma replace_equal l r t : close l == close r -> close (replace l r t) == close t.
Proof.
  intro. induction t; cbn [replace]; destruct (same l _) eqn:E; try (now apply same_eq in E as <-); try easy.
  now apply by_parts.
Qed.

Theorem checked early l r s t l' r' s' t' :
  close l = l' -> close r = r' -> close s = s' -> close t = t' -> l' == r' ->
  check early l r s t = true -> s' == t'.
Proof.
  intros <- <- <- <- H E%same_eq%(f_equal close). rewrite <- normal_equal in H.
  assert (F : forall t, close (normal (replace (normal l) r (if early then t else normal t))) == close t).
  { intro. rewrite normal_equal, replace_equal by easy. destruct early; [easy|apply normal_equal]. }
  now rewrite <- (F s), E.
Qed.

End Calculate.

(** Anything that mentions a variable, other than the rule set, is an unknown. *)
Ltac is_unknown t :=
  match t with context [?v] =>
    let _ := match goal with _ => is_var v end in
    lazymatch type of v with term => true | Z => true end
  | _ => false end.

Ltac gather t l :=
  lazymatch t with
  | ?f @ ?x => let l := gather f l in gather x l
  | _ => lazymatch is_unknown t with true => constr:(t :: l) | false => l end
  end.

Ltac position t l := lazymatch l with t :: _ => O | _ :: ?l => let n := position t l in constr:(S n) end.

Ltac reify t l :=
  lazymatch t with
  | ?f @ ?x => let f := reify f l in let x := reify x l in constr:(OApp f x)
  | _ => lazymatch is_unknown t with
         | true => let n := position t l in constr:(Unknown n)
         | false => constr:(embed t)
         end
  end.

Ltac reified :=
  lazymatch goal with
  | |- close _ (OApp _ _) = _ => apply close_app; reified
  | |- close _ (embed _) = _ => apply close_embed
  | |- _ => reflexivity
  end.

Lemma for_both (P : rule_set -> bool) : P Original && P Triage = true -> forall rules, P rules = true.
Proof. now intros []%andb_prop []. Qed.

Ltac calculate_by early H :=
  lazymatch type of H with ?l == ?r => lazymatch goal with |- @equal ?rules ?s ?t =>
    let unknowns := gather (l @ r @ s @ t) (@nil term) in
    let l' := reify l unknowns in let r' := reify r unknowns in
    let s' := reify s unknowns in let t' := reify t unknowns in
    apply (checked unknowns early l' r' s' t' l r s t); [reified..|exact H|];
    let test := eval pattern rules in (@check rules early l' r' s' t') in
    lazymatch test with ?P _ => refine (for_both P _ rules); vm_cast_no_check (eq_refl true) end
  end end.

(** Proves an equation that holds by the rules, under both sets. Qed does the work. *)
Tactic Notation "calculate" := calculate_by true constr:(equal_refl △).
Tactic Notation "calculate" "given" constr(H) := calculate_by false H.
Tactic Notation "calculate" "first" constr(H) := calculate_by true H.
