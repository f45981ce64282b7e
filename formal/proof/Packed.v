(** The ids of packed naturals spell their lists of bits. *)

From Treeproof Require Export Ids.

Notation word w := (0 <= w < 2 ^ 64).

Section Packed.
Context {rules : rule_set} {W : world}.

Definition numeral n v := 0 <= v /\ spells n (natural v).

Lemma numeral_once {n v w} : numeral n v -> numeral n w -> v = w.
Proof. intros [? Hv] [? Hw]. now apply natural_once; [apply (spells_once Hv)|..]. Qed.

Lemma numeral_zero : numeral 0 0.
Proof. split; [easy|constructor]. Qed.

Hypothesis HK : has_K.

Lemma spells_stem_of b : spells (stem_of b) (△ @ bit b).
Proof.
  destruct b; [|now apply spells_K]. apply spells_node with 0 2; [|constructor|now apply spells_K].
  rewrite parts_known by easy. apply known_one.
Qed.

Lemma numeral_half n v x : 0 < v -> parts n = Some (stem_of (Z.odd v), x) -> numeral x (v / 2) -> numeral n v.
Proof.
  intros ? P []. split; [lia|]. rewrite natural_half by easy. eauto using spells_node, spells_stem_of.
Qed.

Lemma numeral_word w : word w -> numeral (2 ^ 32 * w) w.
Proof.
  intros [Hw]. revert w Hw H. refine (Zlt_0_ind _ _). intros w IH ? ?.
  destruct (Z.eq_dec w 0) as [->|]; [apply numeral_zero|].
  eapply numeral_half; [|apply parts_word|apply IH]; Z.div_mod_to_equations; lia.
Qed.

Lemma numeral_positive n v : numeral n v -> n <> 0 -> 0 < v.
Proof. intros [? H] ?. destruct (Z.eq_dec v 0) as [->|]; [now inversion H; subst|lia]. Qed.

Lemma numeral_tail m low rest high k : parts m = Some (2 ^ 32 * low, rest) -> word low -> numeral rest high ->
  rest <> 0 -> 0 <= k < 64 -> numeral (m + 2 ^ 96 * (k + 1)) ((low + 2 ^ 64 * high) / 2 ^ k).
Proof.
  intros P Hlow Hrest N Hk. pose proof (numeral_positive _ _ Hrest N).
  pose proof (fun k => parts_limb _ _ _ k P) as Hparts. rewrite (proj2 (Z.eqb_neq _ _) N) in Hparts.
  (* From the last bit of the limb down, with j bits to go. *)
  enough (Htail : forall j, 0 <= j -> j <= 64 ->
    numeral (if j =? 0 then rest else m + 2 ^ 96 * (64 - j + 1)) (low / 2 ^ (64 - j) + 2 ^ j * high)).
  { specialize (Htail (64 - k) ltac:(lia) ltac:(lia)). destruct (Z.eqb_spec (64 - k) 0); [lia|].
    replace (64 - (64 - k)) with k in Htail by lia. rewrite <- Z.div_add in Htail by lia.
    now rewrite (Z.mul_shuffle0 (2 ^ _)), <- Z.pow_add_r, Z.sub_add in Htail by lia. }
  clear k Hk. refine (natlike_ind _ _ _); [intro; now rewrite Z.div_small, Z.mul_1_l|].
  intros j ? IH ?. specialize (IH ltac:(lia)). destruct (Z.eqb_spec (Z.succ j) 0); [lia|].
  set (k := 64 - Z.succ j). replace (64 - j) with (k + 1) in IH by lia. rewrite shift_next in IH by lia.
  assert (0 < 2 ^ j /\ 0 <= low / 2 ^ k) as [] by (split; [|apply Z.div_pos]; lia).
  rewrite Z.pow_succ_r, <- Z.mul_assoc by easy. eapply numeral_half; [nia| |].
  - rewrite Z.odd_add_mul_2. apply Hparts. lia.
  - rewrite (Z.mul_comm 2), Z.div_add by easy.
    destruct (Z.eqb_spec k 63), (Z.eqb_spec j 0); try lia; [easy|].
    now replace (m + _ + _) with (m + 2 ^ 96 * (k + 1 + 1)) by lia.
Qed.

Lemma numeral_limb m low rest high : parts m = Some (2 ^ 32 * low, rest) -> word low -> numeral rest high ->
  0 < low + high -> numeral (m + 2 ^ 96) (low + 2 ^ 64 * high).
Proof.
  intros P Hlow Hrest ?. destruct (Z.eq_dec rest 0) as [->|N].
  - rewrite <- (numeral_once numeral_zero Hrest), Z.add_0_r in *.
    eapply numeral_half; [|apply (parts_limb _ _ _ 0 P)|apply numeral_word]; Z.div_mod_to_equations; lia.
  - rewrite <- (Z.div_1_r (low + _)). now apply (numeral_tail m low rest high 0).
Qed.

Lemma names_spells facts nodes :
  (forall n f x, In (n, (f, x)) (numbered 2 nodes) \/ In (Bus.Node, [n; f; x]) facts -> parts n = Some (f, x)) ->
  forall n t, names facts nodes n t -> spells n t.
Proof.
  induction 2; [now apply numeral_word|eauto using spells_node|]. eapply numeral_limb; eauto. now split.
Qed.

End Packed.
