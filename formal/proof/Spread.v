(** To spread a number is to read its bits as digits in base 4. *)

From Treeproof Require Export Binary Functions.

Fixpoint spread_bits (n : positive) : positive :=
  match n with 1 => 1 | n~0 => (spread_bits n)~0~0 | n~1 => (spread_bits n)~0~1 end%positive.
Definition spread n := match n with Z.pos n => Z.pos (spread_bits n) | _ => 0 end.

Lemma spread_push b n : 0 <= n -> spread (push b n) = 4 * spread n + Z.b2z b.
Proof. now destruct n, b. Qed.

Lemma spread_pair k : 0 <= k -> forall low, 0 <= low < 2 ^ k ->
  0 <= 3 * spread low < 4 ^ k /\ forall high, 0 <= high -> spread (low + 2 ^ k * high) = spread low + 4 ^ k * spread high.
Proof.
  revert k. refine (natlike_ind _ _ _).
  - intros. replace low with 0 by lia. split; [easy|]. intros. now rewrite !Z.mul_1_l.
  - intros k ? IH low. rewrite !Z.pow_succ_r by easy. intro.
    destruct (halves low) as (b&n&->&?); [easy|]. assert (0 <= Z.b2z b <= 1) by now destruct b.
    destruct (IH n) as [? E]; [unfold push in *; lia|]. rewrite spread_push by easy. split; [lia|]. intros.
    replace (push b n + _) with (push b (n + 2 ^ k * high)) by (unfold push; lia).
    rewrite spread_push, E; nia.
Qed.

Definition half x := 0 <= x < 2 ^ 32.

Lemma spread_half x : half x -> 0 <= 3 * spread x < 2 ^ 64.
Proof. intro. now apply (spread_pair 32). Qed.

Lemma spread_bytes a b c d : 0 <= a < 256 -> 0 <= b < 256 -> 0 <= c < 256 -> 0 <= d < 256 ->
  spread (a + 256 * b + 65536 * c + 16777216 * d)
  = spread a + 65536 * spread b + 4294967296 * spread c + 281474976710656 * spread d.
Proof.
  intros. replace (a + _ + _ + _) with (a + 2 ^ 8 * (b + 2 ^ 8 * (c + 2 ^ 8 * d))) by lia.
  rewrite !(fun low H => proj2 (spread_pair 8 ltac:(easy) low H)); lia.
Qed.

(** Three spread numbers add without a carry. *)
Lemma spread_sum i : 0 <= i -> forall a b c r m, 0 <= a -> 0 <= b -> 0 <= c -> 0 <= r -> 0 <= m ->
  spread a + spread b + spread c = spread r + 2 * spread m ->
  let at_i x := Z.b2z (Z.testbit x i) in at_i a + at_i b + at_i c = at_i r + 2 * at_i m.
Proof.
  assert (Hbit : forall b, 0 <= Z.b2z b <= 1) by now intros [].
  revert i. refine (natlike_ind _ _ _); [|intros i ? IH];
    intros ? ? ? ? ? (a&?&->&?)%halves (b&?&->&?)%halves (c&?&->&?)%halves (r&?&->&?)%halves (m&?&->&?)%halves;
    rewrite !spread_push by easy; unfold push; cbv zeta beta;
    pose proof (Hbit a); pose proof (Hbit b); pose proof (Hbit c); pose proof (Hbit r); pose proof (Hbit m).
  - rewrite !Z.testbit_0_r. lia.
  - rewrite !Z.testbit_succ_r by easy. intro. apply IH; lia.
Qed.

Ltac by_digits a b c r m :=
  apply Z.bits_inj'; intros i Hi; generalize (spread_sum i Hi a b c r m); cbv zeta beta;
  rewrite ?Z.lxor_spec, ?Z.land_spec, ?Z.lor_spec, ?Z.bits_0; change (spread 0) with 0;
  let E := fresh in intro E; do 6 specialize (E ltac:(lia)); revert E; clear;
  repeat match goal with |- context [Z.testbit ?x ?k] => generalize (Z.testbit x k); intros [] end;
  (reflexivity || discriminate).

Lemma spread_xor a b c r m : 0 <= a -> 0 <= b -> 0 <= c -> 0 <= r -> 0 <= m ->
  spread a + spread b + spread c = spread r + 2 * spread m -> r = Z.lxor (Z.lxor a b) c.
Proof. intros. by_digits a b c r m. Qed.

Lemma spread_and a b r x : 0 <= a -> 0 <= b -> 0 <= r -> 0 <= x ->
  spread a + spread b = 2 * spread r + spread x -> r = Z.land a b.
Proof. intros. by_digits a b 0 x r. Qed.

