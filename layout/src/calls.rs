//! The rows of the calls, and of their heads.

use treeproof_circuit::{Id, Kind, MachineKind, Premise};
use treeproof_vm::{Call, CallId, Derivation, Rule, Rules, Store, Trace};

use crate::Layout;
use crate::rows::{Row, Rows};

/// The calls of a trace.
pub(crate) struct Calls {
    pub rules: Rules,
    pub trace: Trace,
}

impl Calls {
    /// Gives a row to each call that no other row can prove in passing, and one to each head.
    /// Also gives the rank of each call, and of each frame.
    pub fn place(&self, store: &Store) -> (Rows, Vec<u32>, Vec<u32>) {
        let (mut rows, mut ranks) = (Rows::default(), vec![0; self.trace.calls.len()]);
        let mut frame_ranks: Vec<u32> = Vec::with_capacity(self.trace.frames.frames.len());
        // For each node, one bit for each kind of head row that it has already.
        let mut opened = vec![0u8; store.ids().len()];
        for derivation in self.trace.in_order() {
            let (index, call) = match derivation {
                Derivation::Call(index) => (index, &self.trace.calls[index]),
                Derivation::Frame(frame) => {
                    frame_ranks.push(self.frame_rank(frame, [&ranks, &frame_ranks], &mut rows));
                    continue;
                }
            };
            let Some(kind) = self.kind_of(call) else { continue };
            rows.place(kind, index);
            if let Some(frame) = call.frame() {
                ranks[index] = frame_ranks[frame.index()] + 1;
                continue;
            }
            let (ranked, count) = self.ranked_premises(kind, call);
            let lower = ranked.map(|premise| ranks[premise as usize]);
            ranks[index] = rows.rank_above(&lower[..count]);

            let (head, bit) = match kind {
                Kind::Unforced => continue,
                Kind::ForkStem([x, y, _]) => {
                    let [x, y] = [x, y].map(|how| how == Premise::Constant);
                    (Kind::ForkStemHead([x, y]), 1 << (2 * u8::from(x) + u8::from(y)))
                }
                _ => (Kind::ForkForkHead, 1 << 4),
            };
            if opened[call.head.index()] & bit == 0 {
                opened[call.head.index()] |= bit;
                rows.place(head, index);
            }
        }
        (rows, ranks, frame_ranks)
    }

    fn frame_rank(&self, frame: usize, [calls, frames]: [&[u32]; 2], rows: &mut Rows) -> u32 {
        let moves = &self.trace.frames.moves[self.trace.frames.moves_of(frame)];
        let lower = moves.iter().flat_map(|step| {
            let calls = step.link.calls().iter().map(|call| calls[call.index()]);
            calls.chain(step.link.frame().map(|frame| frames[frame.index()]))
        });
        let rank = lower.clone().max().map_or(0, |highest| highest + 1);
        rows.allow_gap(lower.min().map_or(0, |lowest| rank - lowest));
        rank
    }

    fn kind_of(&self, call: &Call) -> Option<Kind> {
        let how = |id: CallId| self.how(id);
        Some(match (call.rule, self.rules, call.premises()) {
            (Rule::Unforced, ..) => Kind::Unforced,
            (Rule::Enter, ..) => Kind::Machine(MachineKind::Enter),
            (Rule::ForkStem, rules, _) => {
                Kind::ForkStem(Premise::drop_unused(rules, self.substitutions(call).map(how)))
            }
            (Rule::ForkFork, Rules::Original, &[p, q]) => Kind::ForkFork([p, q].map(how)),
            (Rule::ForkFork, _, &[p, q]) => Kind::TriageFork([p, q].map(how)),
            (Rule::ForkFork, _, &[p]) => Kind::TriageStem(how(p)),
            (Rule::ForkFork, ..) => Kind::TriageLeaf,
            (Rule::Leaf | Rule::Stem | Rule::ForkLeaf, ..) => return None,
        })
    }

    fn how(&self, premise: CallId) -> Premise {
        match self.trace.calls[premise.index()].rule {
            Rule::Leaf | Rule::Stem => Premise::Build,
            Rule::ForkLeaf => Premise::Constant,
            Rule::ForkStem | Rule::ForkFork | Rule::Unforced | Rule::Enter => Premise::Call,
        }
    }

    /// The premises of rule 4, as `x @ z`, `y @ z` and the outer call.
    fn substitutions(&self, call: &Call) -> [CallId; 3] {
        let order = if self.rules == Rules::Original { [1, 0, 2] } else { [0, 1, 2] };
        order.map(|place| call.premises()[place])
    }

    /// The premises that other rows provide, in the clause's order, and how many they are.
    fn ranked_premises(&self, kind: Kind, call: &Call) -> ([u32; 3], usize) {
        let (ways, premises): (&[Premise], &[CallId]) = match &kind {
            Kind::ForkStem(ways) => (ways, &self.substitutions(call)),
            Kind::ForkFork(ways) | Kind::TriageFork(ways) => (ways, call.premises()),
            Kind::TriageStem(way) => (std::slice::from_ref(way), call.premises()),
            _ => (&[], &[]),
        };
        let (mut ranked, mut count) = ([0; 3], 0);
        for (&how, premise) in ways.iter().zip(premises) {
            ranked[count] = premise.index() as u32;
            count += usize::from(how == Premise::Call);
        }
        (ranked, count)
    }
}

