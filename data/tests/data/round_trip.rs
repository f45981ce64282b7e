//! Random values of random types come back from their trees, their text and their JSON.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use treeproof_data::{Builder, Constructor, Data, Reading, Type, Value, decode};
use treeproof_vm::Store;

fn types() -> impl Strategy<Value = Type> {
    use Type::{Bool, Bytes, Date, Decimal, Int, Nat, String};
    let simple = prop::sample::select(vec![Nat, Int, Bool, String, Bytes, Date, Decimal(3)]);
    simple.prop_recursive(3, 12, 3, |inner| {
        let data = |ty| {
            let constructor = |name: &str, fields| Constructor { name: name.into(), fields };
            let constructors =
                vec![constructor("End", vec![]), constructor("Link", vec![ty, Type::Itself])];
            Type::Data(Arc::new(Data { name: "Chain".into(), constructors }))
        };
        prop_oneof![
            inner.clone().prop_map(Type::list),
            inner.clone().prop_map(Type::option),
            inner.clone().prop_map(data),
            vec(inner.clone(), 2..4).prop_map(Type::Tuple),
            vec(inner, 1..4).prop_map(|types| Type::record(["z", "a", "m"].into_iter().zip(types))),
        ]
    })
}

fn values(ty: &Type) -> BoxedStrategy<Value> {
    match ty {
        Type::Nat => "0|[1-9][0-9]{0,30}".prop_map(Value::Integer).boxed(),
        Type::Int => "0|-?[1-9][0-9]{0,30}".prop_map(Value::Integer).boxed(),
        Type::Decimal(_) => r"-?[1-9][0-9]{0,4}\.[0-9]{3}".prop_map(Value::Decimal).boxed(),
        Type::Bool => any::<bool>().prop_map(Value::Bool).boxed(),
        Type::String => {
            vec(any::<char>(), 0..5).prop_map(|it| String::from_iter(it).into()).boxed()
        }
        Type::Bytes => vec(any::<u8>(), 0..5).prop_map(Value::Bytes).boxed(),
        Type::Date => {
            (1..=9999u32, 1..=12u32, 1..=28u32).prop_map(|(y, m, d)| Value::Date(y, m, d)).boxed()
        }
        Type::List(item) => vec(values(item), 0..3).prop_map(Value::List).boxed(),
        Type::Option(item) if matches!(**item, Type::Option(_)) => {
            let some = values(item).prop_map(|it| Value::Constructed("Some".into(), vec![it]));
            prop_oneof![Just(Value::None), some].boxed()
        }
        Type::Option(item) => prop_oneof![Just(Value::None), values(item)].boxed(),
        Type::Tuple(parts) => {
            parts.iter().map(values).collect::<Vec<_>>().prop_map(Value::Tuple).boxed()
        }
        Type::Record(fields) => {
            let fields = fields.iter().map(|field| (Just(field.name.clone()), values(&field.ty)));
            fields.collect::<Vec<_>>().prop_map(Value::Record).boxed()
        }
        Type::Data(data) => {
            let link = |rest, item| Value::Constructed("Link".into(), vec![item, rest]);
            let chain = move |items: Vec<Value>| {
                items.into_iter().fold(Value::Constructed("End".into(), vec![]), link)
            };
            vec(values(&data.constructors[1].fields[0]), 0..3).prop_map(chain).boxed()
        }
        _ => unreachable!(),
    }
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn values_come_back((ty, value) in types().prop_flat_map(|ty| (Just(ty.clone()), values(&ty)))) {
        let mut store = Store::new();
        let mut builder = Builder::new(&mut store, Reading::default(), usize::MAX);
        let tree = builder.value(&value, &ty).unwrap();
        prop_assert_eq!(builder.literal(&value.to_string(), &ty), Ok(tree));
        prop_assert_eq!(builder.file("json", serde_json::Value::from(&value).to_string().as_bytes(), &ty), Ok(tree));
        prop_assert_eq!(decode(&store, tree, &ty), Ok(value));
    }

    #[test]
    fn no_text_causes_a_panic(
        ty in types(),
        text in r#"([-+(){}\[\]",;:.\n\t $€é0-9eExT/]|a|z|hex:|Link |Some |00:00){0,20}"#,
        extension in prop::sample::select(vec!["csv", "json", "toml", "txt"]),
    ) {
        let mut store = Store::new();
        let mut builder = Builder::new(&mut store, Reading::default(), 10_000);
        let read = [builder.literal(&text, &ty), builder.file(extension, text.as_bytes(), &ty)];
        for tree in read.into_iter().flatten() {
            prop_assert!(decode(&store, tree, &ty).is_ok());
        }
    }
}
