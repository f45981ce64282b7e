(** Reading the term that an id names, by computation. *)

From Coq Require Import FMapPositive ZifyBool.
From Treeproof Require Export Field Binary.

Definition key n := Z.to_pos (n + 1).

Fixpoint index (facts : list fact) : PositiveMap.t (Z * (Z * Z)) :=
  match facts with
  | [] => PositiveMap.empty _
  | (Bus.Node, [n; f; x]) :: rest => PositiveMap.add (key n) (n, (f, x)) (index rest)
  | _ :: rest => index rest
  end.

Definition look_up m n : option (Z * Z) :=
  match PositiveMap.find (key n) m with Some (k, fx) => if k =? n then Some fx else None | None => None end.

Lemma look_up_in facts n f x : look_up (index facts) n = Some (f, x) -> In (Bus.Node, [n; f; x]) facts.
Proof.
  unfold look_up. induction facts as [|[bus l] rest IH]; cbn [index]; [now rewrite PositiveMap.gempty|].
  destruct bus; auto using in_cons. destruct l as [|m [|g [|y []]]]; auto using in_cons.
  rewrite PositiveMapAdditionalFacts.gsspec. destruct PositiveMap.E.eq_dec; auto using in_cons.
  destruct (Z.eqb_spec m n); [|easy]. intros [= <- <-]. subst. now left.
Qed.

Section Decode.
Variables (facts : list fact) (nodes : list (Z * Z)).

Definition node_at n := if 2 <=? n then nth_error nodes (Z.to_nat (Z.min (n - 2) (size nodes))) else None.

Lemma node_at_in n fx : node_at n = Some fx -> In (n, fx) (numbered 2 nodes).
Proof.
  unfold node_at. destruct (Z.leb_spec 2 n); [|easy]. intro E. apply numbered_nth. split; [easy|].
  rewrite <- E. f_equal. pose proof (proj1 (nth_error_Some nodes _) ltac:(rewrite E; easy)). unfold size in *. lia.
Qed.

Definition word_of n := let w := Z.shiftr n 32 in if (0 <=? w) && (w <? 2 ^ 64) && (n =? 2 ^ 32 * w) then Some w else None.

Lemma word_of_id n w : word_of n = Some w -> n = 2 ^ 32 * w /\ 0 <= w < 2 ^ 64.
Proof. unfold word_of. generalize (Z.shiftr n 32). intro. destruct andb eqn:E; [|easy]. intros [= <-]. lia. Qed.

Fixpoint number (limbs : nat) n :=
  match word_of n, limbs, node_at (n - 2 ^ 96) with
  | Some w, _, _ => Some w
  | _, S limbs, Some (f, x) =>
      match word_of f, number limbs x with
      | Some low, Some high => if 0 <? high then Some (low + 2 ^ 64 * high) else None
      | _, _ => None
      end
  | _, _, _ => None
  end.

Lemma number_names limbs : forall n v, number limbs n = Some v -> names facts nodes n (natural v).
Proof.
  induction limbs as [|limbs IH]; intros n v; cbn [number];
    (destruct (word_of n) eqn:E; [apply word_of_id in E as [-> ?]; intros [= <-]; now apply names_word|]); [easy|].
  destruct node_at as [[f x]|] eqn:P; [|easy]. destruct (word_of f) eqn:F; [|easy].
  destruct (number limbs x) as [high|] eqn:X; [|easy]. destruct (Z.ltb_spec 0 high); [|easy].
  apply word_of_id in F as [-> ?]. apply node_at_in in P. intro V. replace v with (z + 2 ^ 64 * high) by congruence.
  rewrite <- (Z.sub_add (2 ^ 96) n). eapply names_limb; eauto; lia.
Qed.

Fixpoint decode m (depth : nat) n :=
  match depth, n with
  | O, _ => None
  | _, 0 => Some △
  | S depth, _ =>
      match match look_up m n with None => node_at n | found => found end with
      | Some (f, x) => match decode m depth f, decode m depth x with Some u, Some v => Some (u @ v) | _, _ => None end
      | None => option_map natural (number depth n)
      end
  end.

Lemma decode_names depth : forall n t, decode (index facts) depth n = Some t -> names facts nodes n t.
Proof.
  induction depth as [|depth IH]; [easy|]. intros n t. cbn [decode].
  destruct n; [intros [= <-]; now apply (names_word _ _ 0)|..].
  all: destruct look_up as [[f x]|] eqn:P; [apply look_up_in in P|destruct node_at as [[f x]|] eqn:Q; [apply node_at_in in Q|]].
  all: try (destruct number eqn:N; [|easy]; intros [= <-]; now apply number_names in N).
  all: destruct (decode (index facts) depth f) eqn:F, (decode (index facts) depth x) eqn:X; try easy; intros [= <-]; eapply names_node; eauto.
Qed.

End Decode.

Fixpoint is_normal t :=
  match t with △ => true | △ @ x => is_normal x | △ @ x @ y => is_normal x && is_normal y | _ => false end.

Fixpoint is_normal_tree t : is_normal t = true -> tree t.
Proof.
  destruct t as [|[|[|] x] y]; cbn; [constructor|constructor; auto|intros []%andb_prop; constructor; auto|easy].
Qed.
