//! Making two types one.

use std::collections::HashMap;

use super::types::{Clash, Class, Head, Node, Outline, TypeId, Types, Variable};

impl Class {
    fn meet(self, other: Self) -> Self {
        match (self, other) {
            (Self::Decimal { needed: a, written: b }, Self::Decimal { needed, written }) => {
                Self::Decimal { needed: needed.max(a), written: written.max(b) }
            }
            _ => self.max(other),
        }
    }

    fn implies(self, other: Self) -> bool {
        match (self, other) {
            (Self::Decimal { needed: has, .. }, Self::Decimal { needed, .. }) => has >= needed,
            _ => self >= other,
        }
    }
}

impl Types {
    pub(super) fn unify(&mut self, a: TypeId, b: TypeId, depth: usize) -> Result<(), Clash> {
        self.spend(depth)?;
        let ((a, first), (b, second)) = (self.fetch(a), self.fetch(b));
        match (first, second) {
            _ if a == b => Ok(()),
            (_, Node::Variable(variable)) if variable.rigid.is_none() => {
                self.bind(b, &variable, a, depth)
            }
            (Node::Variable(variable), _) if variable.rigid.is_none() => {
                self.bind(a, &variable, b, depth)
            }
            (
                Node::Known(Head::Record(names), parts),
                Node::Known(Head::Record(others), theirs),
            ) => {
                let theirs: HashMap<_, _> = others.iter().zip(theirs.iter()).collect();
                if theirs.len() != names.len()
                    || !names.iter().all(|name| theirs.contains_key(name))
                {
                    return Err(Clash::Different);
                }
                let mut pairs = names.iter().zip(parts.iter());
                pairs.try_for_each(|(name, &part)| self.unify(part, *theirs[name], depth + 1))
            }
            (Node::Known(head, parts), Node::Known(other, theirs))
                if head == other && parts.len() == theirs.len() =>
            {
                parts.iter().zip(theirs.iter()).try_for_each(|(&a, &b)| self.unify(a, b, depth + 1))
            }
            _ => Err(Clash::Different),
        }
    }

    fn bind(
        &mut self,
        id: TypeId,
        variable: &Variable,
        to: TypeId,
        depth: usize,
    ) -> Result<(), Clash> {
        self.lower(to, variable.level, Some(id), depth)?;
        match &variable.outline {
            Outline::Unknown => {}
            Outline::Sequence(item) => self.require_sequence(to, *item, depth)?,
            Outline::Fields(fields) => {
                for (name, &field) in fields {
                    self.require_field(to, name, field, depth)?;
                }
            }
        }
        self.require(to, variable.class, depth)?;
        self.set(id, Node::Link(to));
        Ok(())
    }

    /// Brings a type's variables out to a level, and sees that it does not hold `absent`.
    pub(super) fn lower(
        &mut self,
        id: TypeId,
        level: u32,
        absent: Option<TypeId>,
        depth: usize,
    ) -> Result<(), Clash> {
        self.spend(depth)?;
        let (id, node) = self.fetch(id);
        let parts = match (self.variable_mut(id), node) {
            _ if absent == Some(id) => return Err(Clash::Infinite),
            (Some(variable), _) => {
                variable.level = variable.level.min(level);
                variable.outline.parts().into()
            }
            (None, Node::Known(_, parts)) => parts,
            _ => return Ok(()),
        };
        parts.iter().try_for_each(|&part| self.lower(part, level, absent, depth + 1))
    }

    pub(super) fn require(&mut self, id: TypeId, class: Class, depth: usize) -> Result<(), Clash> {
        self.spend(depth)?;
        if class == Class::Any {
            return Ok(());
        }
        let (id, node) = self.fetch(id);
        let (widest, parts) = match node {
            Node::Variable(variable) if variable.rigid.is_some() => {
                let widest = match variable.outline {
                    Outline::Sequence(_) => Class::Ordered,
                    _ => variable.class,
                };
                (widest, variable.outline.parts().into())
            }
            Node::Variable(mut variable) => {
                variable.class = variable.class.meet(class);
                let widest = match variable.outline {
                    Outline::Unknown => variable.class,
                    Outline::Fields(_) => Class::Data,
                    Outline::Sequence(_) => Class::Ordered,
                };
                let parts = variable.outline.parts().into();
                if widest.implies(class) {
                    self.set(id, Node::Variable(variable));
                }
                (widest, parts)
            }
            Node::Known(head, parts) => (self.class_of(&head), parts),
            Node::Link(_) => return Ok(()),
        };
        if !widest.implies(class) {
            return Err(Clash::Outside(id, class));
        }
        parts.iter().try_for_each(|&part| self.require(part, class, depth + 1))
    }

    /// The narrowest class of the types with this head, if their parts are in it too.
    fn class_of(&self, head: &Head) -> Class {
        match *head {
            Head::Decimal(needed) => Class::Decimal { needed, written: needed },
            Head::Int => Class::Signed,
            Head::Nat => Class::Number,
            Head::String | Head::Bytes | Head::Date | Head::List | Head::Tuple => Class::Ordered,
            Head::Function => Class::Any,
            Head::Data(data) if !self.datas[data.0].is_data => Class::Any,
            _ => Class::Data,
        }
    }

    pub(super) fn require_field(
        &mut self,
        id: TypeId,
        name: &str,
        field: TypeId,
        depth: usize,
    ) -> Result<(), Clash> {
        let (id, node) = self.fetch(id);
        let (mut variable, mut fields) = match node {
            Node::Known(Head::Record(names), parts) => {
                let at = names.iter().position(|other| other == name);
                let at = at.ok_or_else(|| Clash::NoField(name.to_owned()))?;
                return self.unify(field, parts[at], depth + 1);
            }
            Node::Variable(variable)
                if variable.rigid.is_none() && variable.class <= Class::Data =>
            {
                match variable.outline.clone() {
                    Outline::Unknown => (variable, Default::default()),
                    Outline::Fields(fields) => (variable, fields),
                    Outline::Sequence(_) => return Err(Clash::Different),
                }
            }
            _ => return Err(Clash::Different),
        };
        if let Some(known) = fields.insert(name.to_owned(), field) {
            return self.unify(field, known, depth + 1);
        }
        variable.outline = Outline::Fields(fields);
        self.add_part(id, variable, field, depth)
    }

    fn require_sequence(&mut self, id: TypeId, item: TypeId, depth: usize) -> Result<(), Clash> {
        let known = match self.fetch(id) {
            (_, Node::Known(Head::List, parts)) => parts[0],
            (_, Node::Known(Head::String | Head::Bytes, _)) => self.simple(Head::Nat),
            (id, Node::Variable(mut variable)) => match variable.outline {
                Outline::Sequence(known) => known,
                Outline::Unknown
                    if variable.rigid.is_none() && variable.class <= Class::Ordered =>
                {
                    variable.outline = Outline::Sequence(item);
                    return self.add_part(id, variable, item, depth);
                }
                _ => return Err(Clash::Different),
            },
            _ => return Err(Clash::Different),
        };
        self.unify(item, known, depth + 1)
    }

    /// Stores a variable whose outline has gained a part.
    fn add_part(
        &mut self,
        id: TypeId,
        variable: Box<Variable>,
        part: TypeId,
        depth: usize,
    ) -> Result<(), Clash> {
        self.lower(part, variable.level, Some(id), depth + 1)?;
        self.require(part, variable.class, depth + 1)?;
        self.set(id, Node::Variable(variable));
        Ok(())
    }
}
