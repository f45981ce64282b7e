(** What an id stands for. Nodes may be cyclic, so this is a relation, and such ids stand for
    nothing. *)

From Treeproof Require Export Conversion Field Binary.
From Treeproof Require Known.

(** All that the clauses need to know of some tables. *)
Class world := {
  cells : Z -> nat -> Z;
  cells_in_field : forall row column, 0 <= cells row column < p;
  known : Z -> option (Z * Z);
  known_one : known Known.One = Some (0, 2);
  commitment : Z -> list (Z * Z);
  given : fact -> Prop;
  few_given : exists l, size l <= 2 ^ 36 /\ forall f, given f -> In f l;
}.

Definition stem_of (b : bool) := if b then Known.One else 2.

Section Ids.
Context {rules : rule_set} {W : world}.

Definition written (n : Z) :=
  let (row, column) := ((n - 2) / 4, Z.to_nat (2 * ((n - 2) mod 4))) in
  if n <? 2 then None else if n <? 2 ^ 31 then Some (cells row column, cells row (S column)) else known n.

Definition word_parts w := Some (stem_of (Z.odd w), 2 ^ 32 * (w / 2)).

(** The node of an id: in the table, known, of a word, or of a long natural without its first [k]
    bits. That this is a function is why no id has two. *)
Definition parts (n : Z) : option (Z * Z) :=
  if n <? 2 ^ 32 then written n else
  if n <? 2 ^ 96 then word_parts (n / 2 ^ 32) else
  match written (n mod 2 ^ 96) with
  | Some (f, rest) =>
      let (low, k) := (f / 2 ^ 32, n / 2 ^ 96 - 1) in
      if rest =? 0 then word_parts low
      else Some (stem_of (Z.odd (low / 2 ^ k)), if k =? 63 then rest else n + 2 ^ 96)
  | None => None
  end.

Ltac ranges := repeat match goal with |- context [?a <? ?b] => destruct (Z.ltb_spec a b); try lia end.

Lemma parts_positional row place n : 0 <= row < 2 ^ 28 -> 0 <= place < 4 -> n = 4 * row + place + 2 ->
  parts n = Some (cells row (Z.to_nat (2 * place)), cells row (S (Z.to_nat (2 * place)))).
Proof.
  intros ? ? E. unfold parts, written. destruct (Z.ltb_spec n (2 ^ 32)); [|lia]. ranges.
  now rewrite <- (Z.div_unique _ 4 row place), <- (Z.mod_unique _ 4 row place) by lia.
Qed.

Lemma parts_known n : 2 ^ 31 <= n < 2 ^ 32 -> parts n = known n.
Proof. intro. unfold parts, written. destruct (Z.ltb_spec n (2 ^ 32)); [|lia]. now ranges. Qed.

Lemma parts_word w : 0 < w < 2 ^ 64 -> parts (2 ^ 32 * w) = word_parts w.
Proof. intro. unfold parts. ranges. now rewrite Z.mul_comm, Z.div_mul. Qed.

(** The node of a natural has a stem for its head, and so is no limb. *)
Lemma limb_written m low rest : parts m = Some (2 ^ 32 * low, rest) -> 2 <= m < 2 ^ 32.
Proof.
  assert (Hstem : forall b x, Some (stem_of b, x) <> Some (2 ^ 32 * low, rest)).
  { intros b x E. assert (stem_of b = 2 ^ 32 * low) by congruence. destruct b; cbn [stem_of] in *; lia. }
  unfold parts. destruct (Z.ltb_spec m (2 ^ 32)); [unfold written; destruct (Z.ltb_spec m 2); [easy|lia]|].
  destruct Z.ltb; [|destruct written as [[]|]; [destruct Z.eqb|easy]]; now intros ?%Hstem.
Qed.

Lemma parts_limb m low rest k : parts m = Some (2 ^ 32 * low, rest) -> 0 <= k ->
  parts (m + 2 ^ 96 * (k + 1)) = if rest =? 0 then word_parts low
    else Some (stem_of (Z.odd (low / 2 ^ k)), if k =? 63 then rest else m + 2 ^ 96 * (k + 1) + 2 ^ 96).
