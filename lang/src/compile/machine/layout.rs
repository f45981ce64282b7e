//! Which of a function's parameters are passed, and how.

use std::collections::HashMap;

use super::effort::Attempt;
use super::evaluate::Optimiser;
use super::graph::{FunctionId, Gate, Wire};

/// A call pays a row for each argument past these.
const FREE_ARGUMENTS: usize = 5;

/// A parameter in neither list is not used.
#[derive(Clone, Default)]
pub(super) struct Layout {
    pub(super) direct: Vec<usize>,
    /// These travel as one tuple, after the others.
    pub(super) packed: Vec<usize>,
}

impl Optimiser<'_> {
    /// The layouts of functions that need one another.
    pub(super) fn layouts(&mut self, group: &[FunctionId]) -> Attempt<HashMap<FunctionId, Layout>> {
        // A parameter that is only handed on to where it is not used is not used.
        let mut used: HashMap<_, Vec<usize>> = group.iter().map(|&id| (id, Vec::new())).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &id in group {
                let found = self.parameters(id, |gate| match gate {
                    Gate::Recur(callee, all) => used[callee].iter().map(|&i| all[i]).collect(),
                    _ => gate.operands(),
                })?;
                has_grown |= found.len() > used[&id].len();
                used.insert(id, found);
            }
            has_grown &= group.iter().any(|id| self.functions.all[id.0].is_recursive);
        }
        let layout = |&id: &FunctionId| Ok((id, self.layout(id, &used[&id])?));
        group.iter().map(layout).collect()
    }

    /// Packs the parameters that a loop hands on unchanged, and needs only on its way out.
    fn layout(&mut self, id: FunctionId, used: &[usize]) -> Attempt<Layout> {
        let function = &self.functions.all[id.0];
        let plain = Layout { direct: used.to_vec(), packed: Vec::new() };
        if !function.is_recursive || function.is_closure || used.len() < FREE_ARGUMENTS {
            return Ok(plain);
        }
        let (graph, body) = (&self.graph, self.body(id));
        let mut changes = vec![false; function.parameters];
        for wire in graph.reachable(body, |wire| graph[wire].gate.operands()) {
            if let Gate::Recur(callee, arguments) = &graph[wire].gate
                && *callee == id
            {
                for (index, &argument) in arguments.iter().enumerate() {
                    changes[index] |= graph[argument].gate != Gate::Parameter(index);
                }
            }
        }
        let recurs: Vec<_> = graph.reachable(body, |wire| graph[wire].gate.operands());
        let recurs: Vec<_> = recurs.into_iter().filter(|&wire| graph[wire].recurs).collect();
        let in_loop = self.parameters(id, |gate| match gate {
            Gate::Case(subject, ways) => {
                let ways = ways.iter().filter(|way| recurs.binary_search(way).is_ok());
                ways.chain([subject]).copied().collect()
            }
            Gate::Recur(callee, all) if *callee == id => {
                used.iter().filter(|&&index| changes[index]).map(|&index| all[index]).collect()
            }
            _ => gate.operands(),
        })?;
        let (direct, packed): (Vec<_>, Vec<_>) =
            used.iter().partition(|&&i| changes[i] || in_loop.binary_search(&i).is_ok());
        Ok(if packed.len() > 1 { Layout { direct, packed } } else { plain })
    }

    /// The parameters that `edges` leads to from a function's body, in order.
    fn parameters(
        &mut self,
        id: FunctionId,
        edges: impl Fn(&Gate) -> Vec<Wire>,
    ) -> Attempt<Vec<usize>> {
        let wires = self.graph.reachable(self.body(id), |wire| edges(&self.graph[wire].gate));
        self.fuel.spend(wires.len())?;
        let parameter = |wire: Wire| match self.graph[wire].gate {
            Gate::Parameter(index) => Some(index),
            _ => None,
        };
        let mut found: Vec<_> = wires.into_iter().filter_map(parameter).collect();
        found.sort_unstable();
        Ok(found)
    }

    pub(super) fn body(&self, id: FunctionId) -> Wire {
        self.functions.all[id.0].body.expect("the function is whole")
    }
}
