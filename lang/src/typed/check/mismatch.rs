//! Demands on types, and what is said when one is not met.

use std::collections::HashSet;

use treeproof_data::Type;

use super::Checker;
use crate::Error;
use crate::error::shortened;
use crate::scopes::suggestion;
use crate::syntax::{Name, Span};
use crate::typed::generic::Substitution;
use crate::typed::show::Shown;
use crate::typed::types::{Clash, Class, Head, Node, TypeId};

impl Checker<'_> {
    pub(super) fn expect(
        &mut self,
        expected: TypeId,
        found: TypeId,
        span: Span,
    ) -> Result<(), Error> {
        let Err(clash) = self.types().unify(expected, found, 0) else { return Ok(()) };
        let mut shown = Shown::new(&self.world.checked.types);
        let (wanted, given) = (shown.describe(expected), shown.describe(found));
        let reason = match clash {
            Clash::TooLarge => return Err(Error::from(clash).at(self.file, span)),
            Clash::Infinite => "; a type cannot hold itself, unless `type` defines it".into(),
            Clash::NoField(name) => format!("; the field `{name}` is missing"),
            _ if let Some(hint) = self.hint(expected, found) => format!("; {hint}"),
            Clash::Outside(part, class @ (Class::Data | Class::Ordered)) => {
                format!("; {} is not {}", shown.describe(part), class.description())
            }
            _ => String::new(),
        };
        Err(self.file.error(span, format!("expected {wanted}, found {given}{reason}")))
    }

    fn hint(&self, expected: TypeId, found: TypeId) -> Option<String> {
        let types = &self.world.checked.types;
        let arity = |ty| {
            let result = |&ty: &TypeId| Some(types.parts_if(ty, &Head::Function)?[1]);
            std::iter::successors(Some(ty), result).count()
        };
        let lacking = arity(found).saturating_sub(arity(expected));
        let (expected, found) = (types.find(expected).1, types.find(found).1);
        let is_number = matches!(found, Node::Known(Head::Nat | Head::Int | Head::Decimal(_), _));
        Some(match expected {
            _ if lacking == 1 => "it lacks an argument".into(),
            _ if lacking > 1 => format!("it lacks {lacking} arguments"),
            Node::Known(Head::Nat, _) if is_number => "convert it with `to_nat`".into(),
            Node::Known(Head::Int, _) if is_number => "convert it with `to_int`".into(),
            Node::Known(Head::Decimal(_), _) if is_number => "convert it with `to_decimal`".into(),
            Node::Known(Head::Tree, _) => "convert it with `to_tree`".into(),
            Node::Known(Head::List, _)
                if matches!(found, Node::Known(Head::String | Head::Bytes, _)) =>
            {
                "`items` gives its list".into()
            }
            _ if matches!(found, Node::Known(Head::Tree, _)) => "test it with `from_tree`".into(),
            _ => return None,
        })
    }

    /// Demands that what stands at a place be of a class.
    pub(super) fn require(&mut self, found: TypeId, class: Class, span: Span) -> Result<(), Error> {
        if self.types().require(found, class, 0).is_ok() {
            return Ok(());
        }
        let wanted = self.of_class(class);
        self.expect(wanted, found, span)
    }

    pub(super) fn of_class(&mut self, class: Class) -> TypeId {
        let ty = self.fresh();
        if let Some(variable) = self.types().variable_mut(ty) {
            variable.class = class;
        }
        ty
    }

    /// The type of a field of a record.
    pub(super) fn field(&mut self, record: TypeId, name: &Name) -> Result<TypeId, Error> {
        let field = self.fresh();
        let Err(clash) = self.types().require_field(record, &name.text, field, 0) else {
            return Ok(field);
        };
        let types = &self.world.checked.types;
        let hint = match (&clash, types.find(record).1) {
            (Clash::TooLarge, _) => return Err(Error::from(clash).at(self.file, name.span)),
            (_, Node::Known(Head::Record(names), _)) => {
                suggestion(&name.text, names.iter().map(String::as_str))
            }
            _ => Some("only records have fields".into()),
        };
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        let (record, field) = (Shown::new(types).describe(record), shortened(&name.text));
        Err(self.file.error(name.span, format!("{record} has no field `{field}`{hint}")))
    }

    /// A type that crosses into or out of the program as `what`.
    pub(super) fn boundary(&mut self, ty: TypeId, what: &str, span: Span) -> Result<Type, Error> {
        let types = self.types();
        let exported = types.require(ty, Class::Data, 0).and_then(|()| {
            let ground = types.ground(ty, &mut Substitution::new(), 0)?;
            types.export(ground, &mut Vec::new(), 0)
        });
        exported.map_err(|clash| {
            let mut shown = Shown::new(&self.world.checked.types);
            let cause = match clash {
                Clash::Outside(part, _)
                    if self.world.checked.types.parts_if(part, &Head::Function).is_some() =>
                {
                    format!("{what} must be data, and {} is a function", shown.describe(part))
                }
                Clash::Outside(part, _) => {
                    format!("{what} must be data, and {} is not", shown.describe(part))
                }
                Clash::Infinite => {
                    format!("{what} cannot have a type that holds itself inside another `type`")
                }
                _ => return Error::from(clash).at(self.file, span),
            };
            self.file.error(span, cause)
        })
    }

    pub(super) fn distinct<'n>(
        &self,
        mut names: impl Iterator<Item = &'n Name>,
    ) -> Result<(), Error> {
        let mut seen = HashSet::new();
        match names.find(|name| !seen.insert(&name.text)) {
            Some(name) => Err(self.repeated(&name.text, name.span)),
            None => Ok(()),
        }
    }

    pub(super) fn repeated(&self, name: &str, span: Span) -> Error {
        self.file.error(span, format!("`{}` is here twice", shortened(name)))
    }
}
