//! Data as it crosses the border: `None`, a `bool`, a `str`, `bytes`, a `list`, or a tagged pair.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyList, PyString};
use treeproof::Data;

use crate::fault::Fault;

/// The package has bounded its depth.
pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Data> {
    if object.is_none() {
        return Ok(Data::None);
    } else if let Ok(value) = object.cast::<PyBool>() {
        return Ok(Data::Bool(value.is_true()));
    } else if let Ok(text) = object.cast::<PyString>() {
        // Python's own error would hold the text, which may be a secret.
        let broken = |_| Data::Foreign("text with half of a surrogate pair".into());
        return Ok(text.to_str().map_or_else(broken, Data::from));
    } else if let Ok(bytes) = object.cast::<PyBytes>() {
        return Ok(Data::Bytes(bytes.as_bytes().to_vec()));
    } else if object.is_instance_of::<PyList>() {
        return read_all(object).map(Data::List);
    }
    let (tag, held): (Bound<'_, PyString>, Bound<'_, PyAny>) = object.extract()?;
    Ok(match tag.to_str()? {
        "integer" => Data::Integer(held.extract()?),
        "decimal" => Data::Decimal(held.extract()?),
        "date" => held.extract().map(|(year, month, day)| Data::Date(year, month, day))?,
        "tuple" => Data::Tuple(read_all(&held)?),
        "record" => {
            let fields = held.try_iter()?.map(|field| {
                let (name, value) = named(&field?)?;
                Ok((name, read(&value)?))
            });
            Data::Record(fields.collect::<PyResult<_>>()?)
        }
        "variant" => {
            let (name, fields) = named(&held)?;
            Data::Constructed(name, read_all(&fields)?)
        }
        "tree" => Data::Tree(held.extract()?),
        _ => Data::Foreign(held.extract()?),
    })
}

fn read_all(items: &Bound<'_, PyAny>) -> PyResult<Vec<Data>> {
    items.try_iter()?.map(|item| read(&item?)).collect()
}

fn named<'py>(pair: &Bound<'py, PyAny>) -> PyResult<(String, Bound<'py, PyAny>)> {
    let (name, value): (Bound<'py, PyString>, _) = pair.extract()?;
    Ok((name.to_string_lossy().into_owned(), value))
}

pub fn write<'py>(py: Python<'py>, data: &Data) -> PyResult<Bound<'py, PyAny>> {
    let all = |items: &[Data]| items.iter().map(|it| write(py, it)).collect::<PyResult<Vec<_>>>();
    match data {
        Data::None => Ok(py.None().into_bound(py)),
        Data::Bool(value) => value.into_bound_py_any(py),
        Data::Text(text) => text.into_bound_py_any(py),
        Data::Bytes(bytes) => bytes.into_bound_py_any(py),
        Data::List(items) => all(items)?.into_bound_py_any(py),
        Data::Integer(numeral) => ("integer", numeral).into_bound_py_any(py),
        Data::Decimal(numeral) => ("decimal", numeral).into_bound_py_any(py),
        Data::Date(year, month, day) => ("date", (year, month, day)).into_bound_py_any(py),
        Data::Tuple(items) => ("tuple", all(items)?).into_bound_py_any(py),
        Data::Record(fields) => {
            let fields = fields.iter().map(|(name, value)| Ok((name, write(py, value)?)));
            ("record", fields.collect::<PyResult<Vec<_>>>()?).into_bound_py_any(py)
        }
        Data::Constructed(name, fields) => ("variant", (name, all(fields)?)).into_bound_py_any(py),
        Data::Tree(dag) => ("tree", dag).into_bound_py_any(py),
        _ => Err(Fault::input("Python has no value for this data").into()),
    }
}
