(** The theorem is not vacuous: tables from the prover meet its hypotheses. *)

From Treeproof Require Import Accept Samples.

Theorem real_tables_are_accepted : Forall accepted samples.
Proof. apply accepted_by_test. vm_cast_no_check (eq_refl true). Qed.

(** [holds] reads from the prover's commitments the trees that it was given, or had to find. *)
Example commitments_hold_their_trees :
  let input := △ @ △ @ (△ @ △) in
  Forall2 (Forall2 holds) (map (fun '(_, _, T) => committed T) samples)
    [[input]; [input; △]; [natural (Z.lxor 1000003 77 * (2 ^ 70 + 5))]; []].
Proof.
  cbv beta iota zeta delta [map samples committed].
  repeat (apply Forall2_cons || apply Forall2_nil); apply held_by_test; vm_compute; reflexivity.
Qed.
