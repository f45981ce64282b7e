//! What the optimiser knows of a term. All of it lives in arenas, so nothing is dropped by recursion.

use super::graph::Wire;
use super::primitive::{Choice, Primitive};
use super::term::{LambdaId, TermId};
use crate::profile::Owner;

/// Declares a position in an arena of the [`Heap`].
macro_rules! arenas {
    ($($field:ident: $id:ident -> $item:ty,)*) => {
        #[derive(Default)]
        pub(super) struct Heap {
            $(pub(super) $field: Vec<$item>,)*
        }

        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub(super) struct $id(u32);

            impl $id {
                pub(super) fn new(heap: &mut Heap, item: $item) -> Self {
                    heap.$field.push(item);
                    Self(heap.$field.len() as u32 - 1)
                }
            }

            impl std::ops::Index<$id> for Heap {
                type Output = $item;

                fn index(&self, id: $id) -> &$item {
                    &self.$field[id.0 as usize]
                }
            }

            impl std::ops::IndexMut<$id> for Heap {
                fn index_mut(&mut self, id: $id) -> &mut $item {
                    &mut self.$field[id.0 as usize]
                }
            }
        )*
    };
}

arenas! {
    thunks: ThunkId -> Thunk,
    trees: TreeId -> Tree,
    partials: PartialId -> Partial,
    closures: ClosureId -> Closure,
    activations: ActivationId -> Activation,
    frames: FrameId -> Frame,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Value {
    /// A constant, or what the run will find.
    Wire(Wire),
    Tree(TreeId),
    Function(PartialId),
}

/// A term that is looked at only when it is needed.
#[derive(Clone, Copy)]
pub(super) struct Thunk {
    pub(super) state: State,
    /// If not, its one user evaluates the term in place, and so knows what follows it.
    pub(super) is_shared: bool,
    pub(super) is_definition: bool,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Waiting(TermId, ActivationId),
    Done(Value),
}

/// A stem or a fork.
pub(super) struct Tree {
    pub(super) left: Option<ThunkId>,
    pub(super) right: ThunkId,
    pub(super) owner: Owner,
    pub(super) wire: Option<Wire>,
}

/// A known function, with fewer arguments than it takes.
pub(super) struct Partial {
    pub(super) head: Head,
    pub(super) arguments: Vec<ThunkId>,
    pub(super) owner: Owner,
    pub(super) wire: Option<Wire>,
}

#[derive(Clone, Copy)]
pub(super) enum Head {
    Closure(ClosureId),
    Primitive(Primitive),
    Fix(ThunkId),
}

pub(super) struct Closure {
    pub(super) lambda: LambdaId,
    pub(super) captured: Vec<ThunkId>,
    /// That of the place where the lambda stands.
    pub(super) depth: u32,
    pub(super) inlining: Inlining,
}

/// When the next call of a closure is inlined. Those after it are, if it is small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inlining {
    IfSmall,
    /// It has no copy yet, so this one adds no code.
    IfSafe,
    /// It is the body of the function that is being compiled.
    Always,
}

/// One copy of a lambda's body. Each of its terms is evaluated once at most.
pub(super) struct Activation {
    pub(super) lambda: LambdaId,
    pub(super) slots: Vec<Option<ThunkId>>,
    pub(super) context: Context,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// How many inlined calls lie around it.
    pub(super) depth: u32,
    pub(super) owner: Owner,
}

/// What is to be done with a value.
pub(super) type Stack = Option<FrameId>;

pub(super) struct Frame {
    pub(super) task: Task,
    pub(super) context: Context,
    pub(super) below: Stack,
}

pub(super) enum Task {
    Apply(ThunkId),
    /// If the subject is itself a choice, each of its ways comes here. They share the `results` of
    /// the branches that take no fields.
    Choose {
        choice: Choice,
        arguments: Vec<ThunkId>,
        results: [Option<Value>; 3],
    },
}

impl Heap {
    pub(super) fn thunk(&mut self, state: State) -> ThunkId {
        ThunkId::new(self, Thunk { state, is_shared: false, is_definition: false })
    }

    pub(super) fn done(&mut self, value: Value) -> ThunkId {
        self.thunk(State::Done(value))
    }

    pub(super) fn share(&mut self, thunks: &[ThunkId]) {
        thunks.iter().for_each(|&thunk| self[thunk].is_shared = true);
    }

    pub(super) fn tree(&mut self, left: Option<ThunkId>, right: ThunkId, owner: Owner) -> Value {
        self.share(&[left.unwrap_or(right), right]);
        Value::Tree(TreeId::new(self, Tree { left, right, owner, wire: None }))
    }

    pub(super) fn function(&mut self, head: Head, arguments: Vec<ThunkId>, owner: Owner) -> Value {
        self.share(&arguments);
        Value::Function(PartialId::new(self, Partial { head, arguments, owner, wire: None }))
    }

    pub(super) fn push(&mut self, arguments: &[ThunkId], context: Context, stack: Stack) -> Stack {
        arguments.iter().rfold(stack, |below, &argument| {
            Some(FrameId::new(self, Frame { task: Task::Apply(argument), context, below }))
        })
    }

    /// Moves arguments off the stack until there are `count`, or it has no more on top. Gives the
    /// context of the last.
    pub(super) fn pop(
        &self,
        arguments: &mut Vec<ThunkId>,
        count: usize,
        stack: &mut Stack,
    ) -> Context {
        let mut last = Context::default();
        while arguments.len() < count
            && let Some(&Frame { task: Task::Apply(argument), context, below }) =
                stack.map(|frame| &self[frame])
        {
            arguments.push(argument);
            (last, *stack) = (context, below);
        }
        last
    }
}
