//! Types as messages show them, and as the readers and printers of data know them.

use std::sync::Arc;

use treeproof_data::{Constructor, Data, Field, Type};

use super::generic::Substitution;
use super::types::{Clash, Class, DataId, Head, Node, Outline, TypeId, Types, Variable};

/// How many parts of a type a message shows.
const PARTS: usize = 60;

/// Writes types, and gives each variable the same name throughout.
pub(super) struct Shown<'a> {
    types: &'a Types,
    variables: Vec<TypeId>,
    left: usize,
}

impl Class {
    pub(super) fn description(self) -> String {
        match self {
            Self::Any => "any type".into(),
            Self::Data => "data".into(),
            Self::Ordered => "an ordered type".into(),
            Self::Number => "a number".into(),
            Self::Signed => "an Int or a Decimal".into(),
            Self::Decimal { needed: 0, .. } => "a Decimal".into(),
            Self::Decimal { needed, .. } => format!("a Decimal {needed} or finer"),
        }
    }
}

impl<'a> Shown<'a> {
    pub(super) fn new(types: &'a Types) -> Self {
        Self { types, variables: Vec::new(), left: 0 }
    }

    /// A type in backquotes, or in words if little is known of it.
    pub(super) fn describe(&mut self, id: TypeId) -> String {
        self.left = PARTS;
        if let Node::Variable(variable) = self.types.find(id).1
            && variable.rigid.is_none()
        {
            match &variable.outline {
                Outline::Unknown if variable.class != Class::Any => {
                    return variable.class.description();
                }
                Outline::Sequence(item) if self.is_open(*item) => {
                    return "a list, a String or Bytes".into();
                }
                _ => {}
            }
        }
        format!("`{}`", self.write(id, 0))
    }

    fn is_open(&self, id: TypeId) -> bool {
        matches!(self.types.find(id).1, Node::Variable(variable) if !variable.shapes_code())
    }

    /// `tightness` is 1 on the left of an arrow, and 2 as an argument.
    fn write(&mut self, id: TypeId, tightness: u8) -> String {
        let Some(left) = self.left.checked_sub(1) else { return "…".into() };
        self.left = left;
        let (name, parts) = match self.types.find(id) {
            (_, Node::Known(Head::Function, parts)) => {
                let text = format!("{} -> {}", self.write(parts[0], 1), self.write(parts[1], 0));
                return if tightness > 0 { format!("({text})") } else { text };
            }
            (_, Node::Known(Head::Tuple, parts)) => {
                let parts = parts.iter().take(PARTS).map(|&part| self.write(part, 0));
                return format!("({})", parts.collect::<Vec<_>>().join(", "));
            }
            (_, Node::Known(Head::Record(names), parts)) => {
                return format!("{{ {} }}", self.fields(names.iter().zip(parts.iter())));
            }
            (_, Node::Known(Head::Decimal(places), _)) => (format!("Decimal {places}"), Vec::new()),
            (_, Node::Known(Head::Data(data), parts)) => {
                (self.types.datas[data.0].name.clone(), parts.to_vec())
            }
            (_, Node::Known(head, parts)) => (format!("{head:?}"), parts.to_vec()),
            (id, Node::Variable(variable)) => match &variable.outline {
                Outline::Fields(fields) => {
                    return format!("{{ {}, … }}", self.fields(fields.iter()));
                }
                outline => (self.name(id, variable), outline.parts()),
            },
            (_, Node::Link(_)) => (String::new(), Vec::new()),
        };
        let text = parts.iter().fold(name, |text, &part| text + " " + &self.write(part, 2));
        if tightness > 1 && text.contains(' ') { format!("({text})") } else { text }
    }

    fn fields<'f>(&mut self, fields: impl Iterator<Item = (&'f String, &'f TypeId)>) -> String {
        let fields =
            fields.take(PARTS).map(|(name, &ty)| format!("{name} : {}", self.write(ty, 0)));
        fields.collect::<Vec<_>>().join(", ")
    }

    fn name(&mut self, id: TypeId, variable: &Variable) -> String {
        match (&variable.rigid, &variable.outline, variable.class) {
            (Some(name), ..) => name,
            (_, Outline::Sequence(_), _) => "sequence",
            (.., Class::Data) => "data",
            (.., Class::Ordered) => "ordered",
            (.., Class::Number) => "number",
            (.., Class::Signed) => "signed",
            (.., Class::Decimal { .. }) => "decimal",
            (.., Class::Any) => {
                let at =
                    self.variables.iter().position(|&other| other == id).unwrap_or_else(|| {
                        self.variables.push(id);
                        self.variables.len() - 1
                    });
                return char::from(b'a' + (at % 26) as u8).into();
            }
        }
        .into()
    }
}

impl Types {
    /// The data type that is defined first, and that the readers of data know by name.
    pub(super) const PUBLIC_KEY: DataId = DataId(0);

    /// A type of data with no variables, as the readers and printers know it. They know none that
    /// holds itself inside another data type, which is [`Clash::Infinite`].
    pub(super) fn export(
        &mut self,
        id: TypeId,
        around: &mut Vec<TypeId>,
        depth: usize,
    ) -> Result<Type, Clash> {
        (0..16).try_for_each(|_| self.spend(depth))?;
        let (id, Node::Known(head, parts)) = self.fetch(id) else { return Err(Clash::Different) };
        let mut all = |types: &mut Self| -> Result<Vec<_>, _> {
            parts.iter().map(|&part| types.export(part, around, depth + 1)).collect()
        };
        Ok(match head {
            Head::Nat => Type::Nat,
            Head::Int => Type::Int,
            Head::Decimal(places) => Type::Decimal(places),
            Head::Bool => Type::Bool,
            Head::String => Type::String,
            Head::Bytes => Type::Bytes,
            Head::Date => Type::Date,
            Head::Tree => Type::Tree,
            Head::List => Type::list(all(self)?.remove(0)),
            Head::Option => Type::option(all(self)?.remove(0)),
            Head::Tuple => Type::Tuple(all(self)?),
            Head::Record(names) => {
                let fields = names.iter().cloned().zip(all(self)?);
                Type::Record(fields.map(|(name, ty)| Field { name, ty }).collect())
            }
            Head::Function => return Err(Clash::Outside(id, Class::Data)),
            Head::Data(Self::PUBLIC_KEY) => Type::PublicKey,
            Head::Data(_) if around.last() == Some(&id) => Type::Itself,
            Head::Data(_) if around.contains(&id) => return Err(Clash::Infinite),
            Head::Data(data) => {
                let definition = self.datas[data.0].clone();
                let mut with: Substitution =
                    definition.parameters.into_iter().zip(parts.iter().copied()).collect();
                around.push(id);
                let mut constructors = Vec::new();
                for (name, fields) in definition.constructors {
                    let fields = fields.into_iter().map(|field| {
                        let field = self.ground(field, &mut with, depth + 1)?;
                        self.export(field, around, depth + 1)
                    });
                    constructors
                        .push(Constructor { name, fields: fields.collect::<Result<_, _>>()? });
                }
                around.pop();
                let name = Shown { left: PARTS, ..Shown::new(self) }.write(id, 0);
                Type::Data(Arc::new(Data { name, constructors }))
            }
        })
    }
}
