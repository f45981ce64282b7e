//! From a value to its tree, by its type.

use treeproof_vm::{Format, MAX_INPUT_NODES, NodeId, Store};

use crate::error::{Error, Result};
use crate::names::{self, Match};
use crate::numeral::{Mark, Numeral};
use crate::value::deeper;
use crate::{Data, Date, Field, Reading, Type, Value, encoding, key, read_literal};

/// Builds the trees of data in a store.
pub struct Builder<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) reading: Reading,
    max_nodes: usize,
    /// The tree of each number below 256 that has been a character.
    pub(crate) characters: [Option<NodeId>; 256],
}

/// Where in a type a value stands.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place<'a> {
    /// What [`Type::Itself`] means here.
    pub itself: Option<&'a Data>,
    pub depth: usize,
    /// Whether bytes and trees would have come as such, so that text spells neither.
    pub is_native: bool,
}

impl<'a> Builder<'a> {
    /// A builder that refuses data which would bring the store past `max_nodes`.
    pub fn new(store: &'a mut Store, reading: Reading, max_nodes: usize) -> Self {
        store.limit_input(max_nodes);
        Self { store, reading, max_nodes: max_nodes.min(MAX_INPUT_NODES), characters: [None; 256] }
    }

    /// The tree of a value.
    pub fn value(&mut self, value: &Value, ty: &Type) -> Result<NodeId> {
        self.part(value, ty, Place::default())
    }

    /// The same for a value of a programming language, whose text `"1234"` is no two bytes.
    pub fn native(&mut self, value: &Value, ty: &Type) -> Result<NodeId> {
        self.part(value, ty, Place { is_native: true, ..Place::default() })
    }

    /// Checks that this many more nodes would fit.
    pub(crate) fn reserve(&self, nodes: usize) -> Result<()> {
        let limit = self.max_nodes;
        if self.store.ids().len().saturating_add(nodes) > limit {
            return Err(Error::limit(format!("the input would take more than {limit} nodes")));
        }
        Ok(())
    }

    pub(crate) fn part(&mut self, value: &Value, ty: &Type, place: Place) -> Result<NodeId> {
        let place = Place { depth: deeper(place.depth)?, ..place };
        self.reserve(1)?;
        match (ty, value) {
            (Type::Option(_), Value::None) => Ok(NodeId::LEAF),
            (Type::Option(item), _) => {
                let held = match value {
                    Value::Constructed(name, fields) if name == "Some" && fields.len() == 1 => {
                        &fields[0]
                    }
                    Value::Record(entries) if matches!(**item, Type::Option(_)) => {
                        match &entries[..] {
                            [(name, Value::List(held))] if name == "Some" && held.len() == 1 => {
                                &held[0]
                            }
                            _ => value,
                        }
                    }
                    _ => value,
                };
                self.part(held, item, place).map(|held| self.store.stem(held))
            }
            (_, Value::Foreign(kind)) => Err(Error::new(format!("expected {ty}, not {kind}"))),
            (Type::Bytes, Value::Text(_)) if place.is_native => {
                Err(Error::new("expected Bytes, not text, which could be hex or UTF-8"))
            }
            (Type::Tree, Value::Text(text)) if place.is_native => self.string(text),
            (Type::Data(data), _) => self.constructed(value, data, place),
            (Type::Itself, _) => self.constructed(value, place.itself.expect("a data type"), place),
            (Type::PublicKey, _) => Ok(key::of_value(value)?.tree(self.store)),
            (Type::String, Value::Text(text)) => self.string(text),
            (Type::String, Value::Bytes(bytes)) => {
                self.string(str::from_utf8(bytes).map_err(|_| Error::new("this is not UTF-8"))?)
            }
            (Type::Bytes, Value::Bytes(bytes)) => self.bytes(bytes),
            (Type::List(item), Value::Bytes(bytes)) if **item == Type::Nat => self.bytes(bytes),
            (Type::Bytes, Value::List(items)) => {
                let bytes = items.iter().zip(1..).map(|(item, number)| {
                    let byte = if let Value::Integer(text) = item { byte(text) } else { None };
                    let misfit = || Error::new("expected a byte, from 0 to 255");
                    byte.ok_or_else(|| misfit().within(format!("item {number}")))
                });
                self.bytes(&bytes.collect::<Result<Vec<u8>>>()?)
            }
            (Type::Bool, &Value::Bool(value)) => Ok(self.store.bool(value)),
            (
                Type::Nat | Type::Int | Type::Decimal(_),
                Value::Integer(text) | Value::Decimal(text),
            ) => Numeral::read(text, Some(Mark::Point))
                .and_then(|numeral| self.number(&numeral, ty))
                .map_err(|error| error.found(text)),
            (Type::Date, &Value::Date(year, month, day)) => {
                let date = Date::new(year, month, day);
                let date = date.ok_or_else(|| Error::new("the calendar has no such day"))?;
                Ok(encoding::date(self.store, date))
            }
            (Type::Tree, Value::Tree(dag)) => self.tree(Format::Dag, dag),
            (Type::Tree, _) if !matches!(value, Value::Text(_)) => self.untyped(value, place),
            (Type::List(item), Value::List(items) | Value::Tuple(items)) => {
                let items = self.items(items, std::iter::repeat(&**item), place)?;
                Ok(self.store.list(&items))
            }
            (Type::Tuple(parts), Value::List(items) | Value::Tuple(items)) => {
                let items = self.parts(items, parts, place)?;
                Ok(encoding::tuple(self.store, &items))
            }
            (Type::Record(fields), Value::Record(given)) => self.record(given, fields, place),
            (Type::List(_) | Type::Tuple(_) | Type::Record(_), _) => Err(misfit(ty, value)),
            (_, Value::Text(text)) => self.scalar(text, ty, self.reading),
            _ => Err(misfit(ty, value)),
        }
    }

