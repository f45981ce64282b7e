(** The clauses that say what a packed natural is, and show it as a list of bits. *)

From Treeproof Require Export Digits.
From Treeproof Require Import JetClauses.

Section Clauses.
Context {rules : rule_set} {W : world}.

Lemma limb_sound : sound_clause Jet_Limb.
Proof.
  open_row; lazymatch goal with P : parts ?m = Some (?e mod p, _), L : is_limb _ _ _ |- _ =>
    let w := unscaled e in replace (e mod p) with (2 ^ 32 * w) in P by (rewrite small; lia);
    pose proof (limb_written _ _ _ P); pose proof (limb_next m w _ _ _ P L ltac:(lia)) as Hlimb;
    change (2 ^ 96) with 79228162514264337593543950336 in Hlimb
  end; [cbn [means]; now rewrite !small by lia|in_integers; conclude..].
Qed.

Lemma word_view_sound : sound_clause Jet_WordView.
Proof.
  open_row; in_integers; try lia; lazymatch goal with |- parts _ = Some (_ * ?b + _, ?x) =>
    let h := unscaled x in apply (view_word _ _ _ (b =? 1) h); cbn [Z.eqb Pos.eqb Z.b2z stem_of]; lia
  end.
Qed.

Ltac open_long := lazymatch goal with L : is_limb ?n _ ?rest, L' : is_limb ?rest _ _ |- _ =>
  destruct (long_natural L L') as (m&->&?&?&N&P) end.

Lemma limb_view_sound : sound_clause Jet_LimbView.
Proof.
  open_row; open_long; unfold is_place in *; unpack;
    lazymatch goal with G : (?l * (0 - _ + _ - _ - _) - _) mod p = 0 |- means (_, [_; _; ?h]) =>
      assert (E : h = if k =? 63 then rest else m + 2 ^ 96 * (k + 1) + 2 ^ 96)
        by (subst l; destruct (k =? 63); cbn [Z.b2z] in G; lazymatch goal with |- _ = ?y => now equate G h y end);
      clear G
    end; in_integers; subst;
    replace (m + _ + _ * k) with (m + 2 ^ 96 * (k + 1)) at 1 by lia;
    rewrite (parts_limb _ _ _ k P), (proj2 (Z.eqb_neq _ _) N) by easy;
    lazymatch goal with _ : ?low * _ - (_ * ?above + _ * ?b + ?l) = 0 |- _ =>
      now rewrite <- (high_word low k (b + 2 * above) l), Z.odd_add_mul_2 by lia
    end.
Qed.

Lemma tail_sound : sound_clause Jet_Tail.
Proof.
  open_row. open_long. in_integers. left. intros t Ht.
  lazymatch goal with Hq : numeral q ?vq, Hrest : numeral rest ?high |- _ =>
    rewrite (spells_once Ht _ (proj2 Hq)); replace (m + _ + _ * k) with (m + 2 ^ 96 * (k + 1)) by lia;
    eapply spells_as; [apply (numeral_tail HK m low rest high k); auto|];
    symmetry; subst; apply Z.div_unique with (low + 2 ^ 64 * high - 2 ^ k * vq)
  end; lia.
Qed.

Lemma repack_sound : sound_clause Jet_Repack.
Proof.
  open_row. lazymatch goal with M : operates _ _ _ _ |- _ => destruct M as (j&va&vb&vm&?&[]&?) end.
  exists j, va, vb, vm. unfold numeral. intuition.
Qed.

End Clauses.
