//! Written types.

use super::Checker;
use crate::Error;
use crate::error::shortened;
use crate::library::library;
use crate::scopes::suggestion;
use crate::syntax::Name;
use crate::typed::syntax::{Written, WrittenForm};
use crate::typed::types::{Class, Head, Outline, TypeId};

/// The types that no file defines, each with its number of arguments.
pub(super) const BUILT_IN: [(&str, Head, usize); 10] = [
    ("Nat", Head::Nat, 0),
    ("Int", Head::Int, 0),
    ("Decimal", Head::Decimal(0), 1),
    ("Bool", Head::Bool, 0),
    ("String", Head::String, 0),
    ("Bytes", Head::Bytes, 0),
    ("Date", Head::Date, 0),
    ("Tree", Head::Tree, 0),
    ("List", Head::List, 1),
    ("Option", Head::Option, 1),
];

const CLASSES: [(&str, Class); 5] = [
    ("data", Class::Data),
    ("ordered", Class::Ordered),
    ("number", Class::Number),
    ("signed", Class::Signed),
    ("decimal", Class::Decimal { needed: 0, written: 0 }),
];

/// What a lower-case name that is not yet in scope does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NewVariables {
    Refused,
    /// It stands for all types.
    Rigid,
    /// It stands for one that is inferred.
    Inferred,
}

impl Checker<'_> {
    pub(super) fn written(&mut self, ty: &Written, new: NewVariables) -> Result<TypeId, Error> {
        let (head, parts) = match &ty.form {
            WrittenForm::Named(name, arguments) => return self.applied(name, arguments, new),
            WrittenForm::Variable(name, arguments) => return self.variable(name, arguments, new),
            WrittenForm::Places(_) => return Err(self.file.error(ty.span, "expected a type")),
            WrittenForm::Tuple(parts) => (Head::Tuple, self.all_written(parts, new)?),
            WrittenForm::Function(parts) => (Head::Function, self.all_written(&parts[..], new)?),
            WrittenForm::Record(fields) => {
                self.distinct(fields.iter().map(|(name, _)| name))?;
                let names = fields.iter().map(|(name, _)| name.text.clone()).collect();
                (Head::Record(names), self.all_written(fields.iter().map(|(_, ty)| ty), new)?)
            }
        };
        Ok(self.types().known(head, &parts))
    }

    pub(super) fn all_written<'w>(
        &mut self,
        all: impl IntoIterator<Item = &'w Written>,
        new: NewVariables,
    ) -> Result<Vec<TypeId>, Error> {
        all.into_iter().map(|ty| self.written(ty, new)).collect()
    }

    fn applied(
        &mut self,
        name: &Name,
        arguments: &[Written],
        new: NewVariables,
    ) -> Result<TypeId, Error> {
        if name.text == "Decimal" {
            let [Written { form: WrittenForm::Places(places), .. }] = arguments else {
                return Err(self
                    .file
                    .error(name.span, "give the number of places, as in `Decimal 2`"));
            };
            return Ok(self.types().simple(Head::Decimal(*places)));
        }
        if let Some((_, head, count)) = BUILT_IN.into_iter().find(|(known, ..)| *known == name.text)
        {
            self.count_arguments(name, count, arguments)?;
            let parts = self.all_written(arguments, new)?;
            return Ok(self.types().known(head, &parts));
        }
        let Some(defined) = self.type_name(&name.text)? else {
            return Err(self.unknown_type(name));
        };
        self.count_arguments(name, defined.parameters.len(), arguments)?;
        let arguments = self.all_written(arguments, new)?;
        let mut with = defined.parameters.into_iter().zip(arguments).collect();
        Ok(self.types().instantiate(defined.body, 0, &mut with, 0)?)
    }

    fn count_arguments(&self, name: &Name, wanted: usize, given: &[Written]) -> Result<(), Error> {
        if wanted == given.len() {
            return Ok(());
        }
        let (text, plural) = (shortened(&name.text), if wanted == 1 { "" } else { "s" });
        let cause =
            format!("`{text}` takes {wanted} type{plural} after it, and has {}", given.len());
        Err(self.file.error(name.span, cause))
    }

    fn variable(
        &mut self,
        name: &Name,
        arguments: &[Written],
        new: NewVariables,
    ) -> Result<TypeId, Error> {
        let known =
            self.type_variables.iter().rfind(|(known, _)| *known == name.text).map(|known| known.1);
        if known.is_none() && new == NewVariables::Refused {
            return Err(self.unknown_type(name));
        }
        let is_sequence = name.text.starts_with("sequence") && new != NewVariables::Refused;
        self.count_arguments(name, usize::from(is_sequence), arguments)?;
        let outline = match arguments {
            [item] => Outline::Sequence(self.written(item, new)?),
            _ => Outline::Unknown,
        };
        let class = CLASSES.iter().find(|(start, _)| name.text.starts_with(start));
        let level = self.level;
        let ty = self.types().variable(level, class.map_or(Class::Any, |class| class.1), outline);
        match known {
            Some(known) if is_sequence => self.expect(known, ty, name.span).map(|()| known),
            Some(known) => Ok(known),
            None => {
                if let Some(variable) = self.types().variable_mut(ty) {
                    variable.rigid = (new == NewVariables::Rigid).then(|| name.text.clone());
                }
                self.type_variables.push((name.text.clone(), ty));
                Ok(ty)
            }
        }
    }

    fn unknown_type(&self, name: &Name) -> Error {
        let in_library = library().into_iter().flat_map(|library| library.types.keys());
        let known = BUILT_IN.iter().map(|known| known.0).chain(in_library.map(String::as_str));
        let known: Vec<_> = known.chain(self.world.type_names.names(self.scope)).collect();
        let hint = suggestion(&name.text, known.into_iter()).unwrap_or_else(|| {
            "the types include Nat, Int, Decimal 2, Bool, String, Bytes, Date and List Nat".into()
        });
        self.file.error(name.span, format!("unknown type `{}`; {hint}", shortened(&name.text)))
    }
}
