use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use crate::program::Program;
use crate::samples;

fn text(alphabet: &str, length: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    vec(select(alphabet.chars().collect::<Vec<_>>()), length).prop_map(String::from_iter)
}

#[test]
fn searching_and_splitting() {
    let program = Program::new(
        r#"secret p : String; secret t : String
(String.starts_with p t, String.ends_with p t, String.contains p t, String.find p t,
 String.split p t, String.join "+" (String.split p t))"#,
    );
    for (part, text) in samples(200, (text("aé", 1..4), text("aé", 0..9))) {
        let found = text.find(&part).map(|at| text[..at].chars().count());
        let pieces: Vec<_> = text.split(&part).collect();
        let (starts, ends) = (text.starts_with(&part), text.ends_with(&part));
        let expected = json!([starts, ends, found.is_some(), found, pieces, pieces.join("+")]);
        assert_eq!(program.value(json!([part, text])), expected, "{part:?} in {text:?}");
    }
}

#[test]
fn trimming_and_letter_case() {
    let program = Program::new(
        "secret t : String; (String.trim t, String.to_ascii_lower t, String.to_ascii_upper t)",
    );
    for text in samples(100, text(" \t\r\n@AZ[`az{É", 0..8)) {
        let expected = json!([text.trim(), text.to_ascii_lowercase(), text.to_ascii_uppercase()]);
        assert_eq!(program.value(json!([text])), expected);
    }
}

#[test]
fn digits() {
    let program = Program::new("secret text : String; String.to_nat text");
    for text in samples(100, text("00123456789/: ", 0..6)) {
        assert_eq!(program.run(json!([text])), text.parse::<u32>().ok().map(|n| json!(n)));
    }
}
