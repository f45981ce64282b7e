(** Each jet's tree computes its function. A proof follows the loop of known.lamb: [becomes] checks
    one turn of the compiled tree, for each value of the bits that it reads. *)

From Coq Require Import ZifyBool.
From Treeproof Require Export Source Functions.

Ltac each_bit := repeat match goal with b : bool |- _ => destruct b end.

Ltac show_bits :=
  repeat match goal with E : natural (push _ _) = _ |- _ => rewrite ?E; clear E end; each_bit; cbv iota.

Tactic Notation "becomes" constr(t) := transitivity t; [show_bits; calculate|].
Tactic Notation "becomes" constr(t) "given" constr(H) := transitivity t; [show_bits; calculate given H|].

(** A natural is zero, or a bit [b] and a half that takes over its name. *)
Tactic Notation "halve" ident(n) "by" ident(b) :=
  let m := fresh in destruct (zero_or_push n ltac:(lia)) as [->|(b&m&->&?&?)]; [|rename m into n].

Ltac sums := unfold push in *; each_bit; cbn [Z.b2z xorb andb orb negb] in *; lia.

Section Arithmetic.
Context {rules : rule_set}.

Lemma same_natural a b : a = b -> natural a == natural b.
Proof. now intros ->. Qed.

Lemma same_bit a b : a = b -> bit a == bit b.
Proof. now intros ->. Qed.

Lemma cons_natural b k n : n = push b k /\ 0 <= k /\ 0 < n -> △ @ bit b @ natural k == natural n.
Proof. intros (->&?&?). now rewrite natural_push. Qed.

Ltac done := first [apply cons_natural | apply same_natural | apply same_bit]; sums.

Lemma by_bits (P : Z -> Prop) : P 0 ->
  (forall b n, 0 <= n < push b n -> natural (push b n) = △ @ bit b @ natural n -> P n -> P (push b n)) ->
  forall n, 0 <= n -> P n.
Proof. intros ? Hpush. refine (Zlt_0_ind _ _). intros n IH ?. halve n by b; auto. Qed.

Ltac follow n := pattern n; apply by_bits; [| |assumption]; clear dependent n; [|intros x n ? ? IH].

Lemma push_ok b n : 0 <= n -> #"_push" @ bit b @ natural n == natural (push b n).
Proof.
  intro. halve n by x; [destruct b; calculate|]. becomes (△ @ bit b @ natural (push x n)). done.
Qed.

