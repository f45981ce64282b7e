(** The hypotheses of the theorem, as a test that real tables can be put to. *)

From Coq Require Import ZifyBool.
From Treeproof Require Export Decode.

Definition is_well_formed C S :=
  let named := decode (nodes S) (index (fixed C)) 2000 in
  let passes test v := match v with Public n => match named n with Some t => test t | None => false end | _ => true end in
  match nodes S with (0, 0) :: _ => true | _ => false end
  && forallb (passes (fun _ => true)) (program S :: arguments S) && passes is_normal (result S).

Lemma well_formed_by_test C S : is_well_formed C S = true -> well_formed C S.
Proof.
  unfold is_well_formed. generalize 2000%nat. intro depth. rewrite !andb_true_iff, forallb_forall.
  intros [[Hfirst Hinputs] Hresult]. split; [now destruct (nodes S) as [|[[] []]]|]. split.
  - intros n H%Hinputs. destruct decode eqn:E; [|easy]. eauto using decode_names.
  - intros n H. rewrite H in Hresult. destruct decode eqn:E; [|easy]. eauto using decode_names, is_normal_tree.
Qed.

Definition used (counts : list (fact * Z)) := filter (fun '(_, n) => negb (n =? 0)) counts.

Lemma total_used f counts : total f (used counts) = total f counts.
Proof.
  unfold total. induction counts as [|[g n] l IH]; [easy|]. cbn [used filter fold_right]. fold (used l).
  destruct (Z.eqb_spec n 0); cbn [negb fold_right]; destruct same_fact; lia.
Qed.

Definition is_satisfied C S T :=
  let (provides, lookups) := (used (provided C T), map (fun g => (g, 1)) (looked_up C S T)) in
  (size (of_run T) <=? 2 ^ 28) && (size (effects C T) <=? 2 ^ 30) && (size (demands C S) <=? 2 ^ 30)
  && forallb (fun gate => gate mod p =? 0) (flat_map gates (effects C T))
  && forallb (fun f => (total f provides - total f lookups) mod p =? 0) (map fst provides ++ map fst lookups).

Lemma satisfies_by_test C S T : is_satisfied C S T = true -> satisfies C S T.
Proof.
  unfold is_satisfied. rewrite !andb_true_iff, !forallb_forall, !Z.leb_le. intros [[[[? ?] ?] Hgates] Hfacts].
  repeat split; auto; [now intros ? ?%Hgates%Z.eqb_eq|]. intro f. rewrite <- (total_used f (provided C T)).
  lazymatch type of Hfacts with forall _, In _ ?l -> _ => destruct (in_dec same_fact f l) as [?%Hfacts%Z.eqb_eq|N] end;
    [easy|]. rewrite in_app_iff in N. now rewrite !total_absent by tauto.
Qed.

Definition accepted '(C, claimed, T) := well_formed C claimed /\ satisfies C claimed T.

Definition is_accepted '(C, claimed, T) := is_well_formed C claimed && is_satisfied C claimed T.

Theorem accepted_by_test samples : forallb is_accepted samples = true -> Forall accepted samples.
Proof.
  rewrite forallb_forall, Forall_forall. intros H [[C S] T] E%H. unfold is_accepted in E.
  apply andb_prop in E as [?%well_formed_by_test ?%satisfies_by_test]. now split.
Qed.

Definition held table :=
  match hd_error (columns table) with Some (1, j) => decode (columns table) (index []) 2000 j | _ => None end.

Theorem held_by_test table t : held table = Some t -> holds table t.
Proof.
  unfold held, holds. generalize 2000%nat. intro depth.
  destruct hd_error as [[[|[]|] j]|]; try easy. eauto using decode_names.
Qed.
