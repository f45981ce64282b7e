//! What a caller gives as a program, an input or a result, and how it is read.

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use treeproof::{self as library, Data, Disk, Inputs, Limits, Loader, Role, Rules, Shown, Type};

use crate::data;
use crate::fault::{Fault, Result};
use crate::values::{Commitment, Opening, Tree, Value, rules_named, type_named};
use crate::work::Attendant;

#[derive(FromPyObject)]
pub struct Settings {
    rules: Option<String>,
    max_steps: Option<u64>,
    max_memory: Option<u64>,
    library: Vec<PathBuf>,
    reading: Vec<(String, String)>,
}

impl Settings {
    pub fn rules(&self) -> Result<Option<Rules>> {
        self.rules.as_deref().map(rules_named).transpose()
    }

    pub fn loader(&self) -> Result<Loader<'static>> {
        let limits = self.max_steps.into_iter().fold(Limits::new(), Limits::max_steps);
        let limits = self.max_memory.into_iter().fold(limits, Limits::max_memory);
        let mut loader = Loader::new(limits).files(&Disk);
        let rules = self.rules()?.unwrap_or(Rules::Triage);
        self.library.iter().try_for_each(|path| loader.library(path, rules))?;
        self.reading.iter().try_for_each(|(option, value)| loader.set_option(option, value))?;
        Ok(loader)
    }
}

enum Form {
    /// As on the command line.
    Spelled(OsString),
    Data(Data),
    Value(library::Value),
}

#[derive(FromPyObject)]
pub struct Given {
    #[pyo3(attribute("held"), from_py_with = form)]
    form: Form,
    is_secret: bool,
}

fn form(held: &Bound<'_, PyAny>) -> PyResult<Form> {
    let (tag, held): (String, Bound<'_, PyAny>) = held.extract()?;
    Ok(Form::Value(match &*tag {
        "spelled" => return held.extract().map(Form::Spelled),
        "data" => return data::read(&held).map(Form::Data),
        "tree" => held.cast::<Tree>()?.get().0.clone().into(),
        "opening" => held.cast::<Opening>()?.get().0.clone().into(),
        "commitment" => held.cast::<Commitment>()?.get().0.clone().into(),
        "program" => held.cast::<Value>()?.get().0.clone(),
        _ => Shown::Secret.into(),
    }))
}

impl Given {
    /// Reads it for a program that declares nothing.
    pub fn untyped(self, role: Role, loader: &mut Loader<'_>) -> Result<library::Value> {
        let value = match self.form {
            Form::Spelled(word) if self.is_secret => loader.load_secret(role, word)?,
            Form::Spelled(word) => loader.load_public(role, word)?,
            Form::Data(data) => encoded(&data, &type_named("Tree")?, role)?.into(),
            Form::Value(value) => value,
        };
        Ok(if self.is_secret { value.secret() } else { value })
    }

    /// Reads it as a result, or as a value to commit to.
    pub fn typed(
        self,
        role: Role,
        ty: &Type,
        rules: Rules,
        loader: &mut Loader<'_>,
    ) -> Result<library::Value> {
        Ok(match self.form {
            Form::Spelled(word) => loader.load_as(role, ty, rules, word)?,
            Form::Data(data) => encoded(&data, ty, role)?.into(),
            Form::Value(value) => value,
        })
    }

    /// Hands it to a declared program, which says whether it is a secret.
    pub fn enter(self, name: &str, inputs: &mut Inputs<'_, '_>) -> Result<()> {
        match self.form {
            Form::Spelled(word) => inputs.load(name, word)?,
            Form::Data(data) => inputs.set_native(name, &data)?,
            Form::Value(value) if self.is_secret => inputs.set_value(name, value.secret())?,
            Form::Value(value) => inputs.set_value(name, value)?,
        };
        Ok(())
    }
}

fn encoded(data: &Data, ty: &Type, role: Role) -> Result<library::Tree> {
    ty.encode_native(data).map_err(|error| Fault::from(error).within(role))
}

/// Reads a program, and gives with it what its user should know.
#[pyfunction]
pub fn load(
    program: Given,
    settings: Settings,
    attendant: Attendant<'_>,
) -> PyResult<(Value, Vec<String>)> {
    attendant.attend(move |_| {
        let values = [program.untyped(Role::Program, &mut settings.loader()?)?];
        let notes = values[0].notes(Rules::stated(settings.rules()?, &values)?);
        let [value] = values;
        Ok((Value(value), notes))
    })
}

/// A type by its name, or as that of a program's input.
#[derive(FromPyObject)]
pub enum Typing<'py> {
    Named(String),
    OfInput(Bound<'py, Value>, usize),
}

#[pyfunction]
pub fn commit(
    value: Given,
    typing: Option<Typing<'_>>,
    settings: Settings,
    attendant: Attendant<'_>,
) -> PyResult<Opening> {
    let ty = typing.map(|typing| match typing {
        Typing::Named(text) => type_named(&text),
        Typing::OfInput(program, place) => program.get().ty(Some(place)),
    });
    let ty = ty.transpose()?;
    attendant.attend(move |_| {
        let (mut loader, rules) = (settings.loader()?, settings.rules()?);
        let (is_data, stated) = (matches!(value.form, Form::Data(_)), rules.unwrap_or_default());
        let value = match &ty {
            Some(ty) => value.typed(Role::Value, ty, stated, &mut loader)?,
            None => value.untyped(Role::Value, &mut loader)?,
        };
        Ok(Opening(if is_data {
            // Data serves under either rule set, so its commitment records none.
            library::Opening::new(&value.tree(stated)?)?
        } else {
            library::Opening::of(&value, rules, loader.limits())?
        }))
    })
}
