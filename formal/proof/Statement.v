(** True demands make the claim true. *)

From Treeproof Require Export Tables Reduction.

Section Statement.
Context {rules : rule_set} {W : world}.
Hypothesis meant : forall f, given f -> means f.

(** A term of the statement, with each hole's tree put in. *)
Inductive filled : Z -> term -> Prop :=
| filled_leaf : filled 0 △
| filled_hole n v t : parts n = Some (1, v) -> filled v t -> filled n t
| filled_node n f x u v : parts n = Some (f, x) -> filled f u -> filled x v -> filled n (u @ v).

Lemma spells_filled n t : spells n t -> filled n t.
Proof. induction 1; eauto using filled. Qed.

Lemma filled_shows n t : filled n t -> shows n t.
Proof. induction 1; [now apply shows_leaf|eapply shows_hole; eassumption|eauto using shows_app]. Qed.

Lemma eval_shows n t : filled n t -> forall r, given (Bus.Eval, [n; r]) -> shows r t.
Proof.
  intro H. pose proof (filled_shows _ _ H) as Hshows.
  induction H as [|n v t P Hv IH|n f x u v P Hf IHf Hx IHx];
    intros r [->|[->|[Q|(f'&x'&a&z&Q&Ha&Hz&Hcall)]]]%meant; try easy; try apply shows_bottom;
    rewrite P in Q; injection Q; intros; subst.
  - now apply filled_shows.
  - (* The head of a hole is ⊥, which shows the constant function of its tree. *)
    assert (a = 1) as -> by (destruct (meant _ Ha) as [|[|[|(?&?&?&?&?&_)]]]; easy).
    rewrite <- (K_rule t t). auto using shows_bottom, filled_shows.
  - now inversion Hf.
  - auto using filled_shows.
Qed.

Lemma result_shows n t r u : filled n t -> spells r u ->
  given (Bus.Eval, [n; r]) \/ given (Bus.Result, [n; r]) -> t == u.
Proof.
  intros Ht Hr [H|(found&H&Hsame)%meant]; [|apply Hsame in Hr]; eapply shows_spelled, eval_shows; eassumption.
Qed.

Fixpoint weight t := match t with △ => O | f @ x => S (weight f + weight x) end.

Lemma shift_lighter n : 0 < n -> forall k, 0 <= k -> (weight (natural (n / 2 ^ (k + 1))) < weight (natural n))%nat.
Proof.
  intro Hn. refine (natlike_ind _ _ _); [rewrite (natural_half n Hn); cbn; lia|].
  intros k ? IH. rewrite shift_next by lia. change (Z.succ k) with (k + 1).
  pose proof (Z.div_pos n (2 ^ (k + 1))). destruct (Z.eq_dec (n / 2 ^ (k + 1)) 0) as [E|]; [now rewrite E in *|].
  rewrite (natural_half (n / 2 ^ (k + 1))) in IH by lia. cbn [weight] in IH. lia.
Qed.

Hypothesis HK : has_K.

Lemma image_names k t : forall v j, spells v t -> given (Bus.Image, [k; j; v]) -> names [] (commitment k) j t.
Proof.
  induction t as [t IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ weight)). unfold Wf_nat.ltof in IH.
  intros v j Hv [[_ ->]|[(w&Hw&->&->)|[(?&?&f&x&[]&P&?&?)|(n&low&?&x&->&[]&(?&_&_&Hlimb)&?)]]]%meant.
  - now apply spells_not_bottom in Hv.
  - rewrite (spells_once Hv _ (proj2 (numeral_word HK w Hw))). now apply names_word.
  - destruct Hv as [|? ? ? ? ? Q]; [easy|]. rewrite P in Q. injection Q as <- <-.
    eapply names_node; [left; eassumption|eapply IH; eauto; cbn; lia..].
  - destruct (Hlimb HK) as (high&[]&[_ Hn]&?). rewrite (spells_once Hv _ Hn) in *.
    eapply names_limb; eauto. eapply IH; eauto.
    rewrite (Z.div_unique (low + 2 ^ 64 * high) (2 ^ (63 + 1)) high low) at 1 by lia. apply shift_lighter; lia.
Qed.

(** Only a node is the image of a node, and only ⊥ of ⊥. *)
Lemma image_holds k s v t : given (Bus.Image, [k; 2; s]) -> parts s = Some (1, v) -> spells v t ->
  exists j, hd_error (commitment k) = Some (1, j) /\ names [] (commitment k) j t.
Proof.
  intros [[]|[(?&?)|[(jf&j&?&?&[_ Hentry]&Q&Hf&Hx)|(?&?&?&?&?&[]&_)]]]%meant P Hv; try lia.
  rewrite P in Q. injection Q as <- <-. exists j. split; [|eauto using image_names].
  apply numbered_nth in Hentry as [_ Hentry]. replace jf with 1 in Hentry; [easy|].
  destruct (meant _ Hf) as [[]|[(?&?)|[(?&?&?&?&_&?&_)|(?&?&?&?&_&_&(_&_&_&Hlimb)&_)]]]; try (easy || lia).
  now destruct (Hlimb HK) as (?&_&[_ ?%spells_not_bottom]&_).
Qed.

