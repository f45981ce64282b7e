(** A term that equals a tree reduces to it by the five rules alone. So the rest of the proof may use
    the rules as equations. *)

From Treeproof Require Export Conversion.

Section Reduction.
Context {rules : rule_set}.

Lemma reduces_app f g x y : reduces R f g -> reduces R x y -> reduces R (f @ x) (g @ y).
Proof.
  unfold reduces. intros Hf Hx. apply rt_trans with (g @ x); [induction Hf|clear Hf; induction Hx];
    eauto using clos_refl_trans, step.
Qed.

Lemma reduces_refl t : reduces R t t.
Proof. apply rt_refl. Qed.

Lemma reduces_trans t u v : reduces R t u -> reduces R u v -> reduces R t v.
Proof. apply rt_trans. Qed.

(** [t] reduces to [u] with some identities left in. Each goes once its argument has a shape. *)
Inductive pads : term -> term -> Prop :=
| pads_leaf : pads △ △
| pads_app f g x y : pads f g -> pads x y -> pads (f @ x) (g @ y)
| pads_identity t u : R = Triage -> pads t u -> pads (rebuild @ t) u
| pads_back s t u : reduces R s t -> pads t u -> pads s u.

(** Solves [reduces R t ?u] by the reductions at hand. *)
Ltac onward :=
  lazymatch goal with
  | H : reduces R ?t _ |- reduces R ?t _ => eapply reduces_trans; [exact H|onward]
  | |- reduces R (_ @ _) _ => eapply reduces_app; onward
  | |- _ => apply rt_refl
  end.

Definition has_shape t u :=
  match u with
  | △ => reduces R t △
  | △ @ x => exists a, reduces R t (△ @ a) /\ pads a x
  | △ @ x @ y => exists a b, reduces R t (△ @ a @ b) /\ pads a x /\ pads b y
  | _ => True
  end.

Ltac unpack := repeat match goal with H : _ /\ _ |- _ => destruct H | H : exists _, _ |- _ => destruct H end.

Lemma shape_after s t u : (forall v, (exists a b, v = △ \/ v = △ @ a \/ v = △ @ a @ b) -> reduces R t v -> reduces R s v) ->
  has_shape t u -> has_shape s u.
Proof.
  intro H. destruct u as [|[|[|]]]; cbn; intro; unpack; auto; repeat eexists; try apply H; eauto 6.
  Unshelve. all: exact △.
Qed.

Lemma pads_shape t u : pads t u -> has_shape t u.
Proof.
  induction 1 as [|f g x y _ IH ? _|t u E _ IH|s t u ? _ IH].
  - apply rt_refl.
  - destruct g as [|[|]]; cbn in *; unpack; repeat eexists; try eassumption; onward.
  - revert IH. apply shape_after. intros v (a&b&Hv) ?. apply reduces_trans with (rebuild @ v); [onward|].
    apply rt_step, here. rewrite E. destruct Hv as [->|[->| ->]]; constructor.
  - revert IH. apply shape_after. intros. eapply rt_trans; eassumption.
Qed.

Ltac shapes := repeat match goal with
  | H : pads _ △ |- _ => apply pads_shape in H; cbn in H
  | H : pads _ (△ @ _) |- _ => apply pads_shape in H as (?&?&?)
  | H : pads _ (△ @ _ @ _) |- _ => apply pads_shape in H as (?&?&?&?&?)
  end.

Lemma pads_inside f x u : (forall a b, pads a f -> pads b x -> pads (a @ b) u) -> forall t, pads t (f @ x) -> pads t u.
Proof.
  intros Hparts t H. remember (f @ x) as v eqn:E.
  induction H; [easy|injection E as -> ->|apply pads_identity|eapply pads_back]; eauto.
Qed.

Lemma pads_law f x r a b : law R (f @ x) r -> pads a f -> pads b x -> pads (a @ b) r.
Proof.
  inversion 1 as [? ? Hr|]; subst; intros; [|shapes; eapply pads_back; [onward|now apply pads_identity]].
  destruct R eqn:E in Hr; inversion Hr; subst; shapes; (eapply pads_back; [onward|]);
    (eapply pads_back; [apply rt_step, here; rewrite E; constructor|]); auto using pads_app.
Qed.

Lemma pads_parallel u v : parallel u v -> forall t, pads t u -> pads t v.
Proof. induction 1; [easy|apply pads_inside..]; eauto using pads_app, pads_law. Qed.

Lemma pads_tree r : tree r -> forall t, pads t r -> reduces R t r.
Proof.
  induction 1; intros; shapes; (eapply reduces_trans; [eassumption|]); auto using reduces_app, reduces_refl.
Qed.

Theorem equal_reduces t r : t == r -> tree r -> reduces R t r.
Proof.
  intros E Hr. apply pads_tree; [easy|]. apply equal_tree in E; [|easy].
  assert (H : pads t t) by (clear; induction t; now constructor). revert H. generalize t at 1 3.
  induction E; eauto using pads_parallel.
Qed.

Lemma reduces_equal t u : reduces R t u -> t == u.
Proof.
  induction 1 as [t u H| |]; [|apply equal_refl|eapply equal_trans; eassumption].
  induction H; auto using by_rule, by_parts, equal_refl.
Qed.

Theorem result_once t r s : tree r -> tree s -> reduces R t r -> reduces R t s -> r = s.
Proof.
  intros Hr Hs Er%reduces_equal Es%reduces_equal.
  pose proof (equal_tree r s (equal_trans _ _ _ (equal_sym _ _ Er) Es) Hs) as E. clear Er Es Hs.
  induction E as [|? ? ? P]; [easy|]. apply tree_stays in P as ->; auto.
Qed.

End Reduction.
