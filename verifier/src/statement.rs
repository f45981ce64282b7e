//! The bytes of a statement, in each version.

use treeproof_circuit::{Id, Input, Machine, Statement};

use crate::encoding::{Decoder, Encoder, RULES};
use crate::{Error, Version};

/// An input is a number: one of these two, or else 2 more than the id of a public term.
const SECRET: u32 = 0;
const COMMITTED: u32 = 1;

const MACHINES: [Machine; 2] = [Machine::Plain, Machine::Jets];

/// Reads a statement, and refuses it early if it has more than `room` nodes.
pub(crate) fn decode(
    decoder: &mut Decoder<'_>,
    version: Version,
    room: usize,
) -> Result<Statement, Error> {
    let rules = decoder.choice(&RULES, "the rule set")?;
    // The machine, and the id that stands for a hidden result.
    let (machine, hidden) = match version {
        Version::One => (Machine::Plain, None),
        Version::Two => (decoder.choice(&MACHINES, "the circuit")?, Some(Id::BOTTOM)),
    };
    let nodes = decoder.nodes(machine, room.min(Statement::MAX_NODES))?;
    let naturals =
        (machine == Machine::Jets).then(|| decoder.naturals(Statement::MAX_NODES)).transpose()?;
    let mut inputs = Vec::new();
    for _ in 0..=decoder.number()? {
        inputs.push(match decoder.number()? {
            _ if inputs.len() > Statement::MAX_ARGUMENTS => {
                return Err(Error::Damaged("the number of arguments"));
            }
            SECRET => Input::Secret,
            COMMITTED => Input::Committed,
            number => Input::Public(Id(number - 2)),
        });
    }
    let result = Some(Id(decoder.number()?)).filter(|&id| Some(id) != hidden);
    let statement = match naturals {
        Some(naturals) => Statement::with_jets(rules, nodes, naturals, inputs, result)?,
        None => Statement::new(rules, nodes, inputs, result)?,
    };
    if statement.nodes().len() + statement.spine().nodes.len() > room {
        return Err(Error::Damaged("the number of nodes"));
    }
    Ok(statement)
}

pub(crate) fn encode(encoder: &mut Encoder, version: Version, statement: &Statement) {
    encoder.choice(&RULES, &statement.rules());
    if version == Version::Two {
        encoder.choice(&MACHINES, &statement.machine());
    }
    encoder.nodes(statement.machine(), statement.nodes());
    if statement.machine() == Machine::Jets {
        encoder.naturals(statement.naturals());
    }
    encoder.number(statement.inputs().len().saturating_sub(1));
    for input in statement.inputs() {
        encoder.number(match input {
            Input::Secret => SECRET as usize,
            Input::Committed => COMMITTED as usize,
            Input::Public(id) => id.index() + 2,
        });
    }
    encoder.number(statement.result().index());
}
