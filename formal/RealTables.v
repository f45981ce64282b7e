(** The theorem is not vacuous: tables from the prover meet its hypotheses. *)

From Treeproof Require Import Accept Samples.

Theorem real_tables_are_accepted : Forall accepted samples.
Proof. apply accepted_by_test. vm_cast_no_check (eq_refl true). Qed.
