//! From the names that a file needs to the files that offer them, each after those that it needs.

use std::collections::HashSet;

use super::names::localise;
use super::{Member, Project};
use crate::Error;
use crate::error::shortened;
use crate::syntax::{File, Statement};

/// The longest chain of a project's files that need one another.
const MAX_DEPTH: usize = 1_000;

/// Puts a project's members among the files of one source, each once.
pub(crate) struct Linker<'a> {
    project: &'a Project,
    placed: HashSet<usize>,
    /// The chain of members that wait for others.
    open: Vec<usize>,
}

impl<'a> Linker<'a> {
    pub(crate) fn new(project: &'a Project) -> Self {
        Self { project, placed: HashSet::new(), open: Vec::new() }
    }

    /// Hands `add` the files that offer any of these names, unless it has had them.
    pub(crate) fn link<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n str>,
        add: &mut dyn FnMut(File),
    ) -> Result<(), Error> {
        for name in names {
            match *self.project.offers.get(name).map_or(&[][..], Vec::as_slice) {
                [] => {}
                // A name that it defines further down is not in its scope yet.
                [member] if self.open.last() == Some(&member) || self.placed.contains(&member) => {}
                [member] => self.place(member, name, add)?,
                [first, second, ..] => {
                    let [first, second] = [first, second].map(|member| self.name_of(member));
                    return Err(Error::new(format!(
                        "both {first} and {second} define `{}`",
                        shortened(name)
                    )));
                }
            }
        }
        Ok(())
    }

    fn place(&mut self, member: usize, name: &str, add: &mut dyn FnMut(File)) -> Result<(), Error> {
        if let Some(start) = self.open.iter().position(|&open| open == member) {
            let cycle: Vec<_> =
                self.open[start..].iter().map(|&member| self.name_of(member)).collect();
            return Err(Error::new(format!(
                "these files need each other in a cycle, the last for `{}`: {}",
                shortened(name),
                cycle.join(", ")
            )));
        } else if self.open.len() >= MAX_DEPTH {
            return Err(Error::limit(format!(
                "files need each other deeper than the limit of {MAX_DEPTH}"
            )));
        }
        let Member { file, prefix, is_module, exports } = &self.project.members[member];
        let mut file = match self.project.compiler() {
            Some(compiler) if !is_module => compiler.compile(file, false)?,
            _ => file.clone(),
        };
        let needs = localise(&mut file, prefix, exports);
        self.open.push(member);
        self.link(needs.iter().map(String::as_str), add)?;
        self.open.pop();
        let offered =
            file.statements().iter().flat_map(Statement::names).filter(|name| !name.contains(':'));
        file.exports = offered.map(|name| (name.clone(), name)).collect();
        add(file);
        self.placed.insert(member);
        Ok(())
    }

    fn name_of(&self, member: usize) -> String {
        self.project.members[member].file.path().unwrap_or("".as_ref()).display().to_string()
    }
}
