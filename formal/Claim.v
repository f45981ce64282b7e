(** What is proved. A reader must trust this file, and that generated/ holds the verifier's
    clauses. Coq checks all the rest. *)

From Coq Require Export List ZArith Relations.
From Treeproof Require Bus.
Export ListNotations.
Open Scope Z_scope.

(** * Tree calculus *)

Inductive term := Leaf | App (f x : term).
Notation "△" := Leaf.
Infix "@" := App (at level 40, left associativity).

(** Rules 1 and 2 only say that [△ @ x] is a stem and [△ @ x @ y] a fork. *)
Inductive tree : term -> Prop :=
| leaf : tree △
| stem x : tree x -> tree (△ @ x)
| fork x y : tree x -> tree y -> tree (△ @ x @ y).

Inductive rules := Original | Triage.

Inductive rule : rules -> term -> term -> Prop :=
| rule_3 R y z :          rule R        (△ @ △ @ y @ z)                     y
| original_4 x y z :      rule Original (△ @ (△ @ x) @ y @ z)               (y @ z @ (x @ z))
| original_5 w x y z :    rule Original (△ @ (△ @ w @ x) @ y @ z)           (z @ w @ x)
| triage_4 x y z :        rule Triage   (△ @ (△ @ x) @ y @ z)               (x @ z @ (y @ z))
| triage_leaf w x y :     rule Triage   (△ @ (△ @ w @ x) @ y @ △)           w
| triage_stem w x y u :   rule Triage   (△ @ (△ @ w @ x) @ y @ (△ @ u))     (x @ u)
| triage_fork w x y u v : rule Triage   (△ @ (△ @ w @ x) @ y @ (△ @ u @ v)) (y @ u @ v).

Inductive step (R : rules) : term -> term -> Prop :=
| here t u : rule R t u -> step R t u
| in_head f g x : step R f g -> step R (f @ x) (g @ x)
| in_argument f x y : step R x y -> step R (f @ x) (f @ y).

Definition reduces R := clos_refl_trans term (step R).

(** A natural is a list of bits, lowest first, that does not end in a zero. *)
Definition bit (b : bool) := if b then △ @ △ else △.
Fixpoint bits (n : positive) :=
  match n with
  | 1 => △ @ bit true @ △ | n~0 => △ @ bit false @ bits n | n~1 => △ @ bit true @ bits n
  end%positive.
Definition natural (n : Z) := match n with Z.pos n => bits n | _ => △ end.

(** * Circuits and tables *)

