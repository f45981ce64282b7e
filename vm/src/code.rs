//! The bijection between trees and naturals:
//! `leaf = 0`, `stem x = 1 + 2 x` and `fork x y = 2 + 2 {x, y}`.
//!
//! Big-integer arithmetic would copy the whole number at each level of a deep tree. So both
//! directions work on a tree's *mantissa*: the bits of its code plus one, least significant first,
//! without the top 1. A leaf's is empty, and a stem's is a 0 and then its child's. A fork's is a 1
//! and then the bits of `{x, y} + 1`, which are its children's mantissas and the pairing function's
//! header, plus two.

use std::collections::VecDeque;

use num_bigint::BigUint;

use crate::format::{Format, FormatError, check_digits};
use crate::pairing::read_header;
use crate::{Node, NodeId, Store};

type Mantissa = VecDeque<u8>;

impl Store {
    /// The tree with this code, in time linear in its bits.
    pub fn tree_of_code(&mut self, code: &BigUint) -> NodeId {
        enum Task {
            /// The mantissa in this range. The bit at its end belongs to a neighbour.
            Decode(usize, usize),
            Stem,
            Fork,
        }
        let mut bits = (code + 1u8).to_radix_le(2);
        let mut tasks = vec![Task::Decode(0, bits.len() - 1)];
        let (mut tree, mut earlier) = (NodeId::LEAF, Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Decode(start, end) if start == end => {
                    earlier.push(std::mem::replace(&mut tree, NodeId::LEAF));
                }
                Task::Decode(start, end) if bits[start] == 0 => {
                    tasks.extend([Task::Stem, Task::Decode(start + 1, end)]);
                }
                Task::Decode(start, end) => {
                    let start = start + 1;
                    let (g, s) = split_fork(&mut bits[start..end]);
                    let (x, y) =
                        (Task::Decode(start, start + g), Task::Decode(start + g, start + s));
                    tasks.extend([Task::Fork, y, x]);
                }
                Task::Stem => tree = self.stem(tree),
                Task::Fork => tree = self.fork(earlier.pop().expect("a left child"), tree),
            }
        }
        tree
    }

    /// The code of a tree. One that is too long to hold is refused with its size.
    pub fn code_of_tree(&self, root: NodeId) -> Result<BigUint, FormatError> {
        enum Task {
            Encode(NodeId),
            Stem,
            Fork,
        }
        if !self.is_value(root) {
            return Err(FormatError::Unreduced(Format::Code));
        }
        // A tree has at most two nodes for each bit of its code, so this bounds the walk too.
        check_digits(self.fold(root, |node, [g, h]: [f64; 2]| match node {
            Node::Stem(_) => 1.0 + g,
            Node::Fork(..) => (g + h + (2.0 * g + h).max(2.0).log2()).floor(),
            _ => 0.0,
        }))?;
        let mut tasks = vec![Task::Encode(root)];
        let (mut mantissa, mut earlier) = (Mantissa::new(), Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Encode(id) => match self.node(id) {
                    Node::Stem(x) => tasks.extend([Task::Stem, Task::Encode(x)]),
                    Node::Fork(x, y) => {
                        tasks.extend([Task::Fork, Task::Encode(y), Task::Encode(x)])
                    }
                    _ => earlier.push(std::mem::take(&mut mantissa)),
                },
                Task::Stem => mantissa.push_front(0),
                Task::Fork => mantissa = join_fork(earlier.pop().expect("a left child"), mantissa),
            }
        }
        mantissa.push_back(1);
        Ok(BigUint::from_radix_le(mantissa.make_contiguous(), 2).expect("bits") - 1u8)
    }
}

/// Turns the mantissa of `{x, y} + 1` into those of `x` and `y`, which end at the places returned.
fn split_fork(bits: &mut [u8]) -> (usize, usize) {
    if bits.is_empty() {
        return (0, 0);
    }
    // Subtract two. If the borrow runs off the end, it takes the top 1.
    let keeps_top = bits[1..].iter_mut().any(|bit| {
        *bit ^= 1;
        *bit == 0
    });
    let length = bits.len() as u64 + u64::from(keeps_top);
    let (g, s) = read_header(length, |place| bits.get(place as usize) != Some(&0));
    (g as usize, s as usize)
}

/// The mantissa of `fork x y`. Moving the shorter part keeps a whole tree at `n log n`.
fn join_fork(mut x: Mantissa, mut y: Mantissa) -> Mantissa {
    let (g, s) = (x.len(), x.len() + y.len());
    let mut bits = if x.len() >= y.len() {
        x.append(&mut y);
        x
    } else {
        x.into_iter().rev().for_each(|bit| y.push_front(bit));
        y
    };
    if s > 0 {
        let header = g + s - 1;
        bits.extend((0..usize::BITS - header.leading_zeros()).map(|at| (header >> at) as u8 & 1));
        // Add two. The top 1 is the header's, or the carry that runs off the end.
        let absorbed = bits.iter_mut().skip(1).any(|bit| {
            *bit ^= 1;
            *bit == 1
        });
        if absorbed {
            bits.pop_back();
        }
    }
    bits.push_front(1);
    bits
}
