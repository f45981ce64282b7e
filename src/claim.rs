//! What a verifier wants proved, and whether a proof is of that.

use treeproof_verifier::Context;

use crate::value::Content;
use crate::{Error, Limits, Proof, Role, Rules, Setting, Shown, Source, Statement, Tree, Value};

/// How much of a value a mismatch shows.
const WIDTH: usize = 72;

/// The statement that a verifier expects. Each part is a [`Tree`], a [`Source`], a
/// [`Commitment`](crate::Commitment), [`Shown::Secret`], or a
/// [`Value`] that was spelled. A source is compiled as it was for the proof.
#[derive(Clone, Debug, Default)]
pub struct Claim {
    pub(crate) program: Option<Value>,
    pub(crate) arguments: Vec<Value>,
    result: Option<Value>,
    rules: Option<Rules>,
    version: Option<u16>,
    context: Option<Context>,
    limits: Limits,
}

/// A valid proof that agrees with a claim as far as the claim goes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What it proves.
    pub statement: Statement,
    /// What the prover was free to choose, of `rules`, `program`, `arguments` and `result`.
    pub not_compared: Vec<&'static str>,
}

impl Claim {
    /// A claim with no parts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the program.
    #[must_use]
    pub fn program(self, program: impl Into<Value>) -> Self {
        Self { program: Some(program.into().with_role(Role::Program)), ..self }
    }

    /// Adds the next argument.
    #[must_use]
    pub fn argument(mut self, argument: impl Into<Value>) -> Self {
        self.arguments.push(argument.into().with_role(Role::Argument(self.arguments.len() + 1)));
        self
    }

    /// Sets the result, or the commitment that hides it. A term is reduced first.
    #[must_use]
    pub fn result(self, result: impl Into<Value>) -> Self {
        Self { result: Some(result.into().with_role(Role::Result)), ..self }
    }

    /// Sets the rules. Without this they are those that a source declares or the program's
    /// commitment records, or else the original ones.
    #[must_use]
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules: Some(rules), ..self }
    }

    /// Requires this [format version](Statement::version). Without it an untyped source is compiled
    /// for the proof's, and versions may differ on a value that has the wrong shape.
    #[must_use]
    pub fn version(self, version: u16) -> Self {
        Self { version: Some(version), ..self }
    }

    /// Requires that the proof is bound to these bytes. Without this it must be bound to none.
    #[must_use]
    pub fn context(self, context: impl AsRef<[u8]>) -> Self {
        Self { context: Some(Context::of(context.as_ref())), ..self }
    }

    /// Sets the limits on reducing the result.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    fn values(&self) -> impl Iterator<Item = &Value> {
        self.program.iter().chain(&self.arguments).chain(&self.result)
    }

    /// Compares the parts that the claim has, and names the others.
    fn compare(&self, statement: &Statement, is_strict: bool) -> Result<Vec<&'static str>, Error> {
        if let Some(wanted) = self.version.filter(|&wanted| wanted != statement.version()) {
            return Err(mismatch("format version", statement.version(), wanted));
        }
        let has_rules = self.compare_rules(statement.rules(), is_strict)?;
        let [proved, given] = [statement.arguments().len(), self.arguments.len()];
        if given != proved && (given > 0 || is_strict) {
            return Err(mismatch("number of arguments", proved, given));
        }
        let interface = self.interface();
        if interface.is_some() && statement.version() == 1 {
            return Err(mismatch("format version", 1, "a later one, as the program is declared"));
        }
        for value in self.values() {
            let proved = match value.role {
                Role::Program => statement.program(),
                Role::Argument(place) => &statement.inputs[place],
                Role::Result | Role::Value => statement.outcome(),
            };
            let wanted = self.shown(value, statement)?;
            if *proved != wanted {
                if let Some((part, ty)) = interface.as_ref().and_then(|it| it.part(value.role)) {
                    let [proved, wanted] = [proved, &wanted].map(|it| ty.describe(it, WIDTH));
                    return Err(mismatch(&part, proved, wanted));
                }
                let [proved, wanted] = contrast(value.role, [proved, &wanted], statement.rules());
                return Err(mismatch(&value.role.to_string(), proved, wanted));
            }
        }
        interface.iter().try_for_each(|interface| interface.require_true(statement.outcome()))?;
        if is_strict && self.result.is_none() && statement.outcome().tree().is_none() {
            return Err(mismatch(
                "result",
                statement.outcome().describe(WIDTH),
                "one that is shown",
            ));
        }
        let parts = [
            ("rules", has_rules),
            ("program", self.program.is_some()),
            ("arguments", given == proved),
            ("result", self.result.is_some()),
        ];
        Ok(parts.into_iter().filter(|(_, is_compared)| !is_compared).map(|part| part.0).collect())
    }

    /// Whether the rules are the claim's. They are left to the prover only where that changes the
    /// meaning of no tree that is compared.
    fn compare_rules(&self, proved: Rules, is_strict: bool) -> Result<bool, Error> {
        // The prover may have made the commitment of an argument or of the result.
        let ours =
            self.values().filter(|value| value.role == Role::Program || value.source().is_some());
        let stated: Vec<_> = self.rules.into_iter().chain(ours.filter_map(Value::rules)).collect();
        if let Some(wanted) = stated.iter().find(|&&wanted| wanted != proved) {
            return Err(mismatch("rule set", proved, wanted));
        } else if !stated.is_empty() || proved == Rules::default() {
            return Ok(true);
        } else if is_strict || self.values().any(Value::needs_rules) {
            let wanted = format!("{}, as no rules are stated", Rules::default());
            return Err(mismatch("rule set", proved, wanted).turning_on(Setting::Rules));
        }
        Ok(false)
    }

    /// How a statement about this value would show it.
    fn shown(&self, value: &Value, statement: &Statement) -> Result<Shown, Error> {
        let rules = statement.rules();
        let is_public_result = value.role == Role::Result && statement.outcome().tree().is_some();
        let tree = match &value.content {
            Content::Unknown => return Ok(Shown::Secret),
            _ if value.is_secret => return Err(value.misplaced_secret()),
            Content::Commitment(commitment) => return Ok(Shown::Committed(commitment.clone())),
            Content::Opening(opening) if !is_public_result => {
                return Ok(Shown::Committed(opening.commitment()));
            }
            Content::Source(source) => compiled(source, value.role, statement)?,
            _ => value.tree(rules)?,
        };
        let is_result = value.role == Role::Result;
        Ok(Shown::Public(if is_result { tree.normal_form(rules, self.limits)? } else { tree }))
    }
}

