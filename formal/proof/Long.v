(** The clauses of long arithmetic and of comparisons. *)

From Treeproof Require Export Digits.
From Treeproof Require Import JetClauses.

Section Clauses.
Context {rules : rule_set} {W : world}.

Lemma strip_sound : sound_clause Jet_Strip.
Proof.
  open_row. open_meanings. cbv beta iota delta [means]. unfold strip_step. numerals. intros ? ? ?. right.
  assert (0 <= a1 * b1 <= 2 ^ 64 * 2 ^ 64) by (split; [|apply Z.mul_le_mono_nonneg]; lia).
  lazymatch goal with G : (a1 * b1 - _) mod p = 0 |- _ => equate G k_ (a1 * b1 + t) end.
  open_gates. nonnegative. exists a_, c_, k_, r_. do 3 eexists. split; [assumption|]. numerals.
  lia.
Qed.

Lemma strip_end_sound : sound_clause Jet_StripEnd.
Proof.
  open_row. open_meanings. cbv beta iota delta [means]. unfold strip_step. numerals. intros ? ? ?. left.
  merge_numerals. rewrite small by lia. lia.
Qed.

Ltac by_order := lazymatch goal with V : is_verdict _ _ _ _, HK : has_K |- _ =>
  in_integers; eapply (compared _ _ _ _ HK V); [find_numeral..|lia] end.

Ltac each_order := lazymatch goal with V : is_verdict _ _ _ _ |- _ =>
  destruct (verdict_flags V) as [[-> ->]|[[-> ->]|[-> ->]]] end.

Lemma compare_sound : sound_clause Jet_Compare.
Proof. open_row. each_order; by_order. Qed.

Lemma long_compare_sound : sound_clause Jet_LongCompare.
Proof.
  open_row. each_order; lazymatch goal with G : _ mod p = 0, M : is_strip _ _ _ _ _ (_ mod p) |- _ =>
    first [equate G lesser a; subst lesser; erewrite (reduced_to (a + b - a) b) in M by (eassumption || congruent)
          |equate G lesser b; subst lesser; erewrite (reduced_to (a + b - b) a) in M by (eassumption || congruent)]
  end; by_order.
Qed.

(** The result of the operation below is the result here. *)
Ltac same_answer :=
  lazymatch goal with |- operates ?id _ _ _ =>
    let j := jet_named id in
    eapply (operation j); [reflexivity|find_numeral|find_numeral|reflexivity|cbv beta iota delta [answer]]
  end.

Lemma shift_sound : sound_clause Jet_Shift.
Proof. open_row; in_integers; open_operation; merge_numerals; same_answer; now subst. Qed.

Lemma shift_left_sound : sound_clause Jet_ShiftLeftLimb.
Proof.
  open_row. in_integers. open_operation. nonnegative.
  lazymatch goal with H : spells rest (natural ?v) |- _ =>
    assert (numeral rest v) by (split; [apply Z.mul_nonneg_nonneg; [|apply Z.pow_nonneg]|]; easy)
  end.
  merge_numerals. by_answer. subst. rewrite (Z.pow_add_r 2 _ 64), Z.mul_0_l, !Z.add_0_l by lia. ring.
Qed.

Lemma shift_right_sound : sound_clause Jet_ShiftRightLimb.
Proof.
  open_row. in_integers. open_operation. merge_numerals. same_answer. subst.
  lazymatch goal with H : spells r (natural (?high / 2 ^ ?n)) |- spells r (natural (?x / 2 ^ ?e)) =>
    replace e with (64 + n) by lia; now rewrite Z.pow_add_r, <- Z.div_div, <- (Z.div_unique x (2 ^ 64) high low) by lia
  end.
Qed.

Lemma power_step a i j x y q r m : 0 <= i -> 0 <= j -> x mod m = a ^ i mod m -> y mod m = a ^ j mod m ->
  m * q + r = x * y -> r mod m = a ^ (i + j) mod m.
Proof.
  intros ? ? Ex Ey E. rewrite Z.pow_add_r, Zmult_mod, <- Ex, <- Ey, <- Zmult_mod, <- E by easy.
  now rewrite Z.add_comm, Z.mul_comm, Z_mod_plus_full.
Qed.

Lemma power_sound : sound_clause Jet_Power.
Proof.
  open_row. in_integers. unfold is_power. numerals. intros vm Hm.
  repeat match goal with M : forall vm, numeral m vm -> _ |- _ => specialize (M _ Hm) end.
  merge_numerals. subst.
  lazymatch goal with
  | Hi : numeral i ?vi, Hj : numeral j ?vj, Hx : numeral x ?vx, Hy : numeral y ?vy, Hq : numeral q ?vq |- _ = _ ^ ?n mod _ =>
      replace n with (vi + vj) by lia; apply (power_step _ vi vj vx vy vq); assumption || lia
  end.
Qed.

Lemma pow_mod_sound : sound_clause Jet_PowMod.
Proof.
  open_row. in_integers. open_operation.
  lazymatch goal with
  | Ha : numeral a ?va, He : numeral e ?ve, Hm : numeral m ?vm, M : forall vm, numeral m vm -> _ |- _ =>
      specialize (M _ Hm); pose proof (proj2 He); pose proof (proj2 Hm); merge_numerals;
      exists Jet.PowMod, va, ve, vm; cbn [second_operand answer]; rewrite <- M; subst
  end.
  do 4 (split; [easy|]). split; [|assumption]. repeat (eapply spells_node; [eassumption| |]); auto using spells_leaf.
Qed.

End Clauses.
