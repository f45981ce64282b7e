//! The bytes of node tables.

use treeproof_circuit::{Id, Machine, Natural};

use crate::Error;
use crate::encoding::{Decoder, Encoder};

/// The number for a part of the node `own`. It is how far back the part stands, with 0 for the leaf.
/// With jets, known nodes and naturals take turns with the distances from 1 on.
fn spell(machine: Machine, own: Id, part: Id) -> usize {
    let (place, turn) = match part {
        Id::LEAF => return 0,
        _ if part >= Id::NATURALS => (part.0 - Id::NATURALS.0, 3),
        _ if part >= Id::KNOWN => (part.0 - Id::KNOWN.0, 2),
        _ => (own.0.saturating_sub(part.0 + 1), 1),
    };
    place as usize * turns(machine) as usize + turn
}

fn read(machine: Machine, own: Id, number: u32) -> Option<Id> {
    let Some(number) = number.checked_sub(1) else { return Some(Id::LEAF) };
    let place = number / turns(machine);
    match number % turns(machine) {
        0 => own.0.checked_sub(place + 1).map(Id).filter(|&id| id >= Id::FIRST),
        1 => Id::KNOWN.0.checked_add(place).map(Id).filter(|&id| id < Id::NATURALS),
        _ => Id::NATURALS.0.checked_add(place).map(Id),
    }
}

fn turns(machine: Machine) -> u32 {
    if machine == Machine::Jets { 3 } else { 1 }
}

impl Decoder<'_> {
    /// A list of nodes, as [`Encoder::nodes`] writes it. The list grows only as bytes are read.
    pub fn nodes(&mut self, machine: Machine, limit: usize) -> Result<Vec<[Id; 2]>, Error> {
        let damaged = || Error::Damaged("a node");
        let count = self.number()? as usize;
        if count > limit {
            return Err(Error::Damaged("the number of nodes"));
        }
        let mut nodes = Vec::new();
        for own in (0..count).map(Id::of_node) {
            let part = |number| read(machine, own, number).ok_or_else(damaged);
            let packed = self.number()?;
            let head = match packed % 3 {
                2 => self.number()?.checked_add(2).ok_or_else(damaged)?,
                near => near,
            };
            nodes.push([part(head)?, part(packed / 3)?]);
        }
        Ok(nodes)
    }

    /// A list of naturals, as [`Encoder::naturals`] writes it.
    pub fn naturals(&mut self, limit: usize) -> Result<Vec<Natural>, Error> {
        let count = self.number()? as usize;
        if count > limit {
            return Err(Error::Damaged("the number of naturals"));
        }
        let mut naturals = Vec::new();
        for _ in 0..count {
            naturals.push(match self.number()? {
                0 => Natural::Word(self.number()?.into()),
                1 => Some(u64::from_le_bytes(self.array()?))
                    .filter(|&word| word > u32::MAX.into())
                    .map(Natural::Word)
                    .ok_or(Error::Damaged("a natural"))?,
                node => Natural::Big { node: Id(node), skipped: 0 },
            });
        }
        Ok(naturals)
    }
}

impl Encoder {
    /// The number of nodes, then the parts of each. A head is nearly always the leaf or the node
    /// before, and then shares a number with the argument.
    pub fn nodes(&mut self, machine: Machine, nodes: &[[Id; 2]]) {
        self.number(nodes.len());
        for (position, node) in nodes.iter().enumerate() {
            let [head, argument] = node.map(|part| spell(machine, Id::of_node(position), part));
            self.number(3 * argument + head.min(2));
            if let Some(far) = head.checked_sub(2) {
                self.number(far);
            }
        }
    }

    /// The number of naturals, then each: 0 and a number, 1 and the eight bytes of a larger word, or
    /// the id of a limb's node.
    pub fn naturals(&mut self, naturals: &[Natural]) {
        self.number(naturals.len());
        for &natural in naturals {
            match natural {
                Natural::Word(word) => match u32::try_from(word) {
                    Ok(small) => [0, small as usize].into_iter().for_each(|n| self.number(n)),
                    Err(_) => {
                        self.number(1);
                        self.0.extend(word.to_le_bytes());
                    }
                },
                Natural::Big { node, .. } => self.number(node.index()),
            }
        }
    }
}
