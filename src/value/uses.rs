//! Running values and committing to them, under the rules that they agree on.

use super::{Content, Value};
use crate::error::{Error, Result};
use crate::{Limits, Opening, Rules, Run};

impl Rules {
    /// The rules that the caller and these values agree on, if any of them says.
    #[doc(hidden)]
    pub fn stated(asked_for: Option<Self>, values: &[Value]) -> Result<Option<Self>> {
        let mut stated = asked_for.map(|rules| (rules, "--rules asks for".to_owned()));
        for value in values {
            let Some(declared) = value.rules() else { continue };
            let claim = match value.source() {
                Some(_) => format!("the source of the {} declares", value.role),
                None => format!("the commitment of the {} records", value.role),
            };
            let (rules, earlier) = stated.get_or_insert((declared, claim.clone()));
            if *rules != declared {
                let mut sources = values.iter().filter_map(Value::source);
                let reason = sources.find_map(|source| source.0.reason_for_rules());
                let reason = reason.map(|reason| format!("; {reason}")).unwrap_or_default();
                let cause = format!("{claim} the {declared} rules, but {earlier} {rules}{reason}");
                return Err(Error::input(cause));
            }
        }
        Ok(stated.map(|(rules, _)| rules))
    }
}

impl Run {
    /// The first value applied to the others, under the rules that they and the caller agree on, or
    /// else the original ones. A declared program takes them as its [`Inputs`](crate::Inputs), in
    /// order.
    pub fn of(values: &[Value], asked_for: Option<Rules>) -> Result<Self> {
        let rules = Rules::stated(asked_for, values)?.unwrap_or_default();
        let (program, arguments) =
            values.split_first().ok_or_else(|| Error::input("a run needs a program"))?;
        let public = program.source().filter(|_| !program.is_secret);
        if let Some(source) = public.filter(|source| source.interface().is_some()) {
            return Self::of_declared(source, arguments, rules);
        }
        let mut run = Self::new(program.input(rules)?).rules(rules);
        run.source = public.cloned();
        arguments.iter().try_fold(run, |run, value| Ok(run.argument(value.input(rules)?)))
    }
}

impl Opening {
    /// Commits to a value's normal form. A function's commitment records the rules, which are
    /// chosen as in [`Run::of`], and data serves under both.
    pub fn of(value: &Value, asked_for: Option<Rules>, limits: Limits) -> Result<Self> {
        let stated = Rules::stated(asked_for, std::slice::from_ref(value))?;
        let rules = stated.unwrap_or_default();
        let normal = |rules| value.tree(rules)?.normal_form(rules, limits);
        let tree = normal(rules)?;
        let is_function = match &value.content {
            Content::Data(_) | Content::Typed(_) => false,
            Content::Source(source) if source.rules().is_none() && !source.spells_a_tree() => {
                let other = if rules == Rules::Original { Rules::Triage } else { Rules::Original };
                let is_same = || normal(other).is_ok_and(|twin| twin == tree);
                source.parameters() > 0 || !tree.is_data() && !is_same()
            }
            Content::Source(source) => source.parameters() > 0 || !tree.is_data(),
            Content::Opening(_) => value.rules().is_some(),
            _ => stated.is_some() || !tree.is_data(),
        };
        let opening = Self::new(&tree)?;
        Ok(if is_function { opening.with_rules(rules) } else { opening })
    }
}