Lemma double_ok n : 0 <= n -> #"double" @ natural n == natural (2 * n).
Proof. intro. becomes (#"_push" @ bit false @ natural n). rewrite push_ok by easy. done. Qed.

Lemma succ_ok n : 0 <= n -> #"succ" @ natural n == natural (n + 1).
Proof.
  intro. follow n; [calculate|]. becomes (△ @ bit (negb x) @ if x then #"succ" @ natural n else natural n).
  destruct x; rewrite ?IH; done.
Qed.

Lemma pred_ok n : 0 <= n -> #"pred" @ natural n == natural (n - 1).
Proof.
  intro. follow n; [calculate|].
  becomes (if x then #"double" @ natural n else △ @ bit true @ (#"pred" @ natural n)).
  destruct x; [rewrite double_ok by easy|rewrite IH]; done.
Qed.

Definition majority a b (c : bool) := if xorb a b then c else a.
Ltac carries := unfold majority in *; done.

(** One adder has its operands change places at each bit, and the other does not. *)
Lemma adder_ok adder :
  (forall c b, adder @ bit c @ △ @ b == if c then #"succ" @ b else b) ->
  (forall c x a, adder @ bit c @ (△ @ bit x @ a) @ △ == △ @ bit (xorb c x) @ if c && x then #"succ" @ a else a) ->
  (forall c x a y b, let next a b := △ @ bit (xorb (xorb c x) y) @ (adder @ bit (majority c x y) @ a @ b) in
     let t := adder @ bit c @ (△ @ bit x @ a) @ (△ @ bit y @ b) in t == next a b \/ t == next b a) ->
  forall c a b, 0 <= a -> 0 <= b -> adder @ bit c @ natural a @ natural b == natural (a + b + Z.b2z c).
Proof.
  intros Hleft Hright Hboth c a b. remember (a + b) as n eqn:E. revert c a b E.
  induction n as [n IH] using (well_founded_ind (Z.lt_wf 0)). intros c a b -> ? ?.
  halve a by x; [rewrite Hleft; destruct c; rewrite ?succ_ok by easy; done|].
  halve b by y; repeat match goal with E : natural (push _ _) = _ |- _ => rewrite E; clear E end.
  - rewrite Hright. destruct (c && x) eqn:?; rewrite ?succ_ok by easy; done.
  - destruct (Hboth c x (natural a) y (natural b)) as [-> | ->]; rewrite (IH (a + b)) by lia; carries.
Qed.

Lemma add_ok a b : 0 <= a -> 0 <= b -> #"add" @ natural a @ natural b == natural (a + b).
Proof.
  intros. becomes (#"_add" @ bit false @ natural a @ natural b).
  rewrite adder_ok; [done|cbv zeta; intros; try right; show_bits; cbn [andb]; calculate..|easy|easy].
Qed.

Lemma add_again_ok a b : 0 <= a -> 0 <= b -> #"_add_again" @ bit false @ natural a @ natural b == natural (a + b).
Proof.
  intros. rewrite adder_ok; [done|cbv zeta; intros; try left; show_bits; cbn [andb]; calculate..|easy|easy].
Qed.

Lemma below_ok a : 0 <= a -> forall tie b, 0 <= b ->
  #"_below" @ bit tie @ natural a @ natural b == bit (a <? b + Z.b2z tie).
Proof.
  intro. follow a; intros tie b ?; halve b by y.
  - destruct tie; calculate.
  - becomes (bit true). done.
  - becomes (bit false). done.
  - becomes (#"_below" @ bit (majority tie (negb x) y) @ natural a @ natural b). rewrite IH by easy. carries.
Qed.

Lemma lt_ok a b : 0 <= a -> 0 <= b -> #"lt" @ natural a @ natural b == bit (a <? b).
Proof. intros. becomes (#"_below" @ bit false @ natural a @ natural b). rewrite below_ok by easy. done. Qed.

Lemma le_ok a b : 0 <= a -> 0 <= b -> #"le" @ natural a @ natural b == bit (a <=? b).
Proof. intros. becomes (#"_below" @ bit true @ natural a @ natural b). rewrite below_ok by easy. done. Qed.

Lemma eq_ok a b : 0 <= a -> 0 <= b -> #"eq" @ natural a @ natural b == bit (a =? b).
Proof.
  intro. revert b. follow a; intros b ?; halve b by y; [calculate|becomes (bit false); done..|].
  destruct (xorb x y) eqn:E; destruct x, y; try discriminate E;
    [becomes (bit false)|becomes (bit false)|becomes (#"eq" @ natural a @ natural b); rewrite IH by easy..]; done.
Qed.

Lemma subtract_ok b : 0 <= b -> forall c a, b + Z.b2z c <= a ->
  #"_subtract" @ bit c @ natural b @ natural a == natural (a - b - Z.b2z c).
Proof.
  intro. follow b; intros c a ?; assert (0 <= Z.b2z c) by now destruct c.
  - becomes (if c then #"pred" @ natural a else natural a). destruct c; rewrite ?pred_ok by lia; done.
  - halve a by y; [lia|].
    becomes (#"_push" @ bit (xorb (xorb c x) y) @ (#"_subtract" @ bit (majority c x (negb y)) @ natural b @ natural a)).
    rewrite IH, push_ok by (unfold majority; sums). carries.
Qed.

Lemma sub_ok a b : 0 <= a -> 0 <= b -> #"sub" @ natural a @ natural b == natural (Z.max 0 (a - b)).
Proof.
  intros Ha Hb. pose proof (le_ok b a Hb Ha) as E. destruct (Z.leb_spec b a).
  - becomes (#"_subtract" @ bit false @ natural b @ natural a) given E. rewrite subtract_ok by sums. done.
  - becomes (natural 0) given E. done.
Qed.

Lemma mul_ok a b : 0 <= a -> 0 <= b -> #"mul" @ natural a @ natural b == natural (a * b).
Proof.
  intros. follow b; [becomes (natural 0); done|].
  becomes (if x then #"_add_again" @ bit false @ natural a @ (#"double" @ (#"mul" @ natural a @ natural b))
           else #"double" @ (#"mul" @ natural a @ natural b)).
  destruct x; rewrite IH, double_ok, ?add_again_ok by nia; done.
Qed.

Lemma reduce_ok b r : 0 <= b -> 0 <= r -> #"_reduce" @ natural b @ natural r == natural (if b <=? r then r - b else r).
Proof.
  intros Hb Hr. pose proof (le_ok b r Hb Hr) as E. destruct (Z.leb_spec b r).
  - becomes (#"_subtract" @ bit false @ natural b @ natural r) given E. rewrite subtract_ok by sums. done.
  - now becomes (natural r) given E.
Qed.

Lemma mod_positive a b : 0 <= a -> 0 <= b -> 0 <= a mod b.
Proof. intros. destruct (Z.eq_dec b 0) as [->|]; [now rewrite Zmod_0_r|apply Z.mod_pos_bound; lia]. Qed.

Lemma long_division x a b : 0 < b -> let r := push x (a mod b) in
  push x a / b = push (b <=? r) (a / b) /\ push x a mod b = if b <=? r then r - b else r.
Proof.
  intros Hb r. pose proof (Z.div_mod a b). pose proof (Z.mod_pos_bound a b Hb).
  apply (Z.div_mod_unique b); [left; now apply Z.mod_pos_bound|left|rewrite <- Z.div_mod by lia];
    destruct (Z.leb_spec b r); subst r; sums.
Qed.

Lemma modulo_ok a b : 0 <= a -> 0 <= b -> #"_modulo" @ natural b @ natural a == natural (a mod b).
Proof.
  intros. follow a; [rewrite Zmod_0_l; calculate|]. pose proof (mod_positive a b).
  becomes (#"_reduce" @ natural b @ (#"_push" @ bit x @ (#"_modulo" @ natural b @ natural a))).
  rewrite IH, push_ok, reduce_ok by sums. apply same_natural.
  destruct (Z.eq_dec b 0) as [->|]; [rewrite !Zmod_0_r; destruct Z.leb; lia|symmetry; apply long_division; lia].
Qed.

Lemma mod_ok a b : 0 <= a -> 0 <= b -> #"mod" @ natural a @ natural b == natural (a mod b).
Proof. intros. becomes (#"_modulo" @ natural b @ natural a). now apply modulo_ok. Qed.

Lemma divide_ok a b : 0 <= a -> 0 < b ->
  #"_divide" @ natural b @ natural a == △ @ natural (a / b) @ natural (a mod b).
Proof.
  intros. follow a; [rewrite Zmod_0_l, Zdiv_0_l; calculate|].
  pose proof (mod_positive a b). pose proof (Z.div_pos a b). destruct (long_division x a b) as [-> ->]; [easy|].
  becomes (△ @ (#"_push" @ (#"le" @ natural b @ (#"_push" @ bit x @ natural (a mod b))) @ natural (a / b))
             @ (#"_reduce" @ natural b @ (#"_push" @ bit x @ natural (a mod b)))) given IH.
  now rewrite (push_ok x), le_ok, push_ok, reduce_ok by sums.
Qed.

Lemma div_ok a b : 0 <= a -> 0 <= b -> #"div" @ natural a @ natural b == natural (a / b).
Proof.
  intros. halve b by y; [rewrite Zdiv_0_r; calculate|].
  becomes (#"left" @ (#"_divide" @ natural (push y b) @ natural a)). rewrite divide_ok by lia. apply left_rule.
Qed.

Lemma pow_mod_ok a e m : 0 <= a -> 0 <= e -> 0 <= m ->
  #"pow_mod" @ natural a @ (△ @ natural e @ natural m) == natural (a ^ e mod m).
Proof.
  intros. becomes (#"_power" @ natural a @ natural m @ natural e).
  follow e; [becomes (#"_modulo" @ natural m @ natural 1); now apply modulo_ok|].
  pose (rest := #"_power" @ natural a @ natural m @ natural e).
  pose (square := #"_modulo" @ natural m @ (#"mul" @ rest @ rest)).
  assert (E : square == natural ((a ^ e * a ^ e) mod m)).
  { pose proof (mod_positive (a ^ e) m (Z.pow_nonneg a e ltac:(easy)) ltac:(easy)).
    subst square rest. now rewrite IH, mul_ok, modulo_ok, <- Zmult_mod by nia. }
  pose proof (mod_positive (a ^ e * a ^ e) m (Z.square_nonneg _) ltac:(easy)).
  transitivity (#"_modulo" @ natural m @ if x then #"mul" @ natural a @ square else square);
    [clear E; subst square rest; show_bits; calculate|].
  unfold push. rewrite Z.pow_add_r, Z.pow_twice_r by sums.
  destruct x; rewrite E, ?mul_ok, modulo_ok, ?Zmult_mod_idemp_r, ?Zmod_mod by nia;
    apply same_natural; f_equal; cbn [Z.b2z]; ring.
Qed.

Lemma is_nat_ok a b : 0 <= a -> #"is_nat" @ natural a @ b == bit true.
Proof.
  intro. becomes (#"_is_bits" @ bit true @ natural a).
  enough (E : forall c, (a = 0 -> c = true) -> #"_is_bits" @ bit c @ natural a == bit true) by now apply E.
  follow a; intros c E; [rewrite E by easy; calculate|].
  becomes (#"_is_bits" @ bit x @ natural a). apply IH. intro. sums.
Qed.

End Arithmetic.
