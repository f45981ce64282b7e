//! Files that use other files.

use std::fs;

use tempfile::TempDir;
use treeproof_lang::{Error, MAX_USE_DEPTH, Source};
use treeproof_vm::{Rules, Store};

/// Writes the files to a new folder, and parses the first.
fn parse(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Result<Source, Error> {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, content) in files {
        fs::write(folder.path().join(name.as_ref()), content).unwrap();
    }
    let root = folder.path().join(files[0].0.as_ref());
    Source::parse(&fs::read_to_string(&root).unwrap(), Some(&root))
}

fn value(source: &Source) -> Result<String, Error> {
    let mut store = Store::new();
    let program = source.compile(&mut store, source.declared_rules().unwrap_or_default())?;
    Ok(store.as_nat(program.tree()).unwrap().to_string())
}

#[test]
fn a_file_sees_the_definitions_of_those_it_uses() {
    let source = parse(&[
        ("main.lamb", "mul = add\nuse \"lib/a.lamb\"\nuse \"b.lamb\"\n(\\x mul my.a b) 0"),
        ("lib/a.lamb", "use \"../b.lamb\"\nmy.a = mul b b\n99"),
        ("b.lamb", "# rules: triage\nb = 3"),
    ]);
    let source = source.unwrap();
    assert_eq!(value(&source).unwrap(), "12");
    assert_eq!(source.declared_rules(), Some(Rules::Triage));
    let names: Vec<_> = source.paths().map(|path| path.file_name().unwrap()).collect();
    assert_eq!(names, ["b.lamb", "a.lamb", "main.lamb"]);
}

#[test]
fn a_used_file_is_decoded_like_any_other() {
    let utf16 = "\u{feff}a =\r\n\t7\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let source = parse(&[("main.lamb", b"use \"a.lamb\"\na".to_vec()), ("a.lamb", utf16)]);
    assert_eq!(value(&source.unwrap()).unwrap(), "7");
}

#[test]
fn a_file_that_defines_use_keeps_it() {
    assert_eq!(value(&parse(&[("main.lamb", "use = length\nuse \"ab\"")]).unwrap()).unwrap(), "2");
}

#[test]
fn faults_name_the_file_they_are_in() {
    let uses_a: &[u8] = b"# rules: triage\nsecret = 1\nuse \"a.lamb\"\n1";
    for (a, place, cause) in [
        (&b"use \"main.lamb\""[..], "a.lamb: line 1", "cycle"),
        (b"\nuse \"./a.lamb\"", "a.lamb: line 2", "cycle"),
        (b"use \"none.lamb\"", "a.lamb: line 1", "cannot read"),
        (b"use \"lib\"", "a.lamb: line 1", "not a regular file"),
        (b"b = secret", "a.lamb: line 1", "unknown name"),
        (b"# caf\xe9 noir", "main.lamb: line 3", "code page"),
        (b"# rules: original", "main.lamb: line 1", "also declares"),
    ] {
        let source = parse(&[("main.lamb", uses_a), ("a.lamb", a)]);
        let shown = source.and_then(|source| value(&source)).unwrap_err().to_string();
        assert!(shown.contains(place) && shown.contains(cause), "{shown}");
    }
}

#[test]
fn a_chain_of_files_is_read_once_and_has_a_limit() {
    let chain = |length: usize| {
        let link = |index| format!("use \"{index}\"\nuse \"{index}\"\nn = succ n\nn");
        let text = |index| if index < length { link(index + 1) } else { "n = 1".into() };
        parse(&(1..=length).map(|index| (index.to_string(), text(index))).collect::<Vec<_>>())
    };
    assert_eq!(value(&chain(MAX_USE_DEPTH).unwrap()).unwrap(), MAX_USE_DEPTH.to_string());
    assert!(chain(MAX_USE_DEPTH + 1).unwrap_err().is_limit());
}