Proof.
  intros P ?. pose proof (limb_written _ _ _ P). revert P. unfold parts.
  destruct (Z.ltb_spec m (2 ^ 32)); [|lia]. intro P. ranges.
  rewrite <- (Z.mod_unique _ _ (k + 1) m), <- (Z.div_unique _ (2 ^ 96) (k + 1) m), P by lia.
  now rewrite Z.add_simpl_r, (Z.mul_comm _ low), Z.div_mul.
Qed.

(** [n] shows [t]: where it is not ⊥, it agrees with a term that equals [t]. *)
Inductive shows : Z -> term -> Prop :=
| shows_bottom t : shows 1 t
| shows_hole n x t : parts n = Some (1, x) -> shows n t
| shows_leaf t : t == △ -> shows 0 t
| shows_node n f x t u v : parts n = Some (f, x) -> t == u @ v -> shows f u -> shows x v -> shows n t.

(** [n] is [t], to the letter. *)
Inductive spells : Z -> term -> Prop :=
| spells_leaf : spells 0 △
| spells_node n f x u v : parts n = Some (f, x) -> spells f u -> spells x v -> spells n (u @ v).

Lemma shows_equal n t u : t == u -> shows n u -> shows n t.
Proof.
  intros E H. destruct H; [constructor|eapply shows_hole|apply shows_leaf|eapply shows_node];
    eauto using equal_trans.
Qed.

Global Instance shows_proper : Proper (eq ==> equal ==> iff) shows.
Proof. intros n ? <- t u E. split; now apply shows_equal. Qed.

Lemma shows_rule n t u : rule R t u -> shows n u -> shows n t.
Proof. intro. now apply shows_equal, by_rule. Qed.

Lemma shows_app {n f x} : parts n = Some (f, x) -> forall u v, shows f u -> shows x v -> shows n (u @ v).
Proof. intros P u v. now apply (shows_node _ _ _ _ u v P). Qed.

Lemma open_leaf t : shows 0 t -> t == △.
Proof. inversion 1; subst; easy. Qed.

Lemma open_node {n f x t} : parts n = Some (f, x) -> shows n t -> f <> 1 ->
  exists u v, t == u @ v /\ shows f u /\ shows x v.
Proof.
  intros P H ?. destruct H as [|? ? ? Q| |? ? ? ? u v Q]; try easy; [congruence|].
  exists u, v. rewrite P in Q. now injection Q as -> ->.
Qed.

Lemma node_not_bottom {n fx} : parts n = Some fx -> n <> 1.
Proof. now intros ? ->. Qed.

Lemma spells_not_bottom {n t} : spells n t -> n <> 1.
Proof. destruct 1; [easy|eauto using node_not_bottom]. Qed.

Lemma spells_shows {n t} : spells n t -> shows n t.
Proof. induction 1; [now apply shows_leaf|eauto using shows_app]. Qed.

Lemma shows_spelled {n u} : spells n u -> forall t, shows n t -> t == u.
Proof.
  induction 1 as [|? ? ? ? ? P Hf IHf _ IHx]; intros t Ht; [now apply open_leaf|].
  destruct (open_node P Ht (spells_not_bottom Hf)) as (?&?&->&?&?). auto using by_parts.
Qed.

Lemma spells_once {n t} : spells n t -> forall u, spells n u -> t = u.
Proof.
  induction 1 as [|? ? ? ? ? P]; inversion 1 as [|? ? ? ? ? Q]; subst; try easy.
  rewrite P in Q. injection Q as <- <-. f_equal; auto.
Qed.

(** The statement sees to it that node 2 is [△ △]. *)
Definition has_K := parts 2 = Some (0, 0).

Lemma spells_K : has_K -> spells 2 (△ @ △).
Proof. intro. eapply spells_node; eauto using spells_leaf. Qed.

Lemma shows_constant {f r} : has_K -> parts f = Some (2, r) -> forall u v, shows f u -> shows r (u @ v).
Proof.
  intros HK P u v H. destruct (open_node P H) as (k&c&->&Hk&?); [easy|].
  now rewrite (shows_spelled (spells_K HK) _ Hk), K_rule.
Qed.

Definition calls a z r := forall u v, shows a u -> shows z v -> shows r (u @ v).

End Ids.

Global Opaque parts.