/// A source that only a later version can compile is not what an earlier proof is of.
fn compiled(source: &Source, role: Role, statement: &Statement) -> Result<Tree, Error> {
    let (rules, version) = (statement.rules(), statement.version());
    source.for_version(version)?.compile(rules).map_err(|error| match source.compile(rules) {
        Ok(_) => Error::rejected(format!(
            "the proof is of another statement: format version {version} has no such {role}: {error}"
        )),
        Err(error) => error,
    })
}

impl Proof {
    /// Checks the proof, and that it proves exactly this claim. Nothing is left to the prover: the
    /// claim needs a program and a result, and one with no arguments requires that there are none.
    ///
    /// A declared program needs no result. A `Bool` must be true, and any other follows from the
    /// inputs, secret ones included: read it from the statement.
    pub fn check(&self, claim: &Claim) -> Result<Statement, Error> {
        let interface = claim.interface();
        interface.iter().try_for_each(|interface| claim.check_declared(interface))?;
        for (part, value) in [("program", &claim.program), ("result", &claim.result)] {
            if value.is_none() && interface.is_none() {
                return Err(Error::input(format!(
                    "a strict check needs the expected {part} (--{part})"
                )));
            }
        }
        let statement = self.verify_in(claim.context)?;
        claim.compare(&statement, true)?;
        Ok(statement)
    }

    /// Checks the proof against the parts that a claim has. The prover chose the rest, so rely on
    /// [`Proof::check`] alone to decide anything. With a declared program the two are the same.
    #[doc(hidden)]
    pub fn compare(&self, claim: &Claim) -> Result<Comparison, Error> {
        if claim.interface().is_some() {
            return Ok(Comparison { statement: self.check(claim)?, not_compared: Vec::new() });
        }
        let statement = self.verify_in(claim.context)?;
        Ok(Comparison { not_compared: claim.compare(&statement, false)?, statement })
    }
}

/// Two different inputs in words that differ, even where they read alike.
fn contrast(role: Role, inputs: [&Shown; 2], rules: Rules) -> [String; 2] {
    let [first, second] = inputs.map(|input| input.describe(WIDTH));
    inputs.map(|input| {
        let words = match input.tree() {
            Some(tree) if role == Role::Program || first == second => {
                format!("id {}", tree.id(rules))
            }
            _ => input.describe(WIDTH),
        };
        let is_unreduced = input.tree().is_some_and(|tree| !tree.is_normal());
        words + if is_unreduced { " (an unreduced term)" } else { "" }
    })
}

fn mismatch(part: &str, proved: impl std::fmt::Display, wanted: impl std::fmt::Display) -> Error {
    Error::rejected(format!(
        "the proof is of another statement: its {part} differs\n  proved    {proved}\n  expected  {wanted}"
    ))
}
