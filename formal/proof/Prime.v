(** [p] is prime, by Pocklington's test. So a cell that is its own square is 0 or 1. *)

From Coq Require Import Znumtheory Zpow_facts Bool.
From Treeproof Require Export Field.

Definition product := fold_right Z.mul 1.

Lemma has_factor primes h : Forall prime primes -> 1 < h -> (h | product primes) ->
  exists r, In r primes /\ (r | h).
Proof.
  intros Hprimes ?. induction Hprimes as [|r l Hr _ IH]; cbn; intro D.
  - apply Z.divide_1_r in D. lia.
  - destruct (Zdivide_dec r h) as [|N]; [eauto|]. destruct IH as (?&?&?); [|eauto].
    apply (Gauss _ _ _ D), rel_prime_sym, prime_rel_prime; easy.
Qed.

Section Order.
Variables (q b : Z).
Let period k := (q | b ^ k - 1).

Lemma period_add i k : 0 <= i -> 0 <= k -> period i -> period (i + k) <-> period k.
Proof.
  unfold period. intros ? ? [x E]. rewrite Z.pow_add_r by easy. replace (b ^ i) with (x * q + 1) by lia.
  split; intros [y ?]; [exists (y - x * b ^ k)|exists (y + x * b ^ k)]; lia.
Qed.

Lemma period_mul k n : 0 <= k -> 0 <= n -> period k -> period (k * n).
Proof.
  intros ? Hn ?. pattern n. apply natlike_ind; [rewrite Z.mul_0_r; now exists 0| |easy].
  intros. rewrite Z.mul_succ_r. apply period_add; auto. nia.
Qed.

Lemma period_gcd k : 0 <= k -> forall i, 0 <= i -> period k -> period i -> period (Z.gcd k i).
Proof.
  intro Hk. pattern k. apply Zlt_0_ind; [clear k Hk|easy]. intros k IH ? i ? Pk Pi.
  destruct (Z.eq_dec k 0) as [->|]; [now rewrite Z.gcd_0_l_nonneg|].
  pose proof (Z.mod_pos_bound i k). pose proof (Z.div_pos i k).
  rewrite <- Z.gcd_mod by easy. apply IH; try easy; [lia|].
  rewrite (Z.div_mod i k) in Pi by easy. apply period_add in Pi; [easy|nia|lia|apply period_mul; auto; lia].
Qed.

(** Then the powers of [b] below the product are distinct. *)
Lemma long_period primes : let F := product primes in
  0 < q -> 0 < F -> Forall prime primes -> period F -> (forall r, In r primes -> ~ period (F / r)) -> F <= q.
Proof.
  intros F ? ? Hprimes PF Hshort.
  assert (Hnone : forall k, 0 < k < F -> ~ period k).
  { intros k ? Pk. pose proof (period_gcd k ltac:(lia) F ltac:(lia) Pk PF) as Pg.
    pose proof (Z.gcd_nonneg k F). pose proof (Z.divide_pos_le _ k ltac:(lia) (Z.gcd_divide_l k F)).
    destruct (Z.gcd_divide_r k F) as [h E]. set (g := Z.gcd k F) in *.
    assert (1 < h) by nia.
    destruct (has_factor primes h) as (r&Hr&[n ->]); [easy|easy|exists g; fold F; lia|].
    pose proof (prime_ge_2 _ (proj1 (Forall_forall _ _) Hprimes r Hr)). apply (Hshort r Hr).
    replace F with (g * n * r) by lia. rewrite Z.div_mul by lia. apply period_mul; auto. nia. }
  assert (Hdistinct : forall i j, 0 <= i < j -> j < F -> b ^ i mod q <> b ^ j mod q).
  { intros i j ? ? E. apply (Hnone (F - j + i)); [lia|]. destruct PF as [x Ex].
    replace F with (F - j + j) in Ex by lia. unfold period. rewrite Z.pow_add_r in * by lia.
    rewrite !Z.mod_eq in E by lia. exists (x + b ^ (F - j) * (b ^ i / q - b ^ j / q)).
    replace (b ^ i) with (b ^ j + q * (b ^ i / q - b ^ j / q)) at 1 by lia. lia. }
  rewrite <- (upto_size F), <- (upto_size q), <- (size_map (fun i => b ^ i mod q) (upto F)) by lia.
  apply inj_le, NoDup_incl_length.
  - apply distinct_images; [apply upto_distinct|]. intros i j ?%in_upto ?%in_upto E.
    destruct (Z.lt_total i j) as [|[|]]; [destruct (Hdistinct i j)| |destruct (Hdistinct j i)]; lia.
  - intros ? (i&<-&_)%in_map_iff. now apply in_upto, Z.mod_pos_bound.
Qed.

End Order.

Definition passes n a primes :=
  let F := product primes in
  let b := Zpow_mod a ((n - 1) / F) n in
  (1 <? n) && (0 <? F) && (n <? F * F) && (Zpow_mod b F n =? 1)
  && forallb (fun r => Z.gcd (Zpow_mod b (F / r) n - 1) n =? 1) primes.

Theorem pocklington n a primes : Forall prime primes -> passes n a primes = true -> prime n.
Proof.
  unfold passes. set (F := product primes). generalize (Zpow_mod a ((n - 1) / F) n) as b.
  intros b Hprimes. rewrite !andb_true_iff, !Z.ltb_lt, Z.eqb_eq, forallb_forall.
  intros [[[[? ?] ?] PF] Hshort]. rewrite Zpow_mod_correct, Z.mod_eq in PF by lia.
  assert (Hlarge : forall q, 1 < q -> (q | n) -> F <= q).
  { intros q ? [m E]. apply (long_period q b); fold F; try easy; [lia|exists (m * (b ^ F / n)); nia|].
    intros r Hr%Hshort%Z.eqb_eq [x ?]. rewrite Zpow_mod_correct, Z.mod_eq in Hr by lia.
    enough (q | 1) as D%Z.divide_1_r by lia. rewrite <- Hr. apply Z.gcd_greatest; [|now exists m].
    exists (x - m * (b ^ (F / r) / n)). nia. }
  apply prime_alt. split; [easy|]. intros q ? [m E].
  assert (F <= q) by (apply Hlarge; [easy|now exists m]).
  assert (F <= m) by (apply Hlarge; [nia|exists q; lia]). nia.
Qed.

(** Each number, with a base and prime factors of its predecessor that come later in the list. *)
Definition certificate := [
  (p, 2, [13818364434197438864469338081; 1670836401704629]);
  (13818364434197438864469338081, 2, [65865678001877903]); (65865678001877903, 2, [639533339]);
  (1670836401704629, 2, [5156902474397]); (5156902474397, 2, [12048837557]);
  (12048837557, 2, [93001; 661]); (639533339, 2, [1637; 853]); (93001, 2, [31; 5; 5]);
  (1637, 2, [409]); (853, 2, [71]); (661, 2, [11; 5]); (409, 2, [17; 3]); (71, 2, [7; 5]);
  (31, 3, [5; 3]); (17, 3, [2; 2; 2]); (11, 2, [5]); (7, 2, [3]); (5, 2, [2; 2]); (3, 2, [2])].

Definition numbers (l : list (Z * Z * list Z)) := 2 :: map (fun '(n, _, _) => n) l.

Fixpoint certifies l :=
  match l with
  | [] => true
  | (n, a, primes) :: rest =>
      certifies rest && forallb (fun r => existsb (Z.eqb r) (numbers rest)) primes && passes n a primes
  end.

Lemma certified l : certifies l = true -> forall n, In n (numbers l) -> prime n.
Proof.
  induction l as [|[[n a] primes] l IH]; cbn [certifies]; [intros _ ? [<-|[]]; apply prime_2|].
  rewrite !andb_true_iff, forallb_forall. intros [[Hl Hprimes] Hpasses] m [<-|[<-|]];
    [apply prime_2| |now apply IH; [|right]].
  apply pocklington in Hpasses; [easy|]. apply Forall_forall.
  intros r (?&?&->%Z.eqb_eq)%Hprimes%existsb_exists. auto.
Qed.

Theorem p_prime : prime p.
Proof. apply (certified certificate); [vm_cast_no_check (eq_refl true)|right; now left]. Qed.

Corollary own_square x : 0 <= x < p -> (x * x - x) mod p = 0 -> x = 0 \/ x = 1.
Proof.
  intros ? E. apply Z.mod_divide in E; [|lia]. replace (x * x - x) with (x * (x - 1)) in E by lia.
  destruct (prime_mult _ p_prime _ _ E) as [[k ?]|[k ?]]; pose proof p_bounds; assert (k = 0) by nia; lia.
Qed.
