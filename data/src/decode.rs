//! From a tree to its value, by its type. Only the one tree of each value is taken.

use std::collections::HashMap;

use num_bigint::BigUint;
use treeproof_vm::{Format, MAX_DIGITS, MAX_TEXT_BYTES, Node, NodeId, Store};

use crate::build::Place;
use crate::error::{Error, Result};
use crate::value::deeper;
use crate::{Data, Date, Type, Value, encoding};

/// The value of a tree. Sharing can make it astronomically large, and then it is refused.
pub fn decode(store: &Store, tree: NodeId, ty: &Type) -> Result<Value> {
    Decoder { store, room: MAX_TEXT_BYTES, smalls: HashMap::new() }.value(
        tree,
        ty,
        Place::default(),
    )
}

struct Decoder<'a> {
    store: &'a Store,
    /// What is left to spend, in bytes of memory or their worth in time.
    room: usize,
    /// The characters, bytes, days and tags that have been met.
    smalls: HashMap<NodeId, Option<u32>>,
}

impl Decoder<'_> {
    fn spend(&mut self, amount: usize) -> Result<()> {
        let too_large = || Error::limit("the value is too large to write out");
        self.room = self.room.checked_sub(amount).ok_or_else(too_large)?;
        Ok(())
    }

    fn value(&mut self, tree: NodeId, ty: &Type, place: Place) -> Result<Value> {
        let place = Place { depth: deeper(place.depth)?, ..place };
        self.spend(size_of::<(String, Value)>())?;
        let store = self.store;
        let value = match ty {
            Type::Bool => store.as_bool(tree).map(Value::Bool),
            Type::Nat => self.nat(tree)?.map(|number| Value::Integer(number.to_string())),
            Type::Int => self.signed(tree, 0)?.map(Value::Integer),
            Type::Decimal(places) => self.signed(tree, *places as usize)?.map(Value::Decimal),
            Type::Date => (self.small(tree)?.and_then(Date::from_days).map(Date::parts))
                .map(|(year, month, day)| Value::Date(year, month, day)),
            Type::String => self.smalls(tree, char::from_u32)?.map(Value::Text),
            Type::Bytes => self.smalls(tree, |byte| u8::try_from(byte).ok())?.map(Value::Bytes),
            Type::Tree => {
                let dag = Format::Dag.write(store, tree)?;
                // A pass over a term takes time by its place in the store, however small it is.
                self.spend(dag.len() + tree.index() / 64)?;
                store.is_value(tree).then_some(Value::Tree(dag))
            }
            Type::PublicKey => self.constructed(tree, &Data::public_key(), place)?,
            Type::Data(data) => self.constructed(tree, data, place)?,
            Type::Itself => self.constructed(tree, place.itself.expect("a data type"), place)?,
            Type::Option(item) => match (store.node(tree), &**item) {
                (Node::Leaf, _) => Some(Value::None),
                (Node::Stem(held), Type::Option(_)) => {
                    Some(Value::Constructed("Some".into(), vec![self.value(held, item, place)?]))
                }
                (Node::Stem(held), _) => Some(self.value(held, item, place)?),
                _ => None,
            },
            Type::List(item) => {
                let items = store.as_list(tree);
                let items = items.map(|items| self.items(items, std::iter::repeat(&**item), place));
                items.transpose()?.map(Value::List)
            }
            Type::Tuple(parts) => self.tuple(tree, parts, place)?.map(Value::Tuple),
            Type::Record(fields) => {
                let Some(parts) = self.parts(tree, fields.len()) else { return Err(misfit(ty)) };
                let mut parts: Vec<_> =
                    encoding::field_order(fields).into_iter().zip(parts).collect();
                parts.sort_unstable();
                let entries = fields.iter().zip(parts).map(|(field, (_, part))| {
                    let value = self.value(part, &field.ty, place);
                    let value = value.map_err(|it| it.within(format!("field {}", field.name)))?;
                    Ok((field.name.clone(), value))
                });
                Some(Value::Record(entries.collect::<Result<_>>()?))
            }
        };
        value.ok_or_else(|| misfit(ty))
    }

    fn items<'t>(
        &mut self,
        trees: Vec<NodeId>,
        types: impl Iterator<Item = &'t Type>,
        place: Place,
    ) -> Result<Vec<Value>> {
        let values = trees.into_iter().zip(types).zip(1..).map(|((tree, ty), number)| {
            self.value(tree, ty, place).map_err(|error| error.within(format!("item {number}")))
        });
        values.collect()
    }

    fn tuple(&mut self, tree: NodeId, types: &[Type], place: Place) -> Result<Option<Vec<Value>>> {
        let parts = self.parts(tree, types.len());
        parts.map(|parts| self.items(parts, types.iter(), place)).transpose()
    }

    /// The inverse of [`encoding::tuple`].
    fn parts(&self, mut tree: NodeId, count: usize) -> Option<Vec<NodeId>> {
        if count == 0 {
            return (tree == NodeId::LEAF).then(Vec::new);
        }
        let mut parts = Vec::with_capacity(count);
        for _ in 1..count {
            let Node::Fork(part, rest) = self.store.node(tree) else { return None };
            parts.push(part);
            tree = rest;
        }
        parts.push(tree);
        Some(parts)
    }

    fn constructed(&mut self, tree: NodeId, data: &Data, place: Place) -> Result<Option<Value>> {
        let Node::Fork(tag, fields) = self.store.node(tree) else { return Ok(None) };
        let constructor = self.small(tag)?.and_then(|tag| data.constructors.get(tag as usize));
        let Some(constructor) = constructor else { return Ok(None) };
        let fields =
            self.tuple(fields, &constructor.fields, Place { itself: Some(data), ..place })?;
        Ok(fields.map(|fields| Value::Constructed(constructor.name.clone(), fields)))
    }

    /// A natural with no leading zero.
    fn nat(&mut self, tree: NodeId) -> Result<Option<BigUint>> {
        let bits = self.store.as_list(tree).map_or(0, |bits| bits.len());
        if bits / 10 * 3 > MAX_DIGITS {
            return Err(Error::limit(format!("the number has more than {MAX_DIGITS} digits")));
        }
        // Writing a number in decimal takes more than linear time.
        self.spend(4 * bits + (bits >> 10).pow(2))?;
        Ok(self.store.as_nat(tree).filter(|number| number.bits() == bits as u64))
    }

    fn small(&mut self, tree: NodeId) -> Result<Option<u32>> {
        if let Some(&known) = self.smalls.get(&tree) {
            return Ok(known);
        }
        let small = self.nat(tree)?.and_then(|number| number.try_into().ok());
        self.smalls.insert(tree, small);
        Ok(small)
    }

    fn smalls<T, All: FromIterator<T>>(
        &mut self,
        tree: NodeId,
        item: impl Fn(u32) -> Option<T>,
    ) -> Result<Option<All>> {
        let Some(items) = self.store.as_list(tree) else { return Ok(None) };
        self.spend(16 * items.len())?;
        items.into_iter().map(|tree| Ok(self.small(tree)?.and_then(&item))).collect()
    }

    /// An `Int` in decimal, with a point before its last `places` digits.
    fn signed(&mut self, tree: NodeId, places: usize) -> Result<Option<String>> {
        let Node::Fork(magnitude, sign) = self.store.node(tree) else { return Ok(None) };
        let sign = match self.store.as_bool(sign) {
            Some(false) => "",
            Some(true) if magnitude != NodeId::LEAF => "-",
            _ => return Ok(None),
        };
        self.spend(places)?;
        Ok(self.nat(magnitude)?.map(|magnitude| {
            let digits = magnitude.to_string();
            let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
            let (whole, fraction) = digits.split_at(digits.len() - places);
            format!("{sign}{whole}{}{fraction}", if places == 0 { "" } else { "." })
        }))
    }
}

fn misfit(ty: &Type) -> Error {
    Error::new(format!("the tree does not have the shape of {ty}"))
}
