//! A function's graph to instructions.

use std::collections::HashMap;

use treeproof_vm::machine::{Form, Operand};
use treeproof_vm::{MAX_INPUT_NODES, NodeId};

use super::block::{Action, Block, End, Output};
use super::cells::Cells;
use super::effort::{Attempt, Fuel, TooMuch};
use super::evaluate::Optimiser;
use super::graph::{Gate, Graph, Wire};
use super::place::{Places, RegionId};

/// A floating node is copied to each of its users if it takes up to so many nodes.
const MAX_COPIED: usize = 4;

struct Emitter<'a, 'g> {
    graph: &'a mut Graph<'g>,
    output: &'a mut Output,
    fuel: &'a mut Fuel,
    places: &'a Places,
    cells: Cells,
    /// The code of a node that has become a function, by its number and those of its arguments.
    lifted: HashMap<(Wire, Vec<Wire>), NodeId>,
}

impl Optimiser<'_> {
    /// The code for a frame that starts with so many parameters.
    pub(super) fn emit(&mut self, body: Wire, parameters: usize) -> Attempt<NodeId> {
        let Self { graph, output, fuel, .. } = self;
        let (places, mut cells) = (&Places::new(graph, body, fuel)?, Cells::default());
        for index in 0..parameters {
            let parameter = graph.add(Gate::Parameter(index));
            cells.set(graph, parameter, index as u32);
        }
        cells.depth = parameters as u32;
        let mut emitter = Emitter { graph, output, fuel, places, cells, lifted: HashMap::new() };
        let code = emitter.block(Some(Places::ROOT), body, false)?;
        if self.graph.store.ids().len() > MAX_INPUT_NODES { Err(TooMuch) } else { Ok(code) }
    }
}

impl Emitter<'_, '_> {
    /// The code that computes a region and gives `root`. If the root floats, the region is its own
    /// only once it `is_entered`.
    fn block(
        &mut self,
        mut region: Option<RegionId>,
        mut root: Wire,
        mut is_entered: bool,
    ) -> Attempt<NodeId> {
        self.fuel.descend()?;
        let mut block = Block::new();
        let last = loop {
            if let Some(cell) = self.cells.find(self.graph, root) {
                break End::Form(Form::Value(Operand::Cell(cell)));
            }
            if let Some(&own) = self.places.floating.get(&root).filter(|_| !is_entered) {
                if !self.is_copied(root)? {
                    break End::Form(self.lift(Some(own), root)?);
                }
                region = Some(own);
            }
            self.members(region, Some(root), &mut block)?;
            let Gate::Case(subject, ways) = self.graph[root].gate else {
                break End::Form(self.form(root, &mut block)?);
            };
            let Some(shape) = self.cells.chosen(self.graph, subject, ways) else {
                break End::Case(self.cell(subject, &mut block)?, self.branches(root, None)?);
            };
            (region, root, is_entered) =
                (Some(self.places.branches[&root][shape]), ways[shape], false);
        };
        self.fuel.ascend();
        let end = (last, self.cells.depth, self.graph[root].owner);
        Ok(self.output.assemble(self.graph.store, block, end))
    }

    /// The code of a case's ways, but for those that give `except`.
    fn branches(&mut self, case: Wire, except: Option<Wire>) -> Attempt<[Option<NodeId>; 3]> {
        let Gate::Case(subject, ways) = self.graph[case].gate else { unreachable!("a case") };
        let mut codes = [None; 3];
        for shape in (0..3).filter(|&shape| Some(ways[shape]) != except) {
            if let Some(same) = ways[..shape].iter().position(|&way| way == ways[shape]) {
                codes[shape] = codes[same];
                continue;
            }
            let (mark, region) = (self.cells.mark(), self.places.branches[&case][shape]);
            self.cells.choose(self.graph, subject, ways, shape);
            codes[shape] = Some(self.block(Some(region), ways[shape], false)?);
            self.cells.rewind(mark);
        }
        Ok(codes)
    }

    fn members(
        &mut self,
        region: Option<RegionId>,
        except: Option<Wire>,
        block: &mut Block,
    ) -> Attempt<()> {
        let places = self.places;
        let members = region.into_iter().flat_map(|region| places.members(region));
        members.filter(|&wire| Some(wire) != except).try_for_each(|wire| {
            let cell = self.cells.find(self.graph, wire);
            let cell = cell.map_or_else(|| self.compute(wire, block), Ok)?;
            self.cells.set(self.graph, wire, cell);
            Ok(())
        })
    }

    /// The cell of a node, which is computed now if it is not at hand.
    fn cell(&mut self, wire: Wire, block: &mut Block) -> Attempt<u32> {
        if let Some(cell) = self.cells.find(self.graph, wire) {
            return Ok(cell);
        }
        self.fuel.descend()?;
        let cell = match self.places.floating.get(&wire) {
            Some(&own) if !self.is_copied(wire)? => {
                let call = self.lift(Some(own), wire)?;
                self.bind(call, wire, block)
            }
            own => {
                self.members(own.copied(), Some(wire), block)?;
                self.compute(wire, block)?
            }
        };
        self.cells.set(self.graph, wire, cell);
        self.fuel.ascend();
        Ok(cell)
    }

