(** Each of the verifier's circuits is made of the clauses that were proved. *)

From Treeproof Require Import Statement FixedFacts Circuits.
From Treeproof Require Rules Machine Jets Limbs Long BitClauses Bits.

Lemma knows {rules : rule_set} {W : world} : known = look_up (nodes_of R) -> Machine.knows.
Proof.
  intros Hknown%fixed_facts HK id name H%(roots_named R). revert H. apply (names_spells HK).
  rewrite all_in in Hknown. intros n f x [[[= <- <- <-]|[]]|H]; [exact HK|exact (Hknown _ H)].
Qed.

Lemma particular {rules : rule_set} {W : world} : all sound_clause Jets.particular.
Proof.
  refine (conj Limbs.limb_sound (conj Limbs.word_view_sound (conj Limbs.limb_view_sound
    (conj Limbs.tail_sound (conj Limbs.repack_sound _))))).
  refine (conj Long.strip_sound (conj Long.strip_end_sound (conj Long.compare_sound (conj Long.long_compare_sound
    (conj Long.shift_sound (conj Long.shift_left_sound (conj Long.shift_right_sound
    (conj Long.power_sound (conj Long.pow_mod_sound _))))))))).
  exact (conj BitClauses.spread_sound (conj BitClauses.half_bits_sound (conj BitClauses.word_bits_sound
    (conj BitClauses.long_bits_sound (conj BitClauses.sigma_sound I))))).
Qed.

Theorem circuits_sound (rules : rule_set) jets hidden_result : sound R (circuit_of R jets hidden_result).
Proof.
  apply sound_circuit with (look_up (nodes_of R)). unfold sound_parts.
  split; [now destruct R, jets, hidden_result|].
  split; [now destruct R, jets, hidden_result; vm_compute|].
  split; [destruct R, jets, hidden_result; auto|].
  split; [now destruct R; vm_compute|].
  intros W Hknown. split.
  - pose proof (conj Rules.rule_clauses
      (conj (Machine.machine_clauses (knows Hknown) Bits.jet_ok) (Jets.jet_clauses particular))) as H.
    revert H. clear Hknown. unfold Row.sound_family, R.
    destruct rules, jets, hidden_result; cbv beta iota delta [
      all fold_right clauses circuit_of RuleClauses.both RuleClauses.original RuleClauses.triage
      MachineClauses.both MachineClauses.original MachineClauses.triage
      JetClauses.both JetClauses.original JetClauses.triage];
    intro H; Row.unpack; repeat (apply conj; [Row.proved|]); exact I.
  - pose proof (fixed_facts Hknown) as H. revert H. clear Hknown. unfold R.
    destruct rules, jets, hidden_result; cbv beta iota delta [fixed circuit_of]; intro H;
      lazymatch goal with |- all means [] => exact I | |- _ => exact H end.
Qed.

Theorem jets_compute (rules : rule_set) hidden_result j : computes R (circuit_of R true hidden_result) j.
Proof.
  exists (source (Jet.name j)). split.
  - replace (fixed _) with (Fixed.facts R) by (destruct R, hidden_result; cbv beta iota delta [fixed circuit_of]; reflexivity).
    apply roots_named. destruct j; cbv [Trees.roots In Jet.id Jet.name]; auto 99.
  - intros. apply equal_reduces; [now apply Bits.jet_ok|].
    destruct j; cbv beta iota delta [answer]; try apply natural_tree; unfold bit;
      try lazymatch goal with |- context [if ?b then _ else _] => destruct b end; repeat constructor.
Qed.
