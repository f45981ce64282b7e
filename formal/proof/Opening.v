(** Taking apart the terms that ids show, and putting them together. *)

From Treeproof Require Export Row.

Ltac not_bottom := solve [discriminate | eapply node_not_bottom; eassumption].

(** Solves [t == ?u], where [u] is [t] with each equation at hand used from left to right. *)
Ltac expanded :=
  lazymatch goal with
  | |- _ @ _ == _ => eapply by_parts; expanded
  | E : ?t == _ |- ?t == _ => eapply (equal_trans _ _ _ E); expanded
  | |- _ => apply equal_refl
  end.

(** Takes each unknown term apart, as far as the nodes of its id go. *)
Ltac open_terms := repeat match goal with
  | H : shows 0 ?t |- _ => is_var t; apply open_leaf in H
  | H : shows ?n ?t, P : parts ?n = Some _ |- _ =>
      is_var t; destruct (open_node P H ltac:(not_bottom)) as (?&?&?&?&?); clear H
  end.

Ltac expand := eapply shows_equal; [expanded|].

(** Proves [shows r t] from the calls and nodes at hand, by recursion on [t]. *)
Ltac derive :=
  match goal with
  | _ => assumption
  | |- shows 1 _ => apply shows_bottom
  | |- shows 0 △ => now apply shows_leaf
  | |- shows _ (△ @ △ @ _ @ _) => eapply shows_rule; [apply rule_3|derive]
  | H : calls _ _ ?r |- shows ?r (_ @ _) => apply H; derive
  | H : parts ?r = Some _ |- shows ?r (_ @ _) => apply (shows_app H); derive
  | H : parts _ = Some (2, ?r), HK : parts 2 = _ |- shows ?r (_ @ _) => apply (shows_constant HK H); derive
  end.