(** The order of BN254's scalar field. *)
Definition p := 21888242871839275222246405745257275088548364400416034343698204186575808495617.

Definition fact := (Bus.t * list Z)%type.

(** A row looks up what it [needs], once each, provides what it [gives], so many times each, and
    must make its [gates] zero. A clause says this of a row's position and cells. *)
Record effect := { needs : list fact; gives : list (fact * Z); gates : list Z }.
Definition clause := Z -> (nat -> Z) -> effect.
Definition padding : clause := fun _ _ => {| needs := []; gives := []; gates := [] |}.

Record circuit :=
  { clauses : list clause; fixed : list fact; of_commitment : Z -> clause; reduction : Bus.t }.

(** A selector past the last clause is padding. *)
Record row := { selector : nat; values : list Z }.
Definition cell_of (r : row) (column : nat) := nth column (values r) 0 mod p.

Record tables := { of_run : list row; fixed_uses : list Z; committed : list (list row) }.

Fixpoint numbered {A} (first : Z) (l : list A) : list (Z * A) :=
  match l with [] => [] | a :: l => (first, a) :: numbered (first + 1) l end.

Definition size {A} (l : list A) := Z.of_nat (length l).

Definition effects_of (clauses : list clause) (rows : list row) :=
  map (fun '(i, r) => nth (selector r) clauses padding i (cell_of r)) (numbered 0 rows).

Definition effects C T :=
  effects_of (clauses C) (of_run T)
  ++ flat_map (fun '(k, rows) => effects_of [of_commitment C k] rows) (numbered 0 (committed T)).

(** * Statements *)

(** Id 0 is the leaf, and [nodes] have the ids from 2 on. Known trees and naturals have theirs. *)
Inductive names (known : list fact) (nodes : list (Z * Z)) : Z -> term -> Prop :=
| names_word w : 0 <= w < 2 ^ 64 -> names known nodes (2 ^ 32 * w) (natural w)
| names_node n f x u v : In (n, (f, x)) (numbered 2 nodes) \/ In (Bus.Node, [n; f; x]) known ->
    names known nodes f u -> names known nodes x v -> names known nodes n (u @ v)
| names_limb n low x high : In (n, (2 ^ 32 * low, x)) (numbered 2 nodes) ->
    0 <= low < 2 ^ 64 -> 0 <= high -> 0 < low + high -> names known nodes x (natural high) ->
    names known nodes (n + 2 ^ 96) (natural (low + 2 ^ 64 * high)).

(** A commitment binds the first two columns of its table. Its first node points to its tree. *)
Definition columns (table : list row) := map (fun r => (cell_of r 0, cell_of r 1)) table.
Definition holds table t := exists j, hd_error (columns table) = Some (1, j) /\ names [] (columns table) j t.

Inductive value := Public (id : Z) | Secret | Committed (number : nat).

Record statement :=
  { nodes : list (Z * Z); program : value; arguments : list value; result : value }.

(** The verifier checks this, and more: Checks.v says how. *)
Definition well_formed C S :=
  hd_error (nodes S) = Some (0, 0)
  /\ (forall n, In (Public n) (program S :: arguments S) -> exists t, names (fixed C) (nodes S) n t)
  /\ (forall n, result S = Public n -> exists t, names (fixed C) (nodes S) n t /\ tree t).

(** The id of a value, what the verifier looks up for it, and the next id that is free. *)
Definition place (v : value) (free : Z) : Z * list fact * Z :=
  match v with
  | Public n => (n, [], free)
  | Secret => (free, [(Bus.Secret, [free])], free + 1)
  | Committed k => (free, [(Bus.Secret, [free]); (Bus.Image, [Z.of_nat k; 2; free])], free + 1)
  end.

Fixpoint spine C (f free : Z) (arguments : list value) (result : value) : list fact :=
  match arguments with
  | v :: rest => let '(x, facts, n) := place v free in
                 (Bus.Node, [n; f; x]) :: facts ++ spine C n (n + 1) rest result
  | [] => let '(r, facts, _) := place result free in
          (match result with Public _ => reduction C | _ => Bus.Outcome end, [f; r]) :: facts
  end.

(** The facts that the verifier looks up, once each. *)
Definition demands C S : list fact :=
  let '(f, facts, free) := place (program S) (2 + size (nodes S)) in
  map (fun '(n, (f, x)) => (Bus.Node, [n; f; x])) (numbered 2 (nodes S))
  ++ facts ++ spine C f free (arguments S) (result S).

(** * The relation *)

Definition same_fact (f g : fact) : {f = g} + {f <> g}.
Proof. repeat decide equality. Defined.

Definition total (f : fact) (counts : list (fact * Z)) :=
  fold_right (fun '(g, n) sum => if same_fact f g then n + sum else sum) 0 counts.

Definition looked_up C S T := demands C S ++ flat_map needs (effects C T).
Definition provided C T := combine (fixed C) (fixed_uses T) ++ flat_map gives (effects C T).

Definition satisfies C S T :=
  size (of_run T) <= 2 ^ 28 /\ size (effects C T) <= 2 ^ 30 /\ size (demands C S) <= 2 ^ 30
  /\ (forall gate, In gate (flat_map gates (effects C T)) -> gate mod p = 0)
  /\ forall f, (total f (provided C T) - total f (map (fun g => (g, 1)) (looked_up C S T))) mod p = 0.

(** * The claim *)

Definition stands_for C S T (v : value) (t : term) :=
  match v with
  | Public n => unique (names (fixed C) (nodes S) n) t
  | Secret => tree t
  | Committed k => tree t /\ holds (nth k (committed T) []) t
  end.

Definition claim R C S T := exists f xs r,
  Forall2 (stands_for C S T) (result S :: program S :: arguments S) (r :: f :: xs)
  /\ tree r /\ reduces R (fold_left App xs f) r.

(** The theorem, in Main.v, is that each of the verifier's circuits is sound. *)
Definition sound R C := forall S T, well_formed C S -> satisfies C S T -> claim R C S T.
