//! Definitions that work on many types, and the types at which they are used.

use std::collections::{HashMap, HashSet};

use super::types::{Clash, Class, Head, Node, Outline, TypeId, Types, Variable};

/// What variables stand for. A walk adds all that it has been through.
pub(super) type Substitution = HashMap<TypeId, TypeId>;

impl Types {
    /// Makes generic the variables that belong to a definition inside `level`, and gives those that
    /// shape its code. Unless it `specialises`, there is one copy of its code, and those stay open.
    pub(super) fn generalise(
        &mut self,
        id: TypeId,
        level: u32,
        specialises: bool,
    ) -> Result<Vec<TypeId>, Clash> {
        let mut variables = Vec::new();
        self.collect(id, &mut variables, &mut HashSet::new(), 0)?;
        let mut shaping = Vec::new();
        for &id in &variables {
            if self.variable_mut(id).is_some_and(|own| own.level > level && own.shapes_code()) {
                shaping.push(id);
            }
        }
        if !specialises {
            shaping.drain(..).try_for_each(|id| self.lower(id, level, None, 0))?;
        }
        for id in variables {
            if let Some(variable) = self.variable_mut(id).filter(|own| own.level > level) {
                variable.level = Variable::GENERIC;
            }
        }
        Ok(shaping)
    }

    fn collect(
        &mut self,
        id: TypeId,
        variables: &mut Vec<TypeId>,
        seen: &mut HashSet<TypeId>,
        depth: usize,
    ) -> Result<(), Clash> {
        self.spend(depth)?;
        let parts = match self.fetch(id) {
            (id, _) if !seen.insert(id) => return Ok(()),
            (id, Node::Variable(variable)) => {
                variables.push(id);
                variable.outline.parts().into()
            }
            (_, Node::Known(_, parts)) => parts,
            (_, Node::Link(_)) => return Ok(()),
        };
        parts.iter().try_for_each(|&part| self.collect(part, variables, seen, depth + 1))
    }

    /// A copy of a type, in which each generic variable that is not substituted is a new one.
    pub(super) fn instantiate(
        &mut self,
        id: TypeId,
        level: u32,
        with: &mut Substitution,
        depth: usize,
    ) -> Result<TypeId, Clash> {
        self.spend(depth)?;
        let (id, node) = self.fetch(id);
        if let Some(&done) = with.get(&id) {
            return Ok(done);
        }
        let mut copy = |types: &mut Self, part| types.instantiate(part, level, with, depth + 1);
        let copied = match node {
            Node::Variable(mut variable) if variable.level == Variable::GENERIC => {
                match &mut variable.outline {
                    Outline::Unknown => {}
                    Outline::Sequence(item) => *item = copy(self, *item)?,
                    Outline::Fields(fields) => {
                        for field in fields.values_mut() {
                            *field = copy(self, *field)?;
                        }
                    }
                }
                self.variable(level, variable.class, variable.outline)
            }
            Node::Known(head, parts) if !parts.is_empty() => {
                let parts = parts.iter().map(|&part| copy(self, part));
                let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
                self.known(head, &parts)
            }
            _ => return Ok(id),
        };
        with.insert(id, copied);
        Ok(copied)
    }

    /// The type with no variables: each that is not substituted becomes the plainest that it can.
    pub(super) fn ground(
        &mut self,
        id: TypeId,
        with: &mut Substitution,
        depth: usize,
    ) -> Result<TypeId, Clash> {
        self.spend(depth)?;
        if let Some(&done) = with.get(&self.find(id).0) {
            return Ok(done);
        }
        let (id, node) = self.fetch(id);
        let (head, parts) = match node {
            Node::Variable(variable) => {
                let head = match (&variable.outline, variable.class) {
                    (Outline::Fields(fields), _) => Head::Record(fields.keys().cloned().collect()),
                    (Outline::Sequence(_), _) => Head::List,
                    (_, Class::Decimal { written, .. }) => Head::Decimal(written),
                    (_, Class::Signed) => Head::Int,
                    _ => Head::Nat,
                };
                (head, variable.outline.parts().into())
            }
            Node::Known(head, parts) => (head, parts),
            Node::Link(_) => return Ok(id),
        };
        let parts = parts.iter().map(|&part| self.ground(part, with, depth + 1));
        let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
        let grounded = self.known(head, &parts);
        with.insert(id, grounded);
        Ok(grounded)
    }
}
