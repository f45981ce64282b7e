//! Names from LambAda's libraries, and its compiler.

use std::path::Path;

use treeproof_lang::{self as lang, Compiler};
use treeproof_vm::Store;

use super::{Loader, Role};
use crate::error::{Error, Result};
use crate::{Rules, Source};

impl Loader<'_> {
    /// Gives the sources that are read from now on the names of a dag module, or of a folder of
    /// LambAda's sources. Those that declare no rules are then under `rules`; LambAda's are triage.
    pub fn library(&mut self, path: impl AsRef<Path>, rules: Rules) -> Result<()> {
        self.project.add(self.files, path.as_ref()).map_err(Error::of)?;
        self.adopt_project(rules);
        Ok(())
    }

    /// The same, leaving out each file that cannot be read, and gives their errors. A name that is
    /// left out may then mean the prelude's, so this is only for finding further mistakes.
    #[doc(hidden)]
    pub fn library_in_part(&mut self, path: &Path, rules: Rules) -> Result<Vec<Error>> {
        let errors = self.project.add_readable(self.files, path).map_err(Error::of)?;
        self.adopt_project(rules);
        Ok(errors.into_iter().map(Error::of).collect())
    }

    fn adopt_project(&mut self, rules: Rules) {
        self.project.set_rules(rules.inner());
        self.paths.extend(self.project.paths().map(Path::to_owned));
    }

    /// Reads a dag module as a source, so that it can be checked.
    #[doc(hidden)]
    pub fn module(&mut self, path: &Path) -> Result<Source> {
        let text = self.text(path)?;
        let source = lang::Source::parse_module(&text, path, self.files, &self.project);
        Ok(Source(source.map_err(Error::of)?.into()))
    }

    /// Has untyped sources and libraries compiled by the tree in a file, which takes a statement's
    /// text to a dag module's as LambAda's compiler does. `rules` is as for [`Loader::library`].
    #[doc(hidden)]
    pub fn compiler(&mut self, path: impl AsRef<Path>, rules: Rules) -> Result<()> {
        let path = path.as_ref();
        let tree = self.load_public(Role::Value, path)?.tree(Rules::Triage)?;
        let mut store = Store::new();
        let tree = tree.normal_form(Rules::Triage, self.limits())?.copy_into(&mut store);
        let labels = path.with_file_name("prelude.dag");
        let labels = self.files.length(&labels).map(|_| self.text(&labels)).transpose()?;
        let (labels, limits) = (labels.unwrap_or_default(), self.limits().inner());
        self.project.set_compiler(Compiler { store, tree, labels, limits });
        self.project.set_rules(rules.inner());
        Ok(())
    }
}
