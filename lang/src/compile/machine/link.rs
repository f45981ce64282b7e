//! Gives functions their code.
//!
//! A tree cannot hold itself, so functions that need one another hand round a *table*: the tuple
//! of the code of those that close a cycle. For a plain loop that is just its own code.

use std::collections::HashMap;

use treeproof_vm::NodeId;

use super::effort::Attempt;
use super::evaluate::Optimiser;
use super::fold::Unpacked;
use super::graph::{FunctionId, Gate, Graph, Side, Wire};
use super::layout::Layout;

#[derive(Clone)]
pub(super) struct Linked {
    code: NodeId,
    /// A constant, if the function takes a table.
    table: Option<Wire>,
    layout: Layout,
}

/// Functions that need one another.
struct Group {
    layouts: HashMap<FunctionId, Layout>,
    /// Those in the table.
    recursive: Vec<FunctionId>,
    codes: HashMap<FunctionId, NodeId>,
}

impl Optimiser<'_> {
    /// Takes the functions in the order in which they became whole.
    #[inline(never)]
    pub(super) fn link(&mut self, members: &[FunctionId]) -> Attempt<()> {
        let recursive = members.iter().copied().filter(|id| self.functions.all[id.0].is_recursive);
        let recursive = recursive.collect();
        let mut group = Group { layouts: self.layouts(members)?, recursive, codes: HashMap::new() };
        for &id in members {
            let (body, cells) = self.rewire(id, &group)?;
            group.codes.insert(id, self.emit(body, cells)?);
        }
        let codes = group.recursive.iter().map(|id| self.graph.constant(group.codes[id]));
        let codes: Vec<_> = codes.collect();
        let table = (!codes.is_empty()).then(|| self.graph.pack(&codes, &Unpacked::default()));
        for id in members {
            let (code, layout) = (group.codes[id], group.layouts[id].clone());
            self.functions.all[id.0].linked = Some(Linked { code, table, layout });
        }
        Ok(())
    }

    /// A function's body in terms of the cells that it starts with, and their number.
    fn rewire(&mut self, id: FunctionId, group: &Group) -> Attempt<(Wire, usize)> {
        let (function, body) = (&self.functions.all[id.0], self.body(id));
        let (graph, layout) = (&mut self.graph, &group.layouts[&id]);
        graph.owner = graph[body].owner;
        let mut cells = 0;
        let mut cell = |graph: &mut Graph| {
            cells += 1;
            graph.add(Gate::Parameter(cells - 1))
        };
        let mut table = (!group.recursive.is_empty()).then(|| cell(graph));
        let (mut parameters, mut tuple) =
            (vec![Graph::LEAF; function.parameters], Default::default());
        if function.is_closure {
            // A closure has one cell for both the table and what it captures.
            parameters[0] = match table {
                Some(both) => graph.part(Side::Right, both),
                None => cell(graph),
            };
            table = table.map(|both| graph.part(Side::Left, both));
            parameters[1] = cell(graph);
        } else {
            layout.direct.iter().for_each(|&index| parameters[index] = cell(graph));
            if !layout.packed.is_empty() {
                let whole = cell(graph);
                tuple = graph.unpack(whole, layout.packed.len());
                layout.packed.iter().zip(&tuple.items).for_each(|(&i, &item)| parameters[i] = item);
            }
        }
        let entries = graph.unpack(table.unwrap_or(Graph::LEAF), group.recursive.len()).items;
        let code = |graph: &mut Graph, id| match group.recursive.iter().position(|&r| r == id) {
            Some(position) => entries[position],
            None => graph.constant(group.codes[&id]),
        };

        let wires = graph.reachable(body, |wire| graph[wire].gate.operands());
        self.fuel.spend(wires.len())?;
        let mut new = HashMap::new();
        for old in wires {
            graph.owner = graph[old].owner;
            let wire = match graph[old].gate.map(|operand| new[&operand]) {
                Gate::Parameter(index) => parameters[index],
                Gate::Recur(callee, arguments) => {
                    let code = code(graph, callee);
                    graph.call(code, table, &group.layouts[&callee], &arguments, &tuple)
                }
                Gate::Enclose(callee, captured) => {
                    let code = code(graph, callee);
                    graph.enclose(code, table, captured)
                }
                gate => graph.add(gate),
            };
            graph[wire].recurs |= graph[old].recurs;
            graph[wire].is_join |= graph[old].is_join;
            new.insert(old, wire);
        }
        Ok((new[&body], cells.max(1)))
    }

    pub(super) fn invoke(&mut self, id: FunctionId, arguments: Vec<Wire>) -> Wire {
        let Some(Linked { code, table, layout }) = &self.functions.all[id.0].linked else {
            return self.graph.add(Gate::Recur(id, arguments));
        };
        let code = self.graph.constant(*code);
        self.graph.call(code, *table, layout, &arguments, &Unpacked::default())
    }

    pub(super) fn enclose(&mut self, id: FunctionId, captured: Wire) -> Wire {
        let Some(Linked { code, table, .. }) = self.functions.all[id.0].linked else {
            return self.graph.add(Gate::Enclose(id, captured));
        };
        let code = self.graph.constant(code);
        self.graph.enclose(code, table, captured)
    }
}

impl Graph<'_> {
    fn call(
        &mut self,
        code: Wire,
        table: Option<Wire>,
        layout: &Layout,
        arguments: &[Wire],
        at_hand: &Unpacked,
    ) -> Wire {
        let pick = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&i| arguments[i]));
        let mut cells: Vec<_> = table.into_iter().chain(pick(&layout.direct)).collect();
        // A call takes one argument at least, so with none it takes the empty tuple.
        if !layout.packed.is_empty() || cells.is_empty() {
            cells.push(self.pack(&pick(&layout.packed), at_hand));
        }
        self.add(Gate::Call(code, cells))
    }

    fn enclose(&mut self, code: Wire, table: Option<Wire>, captured: Wire) -> Wire {
        let captured = table.map_or(captured, |table| self.fork(table, captured));
        self.closure(code, captured)
    }
}