    fn items<'t>(
        &mut self,
        items: &[Value],
        types: impl Iterator<Item = &'t Type>,
        place: Place,
    ) -> Result<Vec<NodeId>> {
        let trees = items.iter().zip(types).zip(1..).map(|((item, ty), number)| {
            self.part(item, ty, place).map_err(|error| error.within(format!("item {number}")))
        });
        trees.collect()
    }

    fn parts(&mut self, items: &[Value], types: &[Type], place: Place) -> Result<Vec<NodeId>> {
        let (expected, found) = (types.len(), items.len());
        if expected != found {
            let plural = if expected == 1 { "" } else { "s" };
            return Err(Error::new(format!("expected {expected} value{plural}, not {found}")));
        }
        self.items(items, types.iter(), place)
    }

    /// Fields that the type lacks are left out, as most records hold more than a program needs.
    fn record(
        &mut self,
        given: &[(String, Value)],
        fields: &[Field],
        place: Place,
    ) -> Result<NodeId> {
        let (wanted, names) = (fields.iter().map(|it| &*it.name), given.iter().map(|it| &*it.0));
        let parts = encoding::field_order(fields).into_iter().map(|at| {
            let Field { name, ty } = &fields[at];
            match names::find(name, wanted.clone(), names.clone()) {
                Match::At(at) => self
                    .part(&given[at].1, ty, place)
                    .map_err(|error| error.within(format!("field {name}"))),
                Match::Missing if matches!(ty, Type::Option(_)) => Ok(NodeId::LEAF),
                Match::Missing => Err(Error::new(format!("the field {name} is missing"))),
                Match::Twice => Err(Error::new(format!("the field {name} is given twice"))),
            }
        });
        let parts = parts.collect::<Result<Vec<_>>>()?;
        Ok(encoding::tuple(self.store, &parts))
    }

    /// Takes `Circle 3`, and JSON's `"Red"`, `{"Circle": [3]}` and `{"Circle": 3}`.
    fn constructed(&mut self, value: &Value, data: &Data, place: Place) -> Result<NodeId> {
        let names = data.constructors.iter().map(|constructor| &*constructor.name);
        let unknown = || {
            let names = names.clone().collect::<Vec<_>>().join(", ");
            Error::new(format!("expected a {}, which is one of {names}", data.name))
        };
        let find = |name: &str| match names::find(name, [].into_iter(), names.clone()) {
            Match::At(tag) => Ok(tag),
            _ => Err(unknown().found(name)),
        };
        let (tag, fields) = match value {
            Value::Constructed(name, fields) => (find(name)?, &fields[..]),
            Value::None => (find("None")?, &[][..]),
            Value::Text(text) => match (find(text), read_literal(text)) {
                (Ok(tag), _) => (tag, &[][..]),
                (_, Ok(value @ Value::Constructed(..))) => {
                    return self.constructed(&value, data, place);
                }
                (Err(error), _) => return Err(error),
            },
            Value::Record(entries) if entries.len() == 1 => match &entries[0] {
                (name, Value::List(fields)) => (find(name)?, &fields[..]),
                (name, field) => (find(name)?, std::slice::from_ref(field)),
            },
            _ => return Err(unknown()),
        };
        let place = Place { itself: Some(data), ..place };
        let fields = self.parts(fields, &data.constructors[tag].fields, place)?;
        Ok(encoding::constructed(self.store, tag, &fields))
    }

    /// What a program with no types would be given for this value.
    fn untyped(&mut self, value: &Value, place: Place) -> Result<NodeId> {
        let ty = match value {
            Value::Bool(_) => Type::Bool,
            Value::Integer(_) => Type::Nat,
            Value::Bytes(_) => Type::Bytes,
            Value::List(_) => Type::list(Type::Tree),
            _ => return Err(misfit(&Type::Tree, value)),
        };
        self.part(value, &ty, place)
    }
}

fn byte(text: &str) -> Option<u8> {
    Numeral::read(text, Some(Mark::Point)).ok()?.scaled(0).ok()?.try_into().ok()
}

fn misfit(ty: &Type, value: &Value) -> Error {
    let hint = match (ty, value) {
        (_, Value::None) => "; only an Option may be empty",
        (Type::String, _) => "; text stands in double quotes",
        _ => "",
    };
    let error = Error::new(format!("expected {ty}, not {}{hint}", value.kind()));
    match value {
        Value::Text(text) | Value::Integer(text) | Value::Decimal(text) => error.found(text),
        Value::Constructed(name, _) => error.found(name),
        _ => error,
    }
}
