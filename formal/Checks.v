(** How the verifier judges a statement's public terms, as [Statement::check_terms] does it: in one
    pass, by their shapes alone. The theorem of Claim.v does not rest on this file. *)

From Coq Require Import Bool.
From Treeproof Require Export Claim.

Inductive shape := IsLeaf | IsStem | IsFork | IsNatural | Unreduced.

Definition applied f x :=
  match f, x with
  | _, Unreduced => Unreduced
  | IsLeaf, _ => IsStem
  | IsStem, _ => IsFork
  | _, _ => Unreduced
  end.

(** The ids that may be used so far. *)
Definition shapes := Z -> option shape.
Definition add n s (so_far : shapes) : shapes := fun m => if m =? n then Some s else so_far m.

Definition is_word n := (0 <=? n) && (n <? 2 ^ 96) && (n mod 2 ^ 32 =? 0).

(** The verifier takes a known node for a stem or a fork, and does not look into it. *)
Fixpoint known_shapes (known : list fact) : shapes := fun m =>
  match known with
  | (Bus.Node, [n; f; _]) :: rest =>
      if m =? n then Some (if f =? 0 then IsStem else IsFork) else known_shapes rest m
  | _ :: rest => known_shapes rest m
  | [] => None
  end.

Definition at_first known : shapes := fun n =>
  if n =? 0 then Some IsLeaf else if is_word n then Some IsNatural else known_shapes known n.

(** A node of a word and a natural is also a limb. *)
Fixpoint after (nodes : list (Z * (Z * Z))) (so_far : shapes) : option shapes :=
  match nodes with
  | [] => Some so_far
  | (n, (f, x)) :: rest =>
      match so_far f, so_far x with
      | Some a, Some b =>
          let with_node := add n (applied a b) so_far in
          after rest match is_word f, b with
                     | true, IsNatural => add (n + 2 ^ 96) IsNatural with_node
                     | _, _ => with_node
                     end
      | _, _ => None
      end
  end.

Definition passes_checks C S :=
  match nodes S, after (numbered 2 (nodes S)) (at_first (fixed C)) with
  | (0, 0) :: _, Some shape_of =>
      let of_value v := match v with Public n => shape_of n | _ => Some IsLeaf end in
      forallb (fun v => if of_value v then true else false) (program S :: arguments S)
      && match of_value (result S) with None | Some Unreduced => false | _ => true end
  | _, _ => false
  end.
