use ct_merkle::mem_backed_tree::MemoryBackedTree;
use hex::encode;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::program::Program;
use crate::random_bytes;

#[test]
fn sha256_of_every_length_around_the_ends_of_blocks() {
    let program = Program::new("secret message : Bytes; sha256 message");
    let random = (0..=130).chain([2048]).map(random_bytes);
    for message in random.chain([vec![0; 200], vec![255; 200]]) {
        let digest = encode(Sha256::digest(&message));
        assert_eq!(program.value(json!([encode(&message)])), digest, "{} bytes", message.len());
    }
}

#[test]
fn hmac_with_short_and_long_keys() {
    let program = Program::new("secret key : Bytes; secret text : Bytes; hmac_sha256 key text");
    for (key, text) in [(0, 0), (1, 55), (32, 56), (63, 1), (64, 64), (65, 100), (200, 7)] {
        let (key, text) = (random_bytes(key), random_bytes(text));
        let mac = Hmac::<Sha256>::new_from_slice(&key).unwrap().chain_update(&text).finalize();
        assert_eq!(program.value(json!([encode(key), encode(text)])), encode(mac.into_bytes()));
    }
}

#[test]
fn merkle_roots_and_paths_are_those_of_certificate_transparency() {
    let root = Program::new("secret leaves : List Bytes; Merkle.root leaves");
    let path = Program::new("secret at : Nat; secret leaves : List Bytes; Merkle.path at leaves");
    let verify = Program::new(
        "public root : Bytes; secret leaf : Bytes; secret path : MerklePath
Merkle.verify root leaf path",
    );
    let (mut tree, mut leaves) = (MemoryBackedTree::<Sha256, Vec<u8>>::new(), Vec::new());
    for count in 0..=9 {
        let top = encode(tree.root().as_bytes());
        assert_eq!(root.value(json!([leaves])), top);
        for (at, leaf) in leaves.iter().enumerate() {
            let mut steps = path.value(json!([at, leaves]));
            let sibling = |step: &Value| step["sibling"].as_str().unwrap().to_owned();
            let siblings: String = steps.as_array().unwrap().iter().map(sibling).collect();
            assert_eq!(siblings, encode(tree.prove_inclusion(at).as_bytes()));
            assert_eq!(verify.value(json!([top, leaf, steps])), true);
            assert_eq!(verify.value(json!([top, "ff", steps])), false);
            if let Some(step) = steps.get_mut(0) {
                step["is_left"] = json!(step["is_left"] == false);
                assert_eq!(verify.value(json!([top, leaf, steps])), false);
            }
        }
        tree.push(random_bytes(count));
        leaves.push(encode(random_bytes(count)));
    }
}
