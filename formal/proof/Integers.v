(** From a row of the jets to equations in the integers. Each step shows that something is too small
    to wrap round the field, and fails if a range check is missing. *)

From Treeproof Require Export Row Prime.

Lemma unwrapped x : 0 <= x mod p < 2 ^ 200 -> - 2 ^ 200 <= x <= 2 ^ 200 -> x mod p = x.
Proof.
  pose proof p_bounds. intros ? ?. destruct (Z_lt_le_dec x 0); [|apply small; lia].
  rewrite <- (Z.mod_unique x p (-1) (x + p)) in *; lia.
Qed.

Lemma reduced_to e x row column {W : world} : located x row column -> congruent e x -> e mod p = x.
Proof. intros ?%located_in_field ->. now apply Z.mod_small. Qed.

Lemma gate_equates x y e : e mod p = 0 -> 0 <= x < p -> 0 <= y < p -> e = x - y \/ e = y - x -> x = y.
Proof. intros (k&->)%Z.mod_divide ? ? ?; [assert (k = 0) by nia|pose proof p_bounds]; lia. Qed.

Ltac in_the_field := first [eapply located_in_field; eassumption | pose proof p_bounds; lia].

(** Uses the gate [G] to show that [x = y]. *)
Ltac equate G x y := apply (gate_equates x y) in G; [|in_the_field|in_the_field|lia].

Lemma product_small x y : - 2 ^ 70 <= x <= 2 ^ 70 /\ - 2 ^ 130 <= y <= 2 ^ 130 -> - 2 ^ 200 <= x * y <= 2 ^ 200.
Proof. intros []. apply Z.abs_le. rewrite Z.abs_mul. change (2 ^ 200) with (2 ^ 70 * 2 ^ 130). apply Z.mul_le_mono_nonneg; lia. Qed.

(** An element of the field that is not known to be small. *)
Definition wrapped x := x mod p.

Ltac unwrap e :=
  first [ let E := fresh in
          assert (E : e mod p = e) by first [apply small; lia | apply unwrapped; lia]; rewrite E in *; clear E
        | change (e mod p) with (wrapped e) in * ].

Ltac unwrap_all := repeat match goal with
  | H : ?T |- _ => lazymatch T with _ mod p = 0 => fail | context [?e mod p] => unwrap e end
  | |- context [?e mod p] => unwrap e
  end.

Ltac bound_products e :=
  lazymatch e with
  | ?a + ?b => bound_products a; bound_products b
  | ?a - _ => bound_products a
  | ?x * ?y => pose proof (product_small x y ltac:(lia))
  | _ => idtac
  end.

Ltac open_gates := repeat match goal with
  | G : ?e mod p = 0 |- _ => bound_products e; apply no_wrap in G; [|lia]
  end.

Ltac split_bits := repeat match goal with
  | G : (?b * ?b - ?b) mod p = 0, L : located ?b _ _ |- _ =>
      destruct (own_square b (located_in_field L) G); clear G L; subst b
  end.

(** [2 ^ 32 * w], multiplied out, gives [w]. *)
Ltac unscaled e :=
  lazymatch e with
  | ?a + ?b => let a := unscaled a in let b := unscaled b in constr:(a + b)
  | ?a - ?b => let a := unscaled a in let b := unscaled b in constr:(a - b)
  | 4294967296 * ?x => x
  | ?c * ?x => let c := unscaled c in constr:(c * x)
  | Z.pos _ => eval vm_compute in (e / 2 ^ 32)
  | 0 => e
  end.

Section Integers.
Context {rules : rule_set} {W : world}.

Lemma word_numeral n w : has_K -> n = 2 ^ 32 * w /\ word w -> numeral n w.
Proof. intros ? [-> ?]. now apply numeral_word. Qed.

Lemma numeral_as n v w : numeral n v -> v = w -> numeral n w.
Proof. now intros ? <-. Qed.

