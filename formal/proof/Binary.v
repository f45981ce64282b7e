(** Naturals, bit by bit. *)

From Coq Require Export Lia Bool.
From Treeproof Require Export Claim.

Definition push (b : bool) n := 2 * n + Z.b2z b.

Lemma natural_push b n : 0 <= n -> 0 < push b n -> natural (push b n) = △ @ bit b @ natural n.
Proof. now destruct n, b. Qed.

Lemma halves n : 0 <= n -> exists b m, n = push b m /\ 0 <= m.
Proof. exists (Z.odd n), (Z.div2 n). split; [apply Z.div2_odd|now apply Z.div2_nonneg]. Qed.

Lemma zero_or_push n : 0 <= n ->
  n = 0 \/ exists b m, n = push b m /\ 0 <= m < push b m /\ natural (push b m) = △ @ bit b @ natural m.
Proof.
  intro Hn. destruct (Z.eq_dec n 0); [now left|right]. destruct (halves n Hn) as (b&m&->&?).
  exists b, m. rewrite natural_push by lia. unfold push in *. destruct b; cbn [Z.b2z] in *; repeat split; lia.
Qed.

Lemma natural_tree n : tree (natural n).
Proof. destruct n as [|n|]; try constructor. induction n; cbn; auto using tree. Qed.

Lemma natural_once a b : natural a = natural b -> 0 <= a -> 0 <= b -> a = b.
Proof.
  assert (Hbits : forall x y, bits x = bits y -> x = y).
  { induction x; destruct y; cbn; intros [=]; f_equal; auto; now (destruct x || destruct y). }
  destruct a as [|a|], b as [|b|]; cbn; intros E ? ?; try easy; [now destruct b|now destruct a|].
  now rewrite (Hbits _ _ E).
Qed.

Lemma natural_half n : 0 < n -> natural n = △ @ bit (Z.odd n) @ natural (n / 2).
Proof. intro. rewrite <- Z.div2_div. now destruct n as [|[]|]. Qed.

Lemma shift_next n k : 0 <= k -> n / 2 ^ (k + 1) = n / 2 ^ k / 2.
Proof. intro. rewrite Z.pow_add_r, Z.div_div; try easy; lia. Qed.

(** An operation on each pair of bits. *)
Definition bitwise (op : Z -> Z -> Z) (on_bits : bool -> bool -> bool) :=
  on_bits false false = false /\ (forall a b, 0 <= a -> 0 <= b -> 0 <= op a b)
  /\ forall a b i, Z.testbit (op a b) i = on_bits (Z.testbit a i) (Z.testbit b i).

Lemma and_bitwise : bitwise Z.land andb.
Proof. repeat split; [intros; apply Z.land_nonneg; auto|apply Z.land_spec]. Qed.
Lemma or_bitwise : bitwise Z.lor orb.
Proof. repeat split; [intros; apply Z.lor_nonneg; auto|apply Z.lor_spec]. Qed.
Lemma xor_bitwise : bitwise Z.lxor xorb.
Proof. repeat split; [intros; now apply Z.lxor_nonneg|apply Z.lxor_spec]. Qed.

Lemma bit_of_pair k low high i : 0 <= k -> 0 <= low < 2 ^ k -> 0 <= i ->
  Z.testbit (low + 2 ^ k * high) i = if i <? k then Z.testbit low i else Z.testbit high (i - k).
Proof.
  intros. rewrite Z.mul_comm. destruct (Z.ltb_spec i k).
  - now rewrite <- (Z.mod_pow2_bits_low _ k), Z.mod_add, Z.mod_small by lia.
  - replace i with (i - k + k) at 1 by lia. now rewrite <- Z.div_pow2_bits, Z.div_add, Z.div_small by lia.
Qed.

Section Bitwise.
Context {op on_bits} (Hop : bitwise op on_bits).

Lemma bitwise_range k a b : 0 <= k -> 0 <= a < 2 ^ k -> 0 <= b < 2 ^ k -> 0 <= op a b < 2 ^ k.
Proof.
  intros. destruct Hop as (Hzero&_&Hbit). replace (op a b) with (op a b mod 2 ^ k); [apply Z.mod_pos_bound; lia|].
  apply Z.bits_inj'. intros i ?. destruct (Z_lt_le_dec i k); [now apply Z.mod_pow2_bits_low|].
  now rewrite Z.mod_pow2_bits_high, Hbit, <- (Z.mod_small a (2 ^ k)), <- (Z.mod_small b (2 ^ k)), !Z.mod_pow2_bits_high by lia.
Qed.

Lemma bitwise_pair k a b a' b' : 0 <= k -> 0 <= a < 2 ^ k -> 0 <= b < 2 ^ k ->
  op (a + 2 ^ k * a') (b + 2 ^ k * b') = op a b + 2 ^ k * op a' b'.
Proof.
  intros. apply Z.bits_inj'. intros i ?. pose proof Hop as (_&_&Hbit).
  rewrite Hbit, !bit_of_pair, !Hbit by auto using bitwise_range. now destruct Z.ltb.
Qed.

Lemma bitwise_zero : op 0 0 = 0.
Proof. pose proof (bitwise_range 0 0 0). lia. Qed.

Lemma bitwise_push x y a b : op (push x a) (push y b) = push (on_bits x y) (op a b).
Proof.
  apply Z.bits_inj'. intros i ?. destruct Hop as (_&_&Hbit). rewrite Hbit. unfold push.
  destruct (Z.eq_dec i 0) as [->|]; [now rewrite !Z.testbit_0_r|].
  replace i with (Z.succ (i - 1)) by lia. now rewrite !Z.testbit_succ_r by lia.
Qed.

End Bitwise.
