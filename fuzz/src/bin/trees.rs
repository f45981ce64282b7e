//! No text makes a tree reader panic, and what is read can be written and read back.

#![no_main]

use treeproof_vm::{Format, Store, decode_text};

const READABLE: [Format; 9] = {
    use Format::*;
    [Ternary, Dag, Minbin, Term, Code, Nat, Bool, String, List]
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode_text(bytes) else { return };
    let _ = Format::recognize(&text);
    for format in READABLE {
        let mut store = Store::new();
        let Ok(tree) = format.read(&mut store, &text) else { continue };
        // A list that is read may be nested, and one that is written may not.
        let own = if format == Format::List { Format::Term } else { format };
        for format in [own, Format::Dag] {
            let written = format.write(&store, tree).expect("a short text gives a short text");
            assert_eq!(format.read(&mut store, &written).ok(), Some(tree), "{written}");
        }
    }
});
