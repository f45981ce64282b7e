//! Functions of the machine: one for each shape of a call, and for each shape of a closure.

use std::collections::HashMap;

use super::effort::Attempt;
use super::evaluate::{Optimiser, Step};
use super::fold::Unpacked;
use super::graph::{FunctionId, Gate, Graph, Wire};
use super::link::Linked;
use super::shape::{Filling, Holes, Token};
use super::value::*;
use crate::profile::Owner;

/// How many specialisations of one function may lead to one another, before the last is general.
const MAX_NESTED: usize = 4;

type Shape = Vec<Token>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    head: Shape,
    /// A closure has none: it takes its holes as one tuple, and then any argument.
    arguments: Option<Vec<Shape>>,
}

pub(super) struct Function {
    pub(super) parameters: usize,
    pub(super) is_closure: bool,
    /// None while it is being compiled.
    pub(super) body: Option<Wire>,
    /// Whether something needed it in that time.
    pub(super) is_recursive: bool,
    /// The earliest function that it needs and that has no code yet, or itself.
    earliest: FunctionId,
    pub(super) linked: Option<Linked>,
}

#[derive(Default)]
pub(super) struct Functions {
    pub(super) all: Vec<Function>,
    by_key: HashMap<Key, FunctionId>,
    /// Those being compiled, innermost last, each with the tuple that it was handed.
    open: Vec<(FunctionId, Unpacked)>,
    /// For a head, the arguments of its specialisations among those.
    nested: HashMap<Shape, Vec<Vec<Shape>>>,
    /// Those that are whole, but part of a recursion that is not.
    waiting: Vec<FunctionId>,
}

