//! What a claim about a declared program must hold, and how it differs from a proof's.

use crate::error::{Error, Result};
use crate::value::Content;
use crate::{Claim, Declaration, Interface, Role, Shown, Type};

impl Claim {
    /// The program's interface, if it is declared.
    #[doc(hidden)]
    pub fn interface(&self) -> Option<Interface> {
        self.program.as_ref()?.source()?.interface()
    }

    /// Requires that the claim leaves the prover no more than the program does.
    pub(crate) fn check_declared(&self, interface: &Interface) -> Result<()> {
        let contents = self.arguments.iter().map(|value| &value.content);
        let contents = contents.chain(std::iter::repeat(&Content::Unknown));
        let given = interface.inputs.iter().zip(contents);
        let is_open = |(input, content): &(&Declaration, &Content)| {
            (!input.is_secret || input.is_committed) && matches!(content, Content::Unknown)
        };
        require(given.clone().filter(is_open).map(|(input, _)| input))?;
        for (input, content) in given.filter(|(input, _)| input.is_secret) {
            if !matches!(content, Content::Unknown | Content::Commitment(_) | Content::Opening(_)) {
                let or = if input.is_committed { "" } else { "leave it out, or " };
                let cause = format!(
                    "a proof does not show it, so it cannot be compared: {or}give its commitment"
                );
                return Err(Error::input(cause).within(input));
            }
        }
        let [declared, given] = [interface.inputs.len(), self.arguments.len()];
        if given != declared {
            let cause = format!("the program has {declared} inputs, and the claim has {given}");
            return Err(Error::input(cause));
        }
        Ok(())
    }
}

impl Interface {
    /// The name and the type of an argument or of the result.
    pub(crate) fn part(&self, role: Role) -> Option<(String, &Type)> {
        match role {
            Role::Argument(place) => {
                self.inputs.get(place - 1).map(|input| (format!("input {}", input.name), &input.ty))
            }
            Role::Result => Some((role.to_string(), &self.result)),
            _ => None,
        }
    }

    /// Requires that a check was passed, whatever else the claim says of the result.
    pub(crate) fn require_true(&self, result: &Shown) -> Result<()> {
        if self.is_check() && result.tree().and_then(|tree| tree.to_bool()) != Some(true) {
            return Err(Error::rejected(
                "the proof does not show that the program's result is true",
            ));
        }
        Ok(())
    }
}

/// Names all the inputs that are absent, if any is.
pub(super) fn require<'a>(absent: impl Iterator<Item = &'a Declaration>) -> Result<()> {
    let absent: Vec<_> = absent.map(|input| format!("the {input} : {}", input.ty)).collect();
    if absent.is_empty() {
        return Ok(());
    }
    Err(Error::input(format!("no value is given for {}", absent.join(", nor for "))))
}
