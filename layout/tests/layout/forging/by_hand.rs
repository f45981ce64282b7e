//! Forgeries that take more than one changed id: loops, cells below a frame, made-up values and
//! other commitments.

use ark_bn254::Fr;
use num_bigint::BigUint;
use treeproof_circuit::{Fact, Id, Kind, KnownNodes, MachineKind, Natural, Source};
use treeproof_layout::Value;
use treeproof_vm::machine::Operand::{Cell, Constant};
use treeproof_vm::machine::{Assembler, Form};
use treeproof_vm::{Known, NodeId, Rules, Store, Strategy};

use super::{Forgery, Lookup};

/// How the lookups start that reach a known tree through known stems.
const KNOWN_STEMS: [(Rules, &str); 4] = [
    (Rules::Original, "node(u, 0, 2"),
    (Rules::Triage, "node(u', 0, 0)"),
    (Rules::Triage, "node(u', 0, k)"),
    (Rules::Triage, "node(k, 2, 0)"),
];

/// Whether the lookup, which reads as `fact`, stops a forgery. `None` leaves it to the search.
pub fn forges(rules: Rules, gone: Lookup, fact: &str) -> Option<bool> {
    let store = &mut Store::new();
    let mut forger = Forger { rules, code: Assembler::new(store, rules), store, gone };
    Some(match gone.kind {
        Kind::ImageWord | Kind::ImageLimb => forger.other_commitment(fact),
        Kind::Machine(kind) if fact.starts_with("gap") => match kind {
            MachineKind::Operand(_) => forger.cell_below_the_frame(),
            MachineKind::Call(source) | MachineKind::TailCall(source) => {
                forger.endless_call(kind, source)
            }
            // The four gaps of the two slow operations are one line of their clause.
            MachineKind::SlowOp(_) => {
                forger.gone =
                    Lookup { kind: Kind::Machine(MachineKind::SlowOp(Source::Cell)), slot: 3 };
                forger.endless_application(Form::Op(Known::Left, 2, Cell(1)), "g1")
            }
            _ => forger.endless_application(Form::Apply(1, 1), "g"),
        },
        Kind::Machine(kind @ (MachineKind::Skip | MachineKind::SkipSplit))
            if fact.starts_with("cell") =>
        {
            forger.made_up_value(kind, u32::from(fact.contains("p + 1")))
        }
        Kind::Machine(kind)
            if KNOWN_STEMS.iter().any(|&(of, start)| of == rules && fact.starts_with(start)) =>
        {
            return forger.other_stem(kind);
        }
        _ => return None,
    })
}

struct Forger<'a> {
    rules: Rules,
    store: &'a mut Store,
    code: Assembler,
    gone: Lookup,
}

impl Forgery {
    fn only(&self, kind: MachineKind) -> usize {
        self.rows(Kind::Machine(kind))[0]
    }

    /// Gives every cell that holds one id another.
    fn replace(&mut self, old: Fr, new: Fr, kinds: impl Fn(Kind) -> bool) {
        for row in (0..self.tables[0].rows.len())
            .filter(|&row| self.clause(row).is_some_and(|c| kinds(c.kind)))
            .collect::<Vec<_>>()
        {
            self.tables[0].rows[row]
                .iter_mut()
                .filter(|cell| **cell == old)
                .for_each(|cell| *cell = new);
        }
    }

    fn set_node_part(&mut self, node: Fr, side: usize, part: Fr) {
        let position =
            usize::try_from(treeproof_circuit::integer(node)).unwrap() - Id::FIRST.index();
        self.tables[0].rows[position / 4][position % 4 * 2 + side] = part;
    }

    /// Makes a row one of another kind, with these cells after those of its `run`.
    fn recast(&mut self, row: usize, kind: MachineKind, cells: &[Fr]) {
        let table = &mut self.tables[0];
        table.selectors[row].fill(0.into());
        table.selectors[row][table.circuit.position(Kind::Machine(kind)).unwrap()] = 1.into();
        table.rows[row][5..][..cells.len()].copy_from_slice(cells);
    }
}

