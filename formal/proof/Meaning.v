(** What each fact means, and which facts it may rest on. *)

From Treeproof Require Export Frames Operations.

(** Facts are ordered by their level, and then by two ranks in the field. *)
Definition level (f : fact) : Z :=
  match fst f with
  | Bus.Gap | Bus.Entry | Bus.Cell | Bus.Byte | Bus.SpreadByte | Bus.Sparse | Bus.Place
  | Bus.Verdict | Bus.Weights | Bus.Sigma => 0
  | Bus.Spread | Bus.Carry => 1
  | Bus.HalfBits => 2
  | Bus.WordBits | Bus.Word => 3
  | Bus.Node | Bus.Limb => 4
  | Bus.Limbs | Bus.Digit | Bus.Head | Bus.Selector => 5
  | Bus.Strip | Bus.Tree | Bus.Operand => 6
  | Bus.Product | Bus.Form => 7
  | Bus.Power | Bus.Same | Bus.Let | Bus.Branch | Bus.Arguments => 8
  | Bus.Op | Bus.Pass => 9
  | Bus.Call | Bus.Run => 10
  | Bus.Eval | Bus.Secret | Bus.Image | Bus.Result | Bus.Outcome => 11
  end.

Definition ranks (f : fact) : Z * Z :=
  match f with
  | ((Bus.Gap | Bus.Selector | Bus.Tree | Bus.Product | Bus.Power | Bus.Op | Bus.Pass | Bus.Call), l) =>
      (last l 0, 0)
  | ((Bus.Form | Bus.Arguments), _ :: _ :: rank :: _) => (rank, 0)
  | (Bus.Run, [_; d; _; _; rank]) => (rank, 0 - d)
  (* The half of a word rests on the word. *)
  | (Bus.Word, [w]) => (0 - w, 0)
  (* A limb rests on a node whose head is a word, and the node of a natural on its limb. *)
  | (Bus.Node, [_; f; _]) => (if f mod 2 ^ 32 =? 0 then 0 else 2, 0)
  | (Bus.Limb, [_; _; _; length]) => (1, length)
  | _ => (0, 0)
  end.

Definition below (h f : fact) :=
  match level h ?= level f with
  | Lt => True
  | Eq => lower (fst (ranks h)) (fst (ranks f))
          \/ fst (ranks h) = fst (ranks f) /\ lower (snd (ranks h)) (snd (ranks f))
  | Gt => False
  end.

Section Meaning.
Context {rules : rule_set} {W : world}.

Definition is_stem n x := parts n = Some (0, x).
Definition is_fork n x y := exists s, parts n = Some (s, y) /\ is_stem s x.
Definition is_constant n c := parts n = Some (2, c).

Definition is_head a shape x y :=
  let rule_4 x y := exists s, is_fork a s y /\ is_stem s x in
  let rule_5 w x y := exists s, is_fork a s y /\ is_fork s w x in
  match shape with
  | 0 => rule_4 x y
  | 1 => exists y', rule_4 x y' /\ is_constant y' y
  | 2 => exists x', rule_4 x' y /\ is_constant x' x
  | 3 => exists x' y', rule_4 x' y' /\ is_constant x' x /\ is_constant y' y
  | 4 => exists u, rule_5 x y u
  | 5 => exists u v, rule_5 x u v
  | 6 => exists u v, rule_5 u x v
  | 7 => exists u v, rule_5 u v x
  | _ => False
  end.

(** Each number from 1 to [n] is the rank of some fact, so [n] is small. *)
Definition counted n := 0 <= n /\ forall k, 0 < k <= n -> exists f, given f /\ fst (ranks f) = k.

Definition is_tree v := exists t, spells v t /\ tree t.

(** [eval] and [image] have no rank. They mean one step, and Statement.v follows the steps along a
    finite term. *)
Definition eval_step n r :=
  r = n \/ r = 1 \/ parts n = Some (1, r) \/ exists f x a z,
    parts n = Some (f, x) /\ given (Bus.Eval, [f; a]) /\ given (Bus.Eval, [x; z]) /\ calls a z r.

Definition result_step n r := exists found, given (Bus.Eval, [n; found]) /\ is_same found r.

Definition is_entry k j f x := 0 <= j < 2 ^ 31 /\ In (j, (f, x)) (numbered 2 (commitment k)).

