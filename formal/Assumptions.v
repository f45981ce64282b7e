(** What the theorems assume. [check] fails unless that is nothing. *)

From Treeproof Require Import Claim Functions Checks Main RealTables.

Check tables_imply_the_claim.
Print Assumptions tables_imply_the_claim.
Check checked_statements_are_well_formed.
Print Assumptions checked_statements_are_well_formed.
Check jets_compute_their_functions.
Print Assumptions jets_compute_their_functions.
Check a_commitment_holds_one_tree.
Print Assumptions a_commitment_holds_one_tree.
Check a_term_has_one_result.
Print Assumptions a_term_has_one_result.
Check real_tables_are_accepted.
Print Assumptions real_tables_are_accepted.
