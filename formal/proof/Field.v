(** Counting in the field. There are far fewer facts than [p], so a lookup cannot go unanswered,
    and ranks that fall by small steps cannot come round. *)

From Coq Require Export Lia.
From Treeproof Require Export Claim.

Lemma p_bounds : 2 ^ 253 < p < 2 ^ 254.
Proof. now vm_compute. Qed.

Lemma in_field x : 0 <= x mod p < p.
Proof. apply Z.mod_pos_bound. now vm_compute. Qed.

Lemma small x : 0 <= x <= 2 ^ 253 -> x mod p = x.
Proof. pose proof p_bounds. intros. apply Z.mod_small. lia. Qed.

(** An equation of the field holds in the integers if its sides cannot wrap. *)
Lemma no_wrap x : x mod p = 0 -> - 2 ^ 253 <= x <= 2 ^ 253 -> x = 0.
Proof.
  pose proof p_bounds. intros (q&->)%Z.mod_divide ?; [|lia]. assert (q = 0) by nia. lia.
Qed.

Global Opaque p.

Lemma size_app {A} (l m : list A) : size (l ++ m) = size l + size m.
Proof. unfold size. rewrite app_length. lia. Qed.

Lemma size_map {A B} (f : A -> B) l : size (map f l) = size l.
Proof. unfold size. now rewrite map_length. Qed.

Definition upto n := map Z.of_nat (seq 0 (Z.to_nat n)).

Lemma upto_size n : 0 <= n -> size (upto n) = n.
Proof. unfold upto, size. rewrite map_length, seq_length. lia. Qed.

Lemma in_upto n i : In i (upto n) <-> 0 <= i < n.
Proof.
  unfold upto. rewrite in_map_iff. split; [intros (?&?&?%in_seq); lia|].
  exists (Z.to_nat i). rewrite in_seq. lia.
Qed.

Lemma distinct_images {A B} (f : A -> B) l :
  NoDup l -> (forall a b, In a l -> In b l -> f a = f b -> a = b) -> NoDup (map f l).
Proof.
  induction 1 as [|a l N]; intro Hf; constructor; auto using in_cons.
  intros (b&E&?)%in_map_iff. apply Hf in E as ->; auto using in_cons, in_eq.
Qed.

Lemma upto_distinct n : NoDup (upto n).
Proof. apply distinct_images; [apply seq_NoDup|lia]. Qed.

Lemma size_flat_map {A B} (f : A -> list B) n l :
  (forall a, In a l -> size (f a) <= n) -> size (flat_map f l) <= size l * n.
Proof.
  induction l as [|a l IH]; intros Hn; [easy|]. cbn [flat_map]. rewrite size_app.
  pose proof (Hn a (or_introl eq_refl)). pose proof (IH (fun b H => Hn b (or_intror H))).
  unfold size in *. cbn [length]. lia.
Qed.

Lemma numbered_nth {A} (l : list A) : forall first i a,
  In (i, a) (numbered first l) <-> first <= i /\ nth_error l (Z.to_nat (i - first)) = Some a.
Proof.
  induction l as [|b l IH]; intros; cbn [numbered In]; [now destruct Z.to_nat|].
  rewrite IH. destruct (Z_lt_le_dec first i).
  - replace (Z.to_nat (i - first)) with (S (Z.to_nat (i - (first + 1)))) by lia.
    cbn. split; [intros [[=]|[]]|intros []; right]; split || idtac; auto; lia.
  - replace (Z.to_nat (i - first)) with O by lia. cbn.
    split; [intros [[= -> ->]|[]]; [easy|lia]|intros [? [= ->]]; left; f_equal; lia].
Qed.

Lemma numbered_range {A} (l : list A) first i a :
  In (i, a) (numbered first l) -> first <= i < first + size l.
Proof.
  intros [? E]%numbered_nth. pose proof (proj1 (nth_error_Some l (Z.to_nat (i - first)))) as L.
  rewrite E in L. specialize (L ltac:(easy)). unfold size. lia.
Qed.

Lemma total_absent f counts : ~ In f (map fst counts) -> total f counts = 0.
Proof.
  induction counts as [|[g n] l IH]; [easy|]. cbn [total fold_right map fst In].
  destruct same_fact; [subst|]; tauto.
Qed.

Lemma total_lookups f l :
  let n := total f (map (fun g => (g, 1)) l) in 0 <= n <= size l /\ (In f l -> 0 < n).
Proof.
  unfold size, total. induction l as [|g l [? IH]]; [easy|]. cbn [map fold_right length In].
  destruct same_fact; (split; [lia|]); [lia|]. intros [->|]; tauto.
