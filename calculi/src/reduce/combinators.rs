//! Reduction of SK, SKI and SF terms.
//!
//! `F` may only take apart what no reduction can change at the top: `S` or `F` with fewer than
//! three arguments. So it first has its argument reduced that far, and is stuck on a variable.

use super::{Budget, Redex};
use crate::Error;
use crate::room::Room;
use crate::term::{Layer, Term, Token};

#[derive(Clone, Copy)]
struct CellId(u32);

#[derive(Clone, Copy)]
enum Cell {
    Atom(Token),
    Apply(CellId, CellId),
    /// An argument of `F` that has been reduced and cannot be taken apart.
    Opaque(CellId),
}

pub(super) fn reduce(term: &Term, budget: &mut Budget, room: &Room) -> Result<Vec<Token>, Error> {
    let mut machine = Machine { cells: Vec::new(), arguments: Vec::new(), room };
    let root = term.fold(|layer| match layer {
        Layer::Apply(head, argument) => machine.add(Cell::Apply(head, argument)),
        Layer::Atom(atom) => machine.add(Cell::Atom(atom)),
        Layer::Lambda(_) => unreachable!("combinator terms have no binders"),
    })?;
    let mut output = Vec::new();
    let mut tasks = vec![(root, 0)];
    while let Some((cell, depth)) = tasks.pop() {
        let head = if budget.elides(depth) { Token::Elided } else { machine.head(cell, budget)? };
        for argument in machine.arguments.drain(..) {
            room.push_token(&mut output, Token::Apply)?;
            tasks.push((argument, depth + 1));
        }
        room.push_token(&mut output, head)?;
    }
    Ok(output)
}

struct Machine<'a> {
    cells: Vec<Cell>,
    /// What the head is applied to, with the first argument last.
    arguments: Vec<CellId>,
    room: &'a Room,
}

impl Machine<'_> {
    /// Reduces to head normal form. Gives the head, and leaves its arguments on the stack.
    fn head(&mut self, mut current: CellId, budget: &mut Budget) -> Result<Token, Error> {
        // Each `F` whose first argument is being reduced, and the height of the stack below that.
        let mut waiting: Vec<(CellId, usize)> = Vec::new();
        loop {
            let (atom, head) = self.unwind(current)?;
            let base = waiting.last().map_or(0, |&(_, base)| base);
            let count = self.arguments.len() - base;
            current = match head {
                Token::S if count >= 3 && budget.take(Redex::S)? => {
                    let [x, y, z] = self.pop();
                    let right = self.add(Cell::Apply(y, z))?;
                    self.arguments.extend([right, z]);
                    x
                }
                Token::K if count >= 2 && budget.take(Redex::K)? => self.pop::<2>()[0],
                Token::I if count >= 1 && budget.take(Redex::I)? => self.pop::<1>()[0],
                Token::F if count >= 3 && !self.next_is_opaque() => {
                    let [inspected] = self.pop();
                    self.room.push(&mut waiting, (atom, self.arguments.len()))?;
                    inspected
                }
                _ => {
                    let Some((f, _)) = waiting.pop() else { return Ok(head) };
                    let inspected = self.rewind(atom, count)?;
                    let factorable = matches!(head, Token::S | Token::F) && count < 3;
                    if factorable && budget.take(Redex::F)? {
                        self.factor(inspected)
                    } else {
                        let opaque = self.add(Cell::Opaque(inspected))?;
                        self.arguments.push(opaque);
                        f
                    }
                }
            };
        }
    }

    /// `F inspected x y`, with `x` and `y` on the stack.
    fn factor(&mut self, inspected: CellId) -> CellId {
        let [x, y] = self.pop();
        let Cell::Apply(a, b) = self.cell(inspected) else { return x };
        self.arguments.extend([b, a]);
        y
    }

    /// Stacks a term's arguments, and gives the atom at its head.
    fn unwind(&mut self, mut id: CellId) -> Result<(CellId, Token), Error> {
        loop {
            id = match self.cell(id) {
                Cell::Atom(token) => return Ok((id, token)),
                Cell::Opaque(inner) => inner,
                Cell::Apply(head, argument) => {
                    self.room.push(&mut self.arguments, argument)?;
                    head
                }
            };
        }
    }

    /// Applies `head` to the next `count` arguments.
    fn rewind(&mut self, head: CellId, count: usize) -> Result<CellId, Error> {
        (0..count).try_fold(head, |term, _| {
            let [argument] = self.pop();
            self.add(Cell::Apply(term, argument))
        })
    }

    fn next_is_opaque(&self) -> bool {
        self.arguments.last().is_some_and(|&id| matches!(self.cell(id), Cell::Opaque(_)))
    }

    fn pop<const N: usize>(&mut self) -> [CellId; N] {
        std::array::from_fn(|_| self.arguments.pop().expect("the arguments were counted"))
    }

    fn cell(&self, id: CellId) -> Cell {
        self.cells[id.0 as usize]
    }

    fn add(&mut self, cell: Cell) -> Result<CellId, Error> {
        self.room.push(&mut self.cells, cell)?;
        Ok(CellId(self.cells.len() as u32 - 1))
    }
}
