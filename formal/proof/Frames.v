(** What the machine's facts mean. No row builds an environment: [l] lists its cells from the top. *)

From Treeproof Require Export Ids.

Fixpoint env l := match l with [] => △ | c :: l => △ @ env l @ c end.

Section Frames.
Context {rules : rule_set} {W : world}.

Definition memory address := cells (address mod p / 8) (Z.to_nat (address mod p mod 8)).

(** The cells below [top] show those of [l]. Their number [d] is right only in the field. *)
Definition frame d top (l : list term) :=
  congruent (size l) d /\ forall i c, nth_error l i = Some c -> shows (memory (top - Z.of_nat (S i))) c.

Definition runs code d top r := forall u l, shows code u -> frame d top l -> shows r (u @ env l).

Definition passes t d top q n := forall u l, shows t u -> frame d top l ->
  exists l', u @ env l == env l' /\ frame n q l'.

(** Something holds of what the code [t] gives on any frame of [d] cells. *)
Definition on_frames t d (P : Z -> list term -> term -> Prop) :=
  forall u top l, shows t u -> frame d top l -> P top l (u @ env l).

Definition selects t i :=
  0 < i /\ forall u l c, shows t u -> nth_error l (Z.to_nat (i - 1)) = Some c -> u @ env l == c.

Definition is_operand t d source x :=
  source = 0 /\ on_frames t d (fun top _ => shows (memory (top - x)))
  \/ source = 1 /\ on_frames t d (fun _ _ => shows x).

Definition is_form kind x y z top l w :=
  let cell i := memory (top - i) in
  match kind with
  | 0 => shows x w
  | 1 => exists a b, w == a @ b /\ shows (cell x) a /\ shows (cell y) b
  | 2 => exists j a b, w == j @ a @ b /\ shows x j /\ shows (cell y) a /\ shows (cell z) b
  | 3 => exists j a b, w == j @ a @ b /\ shows x j /\ shows (cell y) a /\ shows z b
  | 4 => exists f u, w == f @ (u @ env l) /\ shows (cell x) f /\ shows y u
  | 5 => exists f u, w == f @ (u @ env l) /\ shows x f /\ shows y u
  | 6 => exists u c, w == △ @ (u @ env l) @ c /\ shows x u /\ shows (cell y) c
  | 7 => exists u a b, w == u @ (△ @ (△ @ env l @ a) @ b) /\ shows y u
  | _ => False
  end.

Definition is_let kind x y z next top l w :=
  exists u v, w == u @ (△ @ env l @ v) /\ shows next u /\ is_form kind x y z top l v.

(** [w] is the branch for the shape of [c], on [e] with two more cells. *)
Definition chooses w c e on_leaf on_stem on_fork :=
  (c == △ -> w == on_leaf @ (△ @ (△ @ e @ △) @ △))
  /\ (forall u, c == △ @ u -> w == on_stem @ (△ @ (△ @ e @ △) @ u))
  /\ (forall u v, c == △ @ u @ v -> w == on_fork @ (△ @ (△ @ e @ u) @ v)).

Definition is_branch i x y z top l w := exists c on_leaf on_stem on_fork,
  chooses w c (env l) on_leaf on_stem on_fork
  /\ shows (memory (top - i)) c /\ shows x on_leaf /\ shows y on_stem /\ shows z on_fork.

Definition is_arguments n distances top (l : list term) w := exists l', w == env l' /\ size l' = n /\
  forall k c i, nth_error l' k = Some c -> nth_error distances k = Some i -> shows (memory (top - i)) c.

Lemma same_cell a b : congruent a b -> memory a = memory b.
Proof. unfold memory. now intros ->. Qed.

Lemma shows_cell a v b c : memory a = v -> congruent b a -> shows v c -> shows (memory b) c.
Proof. now intros <- ->%same_cell. Qed.

Lemma cell_shows a v b c : memory a = v -> congruent b a -> shows (memory b) c -> shows v c.
Proof. now intros <- ->%same_cell. Qed.

Lemma frame_empty top : frame 0 top [].
Proof. split; [easy|now intros []]. Qed.

Lemma frame_push d top l d' top' c : frame d top l -> congruent (d + 1) d' -> congruent (top + 1) top' ->
  shows (memory top) c -> frame d' top' (c :: l).
Proof.
  intros [Hd Hl] Ed Etop Hc. split.
  - rewrite <- Ed. replace (size (c :: l)) with (size l + 1) by (unfold size; cbn [length]; lia).
    now apply congruent_add.
  - intros i x. erewrite same_cell by (apply congruent_sub; [symmetry; exact Etop|reflexivity]).
    destruct i as [|i]; [intros [= <-]|intro Hx; apply Hl in Hx];
      (erewrite same_cell; [eassumption|]); unfold congruent; f_equal; lia.
Qed.

(** This is why a selector must stay within its frame. *)
Lemma selected t i d g : selects t i -> congruent d (g + i - 1) -> 0 < g -> g + i <= 2 ^ 253 ->
  on_frames t d (fun top _ => shows (memory (top - i))).
Proof.
  intros [? Hselects] Ed ? ? u top l Hu [Hd Hl]. rewrite Ed in Hd. unfold congruent in Hd.
  rewrite (small (g + i - 1)) in Hd by lia. pose proof p_bounds.
  pose proof (Z.mod_le (size l) p). unfold size in *.
  destruct (nth_error l (Z.to_nat (i - 1))) as [c|] eqn:E; [|apply nth_error_None in E; lia].
  rewrite (Hselects _ _ _ Hu E). apply Hl in E. now replace (Z.of_nat _) with i in E by lia.
Qed.

End Frames.