Qed.

Theorem answered counts lookups f :
  size lookups <= 2 ^ 253 -> (total f counts - total f (map (fun g => (g, 1)) lookups)) mod p = 0 ->
  In f lookups -> In f (map fst counts).
Proof.
  intros Hsize E Hf. destruct (in_dec same_fact f (map fst counts)) as [|N%total_absent]; [easy|].
  destruct (total_lookups f lookups) as [? P]. specialize (P Hf).
  rewrite N in E. apply no_wrap in E; lia.
Qed.

(** [a] is below [b] by a step that is small beside [p]. *)
Definition lower (a b : Z) := 0 < (b - a) mod p <= 2 ^ 200.

Theorem lower_ends (ranks : list Z) :
  size ranks <= 2 ^ 50 -> well_founded (fun a b => In a ranks /\ lower a b).
Proof.
  intros Hsize. pose proof p_bounds as P.
  (* Whatever lies within n + 1 steps below b is among n candidates, and each step spends one. *)
  enough (H : forall n rest b, (length rest <= n)%nat -> Z.of_nat n <= 2 ^ 50 ->
    (forall a, In a ranks -> 0 < (b - a) mod p <= (Z.of_nat n + 1) * 2 ^ 200 -> In a rest) ->
    Acc (fun a b => In a ranks /\ lower a b) b) by (intro; eapply H; eauto).
  unfold lower. induction n as [|n IH]; intros rest b Hn Hbig Hrest; constructor; intros a [Ha Hab];
    assert (Hin : In a rest) by (apply Hrest; [easy|lia]).
  - now destruct rest.
  - apply (IH (remove Z.eq_dec a rest)); [pose proof (remove_length_lt Z.eq_dec _ _ Hin); lia|lia|].
    intros c Hc Hca. apply in_in_remove.
    + intros ->. now rewrite Z.sub_diag, Zmod_0_l in Hca.
    + apply Hrest; [easy|]. replace (b - c) with ((b - a) + (a - c)) by lia.
      rewrite Zplus_mod, small; lia.
Qed.

(** Two expressions are the same element of the field. *)
Definition congruent (a b : Z) := a mod p = b mod p.

Global Instance congruent_equivalence : RelationClasses.Equivalence congruent.
Proof. unfold congruent. split; red; congruence. Qed.

Lemma congruent_mod a b : congruent a b -> congruent (a mod p) b.
Proof. unfold congruent. now rewrite Zmod_mod. Qed.
Lemma congruent_add a b c d : congruent a b -> congruent c d -> congruent (a + c) (b + d).
Proof. unfold congruent. intros H G. now rewrite Zplus_mod, H, G, <- Zplus_mod. Qed.
Lemma congruent_sub a b c d : congruent a b -> congruent c d -> congruent (a - c) (b - d).
Proof. unfold congruent. intros H G. now rewrite Zminus_mod, H, G, <- Zminus_mod. Qed.
Lemma congruent_mul a b c d : congruent a b -> congruent c d -> congruent (a * c) (b * d).
Proof. unfold congruent. intros H G. now rewrite Zmult_mod, H, G, <- Zmult_mod. Qed.

(** Solves [congruent a ?b], where [b] is [a] without its inner reductions. *)
Ltac unreduced :=
  lazymatch goal with
  | |- congruent (_ mod p) _ => eapply congruent_mod; unreduced
  | |- congruent (_ + _) _ => eapply congruent_add; unreduced
  | |- congruent (_ - _) _ => eapply congruent_sub; unreduced
  | |- congruent (_ * _) _ => eapply congruent_mul; unreduced
  | |- _ => reflexivity
  end.

Lemma congruent_by a b a' b' : congruent a a' -> congruent b b' -> a' = b' -> congruent a b.
Proof. unfold congruent. congruence. Qed.

Ltac congruent := eapply congruent_by; [unreduced|unreduced|ring].

Lemma lower_by a b g : congruent (b - a) g -> 0 < g <= 2 ^ 200 -> lower a b.
Proof. unfold lower. intros -> ?. rewrite small; lia. Qed.

Lemma lower_gap rank g : 0 < g <= 2 ^ 36 -> lower ((rank - g) mod p) rank.
Proof. intro. eapply lower_by; [unreduced|lia]. Qed.

Ltac falls :=
  lazymatch goal with
  | H : 0 < ?g <= 2 ^ 36 |- lower ((?rank - ?g) mod p) ?rank => exact (lower_gap rank g H)
  | |- lower ((?rank - 1) mod p) ?rank => now apply lower_gap
  | |- _ => eapply lower_by; [unreduced|lia]
  end.
