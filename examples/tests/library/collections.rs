use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::option;
use serde_json::json;

use crate::program::Program;
use crate::samples;

#[test]
fn an_array_is_a_vec() {
    let program = Program::new(
        r"secret first : List Nat; secret pushed : List Nat; secret at : Nat
grown = foldl (\array x -> Array.push x array) (Array.from_list first) pushed
array = Array.set at 99 grown
(Array.length array, Array.to_list array, map (\i Array.get i array) (range 40), Array.nth at grown)",
    );
    for (count, first, at) in samples(150, (1..36_usize, 0..36_usize, 0..36_usize)) {
        let (mut items, at): (Vec<_>, _) = ((0..count).collect(), at % count);
        let inputs = json!([items[..first.min(count)], items[first.min(count)..], at]);
        items[at] = 99;
        let read: Vec<_> = (0..40).map(|at| items.get(at)).collect();
        assert_eq!(program.value(inputs), json!([count, items, read, at]));
    }
}

#[test]
fn a_map_is_a_b_tree_map() {
    let program = Program::new(
        r"secret changes : List (String, Option Nat)
change entries (key, value) = match value
  | Some n -> Map.set key n entries
  | None -> Map.remove key entries
m = foldl change Map.empty changes
(Map.size m, Map.entries m, Map.keys m, Map.values m, map (\(key, _) Map.get key m) changes)",
    );
    for changes in samples(30, vec((0..60_u8, option::weighted(0.7, 0..1000)), 0..150)) {
        let changes: Vec<_> = changes.into_iter().map(|(n, new)| (n.to_string(), new)).collect();
        let mut map = BTreeMap::new();
        for (key, new) in &changes {
            match new {
                Some(value) => map.insert(key, value),
                None => map.remove(key),
            };
        }
        let read: Vec<_> = changes.iter().map(|(key, _)| map.get(key)).collect();
        let (keys, values) = (Vec::from_iter(map.keys()), Vec::from_iter(map.values()));
        let expected = json!([map.len(), Vec::from_iter(&map), keys, values, read]);
        assert_eq!(program.value(json!([changes])), expected);
    }
}

/// Eight times the items would take 64 times the rows if an access were linear.
#[test]
fn access_is_logarithmic() {
    let map = r"secret n : Nat
m = foldl (\m i -> Map.set i i m) Map.empty (range n)
sum (map (\i unwrap (Map.get i m)) (range n))";
    let array = r"secret n : Nat
a = foldl (\a i -> Array.set i (Array.nth i a + 1) a) (Array.from_list (range n)) (range n)
Array.nth 0 a";
    for program in [map, array].map(Program::new) {
        let [few, many] = [128, 1024].map(|count| program.rows(json!([count])));
        assert!(many < 13 * few, "{few} rows, then {many}");
    }
}
