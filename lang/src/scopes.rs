//! What names mean in files that use one another.
//!
//! A `use` brings in what each name means at the end of the other file. A definition comes in once,
//! so that a second way to it does not undo what has hidden it. Nothing is copied: a thousand files
//! may use one large library.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

/// A file, in the order in which [`Scopes::open`] met them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(usize);

pub(crate) struct Scopes<T> {
    scopes: Vec<Scope<T>>,
    /// By name, the files that define it.
    definers: HashMap<String, Vec<ScopeId>>,
}

struct Scope<T> {
    /// Each with the number of `use` lines above it.
    own: HashMap<String, (T, usize)>,
    uses: Vec<ScopeId>,
    /// One bit for each file that it uses, at any remove.
    reach: Vec<u64>,
    /// Which file has won a name that several define, since the last `use`.
    contested: RefCell<HashMap<String, Option<ScopeId>>>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Self { scopes: Vec::new(), definers: HashMap::new() }
    }
}

impl<T> Scopes<T> {
    pub(crate) fn open(&mut self) -> ScopeId {
        let (own, contested) = Default::default();
        self.scopes.push(Scope { own, uses: Vec::new(), reach: Vec::new(), contested });
        ScopeId(self.scopes.len() - 1)
    }

    pub(crate) fn define(&mut self, file: ScopeId, name: &str, meaning: T) {
        let scope = &mut self.scopes[file.0];
        if scope.own.insert(name.to_owned(), (meaning, scope.uses.len())).is_none() {
            self.definers.entry(name.to_owned()).or_default().push(file);
        }
    }

    /// Brings in a file that is complete.
    pub(crate) fn include(&mut self, file: ScopeId, other: ScopeId) {
        let theirs = self.scopes[other.0].reach.clone();
        let scope = &mut self.scopes[file.0];
        scope.reach.resize(scope.reach.len().max(theirs.len()).max(other.0 / 64 + 1), 0);
        scope.reach.iter_mut().zip(theirs).for_each(|(word, theirs)| *word |= theirs);
        scope.reach[other.0 / 64] |= 1 << (other.0 % 64);
        scope.uses.push(other);
        scope.contested.take();
    }

    /// The file's own last definition of a name.
    pub(crate) fn own(&self, file: ScopeId, name: &str) -> Option<&T> {
        self.scopes[file.0].own.get(name).map(|(meaning, _)| meaning)
    }

    pub(crate) fn find(&self, file: ScopeId, name: &str) -> Option<&T> {
        self.own(self.definer(file, name)?, name)
    }

    /// All that [`Self::find`] knows in a file.
    pub(crate) fn names(&self, file: ScopeId) -> impl Iterator<Item = &str> {
        let sees = move |&other: &ScopeId| other == file || self.reaches(file, other);
        let seen = self.definers.iter().filter(move |(_, definers)| definers.iter().any(sees));
        seen.map(|(name, _)| name.as_str())
    }

    fn reaches(&self, file: ScopeId, other: ScopeId) -> bool {
        let word = self.scopes[file.0].reach.get(other.0 / 64);
        word.is_some_and(|word| word >> (other.0 % 64) & 1 == 1)
    }

    fn definer(&self, file: ScopeId, name: &str) -> Option<ScopeId> {
        let scope = &self.scopes[file.0];
        let above = scope.own.get(name).map(|&(_, above)| above);
        if above == Some(scope.uses.len()) {
            return Some(file);
        }
        if let [only] = self.definers.get(name)?[..] {
            return (only == file || self.reaches(file, only)).then_some(only);
        }
        if let Some(&known) = scope.contested.borrow().get(name) {
            return known;
        }
        let (mut winner, mut met) = (above.map(|_| file), HashSet::new());
        for (at, &other) in scope.uses.iter().enumerate() {
            if let Some(theirs) = self.definer(other, name)
                && met.insert(theirs)
                && at >= above.unwrap_or(0)
            {
                winner = Some(theirs);
            }
        }
        scope.contested.borrow_mut().insert(name.to_owned(), winner);
        winner
    }
}

/// The known name that is spelled most like `name`, if any is close.
pub(crate) fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let length = name.chars().count();
    let tolerance = if length > 64 { 0 } else { length.div_ceil(4).min(length.saturating_sub(1)) };
    let (distance, closest) = known
        .filter(|known| tolerance > 0 && known.chars().count().abs_diff(length) <= tolerance)
        .map(|known| (strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()), known))
        .min()?;
    (distance <= tolerance).then(|| format!("did you mean `{closest}`?"))
}
