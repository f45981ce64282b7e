//! The rule set that a source is for.

use treeproof_vm::Rules;

use super::Source;
use crate::Error;
use crate::syntax::{File, Span};

impl Source {
    /// The rules that a `# rules:` comment names, in any of the files. A file that has none and uses a
    /// module declares LambAda's, since a module has no way to say what its trees are for.
    pub fn declared_rules(&self) -> Option<Rules> {
        let commented = self.declarations().next().map(|(_, rules, _)| rules);
        commented.or(self.uses_module.then_some(Rules::Triage))
    }

    /// The declared rules, or else those of the project.
    pub fn rules(&self) -> Option<Rules> {
        self.declared_rules().or(self.project_rules)
    }

    /// Why it declares rules that no comment names, if it does.
    pub fn reason_for_rules(&self) -> Option<&'static str> {
        let reason = "a file that uses a dag module is under the triage rules, unless it has \
                      `# rules: original`";
        self.uses_module.then_some(reason)
    }

    pub(super) fn check_rules(&self, wanted: Rules, verb: &str) -> Result<(), Error> {
        if let Some(reason) = self.reason_for_rules().filter(|_| wanted != Rules::Triage) {
            return Err(Error::new(format!("the source {verb} the {wanted} rules, but {reason}")));
        }
        match self.declarations().find(|&(_, rules, _)| rules != wanted) {
            None => Ok(()),
            Some((file, rules, span)) => Err(file.error(
                span,
                format!("the source declares the {rules} rules, and {verb} the {wanted} rules"),
            )),
        }
    }

    fn declarations(&self) -> impl Iterator<Item = (&File, Rules, Span)> {
        self.files.iter().flat_map(|file| {
            file.declarations.iter().map(move |&(rules, span)| (file, rules, span))
        })
    }
}
