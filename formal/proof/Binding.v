(** A commitment's table holds one tree at most. *)

From Treeproof Require Export Field Binary.

Lemma names_once nodes : size nodes < 2 ^ 31 ->
  forall n t, names [] nodes n t -> forall u, names [] nodes n u -> t = u.
Proof.
  intros Hsize.
  assert (Honce : forall n a b, In (n, a) (numbered 2 nodes) -> In (n, b) (numbered 2 nodes) -> a = b).
  { intros n a b [_ ?]%numbered_nth [_ ?]%numbered_nth. congruence. }
  induction 1 as [w|n f x ? ? [P|[]] _ IHf _ IHx|n low x high P ? ? ? _ IH]; intros u' Hu;
    lazymatch type of Hu with names _ _ ?id _ => remember id as m eqn:E in Hu end;
    destruct Hu as [w'|m f' x' ? ? [Q|[]]|m low' x' high' Q];
    try pose proof (numbered_range _ _ _ _ P); try pose proof (numbered_range _ _ _ _ Q); try (exfalso; lia).
  - f_equal. lia.
  - subst. injection (Honce _ _ _ P Q) as <- <-. f_equal; auto.
  - replace m with n in Q by lia. apply (Honce _ _ _ P), pair_equal_spec in Q as [? <-].
    assert (high = high') by (apply natural_once; auto). f_equal. lia.
Qed.

Theorem holds_once table other t u :
  size table < 2 ^ 31 -> columns other = columns table -> holds table t -> holds other u -> t = u.
Proof.
  unfold holds. intros ? -> (j&?&Ht) (j'&?&Hu). replace j' with j in Hu by congruence.
  apply (names_once (columns table)) with j; [unfold columns; now rewrite size_map|easy..].
Qed.
