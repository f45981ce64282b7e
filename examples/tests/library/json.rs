use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use crate::program::Program;
use crate::samples;

const PARSE: &str = "secret text : String; Json.parse text";

/// The value that a printed `Json` stands for, with numbers as floats.
fn meant(printed: &Value) -> Value {
    let Some((name, fields)) = printed.as_object().and_then(|it| it.iter().next()) else {
        return Value::Null;
    };
    let parts = || fields[0].as_array().unwrap().iter();
    let member = |pair: &Value| (pair[0].as_str().unwrap().to_owned(), meant(&pair[1]));
    match name.as_str() {
        "JsonNumber" => {
            let numeral = format!("{}e{}", fields[0], fields[1]).replace('"', "");
            json!(numeral.parse::<f64>().unwrap())
        }
        "JsonArray" => parts().map(meant).collect(),
        "JsonObject" => parts().map(member).collect(),
        _ => fields[0].clone(),
    }
}

fn with_floats(value: Value) -> Value {
    match value {
        Value::Number(number) => json!(number.to_string().parse::<f64>().unwrap()),
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(it) => it.into_iter().map(|(key, it)| (key, with_floats(it))).collect(),
        other => other,
    }
}

fn agrees(program: &Program, text: &str) -> bool {
    let expected = serde_json::from_str(text).ok().map(with_floats);
    assert_eq!(program.run(json!([text])).as_ref().map(meant), expected, "{text}");
    expected.is_some()
}

fn documents() -> impl Strategy<Value = Value> {
    let letters = select("ab\"\\/{}[]:, \n\u{8}\u{c}\t\r\u{1}é𝄞".chars().collect::<Vec<_>>());
    let text = vec(letters, 0..5).prop_map(String::from_iter);
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (-120..120).prop_map(Value::from),
        (-99..99).prop_map(|n| json!(f64::from(n) / 4.0)),
        text.clone().prop_map(Value::from),
    ];
    scalar.prop_recursive(4, 20, 4, move |inner| {
        // No one slip makes two of these keys equal, which the other reader would let pass.
        let key = (select(vec!["one", "TWO", "333"]), text.clone()).prop_map(|(a, b)| b + a);
        let object = btree_map(key, inner.clone(), 0..4).prop_map(Value::from_iter);
        prop_oneof![vec(inner, 0..4).prop_map(Value::from), object]
    })
}

#[test]
fn random_documents() {
    let program = Program::new(PARSE);
    for document in samples(100, documents()) {
        assert!(agrees(&program, &format!("{document}")));
        assert!(agrees(&program, &format!("\t{document:#}\r\n")));
    }
}

#[test]
fn documents_with_one_slip() {
    let program = Program::new(PARSE);
    let slips = select("\"\\{}[]:,0-+.eu \n".chars().collect::<Vec<_>>());
    let cases = samples(500, (documents(), any::<Index>(), proptest::option::of(slips)));
    let taken = cases.into_iter().filter(|(document, place, slip)| {
        let mut text: Vec<char> = document.to_string().chars().collect();
        let at = place.index(text.len());
        match slip {
            Some(slip) => text.insert(at, *slip),
            None => _ = text.remove(at),
        }
        agrees(&program, &String::from_iter(text))
    });
    assert!((50..450).contains(&taken.count()));
}

#[test]
fn corners_of_the_grammar() {
    let program = Program::new(PARSE);
    let words = r#"0 -0 00 01 -01 - +1 .5 1. 1.e1 1e 1e+ 1E+2 1e-2 0e0 100 1.50 0x1 NaN tru truee
        nul True [] [,] [1,] [,1] [1} {} {,} {"a"} {"a":} {"a":1,} {a:1} {"a":1] {1:1} {}{} []] 'a'
        "\/" "\a" "\u00e9" "\u00E9" "\u00e" "\u00g0" "\U00e9" "\u0000" "\ud800" "\udc00" "\ud800a"
        "\ud800\udc00" "\udbff\udfff" "\udc00\udc00" "\ud800\ud800" "\ud800\ue000" "\ud7ff\ue000"
        "\" "\\" "\\\" " /**/1"#;
    let spaced = ["", " ", "[ ]", "{ }", "1 2", "- 1", "\"\t\"", "\u{feff}1", "\u{a0}1", "\u{c}1"];
    let taken = words.split_whitespace().chain(spaced).filter(|text| agrees(&program, text));
    assert_eq!(taken.count(), 19);
}

#[test]
fn a_key_that_comes_twice_is_refused_wherever_it_is() {
    let program = Program::new(PARSE);
    for text in [
        r#"{"a":1,"a":1}"#,
        r#"{"a":1,"c":2,"b":3,"a":4}"#,
        r#"{"a/":1,"\u0061\/":2}"#,
        r#"{"𝄞":1,"\ud834\udd1e":2}"#,
        r#"[{"b":{"":1,"":2}}]"#,
    ] {
        program.fails(json!([text]), "a JSON object has a key twice");
    }
    assert!(agrees(&program, r#"{"a":{"a":1},"A":[{"a":2},{"a":3}],"a ":4}"#));
}

#[test]
fn deep_nesting() {
    let program = Program::new(r#"secret t : String; Json.nat (Json.field "a" (Json.parse t))"#);
    let nest = format!("{}0{}", r#"[{"a":"#.repeat(3000), "}]".repeat(3000));
    assert_eq!(program.value(json!([format!(r#"{{"b":{nest},"a":7}}"#)])), 7);
}