    fn compute(&mut self, wire: Wire, block: &mut Block) -> Attempt<u32> {
        self.fuel.spend(1)?;
        let form = match self.graph[wire].gate {
            Gate::Part(side, of) => {
                let whole = self.cell(of, block)?;
                block.push((Action::Split(whole), self.cells.depth, self.graph[wire].owner));
                self.cells.split(self.graph, of);
                return Ok(self.cells.depth - 2 + side as u32);
            }
            Gate::Case(subject, ways) => match self.way_through(wire, subject, ways, block)? {
                Some(shape) => {
                    self.fuel.descend()?;
                    self.members(Some(self.places.branches[&wire][shape]), None, block)?;
                    self.fuel.ascend();
                    return self.cell(ways[shape], block);
                }
                None => self.lift(None, wire)?,
            },
            _ => self.form(wire, block)?,
        };
        Ok(self.bind(form, wire, block))
    }

    /// For a case whose value the block goes on with: the one way that does so, if there is one.
    fn way_through(
        &mut self,
        case: Wire,
        subject: Wire,
        ways: [Wire; 3],
        block: &mut Block,
    ) -> Attempt<Option<usize>> {
        if let Some(shape) = self.cells.chosen(self.graph, subject, ways) {
            return Ok(Some(shape));
        }
        let fails = ways.map(|way| self.graph.fails(way));
        let Some(shape) = fails.iter().position(|&fails| !fails) else { return Ok(None) };
        if !fails.contains(&true) || (0..3).any(|i| !fails[i] && ways[i] != ways[shape]) {
            return Ok(None);
        }
        let guard =
            Action::Guard(self.cell(subject, block)?, self.branches(case, Some(ways[shape]))?);
        block.push((guard, self.cells.depth, self.graph[case].owner));
        self.cells.choose(self.graph, subject, ways, shape);
        Ok(Some(shape))
    }

    fn bind(&mut self, form: Form, wire: Wire, block: &mut Block) -> u32 {
        block.push((Action::Bind(form), self.cells.depth, self.graph[wire].owner));
        self.cells.depth += 1;
        self.cells.depth - 1
    }

    #[inline(never)]
    fn form(&mut self, wire: Wire, block: &mut Block) -> Attempt<Form> {
        Ok(match self.graph[wire].gate.clone() {
            Gate::Constant(_) | Gate::Part(..) => Form::Value(self.operand(wire, block)?),
            Gate::Stem(x) => Form::Apply(self.cell(Graph::LEAF, block)?, self.cell(x, block)?),
            Gate::Apply(f, x) => Form::Apply(self.cell(f, block)?, self.cell(x, block)?),
            Gate::Fork(a, b) => Form::Fork(self.cell(a, block)?, self.operand(b, block)?),
            Gate::Operate(op, a, b) => Form::Op(op, self.cell(a, block)?, self.operand(b, block)?),
            Gate::Call(code, arguments) => {
                let cells = arguments.into_iter().map(|argument| self.cell(argument, block));
                let cells = cells.collect::<Attempt<_>>()?;
                Form::Call(self.operand(code, block)?, cells)
            }
            gate => unreachable!("{gate:?} is in a cell, or has been linked or lifted"),
        })
    }

    fn operand(&mut self, wire: Wire, block: &mut Block) -> Attempt<Operand> {
        match self.graph.as_constant(wire) {
            Some(tree) => Ok(Operand::Constant(tree)),
            None => self.cell(wire, block).map(Operand::Cell),
        }
    }

    fn is_copied(&mut self, wire: Wire) -> Attempt<bool> {
        let (frontier, between) = self.cells.frontier(self.graph, wire);
        self.fuel.spend((frontier.len() + between) / 16)?;
        Ok(between <= MAX_COPIED)
    }

    /// Makes a function of a node, and gives the call of it.
    #[inline(never)]
    fn lift(&mut self, region: Option<RegionId>, wire: Wire) -> Attempt<Form> {
        let (frontier, between) = self.cells.frontier(self.graph, wire);
        self.fuel.spend(frontier.len() + between / 16)?;
        let (mut inner, mut arguments, mut numbers) = (Cells::default(), Vec::new(), Vec::new());
        for (wire, cell) in frontier {
            let position = inner.find(self.graph, wire).unwrap_or_else(|| {
                arguments.push(cell);
                numbers.push(self.graph[wire].number);
                arguments.len() as u32 - 1
            });
            inner.set(self.graph, wire, position);
        }
        if arguments.is_empty() {
            arguments.push(0);
        }
        inner.depth = arguments.len() as u32;
        let key = (self.graph[wire].number, numbers);
        if !self.lifted.contains_key(&key) {
            let outer = std::mem::replace(&mut self.cells, inner);
            let code = self.block(region, wire, true)?;
            self.cells = outer;
            self.lifted.insert(key.clone(), code);
        }
        Ok(Form::Call(Operand::Constant(self.lifted[&key]), arguments))
    }
}