Context (C : circuit) (S : statement) (T : tables).
Hypothesis commitments : forall k, commitment k = columns (nth (Z.to_nat k) (committed T) []).
Hypothesis public_spelled : forall n t, names (fixed C) (nodes S) n t -> spells n t.

Lemma public_stands n t : names (fixed C) (nodes S) n t -> stands_for C S T (Public n) t.
Proof. intro H. split; [easy|]. intros u ?%public_spelled. now apply (spells_once (public_spelled _ _ H)). Qed.

Lemma hidden_tree v free n facts next : place v free = (n, facts, next) -> (forall f, In f facts -> given f) ->
  v = Public n \/ (forall m, v <> Public m) /\
                  exists x t, parts n = Some (1, x) /\ spells x t /\ tree t /\ stands_for C S T v t.
Proof.
  destruct v as [m| |k]; intros [= <- <- <-] Hfacts; [now left|right; split; [easy|]..];
    destruct (meant _ (Hfacts _ (in_eq _ _))) as (x&P&t&?&?); exists x, t; repeat split; auto.
  unfold holds. rewrite <- (Nat2Z.id k), <- commitments. eapply image_holds; eauto. apply Hfacts. cbn. auto.
Qed.

Lemma input_filled v free n facts next : place v free = (n, facts, next) -> (forall f, In f facts -> given f) ->
  (v = Public n -> exists t, names (fixed C) (nodes S) n t) -> exists t, stands_for C S T v t /\ filled n t.
Proof.
  intros E Hfacts Hnamed. destruct (hidden_tree _ _ _ _ _ E Hfacts) as [->|(_&?&t&?&?&?&?)];
    [destruct Hnamed as (t&?); [easy|]|]; exists t; eauto using filled_hole, spells_filled, public_stands.
Qed.

Hypothesis Hreduction : reduction C = Bus.Eval \/ reduction C = Bus.Result.
Hypothesis Hresult : forall n, result S = Public n -> exists t, names (fixed C) (nodes S) n t /\ tree t.

Lemma spine_filled arguments : forall f t free, filled f t ->
  (forall n, In (Public n) arguments -> exists t, names (fixed C) (nodes S) n t) ->
  (forall g, In g (spine C f free arguments (result S)) -> given g) ->
  exists xs r, Forall2 (stands_for C S T) arguments xs /\ stands_for C S T (result S) r /\ tree r
               /\ fold_left App xs t == r.
Proof.
  induction arguments as [|v rest IH]; cbn [spine]; intros f t free Hf Hnamed Hgiven;
    destruct place as [[x facts] n] eqn:E; pose proof (Hgiven _ (in_eq _ _)) as Hfirst.
  - exists []. apply hidden_tree in E as [E|(Hhidden&y&r&P&?&?&?)]; auto using in_cons.
    + destruct (Hresult _ E) as (r&?&?). exists r. rewrite E in *.
      split; [easy|]. split; [now apply public_stands|]. split; [easy|].
      eapply result_shows; eauto. destruct Hreduction as [<-| <-]; auto.
    + exists r. repeat split; auto. eapply result_shows; eauto.
      destruct (result S); [now destruct (Hhidden id)|apply meant in Hfirst as (?&?&?)..]; congruence.
  - apply input_filled in E as (u&?&?); [|auto using in_cons, in_or_app|intros ->; auto using in_eq].
    destruct (IH n (t @ u) (n + 1)) as (xs&r&?&?); auto using in_or_app, in_cons.
    + apply filled_node with f x; auto. apply (meant _ Hfirst).
    + exists (u :: xs), r. auto.
Qed.

End Statement.

Theorem sound_circuit R C known_nodes : sound_parts R C known_nodes -> sound R C.
Proof.
  intros HC S T (Hfirst&Hinputs&Hresult) HT.
  destruct (tables_mean C S T _ HC HT) as (W&Hknown&Hcommitments&Hdemands&Hmeans).
  destruct HC as (_&_&Hreduction&_&HC). destruct (HC W Hknown) as [_ Hfixed]. rewrite all_in in Hfixed.
  unfold demands in Hdemands. destruct place as [[f facts] free] eqn:E.
  assert (Hnodes : forall n f x, In (n, (f, x)) (numbered 2 (nodes S)) -> parts n = Some (f, x)).
  { intros n g x H. apply (Hmeans (Bus.Node, [n; g; x])); [|easy].
    apply Hdemands, in_or_app, or_introl, in_map_iff. now exists (n, (g, x)). }
  assert (HK : has_K) by (apply Hnodes; destruct (nodes S); [easy|injection Hfirst as ->; now left]).
  assert (meant : forall g, given g -> @means R W g).
  { intros g ?. apply Hmeans; [easy|]. unfold ready. now destruct Z.ltb. }
  assert (Hspelled : forall n t, names (fixed C) (nodes S) n t -> spells n t).
  { apply (names_spells HK). intros n g x [|H]; [auto|apply (Hfixed _ H)]. }
  eapply (input_filled meant HK C S T) in E as (t&?&Hf); auto 7 using in_or_app.
  2: { intros Ep. apply Hinputs. now left. }
  destruct (spine_filled meant HK C S T Hcommitments Hspelled Hreduction Hresult (arguments S) f t free)
    as (xs&r&?&?&?&?); auto 6 using in_or_app, in_cons.
  exists t, xs, r. repeat split; auto. now apply (@equal_reduces R).
Qed.