Lemma spells_as n v w : numeral n v -> v = w -> spells n (natural w).
Proof. now intros [] <-. Qed.

Lemma operation j jet a b r va vb : jet = Jet.id j -> numeral a va -> numeral b vb ->
  second_operand j vb 0 = natural vb -> spells r (answer j va vb 0) -> operates jet a b r.
Proof. intros ? ? [] E ?. exists j, va, vb, 0. now rewrite E. Qed.

Lemma operation_of j jet a b r : operates jet a b r -> jet = Jet.id j -> exists va vb vm,
  numeral a va /\ 0 <= vb /\ 0 <= vm /\ spells b (second_operand j vb vm) /\ spells r (answer j va vb vm).
Proof. intros (i&?&?&?&->&?) ->%jet_id_once. eauto. Qed.

End Integers.

Ltac is_word :=
  lazymatch goal with
  | |- numeral 0 _ => exact numeral_zero
  | HK : has_K |- numeral ?n _ => let w := unscaled n in apply (word_numeral n w HK); lia
  end.

(** Solves [numeral n ?v]. *)
Ltac find_numeral :=
  lazymatch goal with |- numeral ?n _ => lazymatch goal with H : numeral n _ |- _ => exact H | _ => is_word end end.

Ltac is_numeral := eapply numeral_as; [find_numeral|].

(** Gives each id one value, and a word's id its own. *)
Ltac merge_numerals :=
  repeat match goal with
  | H : numeral ?n ?v, G : numeral ?m ?w |- _ => constr_eq n m; pose proof (numeral_once H G); clear G
  | H : numeral ?n ?v |- _ =>
      assert_fails is_var n; let w := unscaled n in
      assert (v = w) by (apply (numeral_once H); clear H; is_word); clear H
  end.

Ltac nonnegative := repeat match goal with
  | H : numeral _ ?v |- _ => lazymatch goal with _ : 0 <= v |- _ => fail | _ => pose proof (proj1 H) end
  end.

Ltac open_meanings :=
  repeat match goal with
  | H : learnt _ |- _ => clear H
  | H : forall h, given h -> _ |- _ => clear H
  | M : is_limb _ _ _, HK : has_K |- _ => destruct M as (?&_&_&M); specialize (M HK)
  end;
  unfold splits, is_product, is_power, is_strip, is_place in *|-; unpack.

Ltac use_strips := repeat match goal with
  | M : word _ -> _ |- _ => specialize (M ltac:(lia))
  | M : 0 <= _ <= 2 ^ 129 -> _ |- _ => specialize (M ltac:(lia))
  end.

Ltac forget_given := repeat match goal with H : given _ |- _ => clear H end.

(** Leaves the meaning of the given fact, with integer equations at hand. *)
Ltac in_integers :=
  forget_given; open_meanings; cbv beta iota delta [means]; unwrap_all; open_gates;
  nonnegative; merge_numerals; use_strips.

Ltac jet_named id := lazymatch eval vm_compute in (jet_of id) with Some ?j => j end.

(** Leaves the equation that makes a jet's result its answer. *)
Ltac by_answer :=
  lazymatch goal with |- operates ?id _ _ _ =>
    let j := jet_named id in
    eapply (operation j); [reflexivity|find_numeral|find_numeral|reflexivity|cbv beta iota delta [answer]]
  end;
  lazymatch goal with
  | |- spells 2 (bit true) => now apply spells_K
  | |- _ => eapply spells_as; [find_numeral|]
  end.

(** Opens an operation that the row rests on. *)
Ltac open_operation :=
  lazymatch goal with M : operates ?id _ _ _ |- _ =>
    let j := jet_named id in
    apply (operation_of j) in M as (?&?&?&?&Hb&_&Hsecond&Hanswer); [|reflexivity];
    cbv beta iota delta [second_operand answer] in Hsecond, Hanswer;
    pose proof (conj Hb Hsecond : numeral _ _); clear Hsecond
  end.
