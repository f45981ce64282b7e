(** The shapes that the verifier derives for a statement's terms are right. *)

From Coq Require Import FMapPositive ZifyBool.
From Treeproof Require Export Decode Checks.
From Treeproof Require Import Circuits.

Definition has s t :=
  match s with
  | IsLeaf => t = △
  | IsStem => exists x, t = △ @ x /\ tree x
  | IsFork => tree t
  | IsNatural => exists n, t = natural n /\ 0 < n
  | Unreduced => True
  end.

Lemma has_tree s t : has s t -> s <> Unreduced -> tree t.
Proof. destruct s; [intros ->|intros (?&->&?)| |intros (?&->&_)|easy]; auto using tree, natural_tree. Qed.

Lemma has_applied a b f x : has a f -> has b x -> has (applied a b) (f @ x).
Proof.
  intros Hf Hx. pose proof (has_tree _ _ Hx) as T.
  destruct b; [specialize (T ltac:(easy))..|now destruct a];
    (destruct a; [rewrite Hf; now exists x|destruct Hf as (?&->&?); now constructor|easy..]).
Qed.

Lemma is_word_id n : is_word n = true -> exists w, n = 2 ^ 32 * w /\ 0 <= w < 2 ^ 64.
Proof.
  unfold is_word. intros [Hrange (w&->)%Z.eqb_eq%Z.mod_divide]%andb_prop; [|easy]. exists w. lia.
Qed.

Section Shapes.
Variables (known : list fact) (nodes : list (Z * Z)).

Definition are_right (shape_of : shapes) :=
  forall n s, shape_of n = Some s -> exists t, names known nodes n t /\ has s t.

Lemma add_right n s t shape_of :
  names known nodes n t -> has s t -> are_right shape_of -> are_right (add n s shape_of).
Proof. intros ? ? ? m s'. unfold add. destruct (Z.eqb_spec m n) as [->|]; [intros [= <-]|]; eauto. Qed.

Lemma at_first_right listed : are_right (known_shapes listed) -> are_right (at_first listed).
Proof.
  intros H n s. unfold at_first. destruct (Z.eqb_spec n 0) as [->|].
  - intros [= <-]. exists △. split; [now apply (names_word _ _ 0)|easy].
  - destruct is_word eqn:E; [|apply H]. apply is_word_id in E as (w&->&?). intros [= <-].
    exists (natural w). split; [now apply names_word|]. exists w. split; [easy|lia].
Qed.

Lemma after_right rest : forall so_far shape_of, incl rest (numbered 2 nodes) ->
  are_right so_far -> after rest so_far = Some shape_of -> are_right shape_of.
Proof.
  induction rest as [|(n&f&x) rest IH]; intros so_far shape_of Hrest H; cbn [after]; [now intros [= <-]|].
  apply incl_cons_inv in Hrest as [Hn Hrest].
  destruct (so_far f) as [a|] eqn:F; [|easy]. destruct (so_far x) as [b|] eqn:X; [|easy].
  apply H in F as (u&?&?), X as (v&?&Hv). apply (IH _ _ Hrest).
  assert (Hnode : are_right (add n (applied a b) so_far))
    by (apply add_right with (u @ v); eauto using names_node, has_applied).
  destruct is_word eqn:E; [|exact Hnode]. destruct b; try exact Hnode.
  apply is_word_id in E as (low&->&?). destruct Hv as (high&->&?).
  apply add_right with (natural (low + 2 ^ 64 * high)); [|eexists; split; [reflexivity|lia]|exact Hnode].
  eapply names_limb; eauto; lia.
Qed.

(** * The known nodes

    They are not listed after their parts, so their shapes are found in several sweeps. *)

Hypothesis has_K : In (2, (0, 0)) (numbered 2 nodes).

Definition found (m : PositiveMap.t (Z * shape)) : shapes := fun n =>
  match PositiveMap.find (key n) m with
  | Some (k, s) => if k =? n then Some s else None
  | None => add 2 IsStem (at_first []) n
  end.

Definition visit m (fact : fact) :=
  match fact with
  | (Bus.Node, [n; f; x]) =>
      if PositiveMap.mem (key n) m then m else
      match found m f, found m x with Some a, Some b => PositiveMap.add (key n) (n, applied a b) m | _, _ => m end
  | _ => m
  end.

Lemma sweep_right facts : forall m, incl facts known -> are_right (found m) -> are_right (found (fold_left visit facts m)).
Proof.
  induction facts as [|[bus l] rest IH]; [easy|]. intros m [Hin Hrest]%incl_cons_inv H. apply (IH _ Hrest).
  destruct bus; try exact H. destruct l as [|n [|f [|x []]]]; try exact H. cbn [visit].
  destruct PositiveMap.mem; [exact H|].
  destruct (found m f) as [a|] eqn:F; [|exact H]. destruct (found m x) as [b|] eqn:X; [|exact H].
  apply H in F as (u&?&?), X as (v&?&?). intros k s. unfold found. rewrite PositiveMapAdditionalFacts.gsspec.
  destruct PositiveMap.E.eq_dec; [|apply H]. destruct (Z.eqb_spec n k) as [<-|]; [|easy].
  intros [= <-]. exists (u @ v). split; [apply names_node with f x; auto|now apply has_applied].
Qed.

Fixpoint swept times := match times with O => PositiveMap.empty _ | S times => fold_left visit known (swept times) end.

Lemma swept_right times : are_right (found (swept times)).
Proof.
  induction times; [|now apply sweep_right]. intros n s. unfold found. cbn [swept]. rewrite PositiveMap.gempty.
  pose proof (names_word known nodes 0 ltac:(easy)) as L.
  apply add_right with (△ @ △); [exact (names_node _ _ _ _ _ _ _ (or_introl has_K) L L)| |now apply at_first_right].
  exists △. auto using tree.
Qed.

Definition as_taken shape_of (fact : fact) :=
  match fact with
  | (Bus.Node, [n; f; _]) => match shape_of n with Some IsStem => f =? 0 | Some IsFork => negb (f =? 0) | _ => false end
  | _ => true
  end.

Lemma known_right shape_of listed :
  are_right shape_of -> forallb (as_taken shape_of) listed = true -> are_right (known_shapes listed).
Proof.
  intro H. induction listed as [|[bus l] rest IH]; [easy|]. intros [Hfirst Hrest%IH]%andb_prop.
  destruct bus; try exact Hrest. destruct l as [|n [|f [|x []]]]; try exact Hrest.
  intros m s. cbn [known_shapes as_taken] in *. destruct (Z.eqb_spec m n) as [->|]; [|apply Hrest].
  intros [= <-]. apply H. now destruct (shape_of n) as [[]|], (f =? 0).
Qed.

End Shapes.

Definition are_trees times known := let m := swept known times in forallb (as_taken (found m)) known.

Lemma checked_well_formed times C S : are_trees times (fixed C) = true -> passes_checks C S = true -> well_formed C S.
Proof.
  unfold passes_checks, well_formed. intro Hknown. destruct after as [shape_of|] eqn:E;
    [|now destruct (nodes S) as [|[[] []]]].
  destruct (nodes S) as [|[[] []] rest]; try easy. rewrite andb_true_iff, forallb_forall. intros [Hinputs Hresult].
  apply (after_right (fixed C) ((0, 0) :: rest)) in E; [|apply incl_refl|].
  2: { eapply at_first_right, known_right; [apply swept_right; now left|exact Hknown]. }
  split; [easy|]. split.
  - intros n H%Hinputs. destruct (shape_of n) eqn:N; [|easy]. apply E in N as (?&?&_). eauto.
  - intros n H. rewrite H in Hresult. destruct (shape_of n) as [s|] eqn:N; [|easy].
    apply E in N as (t&?&Ht). exists t. split; [easy|]. apply (has_tree _ _ Ht). now intros ->.
Qed.

Theorem checks_suffice R jets hidden_result S : let C := circuit_of R jets hidden_result in
  passes_checks C S = true -> well_formed C S.
Proof. apply (checked_well_formed 20). destruct R, jets, hidden_result; vm_cast_no_check (eq_refl true). Qed.
