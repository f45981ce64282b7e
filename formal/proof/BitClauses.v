(** The clauses of the operations on bits. *)

From Treeproof Require Export Digits.
From Treeproof Require Import JetClauses.

Lemma is_bitwise {j op} : bit_operation j = Some op -> exists f, bitwise op f.
Proof. destruct j; intros [= <-]; eauto using and_bitwise, or_bitwise, xor_bitwise. Qed.

Lemma bit_answer {j op} a b m : bit_operation j = Some op ->
  second_operand j b m = natural b /\ answer j a b m = natural (op a b).
Proof. now destruct j; intros [= <-]. Qed.

Lemma bits_range {k jet a b r} : on_bits k jet a b r -> 0 <= a < 2 ^ k /\ 0 <= b < 2 ^ k /\ 0 <= r < 2 ^ k.
Proof. intros (?&?&?). tauto. Qed.

Lemma half_bits jet alpha beta a b r x : is_weights jet alpha beta ->
  half a /\ half b /\ half r /\ 0 <= x /\ alpha * spread r + (beta - 1) * spread x = spread a + spread b ->
  on_bits 32 jet a b r.
Proof.
  unfold half. intros [(->&->&->)|[(->&->&->)|(->&->&->)]] (?&?&?&?&?); do 2 eexists;
    do 2 (split; [reflexivity|]); do 3 (split; [easy|]).
  - apply spread_and with x; lia.
  - apply spread_or with x; lia.
  - rewrite <- Z.lxor_0_r. apply spread_xor with x; change (spread 0) with 0; lia.
Qed.

Lemma word_bits {jet a b r a' b' r'} : on_bits 32 jet a b r -> on_bits 32 jet a' b' r' ->
  on_bits 64 jet (a + 4294967296 * a') (b + 4294967296 * b') (r + 4294967296 * r').
Proof.
  intros (j&op&->&E&?&?&?&->) (?&op'&<-%jet_id_once&?&?&?&?&->). replace op' with op in * by congruence.
  destruct (is_bitwise E) as [? Hop]. exists j, op. do 2 (split; [easy|]). do 3 (split; [lia|]).
  symmetry. now apply (bitwise_pair Hop 32).
Qed.

Section Clauses.
Context {rules : rule_set} {W : world}.

Lemma bits_operate {k jet va vb vr} a b r : on_bits k jet va vb vr ->
  numeral a va -> numeral b vb -> numeral r vr -> operates jet a b r.
Proof.
  intros (j&op&?&[? E]%(bit_answer va vb 0)&_&_&_&->) ? ? []. apply (operation j _ _ _ _ va vb); auto. now rewrite E.
Qed.

Lemma long_bits jet a b r a0 b0 r0 a1 b1 r1 a' b' r' :
  on_bits 64 jet a0 b0 r0 -> on_bits 64 jet a1 b1 r1 -> operates jet a' b' r' ->
  splits a (a0 + 2 ^ 64 * a1) (2 ^ 128) a' -> splits b (b0 + 2 ^ 64 * b1) (2 ^ 128) b' ->
  splits r (r0 + 2 ^ 64 * r1) (2 ^ 128) r' -> operates jet a b r.
Proof.
  intros (j&op&->&E&?&?&?&->) (?&op'&<-%jet_id_once&?&?&?&?&->) (?&va&vb&vm&<-%jet_id_once&Ha&Hvb&_&Hb&Hr).
  replace op' with op in * by congruence. destruct (is_bitwise E) as [? Hop].
  destruct (bit_answer va vb vm E) as [Eb Er]. rewrite Eb in Hb. rewrite Er in Hr.
  pose proof (proj1 (proj2 Hop) _ _ (proj1 Ha) Hvb) as Hvr.
  intros (?&<-%(numeral_once Ha)&?) (?&<-%(numeral_once (conj Hvb Hb))&?) (?&<-%(numeral_once (conj Hvr Hr))&?).
  eapply (operation j); [reflexivity|eassumption..|now apply (bit_answer 0 _ 0 E)|].
  rewrite (proj2 (bit_answer _ _ 0 E)). eapply spells_as; [eassumption|].
  now rewrite (bitwise_pair Hop 128), (bitwise_pair Hop 64) by lia.
Qed.

Lemma spread_sound : sound_clause Jet_Spread.
Proof. open_row; in_integers; [|lia]. do 2 (split; [lia|]). subst. now rewrite spread_bytes. Qed.

(** Four spread bytes are some spread number [x]. *)
Ltac sparse u0 u1 u2 u3 x :=
  lazymatch goal with _ : u0 = spread ?a, _ : u1 = spread ?b, _ : u2 = spread ?c, _ : u3 = spread ?d |- _ =>
    pose proof (spread_bytes a b c d ltac:(easy) ltac:(easy) ltac:(easy) ltac:(easy));
    set (x := a + _ + _ + _) in *; assert (0 <= x < 2 ^ 32) by (subst x; lia); clearbody x
  end.

Lemma half_bits_sound : sound_clause Jet_HalfBits.
Proof.
  open_row; lazymatch goal with M : is_weights _ _ _ |- _ =>
    assert (0 <= alpha <= 3 /\ 0 <= beta <= 3) by (destruct M as [|[|]]; lia); in_integers; sparse u0 u1 u2 u3 other;
    assert (B : on_bits 32 jet a b r) by (apply (half_bits _ _ _ _ _ _ other M); unfold half; subst; nia)
  end; [apply (bits_operate _ _ _ B); find_numeral|exact B].
Qed.

Lemma word_bits_sound : sound_clause Jet_WordBits.
Proof.
  open_row; assert (L : on_bits 32 jet a0 b0 r0) by assumption; assert (U : on_bits 32 jet a1 b1 r1) by assumption;
    pose proof (bits_range L); pose proof (bits_range U); pose proof (word_bits L U) as B;
    in_integers; first [exact B | apply (bits_operate _ _ _ B); is_numeral; lia | lia].
Qed.

Lemma long_bits_sound : sound_clause Jet_LongBits.
Proof. open_row. unpack. now apply (long_bits jet a b r a0 b0 r0 a1 b1 r1 a_ b_ r_). Qed.

Lemma sigma_sound : sound_clause Jet_Sigma.
Proof.
  open_row. lazymatch goal with M : is_sigma_jet _ _ _ |- _ => destruct M as (j&f&Ej&?&?&Hf&?&E) end.
  in_integers. sparse u0 u1 u2 u3 most.
  apply (operation j _ _ _ _ a 0); [easy|find_numeral..|easy|]. rewrite E. eapply spells_as; [find_numeral|].
  lazymatch goal with _ : sa * _ - (_ + ?below + _) = 0 |- _ =>
    apply (spread_sigma f moved rotated a r most below above Hf)
  end; unfold half; subst; lia.
Qed.

End Clauses.
