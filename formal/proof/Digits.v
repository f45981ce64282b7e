(** What the rows of the jets have in common. *)

From Treeproof Require Export Integers.

Section Lemmas.
Context {rules : rule_set} {W : world}.

Lemma node_below_limb n f x w l1 l2 l3 l4 : f = 2 ^ 32 * w -> below (Bus.Node, [n; f; x]) (Bus.Limb, [l1; l2; l3; l4]).
Proof. intros ->. left. cbn [ranks fst]. rewrite Z.mul_comm, Z.mod_mul by easy. now vm_compute. Qed.

Lemma limb_below_node n f x l1 l2 l3 l4 : (f mod 2 ^ 32 =? 0) = false -> below (Bus.Limb, [l1; l2; l3; l4]) (Bus.Node, [n; f; x]).
Proof. intro E. left. cbn [ranks fst]. rewrite E. now vm_compute. Qed.

Lemma limb_top n w : n = 2 ^ 32 * w -> 0 < w < 2 ^ 64 -> is_limb n w 0.
Proof.
  intros -> ?. repeat split; try lia. exists 0. rewrite !Z.add_0_r.
  split; [apply numeral_zero|split; [apply numeral_word; [easy|lia]|lia]].
Qed.

Lemma limb_next m low rest next beyond : parts m = Some (2 ^ 32 * low, rest) -> is_limb rest next beyond -> word low ->
  is_limb (m + 2 ^ 96) low rest.
Proof.
  intros P (?&?&_&Hrest) ?. pose proof (limb_written _ _ _ P). split; [easy|]. split; [lia|]. split; [eauto|].
  intro HK. destruct (Hrest HK) as (v&[]&?&?). eexists. split; [eassumption|].
  split; [apply numeral_limb with rest; auto|]; lia.
Qed.

Lemma long_natural {n low rest next beyond} : is_limb n low rest -> is_limb rest next beyond ->
  exists m, n = m + 2 ^ 96 /\ 2 <= m < 2 ^ 32 /\ word low /\ rest <> 0 /\ parts m = Some (2 ^ 32 * low, rest).
Proof. intros (?&_&Hm&_) (_&N&_). destruct (Hm N) as (m&?&P). pose proof (limb_written _ _ _ P). eauto 6. Qed.

Lemma view_word n f x b half : n = 2 ^ 32 * (Z.b2z b + 2 * half) /\ f = stem_of b /\ x = 2 ^ 32 * half ->
  0 < Z.b2z b + 2 * half < 2 ^ 64 -> parts n = Some (f, x).
Proof.
  intros (->&->&->) ?. rewrite parts_word by easy. unfold word_parts.
  rewrite Z.odd_add_mul_2, Z.add_b2z_double_div2. now destruct b.
Qed.

Lemma high_word x k high low : 0 <= k < 64 -> word low -> x * 2 ^ (64 - k) = 2 ^ 64 * high + low -> high = x / 2 ^ k.
Proof.
  intros ? ? E. rewrite <- (Z.div_mul_cancel_r x _ (2 ^ (64 - k))), <- Z.pow_add_r, Zplus_minus by lia.
  apply Z.div_unique with low; auto.
Qed.

Lemma verdict_flags {jet less greater r} : is_verdict jet less greater r ->
  less = 1 /\ greater = 0 \/ less = 0 /\ greater = 0 \/ less = 0 /\ greater = 1.
Proof. now intros (?&?&_&_&?&_). Qed.

Lemma compared {jet less greater r} a b va vb : has_K -> is_verdict jet less greater r ->
  numeral a va -> numeral b vb -> Z.sgn (vb - va) = less - greater -> operates jet a b r.
Proof.
  intros HK (j&yes&?&->&_&V) Ha Hb [? E]%V. apply (operation j _ _ _ _ va vb); auto.
  rewrite E. destruct yes; [now apply spells_K|constructor].
Qed.

End Lemmas.

Ltac learn_views := learn_if ltac:(idtac;
  lazymatch goal with
  | |- below (Bus.Node, [_; ?e mod p; _]) (Bus.Limb, _) =>
      let w := unscaled e in apply node_below_limb with w; rewrite small; lia
  | |- below (Bus.Limb, _) (Bus.Node, _) => apply limb_below_node; now vm_compute
  end).

Ltac open_row := open_clause; split_bits; learn_if by_level; learn_views; learn_if by_rank.

Ltac arithmetic :=
  subst;
  lazymatch goal with
  | |- ?x = ?x => reflexivity
  | |- _ = _ / 0 => now rewrite Zdiv_0_r
  | |- _ = _ mod 0 => now rewrite Zmod_0_r
  | |- _ = 0 / _ => now rewrite Zdiv_0_l
  | E : ?a * 2 ^ (64 - ?k) - (_ + ?low) = 0 |- _ = ?a / 2 ^ ?k => apply high_word with low; lia
  | |- ?q = ?a / ?b => apply Z.div_unique with (a - b * q); lia
  | |- ?r = ?a mod ?b => match goal with _ : context [?x * ?y] |- _ =>
      is_var x; first [apply Z.mod_unique with x; lia | apply Z.mod_unique with y; lia]
    | _ : context [?x * ?y] |- _ => is_var y; apply Z.mod_unique with y; lia end
  | |- _ => lia
  end.

Ltac numerals := repeat lazymatch goal with |- exists _, _ => eexists end;
  repeat lazymatch goal with |- numeral _ _ /\ _ => split; [find_numeral|] end.

Ltac conclude :=
  lazymatch goal with
  | |- operates _ _ _ _ => by_answer; arithmetic
  | |- is_tree _ => eexists; split; [eapply spells_as; [find_numeral|reflexivity]|apply natural_tree]
  | |- is_limb _ _ 0 => apply limb_top; lia
  | |- is_product _ _ _ _ => unfold is_product; numerals; subst; nia
  | |- is_power _ _ _ _ => unfold is_power; numerals; intros; now rewrite ?Z.pow_1_r
  | |- splits _ _ _ _ => unfold splits; numerals; is_numeral; lia
  | |- _ <= _ < _ => lia
  | |- _ /\ _ => split; conclude
  end.

(** This is enough for a clause whose gates are its equation. *)
Ltac by_arithmetic :=
  open_row; lazymatch goal with
  | |- means (Bus.Word, _) => forget_given; open_meanings; cbv beta iota delta [means]; unwrap_all; lia
  | |- _ => in_integers; conclude
  end.
