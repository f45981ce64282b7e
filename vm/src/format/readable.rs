//! The form in which a person most likely wants to see a tree.

use super::{Format, term};
use crate::{Node, NodeId, Store, Subterms};

/// Lists nested deeper than this are more likely programs. It also bounds the writer's recursion.
const MAX_NESTING: u8 = 3;

/// A tree in its most readable form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readable {
    /// What the tree was taken for: a boolean, a natural, a string, a list or a term.
    pub format: Format,
    /// One line, free of control characters.
    pub text: String,
    /// Whether nothing was left out to fit the width.
    pub is_whole: bool,
}

/// The data that a subterm can stand for.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// The bits of a natural with no leading zero.
    bits: Option<u32>,
    /// How deep its lists nest: 0 for a natural or a boolean.
    nesting: Option<u8>,
    is_list: bool,
}

impl Store {
    /// Shows a tree as data if it has the shape of some, and else as a term, in at most `width`
    /// characters and an ellipsis. The leaf, which is also false and the empty list, shows as 0.
    pub fn readable(&self, root: NodeId, width: usize) -> Readable {
        let subterms = Subterms::new(self, &[root]);
        let shapes = subterms.scan(self, |node, parts| self.shape(node, parts));
        let shape = |id| shapes[subterms.place(id)];
        let mut writer = Writer { store: self, shape, width, text: String::new(), is_whole: true };
        let format = if shape(root).nesting.is_some() {
            writer.data(root)
        } else {
            writer.text.extend(term::characters(self, root).take(width.saturating_add(1)));
            Format::Term
        };
        let Writer { mut text, mut is_whole, .. } = writer;
        if let Some((end, _)) = text.char_indices().nth(width) {
            text.replace_range(end.., "…");
            is_whole = false;
        }
        Readable { format, text, is_whole }
    }

    /// A value as a term, if that takes at most `width` characters. It looks no further.
    pub fn short_term(&self, root: NodeId, width: usize) -> Option<String> {
        let mut characters = term::characters(self, root);
        let text = characters.by_ref().take(width).collect();
        characters.next().is_none().then_some(text)
    }

    fn shape(&self, node: Node, [head, tail]: [Shape; 2]) -> Shape {
        match node {
            Node::Leaf => Shape { bits: Some(0), nesting: Some(0), is_list: true },
            Node::Stem(NodeId::LEAF) => Shape { nesting: Some(0), ..Shape::default() },
            Node::Fork(first, rest) if tail.is_list => {
                let is_digit = self.as_bool(first).is_some_and(|bit| bit || rest != NodeId::LEAF);
                let bits = tail.bits.filter(|_| is_digit).map(|bits| bits + 1);
                let nesting = match bits {
                    Some(_) => Some(0),
                    None => head.nesting.zip(tail.nesting).map(|(head, tail)| tail.max(head + 1)),
                };
                Shape {
                    bits,
                    nesting: nesting.filter(|&depth| depth <= MAX_NESTING),
                    is_list: true,
                }
            }
            _ => Shape::default(),
        }
    }
}

struct Writer<'a, S> {
    store: &'a Store,
    shape: S,
    width: usize,
    text: String,
    is_whole: bool,
}

impl<S: Fn(NodeId) -> Shape> Writer<'_, S> {
    fn data(&mut self, id: NodeId) -> Format {
        // A character is four bytes at most, and a digit less than four bits.
        let budget = self.width.saturating_mul(4);
        if let Some(bits) = (self.shape)(id).bits {
            let number =
                Some(id).filter(|_| bits as usize <= budget).and_then(|id| self.store.as_nat(id));
            self.is_whole &= number.is_some();
            self.text += &number.map_or_else(|| format!("({bits} bits)"), |n| n.to_string());
            return Format::Nat;
        }
        let Some(items) = self.store.as_list(id) else {
            self.text += "true";
            return Format::Bool;
        };
        let canonical = items.iter().all(|&item| (self.shape)(item).bits.is_some());
        if let Some(prose) = self.store.as_string(id).filter(|text| canonical && is_prose(text)) {
            self.text += &format!("{prose:?}");
            return Format::String;
        }
        let booleans = !canonical && items.iter().all(|&item| self.store.as_bool(item).is_some());
        for (place, item) in items.into_iter().enumerate() {
            self.text.push(if place == 0 { '[' } else { ',' });
            if self.text.len() > budget {
                break;
            } else if booleans && item == NodeId::LEAF {
                self.text += "false";
            } else {
                self.data(item);
            }
        }
        self.text.push(']');
        Format::List
    }
}

/// Most lists of naturals are strings too. Take one for a string if it is mostly small letters, or
/// is ASCII with letters and as many spaces between them as words or code have.
fn is_prose(text: &str) -> bool {
    let small = text.chars().filter(|&letter| letter.is_ascii_lowercase() || letter == ' ').count();
    let has_words = text.is_ascii()
        && text.len() > 6
        && text.contains(char::is_alphabetic)
        && 12 * text.trim().matches(' ').count() >= text.len();
    let printable = |letter: char| !letter.is_control() || "\n\t\r".contains(letter);
    let length = text.chars().count();
    (length > 1 && 2 * small >= length || has_words) && text.chars().all(printable)
}
