//! The grammar for highlighting, read as an editor reads it.

use regex_lite::Regex;
use serde_json::Value;
use treeproof_lang::Source;

const GRAMMAR: &str = include_str!("../../../editors/lamb.tmLanguage.json");

/// The tokens of a line, each with the first two words of its scope. The earliest match wins, and of
/// several the first.
fn tokens(line: &str) -> Vec<(String, &str)> {
    let grammar: Value = serde_json::from_str(GRAMMAR).unwrap();
    let rules = grammar["patterns"].as_array().unwrap().iter().map(|rule| {
        let text = |rule: &Value, key| rule[key].as_str().map(str::to_owned);
        let pattern = text(rule, "match").unwrap_or_else(|| {
            let [begin, inner, end] =
                [text(rule, "begin"), text(&rule["patterns"][0], "match"), text(rule, "end")];
            format!("{}(?:{}|.)*?{}", begin.unwrap(), inner.unwrap(), end.unwrap())
        });
        let scope = text(rule, "name").unwrap().split('.').take(2).collect::<Vec<_>>().join(".");
        (Regex::new(&pattern).unwrap(), scope)
    });
    let (rules, mut at, mut tokens) = (Vec::from_iter(rules), 0, Vec::new());
    while let Some((found, scope)) = rules
        .iter()
        .filter_map(|(pattern, scope)| Some((pattern.find_at(line, at)?, scope)))
        .min_by_key(|(found, _)| found.start())
    {
        tokens.push((scope.clone(), found.as_str()));
        at = found.end();
    }
    tokens
}

#[test]
fn each_kind_of_token_has_its_scope() {
    let wanted = [
        ("keyword.other", "secret "),
        ("variable.other", "iffy"),
        ("keyword.operator", ":"),
        ("entity.name", "Date"),
        ("keyword.operator", "="),
        ("variable.other", "Map.get"),
        ("variable.other", "in'"),
        ("variable.other", "secret"),
        ("constant.character", "'\"'"),
        ("string.quoted", r##""\"#""##),
        ("string.quoted", r#"hex"00""#),
        ("constant.numeric", "2026-12-21"),
        ("constant.numeric", "12.50"),
        ("constant.numeric", "0xff"),
        ("keyword.operator", "|>"),
        ("constant.language", "true"),
        ("comment.line", "# \"if"),
    ];
    let line = wanted.map(|(_, text)| text).join(" ");
    assert_eq!(tokens(&line), wanted.map(|(scope, text)| (scope.to_owned(), text)));
}

#[test]
fn the_reserved_words_of_the_manual_are_reserved_and_shown() {
    let manual = include_str!("../../../docs/language.md");
    let list = manual.split_once("reserved:").unwrap().1.split_once('.').unwrap().0;
    let words = Vec::from_iter(list.split('`').skip(1).step_by(2));
    assert!(words.len() > 10);
    for word in words {
        assert!(Source::parse(&format!("secret {word} : Nat"), None).is_err(), "{word}");
        assert!(matches!(&*tokens(word)[0].0, "keyword.control" | "constant.language"), "{word}");
    }
}
