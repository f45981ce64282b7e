(** The trees of the operations on bits, and then of every jet. *)

From Treeproof Require Export Arithmetic.

Section Bits.
Context {rules : rule_set}.

Lemma bitwise_ok {op on_bits} t : bitwise op on_bits -> t @ △ @ △ == △ ->
  (forall x a, t @ (△ @ bit x @ a) @ △ == #"_push" @ bit (on_bits x false) @ (t @ a @ △)) ->
  (forall y b, t @ △ @ (△ @ bit y @ b) == #"_push" @ bit (on_bits false y) @ (t @ △ @ b)) ->
  (forall x a y b, t @ (△ @ bit x @ a) @ (△ @ bit y @ b) == #"_push" @ bit (on_bits x y) @ (t @ a @ b)) ->
  forall a b, 0 <= a -> 0 <= b -> t @ natural a @ natural b == natural (op a b).
Proof.
  intros Hop Hzero Hleft Hright Hboth a b. remember (a + b) as n eqn:E. revert a b E.
  induction n as [n IH] using (well_founded_ind (Z.lt_wf 0)). intros a b -> ? ?.
  assert (Hnext : forall x y a' b', 0 <= a' -> 0 <= b' -> a' + b' < a + b ->
    #"_push" @ bit (on_bits x y) @ (t @ natural a' @ natural b') == natural (op (push x a') (push y b'))).
  { intros. rewrite (IH (a' + b')), (bitwise_push Hop) by lia. now apply push_ok, Hop. }
  clear IH. halve a by x; halve b by y;
    repeat match goal with E : natural (push _ _) = _ |- _ => rewrite E; clear E end.
  - now rewrite (bitwise_zero Hop).
  - rewrite Hright. apply (Hnext false y 0); lia.
  - rewrite Hleft. apply (Hnext x false a 0); lia.
  - rewrite Hboth. apply Hnext; lia.
Qed.

Lemma and_ok : forall a b, 0 <= a -> 0 <= b -> #"bit_and" @ natural a @ natural b == natural (Z.land a b).
Proof. apply (bitwise_ok _ and_bitwise); intros; each_bit; calculate. Qed.

Lemma or_ok : forall a b, 0 <= a -> 0 <= b -> #"bit_or" @ natural a @ natural b == natural (Z.lor a b).
Proof. apply (bitwise_ok _ or_bitwise); intros; each_bit; calculate. Qed.

Lemma xor_ok : forall a b, 0 <= a -> 0 <= b -> #"bit_xor" @ natural a @ natural b == natural (Z.lxor a b).
Proof. apply (bitwise_ok _ xor_bitwise); intros; each_bit; calculate. Qed.

Lemma one_more_power n : 0 < n -> 2 ^ n = 2 * 2 ^ (n - 1).
Proof. intro. rewrite <- Z.pow_succ_r by lia. f_equal. lia. Qed.

Lemma shift_left_ok a n : 0 <= a -> 0 <= n -> #"shift_left" @ natural a @ natural n == natural (a * 2 ^ n).
Proof.
  intros Ha Hn. revert n Hn a Ha. refine (Zlt_0_ind _ _). intros n IH ? a ?.
  halve a by x; [becomes (natural 0); easy|]. halve n by y; [rewrite Z.mul_1_r; show_bits; calculate|].
  becomes (#"shift_left" @ (#"double" @ natural (push x a)) @ (#"pred" @ natural (push y n))).
  rewrite double_ok, pred_ok, IH by lia. apply same_natural.
  rewrite (one_more_power (push y n)) by lia. ring.
Qed.

Lemma shift_right_ok a n : 0 <= a -> 0 <= n -> #"shift_right" @ natural a @ natural n == natural (a / 2 ^ n).
Proof.
  intros Ha Hn. revert n Hn a Ha. refine (Zlt_0_ind _ _). intros n IH ? a ?.
  halve a by x; [becomes (natural 0); easy|]. halve n by y; [rewrite Z.div_1_r; show_bits; calculate|].
  becomes (#"shift_right" @ natural a @ (#"pred" @ natural (push y n))).
  rewrite pred_ok, IH by lia. apply same_natural.
  rewrite (one_more_power (push y n)), <- Z.div_div by lia. f_equal. apply Z.div_unique with (Z.b2z x); sums.
Qed.

Lemma shift_positive a n : 0 <= a -> 0 <= shift a n.
Proof. intro. apply Z_div_nonneg_nonneg; [easy|now apply Z.pow_nonneg]. Qed.

Lemma rotate_positive a n : 0 <= a -> 0 <= rotate a n.
Proof. intro. apply xor_bitwise; [now apply shift_positive|now apply Z.mod_pos_bound]. Qed.

Lemma rotate_ok a n : 0 <= a -> 0 <= n <= 32 -> #"_rotate" @ natural a @ natural n == natural (rotate a n).
Proof.
  intros. assert (0 <= a * 2 ^ (32 - n)) by (apply Z.mul_nonneg_nonneg; lia).
  becomes (#"bit_xor" @ (#"shift_right" @ natural a @ natural n)
    @ (#"bit_and" @ natural (Z.ones 32) @ (#"shift_left" @ natural a @ (#"sub" @ natural 32 @ natural n)))).
  rewrite sub_ok, Z.max_r, shift_left_ok, shift_right_ok, and_ok, Z.land_comm, Z.land_ones by (easy || lia).
  apply xor_ok; [now apply shift_positive|now apply Z.mod_pos_bound].
Qed.

Lemma sigma_ok i j t last k a b : 0 <= a -> 0 <= i <= 32 -> 0 <= j <= 32 -> 0 <= last a k ->
  t @ natural a @ natural k == natural (last a k) ->
  #"_sigma" @ natural i @ natural j @ t @ natural k @ natural a @ b == natural (sigma i j last k a).
Proof.
  intros ? ? ? ? E. pose proof (rotate_positive a).
  becomes (#"bit_xor" @ (#"bit_xor" @ (#"_rotate" @ natural a @ natural i) @ (#"_rotate" @ natural a @ natural j))
    @ (t @ natural a @ natural k)).
  rewrite E, !rotate_ok, xor_ok by auto. apply xor_ok; [apply xor_bitwise|]; auto.
Qed.

Ltac is_sigma t :=
  lazymatch goal with |- ?jet @ _ @ _ == natural (sigma ?i ?j _ ?k _) =>
    assert (jet == #"_sigma" @ natural i @ natural j @ t @ natural k) as -> by calculate
  end;
  apply sigma_ok; auto using rotate_positive, shift_positive;
  first [easy | now apply rotate_ok | now apply shift_right_ok].

Theorem jet_ok j a b m : 0 <= a -> 0 <= b -> 0 <= m ->
  source (Jet.name j) @ natural a @ second_operand j b m == answer j a b m.
Proof.
  intros. destruct j; cbv beta iota delta [Jet.name second_operand answer];
    lazymatch goal with
    | |- _ == natural (sigma _ _ rotate _ _) => is_sigma #"_rotate"
    | |- _ == natural (sigma _ _ shift _ _) => is_sigma #"shift_right"
    | |- _ => auto using add_ok, sub_ok, mul_ok, div_ok, mod_ok, lt_ok, le_ok, eq_ok, and_ok, or_ok, xor_ok,
                shift_left_ok, shift_right_ok, pow_mod_ok, is_nat_ok
    end.
Qed.

End Bits.