impl Optimiser<'_> {
    /// A call, which also takes the arguments that its result would be applied to.
    pub(super) fn call(
        &mut self,
        function: Head,
        mut arguments: Vec<ThunkId>,
        context: Context,
        mut stack: Stack,
    ) -> Attempt<Step> {
        let (mut head, mut holes) = (Vec::new(), Holes::default());
        self.describe(function, &[], &mut head, &mut holes)?;
        let nested = self.functions.nested.get(&head).cloned().unwrap_or_default();
        let is_deep = nested.len() >= MAX_NESTED;
        if !is_deep {
            self.heap.pop(&mut arguments, usize::MAX, &mut stack);
        }
        let mut shapes = Vec::new();
        for (position, argument) in arguments.into_iter().enumerate() {
            let (mut shape, mut more) = (Vec::new(), None);
            if let Value::Function(_) = self.force(argument)? {
                self.describe_function(argument, &mut shape, more.insert(holes.clone()))?;
            }
            // A function that wraps the one from the last turn would grow at every turn.
            let earlier = || nested.iter().filter_map(|shapes| shapes.get(position));
            let wraps = |old: &Shape| shape.windows(old.len()).any(|part| part == old);
            let grows = earlier().all(|old| *old != shape) && (is_deep || earlier().any(wraps));
            match more.filter(|_| !grows) {
                Some(more) => holes = more,
                None => {
                    shape = vec![Token::Hole];
                    holes.wires.push(self.wire(argument)?);
                }
            }
            self.fuel.spend(shape.len())?;
            shapes.push(shape);
        }
        let key = Key { head, arguments: Some(shapes) };
        let id = self.function(key, holes.wires.len(), context.owner)?;
        self.graph.owner = context.owner;
        Ok(Step::Return(Value::Wire(self.invoke(id, holes.wires)), stack))
    }

    /// A function that escapes, as a tree.
    pub(super) fn closure(&mut self, partial: PartialId) -> Attempt<Wire> {
        let Partial { head: function, owner, wire, .. } = self.heap[partial];
        if let Some(wire) = wire {
            return Ok(wire);
        }
        let (mut head, mut holes) = (Vec::new(), Holes::default());
        self.describe(function, &self.heap[partial].arguments.clone(), &mut head, &mut holes)?;
        let id = self.function(Key { head, arguments: None }, holes.wires.len(), owner)?;
        self.graph.owner = owner;
        let wire = self.without_code(id, &holes.wires).unwrap_or_else(|| {
            let none = Unpacked::default();
            let at_hand = self.functions.open.last().map_or(&none, |(_, tuple)| tuple);
            let captured = self.graph.pack(&holes.wires, at_hand);
            self.enclose(id, captured)
        });
        self.heap[partial].wire = Some(wire);
        Ok(wire)
    }

    /// The K and eta rules: `\z c` is `△ △ c`, `\z f z` is `f`, and so `\z △ c z` is `△ c`.
    fn without_code(&mut self, id: FunctionId, holes: &[Wire]) -> Option<Wire> {
        let body = self.functions.all[id.0].body?;
        let [tuple, z] = [0, 1].map(|index| self.graph.add(Gate::Parameter(index)));
        let items = self.graph.unpack(tuple, holes.len()).items;
        let outside = |graph: &Graph, wire| match graph.as_constant(wire) {
            Some(_) => Some(wire),
            None => items.iter().position(|&item| item == wire).map(|hole| holes[hole]),
        };
        let graph = &mut self.graph;
        match graph[body].gate {
            Gate::Stem(x) if x == z => Some(Graph::LEAF),
            Gate::Fork(c, x) if x == z => outside(graph, c).map(|c| graph.stem(c)),
            Gate::Apply(f, x) if x == z => outside(graph, f),
            _ => outside(graph, body).map(|c| graph.fork(Graph::LEAF, c)),
        }
    }

    /// Finds or compiles a function. Those that need one another are linked when the first is
    /// whole, as in Tarjan's algorithm.
    fn function(&mut self, key: Key, holes: usize, owner: Owner) -> Attempt<FunctionId> {
        self.fuel.spend(key.head.len())?;
        let id = match self.functions.by_key.get(&key) {
            Some(&id) => id,
            None => self.compile(key, holes, owner)?,
        };
        let Functions { all, open, .. } = &mut self.functions;
        if let (None, Some(&(user, _))) = (&all[id.0].linked, open.last()) {
            all[id.0].is_recursive |= all[id.0].body.is_none();
            all[user.0].earliest = all[user.0].earliest.min(all[id.0].earliest);
        }
        Ok(id)
    }

    #[inline(never)]
    fn compile(&mut self, key: Key, holes: usize, owner: Owner) -> Attempt<FunctionId> {
        self.fuel.descend()?;
        let (id, waiting) = (FunctionId(self.functions.all.len()), self.functions.waiting.len());
        let is_closure = key.arguments.is_none();
        let parameters = if is_closure { 2 } else { holes };
        let (body, is_recursive, earliest, linked) = (None, false, id, None);
        let function = Function { parameters, is_closure, body, is_recursive, earliest, linked };
        self.functions.all.push(function);
        self.functions.by_key.insert(key.clone(), id);

        self.graph.owner = owner;
        let wires: Vec<_> = (0..parameters).map(|i| self.graph.add(Gate::Parameter(i))).collect();
        let tuple =
            if is_closure { self.graph.unpack(wires[0], holes) } else { Default::default() };
        let step = self.start(&key, if is_closure { &tuple.items } else { &wires }, owner)?;
        self.functions.open.push((id, tuple));
        self.functions.nested.entry(key.head.clone()).or_default().extend(key.arguments);
        let result = self.run(step)?;
        self.functions.all[id.0].body = Some(self.quote(result)?);
        if !is_closure {
            self.functions.nested.entry(key.head).or_default().pop();
        }
        self.functions.open.pop();

        self.functions.waiting.push(id);
        if self.functions.all[id.0].earliest == id {
            let group = self.functions.waiting.split_off(waiting);
            self.link(&group)?;
        }
        self.fuel.ascend();
        Ok(id)
    }

    /// The first step of a function's body.
    fn start(&mut self, key: &Key, holes: &[Wire], owner: Owner) -> Attempt<Step> {
        let shapes = std::iter::once(&key.head).chain(key.arguments.iter().flatten());
        let tokens = Vec::from_iter(shapes.flatten().copied()).into_iter();
        let mut filling = Filling { tokens, holes, filled: 0, owner };
        let (mut head, context) = (self.fill(&mut filling), Context { depth: 0, owner });
        let Some(shapes) = &key.arguments else {
            let z = self.heap.done(Value::Wire(self.graph.add(Gate::Parameter(1))));
            return Ok(Step::Enter(head, self.heap.push(&[z], context, None)));
        };
        let mut arguments: Vec<_> = shapes.iter().map(|_| self.fill(&mut filling)).collect();
        // fix f x = f (fix f) x
        if let Some(Head::Fix(step)) = self.head(head)? {
            arguments.insert(0, std::mem::replace(&mut head, step));
        }
        if let Some(Head::Closure(closure)) = self.head(head)? {
            self.heap[closure].inlining = Inlining::Always;
        }
        Ok(Step::Enter(head, self.heap.push(&arguments, context, None)))
    }

    fn head(&mut self, thunk: ThunkId) -> Attempt<Option<Head>> {
        Ok(match self.force(thunk)? {
            Value::Function(partial) => Some(self.heap[partial].head),
            _ => None,
        })
    }
}
