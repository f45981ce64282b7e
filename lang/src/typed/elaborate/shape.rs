//! Tests of shape: whether any tree at all is the one tree of a value of a type.

use treeproof_data::{Data, Type, encoding};

use super::Elaborator;
use crate::Error;
use crate::syntax::ExprId;

impl Elaborator<'_> {
    /// The test of a variable. `itself` is the test of the nearest data type around.
    pub(super) fn test(
        &mut self,
        ty: &Type,
        tree: ExprId,
        itself: Option<ExprId>,
    ) -> Result<ExprId, Error> {
        Ok(match ty {
            Type::Nat => self.prelude("is_nat", &[tree]),
            Type::Bool => self.prelude("is_bool", &[tree]),
            Type::String => self.prelude("is_string", &[tree]),
            Type::Bytes => self.prelude("is_bytes", &[tree]),
            Type::Int | Type::Decimal(_) => self.helper("_is_signed", &[tree])?,
            Type::Date => self.helper("_is_date", &[tree])?,
            Type::Tree => self.bool(true),
            Type::List(item) | Type::Option(item) => {
                let item = self.test_function(item, itself)?;
                self.prelude(
                    if matches!(ty, Type::List(_)) { "is_list_of" } else { "is_option_of" },
                    &[item, tree],
                )
            }
            Type::Tuple(parts) => self.test_tuple(&Vec::from_iter(parts), tree, itself)?,
            Type::Record(fields) => {
                let parts = encoding::field_order(fields).into_iter().map(|at| &fields[at].ty);
                self.test_tuple(&Vec::from_iter(parts), tree, itself)?
            }
            Type::PublicKey => self.test_data(&Data::public_key(), tree)?,
            Type::Data(data) => self.test_data(data, tree)?,
            Type::Itself => self.apply(itself.expect("a data type is around"), &[tree]),
        })
    }

    pub(super) fn test_function(
        &mut self,
        ty: &Type,
        itself: Option<ExprId>,
    ) -> Result<ExprId, Error> {
        let tree = self.variable();
        let test = self.test(ty, tree, itself)?;
        Ok(self.lambda(&[tree], test))
    }

    /// Whether the tree is a fork, and `test` holds of the variables for its parts.
    fn test_fork(&mut self, tree: ExprId, parts: [ExprId; 2], test: ExprId) -> ExprId {
        let (no, ignored) = (self.bool(false), self.variable());
        let branches = [no, self.lambda(&[ignored], no), self.lambda(&parts, test), tree];
        self.prelude("triage", &branches)
    }

    fn test_tuple(
        &mut self,
        parts: &[&Type],
        tree: ExprId,
        itself: Option<ExprId>,
    ) -> Result<ExprId, Error> {
        let Some((last, before)) = parts.split_last() else {
            return Ok(self.prelude("is_leaf", &[tree]));
        };
        let rests: Vec<_> =
            std::iter::once(tree).chain(before.iter().map(|_| self.variable())).collect();
        let mut test = self.test(last, rests[before.len()], itself)?;
        for (at, ty) in before.iter().enumerate().rev() {
            let part = self.variable();
            let first = self.test(ty, part, itself)?;
            let both = self.prelude("and", &[first, test]);
            test = self.test_fork(rests[at], [part, rests[at + 1]], both);
        }
        Ok(test)
    }

    fn test_data(&mut self, data: &Data, tree: ExprId) -> Result<ExprId, Error> {
        let [itself, whole, tag, fields] = [(); 4].map(|()| self.variable());
        let mut test = self.bool(false);
        for (number, constructor) in data.constructors.iter().enumerate().rev() {
            let number = self.natural(number);
            let is_it = self.prelude("equal", &[tag, number]);
            let fits =
                self.test_tuple(&Vec::from_iter(&constructor.fields), fields, Some(itself))?;
            test = self.prelude("if", &[is_it, fits, test]);
        }
        let test = self.test_fork(whole, [tag, fields], test);
        let step = self.lambda(&[itself, whole], test);
        Ok(self.prelude("fix", &[step, tree]))
    }
}
