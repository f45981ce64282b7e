(** Tests that Claim.v, Checks.v and generated/ say what the Rust says. *)

From Coq Require Import Bool.
From Treeproof Require Import Checks Decode Source Probes Statements.
From Treeproof Require Limits.

(** * Each printed clause does what the verifier's does, on a row of unrelated cells. *)

Definition in_the_field (f : fact) := (fst f, map (fun x => x mod p) (snd f)).
Definition excesses e := map (fun gate => gate mod p) (gates e).

Definition printed '((c, _) : clause * effect) :=
  let e := c position (cell_of probe) in (needs e, gives e, excesses e).
Definition evaluated '((_, e) : clause * effect) :=
  (map in_the_field (needs e), map (fun '(f, n) => (in_the_field f, n)) (gives e), excesses e).

Example clauses_agree : map printed probes = map evaluated probes.
Proof. vm_compute. reflexivity. Qed.

(** * What the verifier takes for a statement passes Checks.v, has the verifier's lookups for
    its demands, and names the terms that the verifier shows. *)

Definition same_facts l m :=
  forallb (fun f => count_occ same_fact l f =? count_occ same_fact m f)%nat (l ++ m).

Definition public_ids S :=
  flat_map (fun v => match v with Public n => [n] | _ => [] end) (program S :: arguments S ++ [result S]).

Fixpoint same_terms (named : list (option term)) (expected : list term) :=
  match named, expected with
  | [], [] => true
  | Some t :: named, u :: expected => same (embed t) (embed u) && same_terms named expected
  | _, _ => false
  end.

Definition agrees table '(C, claimed, lookups, numbers) :=
  passes_checks C claimed && same_facts lookups (demands C claimed)
  && same_terms (map (decode (nodes claimed) (index (fixed C)) 2000) (public_ids claimed))
                (map (fun n => get n table) numbers).

Example statements_agree :
  (let table := terms shown in
   map (fun '(_, claimed, _, _) => claimed) (filter (fun case => negb (agrees table case)) statements)) = [].
Proof. vm_compute. reflexivity. Qed.

Example statements_are_many : 200 <? size statements = true.
Proof. vm_compute. reflexivity. Qed.

(** * The verifier's limits are within those of [satisfies]. *)

Example limits_agree : Limits.rows_of_run <= 2 ^ 28 /\ Limits.rows <= 2 ^ 30 /\ Limits.lookups <= 2 ^ 30.
Proof. now vm_compute. Qed.