impl Forger<'_> {
    fn run(&mut self, code: NodeId, captured: NodeId, argument: NodeId) -> Forgery {
        let program = self.code.closure(self.store, code, captured);
        Forgery::of(
            self.store,
            self.rules,
            Strategy::Eager,
            [program, argument].map(Value::Public).to_vec(),
        )
    }

    fn give(&mut self, depth: u32, cell: u32) -> NodeId {
        self.code.finish(self.store, depth, &Form::Value(Cell(cell)))
    }

    /// A tree that no other cell of these tables holds by chance.
    fn marker(&mut self) -> NodeId {
        self.store.nat(&0x5eed_u32.into())
    }

    fn passes(&self, forgery: Forgery) -> bool {
        let statement = forgery.statement().unwrap();
        let (found, claimed) = Forgery::truth(&statement);
        found != Some(claimed) && forgery.passes_without(self.gone, &statement)
    }

    /// The program calls its argument, which is then swapped for the program's own code. Rows that
    /// rest on one another in a ring prove the old result.
    fn endless_call(&mut self, kind: MachineKind, source: Source) -> bool {
        let inner = self.code.finish(self.store, 2, &Form::Call(Cell(1), vec![0, 1]));
        let call =
            Form::Call(if source == Source::Cell { Cell(0) } else { Constant(inner) }, vec![0, 1]);
        let outer = match kind {
            MachineKind::TailCall(_) => self.code.finish(self.store, 2, &call),
            _ => {
                let last = self.give(3, 2);
                self.code.bind(self.store, 2, &call, last)
            }
        };
        let last = self.give(3, 2);
        let last = self.code.bind(self.store, 2, &Form::Value(Constant(NodeId::LEAF)), last);
        let mut forgery = self.run(outer, inner, last);
        let enter = forgery.only(MachineKind::Enter);
        let [own, argument, top] = ["code", "z", "p"].map(|name| *forgery.cell(enter, name));
        let mut with_top = |kind, p: Fr| {
            forgery
                .rows(Kind::Machine(kind))
                .into_iter()
                .find(|&row| *forgery.cell(row, "p") == p)
                .unwrap()
        };
        let outer = with_top(kind, top);
        let middle = *forgery.cell(outer, "q");
        let [inner, pass] =
            [MachineKind::TailCall(Source::Cell), MachineKind::Pass(2)].map(|kind| {
                forgery
                    .rows(Kind::Machine(kind))
                    .into_iter()
                    .find(|&row| *forgery.cell(row, "p") == middle)
                    .unwrap()
            });
        forgery.replace(argument, own, |kind| !matches!(kind, Kind::Jet(_)));
        let above = *forgery.cell(outer, "rank") + Fr::from(1);
        for (row, name, value) in [
            (inner, "q", top),
            (pass, "q", top),
            (inner, "rank", above),
            (outer, "g", -Fr::from(1)),
        ] {
            *forgery.cell(row, name) = value;
        }
        self.passes(forgery)
    }

    /// Likewise for a program that applies its argument to itself, which is swapped for the
    /// program.
    fn endless_application(&mut self, form: Form, gap: &str) -> bool {
        let (marker, last) = (self.marker(), self.give(4, 3));
        let result = self.store.stem(marker);
        let (code, always) =
            (self.code.bind(self.store, 3, &form, last), self.store.fork(NodeId::LEAF, result));
        let code = self.code.bind(self.store, 2, &Form::Fork(1, Cell(1)), code);
        let mut forgery = self.run(code, NodeId::LEAF, always);
        let (enter, row) = (forgery.only(MachineKind::Enter), forgery.rows(self.gone.kind)[0]);
        let [own, argument] = ["a", "z"].map(|name| *forgery.cell(enter, name));
        forgery.replace(argument, own, |kind| !matches!(kind, Kind::Jet(_)));
        *forgery.cell(row, gap) = -Fr::from(1);
        self.passes(forgery)
    }

    /// A frame of two cells returns the third from the top.
    fn cell_below_the_frame(&mut self) -> bool {
        let (marker, third) = (self.marker(), self.give(3, 0));
        let code = self.code.bind(self.store, 2, &Form::Value(Constant(marker)), third);
        let mut forgery = self.run(code, marker, marker);
        let [enter, give, operand] =
            [MachineKind::Enter, MachineKind::Return, MachineKind::Operand(Source::Cell)]
                .map(|kind| forgery.only(kind));
        let ([third, top], k) =
            (["code", "p"].map(|name| *forgery.cell(give, name)), *forgery.cell(enter, "k"));
        forgery.set_node_part(k, 1, third);
        for (row, name, value) in [
            (enter, "code", third),
            (enter, "p", top),
            (give, "d", 2.into()),
            (operand, "d", 2.into()),
        ] {
            *forgery.cell(row, name) = value;
        }
        self.passes(forgery)
    }

    /// The search cannot change one of the fixed stems in `△ (△ known) y`, so they are changed
    /// together.
    fn other_stem(&mut self, kind: MachineKind) -> Option<bool> {
        let (marker, ways) = (self.marker(), [1, 2, 3].map(|cell| self.give(4, cell)));
        let (outer, last) = (["t", "s", "u"], self.give(2, 0));
        let (code, [tree, s, u]) = match kind {
            MachineKind::CaseForm(1) => (self.code.split(self.store, 2, 0, ways[0]), outer),
            MachineKind::CaseForm(2) => (self.code.case(self.store, 2, 0, [ways[0]; 3]), outer),
            MachineKind::CaseForm(_) => (self.code.case(self.store, 2, 0, ways), outer),
            MachineKind::Selector => (self.give(2, 0), outer),
            MachineKind::LetForm => {
                (self.code.finish(self.store, 2, &Form::Fork(1, Cell(1))), ["push", "s'", "u'"])
            }
            MachineKind::Argument => (
                self.code.finish(self.store, 2, &Form::Call(Constant(last), vec![1, 0])),
                ["f", "s'", "u'"],
            ),
            _ => return None,
        };
        let mut forgery = self.run(code, NodeId::LEAF, marker);
        let row = forgery.only(kind);
        let stems: Vec<_> =
            KnownNodes::of(self.rules).facts().filter(|fact| fact.tuple[1] == 0).collect();
        let is_own =
            |fact: &Fact<u128>| forgery.tables[0].rows[row].contains(&fact.tuple[0].into());
        let [outer, inner] = stems.iter().filter(|outer| !is_own(outer)).find_map(|outer| {
            Some([*outer, *stems.iter().find(|inner| inner.tuple[0] == outer.tuple[2])?])
        })?;
        forgery.tables[0].circuit.fixed.extend([outer, inner]);
        let tree = *forgery.cell(row, tree);
        forgery.set_node_part(tree, 0, outer.tuple[0].into());
        (*forgery.cell(row, s), *forgery.cell(row, u)) =
            (outer.tuple[0].into(), inner.tuple[0].into());
        if forgery.clause(row)?.interactions[self.gone.slot].fact.tuple[1] == Id::K.into() {
            *forgery.cell(row, "k") = inner.tuple[2].into();
        }
        Some(self.passes(forgery))
    }

    /// An instruction is skipped, and yet its cell holds something.
    fn made_up_value(&mut self, kind: MachineKind, side: u32) -> bool {
        let (leaf, marker) = (NodeId::LEAF, self.marker());
        let other = self.store.fork(leaf, leaf);
        let (code, argument) = if kind == MachineKind::Skip {
            let last = self.give(3, 2);
            (self.code.bind(self.store, 2, &Form::Value(Constant(marker)), last), leaf)
        } else {
            let last = self.give(4, 2 + side);
            let [x, y] = if side == 0 { [marker, other] } else { [other, marker] };
            (self.code.split(self.store, 2, 1, last), self.store.fork(x, y))
        };
        let mut forgery = self.run(code, leaf, argument);
        let marker = Natural::Word(0x5eed).id().into();
        forgery.replace(marker, Id::K.0.into(), |other| {
            let is_decoding =
                matches!(other, Kind::Machine(MachineKind::LetForm | MachineKind::Operand(_)));
            !is_decoding && !matches!(other, Kind::Nodes | Kind::Jet(_))
        });
        if kind == MachineKind::Skip {
            let row = forgery.only(MachineKind::Constant);
            let next = *forgery.cell(row, "next");
            forgery.recast(row, kind, &[0.into(), marker, 0.into(), 0.into(), next]);
        } else {
            let (row, cells) =
                (forgery.only(MachineKind::Case(2)), forgery.only(MachineKind::Cells));
            let [i, next] = ["i", "fork"].map(|name| *forgery.cell(row, name));
            forgery.recast(row, kind, &[i, next]);
            forgery.tables[0].rows[cells][3 - side as usize] = Id::BOTTOM.0.into();
        }
        self.passes(forgery)
    }

    /// The statement is that a commitment holds the result. Its table is changed to hold another.
    fn other_commitment(&mut self, fact: &str) -> bool {
        let word = |value: u64| Fr::from(Natural::Word(value).id());
        let value = self.store.nat(&((BigUint::from(77u8) << 64) + 55u8));
        let value =
            if self.gone.kind == Kind::ImageWord { self.store.stem(NodeId::LEAF) } else { value };
        let mut forgery =
            Forgery::of(self.store, self.rules, Strategy::Eager, vec![Value::Committed(value)]);
        if self.gone.kind == Kind::ImageWord {
            // In the commitment, id 2 is its first node. Without a range it passes for a word, and
            // so for `△ △`.
            let [hole, spare] = forgery.rows(Kind::ImageNode)[..] else { panic!("two nodes") };
            let (k, table) = (Fr::from(Id::K.0), &mut forgery.tables);
            table[1].rows[0][1] = k;
            table[0].selectors[spare].fill(0.into());
            let position = table[0].circuit.position(Kind::ImageWord).unwrap();
            table[0].selectors[spare][position] = 1.into();
            table[0].rows[spare][1] = k / word(1);
            *forgery.cell(hole, "jx") = k;
        } else {
            let limb = forgery.rows(Kind::ImageLimb)[0];
            let (side, name, cell) = if fact.starts_with("image") {
                (1, "jrest", word(9))
            } else {
                (0, "low", 9.into())
            };
            forgery.tables[1].rows[1][side] = word(9);
            if !fact.starts_with("entry") {
                *forgery.cell(limb, name) = cell;
            }
        }
        let statement = forgery.honest.clone();
        forgery.passes_without(self.gone, &statement)
    }
}