Lemma spread_or a b r x : 0 <= a -> 0 <= b -> 0 <= r -> 0 <= x ->
  spread a + spread b = 2 * spread r - spread x -> r = Z.lor a b.
Proof. intros. by_digits a b x 0 r. Qed.

(** One product gives the bits that a shift keeps, and those that a rotation brings round. *)
Lemma spread_move k a : 0 <= k <= 32 -> half a -> exists low,
  0 <= low /\ 0 <= spread (shift a k) /\ 3 * spread (rotate a k) < 2 ^ 64 /\ 0 <= shift a k /\ 0 <= rotate a k
  /\ spread a * 4 ^ (32 - k) = 2 ^ 64 * spread (shift a k) + low
  /\ spread (rotate a k) = spread (shift a k) + low.
Proof.
  unfold half, rotate, shift. intros Hk Ha. set (j := 32 - k). assert (Hj : 0 <= j) by lia.
  assert (E2 : 2 ^ 32 = 2 ^ k * 2 ^ j) by (rewrite <- Z.pow_add_r by lia; f_equal; lia).
  assert (E4 : 2 ^ 64 = 4 ^ k * 4 ^ j) by (rewrite <- Z.pow_add_r by lia; now replace (k + j) with 32 by lia).
  assert (0 < 2 ^ k /\ 0 < 2 ^ j /\ 0 < 4 ^ j) as (?&?&?) by (repeat split; apply Z.pow_pos_nonneg; lia).
  rewrite E2 in *. rewrite E4, Z.mul_mod_distr_r by lia. clear E2 E4. clearbody j.
  pose proof (Z.div_mod a (2 ^ k) ltac:(lia)) as E. pose proof (Z.mod_pos_bound a (2 ^ k) ltac:(lia)) as Hl.
  assert (Hh : 0 <= a / 2 ^ k < 2 ^ j) by (split; [apply Z.div_pos|apply Z.div_lt_upper_bound]; lia).
  set (h := a / 2 ^ k) in *. set (l := a mod 2 ^ k) in *. clearbody h l.
  replace (Z.lxor h (l * 2 ^ j)) with (Z.lxor (h + 2 ^ j * 0) (0 + 2 ^ j * l)) by (f_equal; lia).
  rewrite (bitwise_pair xor_bitwise), Z.lxor_0_r, Z.lxor_0_l by lia.
  destruct (spread_pair k (proj1 Hk) l Hl) as [? El], (spread_pair j Hj h Hh) as [? Eh].
  rewrite E, (Z.add_comm _ l), El, Eh by easy. exists (4 ^ j * spread l). repeat split; nia.
Qed.

(** The two factors of a sigma function, which has this last move. *)
Definition is_sigma (f : Z -> Z) moved rotated := exists i j k (rotates : bool),
  0 <= i <= 32 /\ 0 <= j <= 32 /\ 0 <= k <= 32 /\ f = sigma i j (if rotates then rotate else shift) k
  /\ moved = 4 ^ (32 - i) + 4 ^ (32 - j) + 4 ^ (32 - k)
  /\ rotated = 4 ^ (32 - i) + 4 ^ (32 - j) + (if rotates then 4 ^ (32 - k) else 0).

(** The middle word of the product is the sum of the three moves. *)
Theorem spread_sigma f moved rotated a r most below above :
  is_sigma f moved rotated -> half a -> half r -> half most -> 0 <= below < 2 ^ 64 ->
  spread a * (moved + 2 ^ 64 * rotated) = below + 2 ^ 64 * (spread r + 2 * spread most) + 2 ^ 128 * above -> r = f a.
Proof.
  intros (i&j&k&rotates&Hi&Hj&Hk&->&->&->) Ha Hr Hmost ? E.
  pose proof (spread_half _ Hr). pose proof (spread_half _ Hmost).
  destruct (spread_move i a Hi Ha) as (li&?&?&?&?&?&Ei&?), (spread_move j a Hj Ha) as (lj&?&?&?&?&?&Ej&?),
    (spread_move k a Hk Ha) as (lk&?&?&?&?&?&Ek&?).
  assert (middle : forall l m h l' m' h', 0 <= l < 2 ^ 64 /\ 0 <= m < 2 ^ 64 /\ 0 <= l' < 2 ^ 64 /\ 0 <= m' < 2 ^ 64
    /\ l + 2 ^ 64 * m + 2 ^ 128 * h = l' + 2 ^ 64 * m' + 2 ^ 128 * h' -> m = m').
  { clear. intros. assert (h = h') by lia. lia. }
  apply spread_xor with most; try apply Hr; try apply Hmost; try (now destruct rotates).
  apply (middle (li + lj + lk) _ (spread (shift a i) + spread (shift a j) + if rotates then spread (shift a k) else 0) below _ above).
  destruct rotates; lia.
Qed.