Definition image_step k j v :=
  (j = 1 /\ v = 1) \/ (exists w, word w /\ j = 2 ^ 32 * w /\ v = j)
  \/ (exists jf jx f x, is_entry k j jf jx /\ parts v = Some (f, x)
        /\ given (Bus.Image, [k; jf; f]) /\ given (Bus.Image, [k; jx; x]))
  \/ exists n low jx x, j = n + 2 ^ 96 /\ is_entry k n (2 ^ 32 * low) jx /\ is_limb v low x
        /\ given (Bus.Image, [k; jx; x]).

Definition means (f : fact) : Prop :=
  match f with
  | (Bus.Node, [n; f; x]) => parts n = Some (f, x)
  | (Bus.Call, [a; z; r; _]) => calls a z r
  | (Bus.Head, [a; shape; x; y]) => is_head a shape x y
  | (Bus.Gap, [g]) => 0 < g /\ counted g
  | (Bus.Tree, [v; _]) => is_tree v
  | (Bus.Eval, [n; r]) => eval_step n r
  | (Bus.Secret, [s]) => exists v, parts s = Some (1, v) /\ is_tree v
  | (Bus.Entry, [k; j; f; x]) => is_entry k j f x
  | (Bus.Image, [k; j; v]) => image_step k j v
  | (Bus.Same, [a; b]) => same_step a b
  | (Bus.Result, [n; r]) => result_step n r
  | (Bus.Outcome, [n; s]) => exists v, parts s = Some (1, v) /\ (given (Bus.Eval, [n; v]) \/ given (Bus.Result, [n; v]))

  | (Bus.Cell, [address; v]) => memory address = v
  | (Bus.Selector, [t; i]) => counted i /\ selects t i
  | (Bus.Operand, [t; d; source; x]) => is_operand t d source x
  | (Bus.Form, [t; d; kind; x; y; z]) => on_frames t d (is_form kind x y z)
  | (Bus.Let, [t; d; kind; x; y; z; next]) => on_frames t d (is_let kind x y z next)
  | (Bus.Branch, [t; d; i; x; y; z]) => on_frames t d (is_branch i x y z)
  | (Bus.Arguments, t :: d :: n :: distances) => counted n /\ on_frames t d (is_arguments n distances)
  | (Bus.Pass, [t; d; top; q; n]) => passes t d top q n
  | (Bus.Run, [code; d; top; r; _]) => runs code d top r

  | (Bus.Op, [jet; a; b; r; _]) => operates jet a b r
  | (Bus.Word, [w]) => word w
  | (Bus.Limb, [n; low; rest; _]) => is_limb n low rest
  | (Bus.Limbs, [n; low; high; rest]) => word low /\ word high /\ splits n (low + 2 ^ 64 * high) (2 ^ 128) rest
  | (Bus.Digit, [n; low; rest]) => 0 <= low < 2 ^ 128 /\ splits n low (2 ^ 128) rest
  | (Bus.Carry, [t]) => 0 <= t < 2 ^ 72
  | (Bus.Strip, [a; b0; b1; c; k; r]) => strip_step a b0 b1 c k r
  | (Bus.Product, [a; b; c; r; _]) => is_product a b c r
  | (Bus.Power, [a; e; m; r; _]) => is_power a e m r
  | (Bus.Spread, [h; s]) => 0 <= h < 2 ^ 32 /\ word s /\ s = spread h
  | (Bus.HalfBits, [jet; a; b; r]) => on_bits 32 jet a b r
  | (Bus.WordBits, [jet; a; b; r]) => on_bits 64 jet a b r
  | (Bus.Byte, [b]) => 0 <= b < 256
  | (Bus.SpreadByte, [b; s]) => 0 <= b < 256 /\ 0 <= s < 2 ^ 16 /\ s = spread b
  | (Bus.Sparse, [s]) => exists b, 0 <= b < 256 /\ 0 <= s < 2 ^ 16 /\ s = spread b
  | (Bus.Place, [k; power; complement; last]) => is_place k power complement last
  | (Bus.Verdict, [jet; less; greater; r]) => is_verdict jet less greater r
  | (Bus.Weights, [jet; alpha; beta]) => is_weights jet alpha beta
  | (Bus.Sigma, [jet; moved; rotated]) => is_sigma_jet jet moved rotated
  | _ => False
  end.

End Meaning.
