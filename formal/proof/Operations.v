(** What the jets' facts mean. *)

From Treeproof Require Export Packed Spread.

Lemma jet_id_once i j : Jet.id i = Jet.id j -> i = j.
Proof. intros E%Z.eqb_eq. destruct i, j; (reflexivity || discriminate E). Qed.

Definition jet_of id := find (fun j => Jet.id j =? id) Jet.all.

Definition bit_operation j :=
  match j with Jet.BitAnd => Some Z.land | Jet.BitOr => Some Z.lor | Jet.BitXor => Some Z.lxor | _ => None end.

Definition on_bits k jet a b r := exists j op,
  jet = Jet.id j /\ bit_operation j = Some op /\ 0 <= a < 2 ^ k /\ 0 <= b < 2 ^ k /\ 0 <= r < 2 ^ k /\ r = op a b.

Definition is_weights jet alpha beta :=
  jet = Jet.id Jet.BitAnd /\ alpha = 2 /\ beta = 2 \/ jet = Jet.id Jet.BitOr /\ alpha = 2 /\ beta = 0
  \/ jet = Jet.id Jet.BitXor /\ alpha = 1 /\ beta = 3.

Definition is_place k power complement last :=
  0 <= k < 64 /\ 0 < power < 2 ^ 64 /\ 0 < complement <= 2 ^ 64 /\ last = Z.b2z (k =? 63)
  /\ power = 2 ^ k /\ complement = 2 ^ (64 - k).

Definition is_verdict jet less greater r := exists j (yes : bool),
  jet = Jet.id j /\ r = (if yes then 2 else 0) /\ (less = 1 /\ greater = 0 \/ less = 0 /\ greater = 0 \/ less = 0 /\ greater = 1)
  /\ forall a b, Z.sgn (b - a) = less - greater -> second_operand j b 0 = natural b /\ answer j a b 0 = bit yes.

Definition is_sigma_jet jet moved rotated := exists j f,
  jet = Jet.id j /\ word moved /\ word rotated /\ is_sigma f moved rotated
  /\ second_operand j 0 0 = natural 0 /\ forall a, answer j a 0 0 = natural (f a).

Section Operations.
Context {rules : rule_set} {W : world}.

(** The operands are finite and well formed, and the result is the jet's answer. *)
Definition operates jet a b r := exists j va vb vm,
  jet = Jet.id j /\ numeral a va /\ 0 <= vb /\ 0 <= vm
  /\ spells b (second_operand j vb vm) /\ spells r (answer j va vb vm).

(** [n] is [low + base * rest]. *)
Definition splits n low base rest := exists v, numeral rest v /\ numeral n (low + base * v).

Definition is_limb n low rest :=
  word low /\ n <> 0 /\ (rest <> 0 -> exists m, n = m + 2 ^ 96 /\ parts m = Some (2 ^ 32 * low, rest))
  /\ (has_K -> exists v, numeral rest v /\ numeral n (low + 2 ^ 64 * v) /\ 0 < low + v).

Definition is_product a b c r := exists va vb vc vr,
  numeral a va /\ numeral b vb /\ numeral c vc /\ numeral r vr /\ va * vb + vc = vr.

Definition is_power a e m r := exists va ve vr,
  numeral a va /\ numeral e ve /\ numeral r vr /\ forall vm, numeral m vm -> vr mod vm = va ^ ve mod vm.

Definition is_strip a b0 b1 c k r := exists va vc vr, numeral a va /\ numeral c vc /\ numeral r vr /\
  (word b0 -> word b1 -> 0 <= k <= 2 ^ 129 -> va * (b0 + 2 ^ 64 * b1) + vc + k = vr).

(** A strip has no rank. Its error is 0, or a multiple of that of a strip of smaller naturals. *)
Definition strip_step a b0 b1 c k r := exists va vc vr, numeral a va /\ numeral c vc /\ numeral r vr /\
  (word b0 -> word b1 -> 0 <= k <= 2 ^ 129 ->
   let error a c k r := a * (b0 + 2 ^ 64 * b1) + c + k - r in
   error va vc k vr = 0 \/ exists a' c' k' r' va' vc' vr',
     given (Bus.Strip, [a'; b0; b1; c'; k'; r']) /\ numeral a' va' /\ numeral c' vc' /\ numeral r' vr'
     /\ 0 <= k' <= 2 ^ 129 /\ 2 * (va' + vc' + vr') <= va + vc + vr
     /\ error va vc k vr = 2 ^ 128 * error va' vc' k' vr').

Lemma strips_end : (forall a b0 b1 c k r, given (Bus.Strip, [a; b0; b1; c; k; r]) -> strip_step a b0 b1 c k r) ->
  forall a b0 b1 c k r, given (Bus.Strip, [a; b0; b1; c; k; r]) -> is_strip a b0 b1 c k r.
Proof.
  intros Hstep a b0 b1 c k r G. destruct (Hstep _ _ _ _ _ _ G) as (va&vc&vr&Ha&Hc&Hr&_).
  exists va, vc, vr. do 3 (split; [easy|]). intros Hb0 Hb1.
  remember (2 ^ 130 * (va + vc + vr) + k) as n eqn:E. revert a c k r va vc vr G Ha Hc Hr E.
  induction n as [n IH] using (well_founded_ind (Z.lt_wf 0)). intros a c k r va vc vr G Ha Hc Hr -> Hk.
  destruct (Hstep _ _ _ _ _ _ G) as (?&?&?&<-%(numeral_once Ha)&<-%(numeral_once Hc)&<-%(numeral_once Hr)&H).
  destruct (H Hb0 Hb1 Hk) as [|(a'&c'&k'&r'&va'&vc'&vr'&G'&Ha'&Hc'&Hr'&Hk'&?&?)]; [lia|].
  specialize (fun L => IH _ L _ _ _ _ _ _ _ G' Ha' Hc' Hr' eq_refl Hk').
  destruct Ha, Hc, Hr, Ha', Hc', Hr'. clear H. destruct (Z.eq_dec (va + vc + vr) 0); [|lia].
  assert (va = 0 /\ va' = 0) as [-> ->] by lia. lia.
Qed.

Definition is_same a b := forall t, spells b t -> spells a t.

(** Nor has [same], which follows a finite term. *)
Definition same_step a b := is_same a b \/ exists f x g y,
  parts a = Some (f, x) /\ parts b = Some (g, y) /\ given (Bus.Same, [f; g]) /\ given (Bus.Same, [x; y]).

Lemma sames_end : (forall a b, given (Bus.Same, [a; b]) -> same_step a b) ->
  forall a b, given (Bus.Same, [a; b]) -> is_same a b.
Proof.
  intros Hstep a b G t H. revert a G. pose proof H as Hb.
  induction H as [|? ? ? ? ? P]; intros a [|(?&?&?&?&?&Q&?&?)]%Hstep; auto; [easy|].
  rewrite P in Q. injection Q as <- <-. eauto using spells_node.
Qed.

End Operations.
