//! Definitions of types.

use super::Checker;
use super::names::{Meaning, TypeName};
use super::written::{BUILT_IN, NewVariables};
use crate::Error;
use crate::syntax::Name;
use crate::typed::syntax::{TypeDefinition, Written, WrittenForm};
use crate::typed::types::{Class, DataId, DataType, Head, Outline, TypeId, Variable};

impl Checker<'_> {
    pub(super) fn type_definition(&mut self, definition: &TypeDefinition) -> Result<(), Error> {
        let name = &definition.name;
        if is_built_in(name) {
            return Err(self.file.error(name.span, "this type is built in: choose another name"));
        }
        self.distinct(definition.parameters.iter())?;
        let mut parameters = Vec::new();
        for parameter in &definition.parameters {
            parameters.push(self.types().variable(Variable::GENERIC, Class::Any, Outline::Unknown));
            self.type_variables.extend(parameters.last().map(|&ty| (parameter.text.clone(), ty)));
        }
        match &definition.alternatives[..] {
            [other] if !definition.is_opaque && self.is_other_type(other, name)? => {
                let body = self.written(other, NewVariables::Refused)?;
                self.world.type_names.define(self.scope, &name.text, TypeName { parameters, body });
            }
            _ => self.data_type(definition, parameters)?,
        }
        self.type_variables.clear();
        Ok(())
    }

    /// Tells `type Amount = Decimal 2` from `type Point = Point Nat Nat`.
    fn is_other_type(&mut self, only: &Written, defined: &Name) -> Result<bool, Error> {
        let WrittenForm::Named(name, arguments) = &only.form else { return Ok(true) };
        // A lone constructor that holds nothing is more likely a misspelt type.
        Ok(name.text != defined.text
            && (arguments.is_empty() || is_built_in(name) || self.type_name(&name.text)?.is_some()))
    }

    fn data_type(
        &mut self,
        definition: &TypeDefinition,
        parameters: Vec<TypeId>,
    ) -> Result<(), Error> {
        let TypeDefinition { name, is_opaque, alternatives, .. } = definition;
        let data = DataId(self.types().datas.len());
        self.types().datas.push(DataType {
            name: name.text.clone(),
            parameters: parameters.clone(),
            constructors: Vec::new(),
            is_data: !is_opaque,
            holds_function: false,
        });
        let body = self.types().known(Head::Data(data), &parameters);
        self.world.type_names.define(self.scope, &name.text, TypeName { parameters, body });

        let (mut names, mut all_fields) = (Vec::new(), Vec::new());
        for (index, alternative) in alternatives.iter().enumerate() {
            let WrittenForm::Named(constructor, fields) = &alternative.form else {
                let cause = "expected a constructor, whose name starts with a capital";
                return Err(self.file.error(alternative.span, cause));
            };
            fields.iter().try_for_each(|field| self.check_recursion(field, definition))?;
            let fields = self.all_written(fields, NewVariables::Refused)?;
            names.push(constructor);
            all_fields.extend(&fields);
            self.types().datas[data.0].constructors.push((constructor.text.clone(), fields));
            let meaning = Meaning::Constructor(data, index, is_opaque.then_some(self.origin));
            self.world.values.define(self.scope, &constructor.text, meaning);
        }
        self.distinct(names.into_iter())?;

        let types = self.types();
        let all_fields = types.known(Head::Tuple, &all_fields);
        let sample = types.ground(all_fields, &mut Default::default(), 0)?;
        types.datas[data.0].holds_function = types.holds_function(sample, 0)?;
        types.datas[data.0].is_data &= types.require(sample, Class::Data, 0).is_ok();
        Ok(())
    }

    /// A type that held itself with other arguments would have no finite test of shape.
    fn check_recursion(&self, field: &Written, definition: &TypeDefinition) -> Result<(), Error> {
        let parts: Vec<&Written> = match &field.form {
            WrittenForm::Named(name, arguments) if name.text == definition.name.text => {
                let is_same = |(argument, parameter): (&Written, &Name)| matches!(&argument.form, WrittenForm::Variable(name, _) if name.text == parameter.text);
                if arguments.iter().zip(&definition.parameters).all(is_same) {
                    return Ok(());
                }
                return Err(self
                    .file
                    .error(field.span, "a type holds itself only with the same parameters"));
            }
            WrittenForm::Named(_, parts)
            | WrittenForm::Variable(_, parts)
            | WrittenForm::Tuple(parts) => parts.iter().collect(),
            WrittenForm::Function(parts) => parts.iter().collect(),
            WrittenForm::Record(fields) => fields.iter().map(|(_, ty)| ty).collect(),
            WrittenForm::Places(_) => Vec::new(),
        };
        parts.into_iter().try_for_each(|part| self.check_recursion(part, definition))
    }
}

fn is_built_in(name: &Name) -> bool {
    BUILT_IN.iter().any(|known| known.0 == name.text)
}
