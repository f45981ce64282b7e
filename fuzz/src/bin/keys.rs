//! No PEM, DER or JWK makes the key reader panic, and what it gives is a key.

#![no_main]

use std::sync::LazyLock;

use treeproof::{Role, Rules, Type};
use treeproof_fuzz::Memory;

static KEY: LazyLock<Type> = LazyLock::new(|| "PublicKey".parse().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["key.pem", "key.json"] {
        let files = Memory(vec![(name, bytes)]);
        let key = files.loader().load_as(Role::Result, &KEY, Rules::Original, name);
        if let Ok(tree) = key.and_then(|key| key.tree(Rules::Original)) {
            assert_eq!(KEY.encode(&KEY.decode(&tree).unwrap()).unwrap(), tree);
        }
    }
});
