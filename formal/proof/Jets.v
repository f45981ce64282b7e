(** The clauses of the jets. One tactic proves those whose gates are their equation. *)

From Treeproof Require Export Digits.
From Treeproof Require Import JetClauses.

(** These have a lemma each, in Limbs.v, Long.v and BitClauses.v. *)
Definition particular := [
  Jet_Limb; Jet_WordView; Jet_LimbView; Jet_Tail; Jet_Repack;
  Jet_Strip; Jet_StripEnd; Jet_Compare; Jet_LongCompare;
  Jet_Shift; Jet_ShiftLeftLimb; Jet_ShiftRightLimb; Jet_Power; Jet_PowMod;
  Jet_Spread; Jet_HalfBits; Jet_WordBits; Jet_LongBits; Jet_Sigma].

Theorem jet_clauses {rules : rule_set} {W : world} :
  all sound_clause particular -> sound_family both original triage.
Proof.
  intro H. cbv beta iota delta [all fold_right particular] in H. unpack.
  each_of_family ltac:(idtac; first [proved | clear; by_arithmetic]).
Qed.
