(** The theorems. Their words are those of the three files that are imported, and no others. *)

From Treeproof Require Import Claim Functions Checks.
From Treeproof Require Circuits Assembly Binding Reduction Shapes.

(** Format version 1 has the circuits [circuit_of R false false]. Version 2 has them all. *)
Theorem tables_imply_the_claim : forall R jets hidden_result,
  sound R (Circuits.circuit_of R jets hidden_result).
Proof. exact Assembly.circuits_sound. Qed.

Theorem checked_statements_are_well_formed : forall R jets hidden_result S,
  let C := Circuits.circuit_of R jets hidden_result in passes_checks C S = true -> well_formed C S.
Proof. exact Shapes.checks_suffice. Qed.

Theorem jets_compute_their_functions : forall R hidden_result jet,
  computes R (Circuits.circuit_of R true hidden_result) jet.
Proof. exact Assembly.jets_compute. Qed.

(** So two proofs that use one commitment speak of one tree. *)
Theorem a_commitment_holds_one_tree : forall table other t u,
  size table < 2 ^ 31 -> columns other = columns table -> holds table t -> holds other u -> t = u.
Proof. exact Binding.holds_once. Qed.

(** So the same inputs cannot be proved to have two results. *)
Theorem a_term_has_one_result : forall R t r s,
  tree r -> tree s -> reduces R t r -> reduces R t s -> r = s.
Proof. exact @Reduction.result_once. Qed.
