(** What each jet computes. The theorem of Claim.v does not rest on this file. *)

From Treeproof Require Export Claim.
From Treeproof Require Jet.

(** From FIPS 180-4, sections 3.2 and 4.1.2. *)
Definition shift x n := x / 2 ^ n.
Definition rotate x n := Z.lxor (shift x n) ((x * 2 ^ (32 - n)) mod 2 ^ 32).
Definition sigma i j (last : Z -> Z -> Z) k x := Z.lxor (Z.lxor (rotate x i) (rotate x j)) (last x k).

(** In Coq, [a / 0 = 0] and [a mod 0 = a]. *)
Definition answer (j : Jet.t) (a b m : Z) : term :=
  match j with
  | Jet.Add => natural (a + b)
  | Jet.Sub => natural (Z.max 0 (a - b))
  | Jet.Mul => natural (a * b)
  | Jet.Div => natural (a / b)
  | Jet.Mod => natural (a mod b)
  | Jet.Lt => bit (a <? b)
  | Jet.Le => bit (a <=? b)
  | Jet.Eq => bit (a =? b)
  | Jet.BitAnd => natural (Z.land a b)
  | Jet.BitOr => natural (Z.lor a b)
  | Jet.BitXor => natural (Z.lxor a b)
  | Jet.ShiftLeft => natural (a * 2 ^ b)
  | Jet.ShiftRight => natural (a / 2 ^ b)
  | Jet.PowMod => natural (a ^ b mod m)
  | Jet.IsNat => bit true
  | Jet.BigSigma0 => natural (sigma 2 13 rotate 22 a)
  | Jet.BigSigma1 => natural (sigma 6 11 rotate 25 a)
  | Jet.SmallSigma0 => natural (sigma 7 18 shift 3 a)
  | Jet.SmallSigma1 => natural (sigma 17 19 shift 10 a)
  end.

Definition second_operand (j : Jet.t) (b m : Z) :=
  match j with Jet.PowMod => △ @ natural b @ natural m | _ => natural b end.

(** The tree that has the jet's id in the circuit gives that answer, by the five rules. *)
Definition computes R C (j : Jet.t) := exists t, names (fixed C) [(0, 0)] (Jet.id j) t /\
  forall a b m, 0 <= a -> 0 <= b -> 0 <= m ->
  reduces R (t @ natural a @ second_operand j b m) (answer j a b m).