impl Layout {
    /// Gives a call a row that provides it, unless it has one.
    pub(crate) fn provide_call(&mut self, id: CallId) {
        let call = self.calls.trace.calls[id.index()];
        let equation = [call.head, call.argument, call.result].map(|n| self.numbering.id(n));
        self.provide(call.rule, equation, id.index());
    }

    /// Likewise for a call that the trace need not have, with a number that only it has.
    pub(crate) fn provide(&mut self, rule: Rule, [a, z, r]: [Id; 3], number: usize) {
        let provider = match rule {
            Rule::Leaf => self.rows.spell(Kind::Leaf, [z.0, r.0]),
            Rule::Stem => self.rows.spell(Kind::Stem, [a.0, z.0, r.0]),
            Rule::ForkLeaf => self.rows.spell(Kind::ForkLeaf, [a.0, z.0, r.0]),
            Rule::ForkStem | Rule::ForkFork | Rule::Unforced | Rule::Enter => return,
        };
        provider.calls[0] = number as u32;
    }

    /// Brings into the cache what the rows of these calls are made of. The calls of one kind lie far
    /// apart, and a short loop has many reads under way where a row would wait for each in turn.
    pub(crate) fn fetch_calls(&self, indices: &[u32]) {
        let all = &self.calls.trace.calls;
        let id = |term| self.numbering.id(term).0;
        let calls = || indices.iter().map(|&index| &all[index as usize]);
        let premises = || calls().flat_map(Call::premises).map(|premise| premise.index());
        let parts = |call: &Call| id(call.head) ^ id(call.argument) ^ id(call.result);
        fetch(indices.iter().map(|&index| self.ranks[index as usize]));
        fetch(calls().map(|call| (call.head.index() ^ call.premises().len()) as u32));
        fetch(premises().map(|index| all[index].result.index() as u32 ^ self.ranks[index]));
        fetch(calls().map(parts));
        fetch(premises().map(|index| parts(&all[index])));
    }

    pub(crate) fn call_row(&self, kind: Kind, index: usize) -> Row {
        let call = &self.calls.trace.calls[index];
        let id = |term| self.numbering.id(term);
        let equation = |premise: CallId| {
            let premise = &self.calls.trace.calls[premise.index()];
            [premise.head, premise.argument, premise.result].map(id)
        };
        let premise = |place: usize| equation(call.premises()[place]);
        let [a, z, r] = [call.head, call.argument, call.result].map(id);
        let operands: &[Id] = match kind {
            Kind::ForkStem([left, right, _]) => {
                let [first, second, _] = self.calls.substitutions(call);
                let ([x, _, u], [y, _, v]) = (equation(first), equation(second));
                let part = |how, part, value| if how == Premise::Constant { value } else { part };
                &[a, z, part(left, x, u), part(right, y, v), u, v, r]
            }
            Kind::ForkFork(_) => {
                let ([_, w, q], [_, x, _]) = (premise(0), premise(1));
                &[a, z, w, x, q, r]
            }
            Kind::TriageLeaf => &[a, r],
            Kind::TriageStem(_) => {
                let [x, u, _] = premise(0);
                &[a, z, x, u, r]
            }
            Kind::TriageFork(_) => {
                let ([y, u, q], [s, v]) = (premise(0), self.numbering.node(z));
                &[a, z, y, s, u, v, q, r]
            }
            _ => &[a, z],
        };
        let mut row = Row::new(operands.iter().map(|id| id.0));
        let (rank, (ranked, count)) = (self.ranks[index], self.calls.ranked_premises(kind, call));
        row.cells[operands.len()] = rank;
        for (place, &premise) in ranked[..count].iter().enumerate() {
            row.cells[operands.len() + 1 + place] = rank - self.ranks[premise as usize];
            row.calls[place] = premise;
        }
        row.calls[count] = index as u32;
        row
    }

    pub(crate) fn head_row(&self, kind: Kind, index: usize) -> Row {
        let a = self.numbering.id(self.calls.trace.calls[index].head);
        let node = |id| self.numbering.node(id);
        let [s, y] = node(a);
        let [_, p] = node(s);
        let [t, x] = node(p);
        let operands = match kind {
            Kind::ForkStemHead([x_is_constant, y_is_constant]) => {
                let value = |is_constant, part| if is_constant { node(part)[1] } else { Id::LEAF };
                [a, s, p, x, y, value(x_is_constant, x), value(y_is_constant, y)]
            }
            _ => [a, s, p, t, node(t)[1], x, y],
        };
        Row::new(operands.map(|id| id.0))
    }
}

fn fetch(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.fold(0, u32::wrapping_add));
}
