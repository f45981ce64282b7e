//! The library's values, as objects.

use pyo3::prelude::*;
use treeproof::{self as library, FileKind, Format, Rules, Type};

use crate::data;
use crate::fault::{Fault, Result};
use crate::work::Attendant;

pub fn rules_named(name: &str) -> Result<Rules> {
    let rules = [Rules::Original, Rules::Triage].into_iter().find(|it| it.to_string() == name);
    rules.ok_or_else(|| Fault::input(format!("the rules are original or triage, not {name:?}")))
}

pub fn type_named(text: &str) -> Result<Type> {
    text.parse().map_err(|error| Fault::from(error).within(format!("the type {text:?}")))
}

fn format_named(name: &str) -> Result<Format> {
    Format::named(name).ok_or_else(|| {
        let names = Format::all().map(Format::name).collect::<Vec<_>>().join(", ");
        Fault::input(format!("{name:?} is not one of the formats {names}"))
    })
}

#[pyclass(frozen, module = "treeproof._native")]
pub struct Tree(pub library::Tree);

#[pymethods]
impl Tree {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str, format: &str) -> Result<Self> {
        py.detach(|| Ok(Self(library::Tree::parse(format_named(format)?, text)?)))
    }

    #[staticmethod]
    fn encode(py: Python<'_>, data: &Bound<'_, PyAny>, ty: &str) -> PyResult<Self> {
        let data = data::read(data)?;
        Ok(py.detach(|| Result::Ok(Self(type_named(ty)?.encode_native(&data)?)))?)
    }

    fn decode<'py>(&self, py: Python<'py>, ty: &str) -> PyResult<Bound<'py, PyAny>> {
        data::write(py, &py.detach(|| Result::Ok(type_named(ty)?.decode(&self.0)?))?)
    }

    fn text(&self, py: Python<'_>, format: &str) -> Result<String> {
        py.detach(|| Ok(self.0.to_text(format_named(format)?)?))
    }

    fn readable(&self, py: Python<'_>, width: usize) -> String {
        py.detach(|| self.0.readable(width).to_string())
    }

    fn id(&self, py: Python<'_>, rules: &str) -> Result<String> {
        py.detach(|| Ok(self.0.id(rules_named(rules)?).to_string()))
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> bool {
        py.detach(|| self.0 == other.0)
    }
}

#[pyclass(frozen, module = "treeproof._native")]
pub struct Commitment(pub library::Commitment);

#[pymethods]
impl Commitment {
    #[new]
    fn new(py: Python<'_>, file: &[u8]) -> Result<Self> {
        py.detach(|| Ok(Self(library::Commitment::from_bytes(file)?)))
    }

    fn file(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn id(&self) -> String {
        self.0.id().to_string()
    }
}

#[pyclass(frozen, module = "treeproof._native")]
pub struct Opening(pub library::Opening);

#[pymethods]
impl Opening {
    #[new]
    fn new(py: Python<'_>, file: &[u8]) -> Result<Self> {
        py.detach(|| Ok(Self(library::Opening::from_bytes(file)?)))
    }

    fn file(&self, py: Python<'_>) -> Vec<u8> {
        py.detach(|| self.0.to_bytes())
    }

    fn commitment(&self) -> Commitment {
        Commitment(self.0.commitment())
    }

    fn tree(&self, py: Python<'_>) -> Tree {
        py.detach(|| Tree(self.0.tree()))
    }
}

/// A program that has been read.
#[pyclass(frozen, module = "treeproof._native")]
pub struct Value(pub library::Value);

/// The name and the type of an input, the word that declares it, and whether it has a default.
type Declaration = (String, String, &'static str, bool);

#[pymethods]
impl Value {
    fn interface(&self) -> Option<(Vec<Declaration>, String)> {
        let interface = self.0.source()?.interface()?;
        let inputs = interface.inputs.iter();
        let inputs =
            inputs.map(|it| (it.name.clone(), it.ty.to_string(), it.keyword(), it.has_default));
        Some((inputs.collect(), interface.result.to_string()))
    }

    /// A tree by the type of an input, or of the result if there is no such place. A type that the
    /// program defines cannot be named to [`Tree::decode`].
    fn decode<'py>(
        &self,
        py: Python<'py>,
        tree: &Tree,
        place: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        data::write(py, &py.detach(|| Result::Ok(self.ty(place)?.decode(&tree.0)?))?)
    }

    fn rules(&self) -> Option<String> {
        self.0.rules().map(|rules| rules.to_string())
    }

    fn compile(&self, rules: &str, attendant: Attendant<'_>) -> PyResult<Tree> {
        let (value, rules) = (self.0.clone(), rules_named(rules)?);
        attendant.attend(move |_| Ok(Tree(value.tree(rules)?)))
    }
}

impl Value {
    pub fn ty(&self, place: Option<usize>) -> Result<Type> {
        let interface = self.0.source().and_then(|source| source.interface());
        let ty = interface.and_then(|interface| match place {
            Some(place) => interface.inputs.into_iter().nth(place).map(|input| input.ty),
            None => Some(interface.result),
        });
        ty.ok_or_else(|| Fault::input("the program declares no such type"))
    }
}

/// Whether a file that starts so is an opening or a commitment, and so cannot be made again.
#[pyfunction]
pub fn is_irreplaceable(start: &[u8]) -> bool {
    matches!(FileKind::of(start), Some(FileKind::Opening | FileKind::Commitment))
}
