(** The definitions of jets/src/known.lamb, as they are compiled, and the machine's among them. *)

From Coq Require Import String FMapPositive.
From Treeproof Require Export Calculate Frames.
From Treeproof Require Trees.
Export String.StringSyntax.

Definition get n m := match PositiveMap.find n m with Some t => t | None => △ end.

(** The leaf is 1, and the applications follow it. *)
Definition terms nodes :=
  let add '(m, n) '(f, x) := (PositiveMap.add n (get f m @ get x m) m, Pos.succ n) in
  fst (fold_left add nodes (PositiveMap.empty term, 2%positive)).

Definition build (names : list (string * positive)) nodes :=
  let m := terms nodes in map (fun '(name, n) => (name, get n m)) names.

Definition original := build Trees.original_names Trees.original_nodes.
Definition triage := build Trees.triage_names Trees.triage_nodes.

Definition source {rules : rule_set} (name : string) :=
  match find (fun entry => String.eqb (fst entry) name) (if R then original else triage) with
  | Some (_, t) => t
  | None => △
  end.
Global Opaque source.
Notation "# name" := (source name%string) (at level 1, format "# name").

Section Plumbing.
Context {rules : rule_set}.

Lemma identity_rule x : #"identity" @ x == x. Proof. calculate. Qed.
Lemma left_rule x y : #"left" @ (△ @ x @ y) == x. Proof. calculate. Qed.
Lemma right_rule x y : #"right" @ (△ @ x @ y) == y. Proof. calculate. Qed.
Lemma nil_rule x : #"no_cells" @ x == △. Proof. calculate. Qed.

Ltac by_shape := repeat split; intros; match goal with E : _ == _ |- _ => rewrite E end; calculate.

Lemma case1_rule c n e : chooses (#"case1" @ c @ n @ e) c e n n n.
Proof. by_shape. Qed.

Lemma case2_rule c l o e : chooses (#"case2" @ c @ (△ @ l @ o) @ e) c e l o o.
Proof. by_shape. Qed.

Lemma case3_rule c l s f e : chooses (#"case3" @ c @ (△ @ l @ (△ @ s @ f)) @ e) c e l s f.
Proof. by_shape. Qed.

Lemma case1_lazy c n e : #"case1" @ c @ n @ e == n @ (△ @ (△ @ e @ (#"_first" @ c)) @ (#"_second" @ c)).
Proof. calculate. Qed.

End Plumbing.
