//! The inputs of a declared program, gathered by name.

use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

use treeproof_lang::Entry;

use crate::error::{Error, Result};
use crate::progress::UNWATCHED;
use crate::value::Content;
use crate::{
    Claim, Data, Input, Interface, Limits, Loader, Role, Rules, Run, Setting, Source, Value,
    Watcher,
};

/// The inputs of a declared program, on their way to a [`Run`] or a [`Claim`]. The program says
/// which are secret, and no error quotes one that is.
///
/// ```
/// use std::ops::ControlFlow::Continue;
/// use treeproof::{Inputs, Limits, Loader, Source};
///
/// let source = Source::parse("public n : Nat\nsecret root : Nat\nroot * root == n")?;
/// let mut loader = Loader::new(Limits::new());
///
/// let mut inputs = Inputs::new(&source, None, &mut loader)?;
/// inputs.set("n", &144.into())?.set("root", &12.into())?;
/// let proof = inputs.into_run(&|_| Continue(()))?.prove()?;
///
/// let mut inputs = Inputs::new(&source, None, &mut loader)?;
/// inputs.load("n", "144")?;
/// proof.check(&inputs.into_claim()?)?;
/// # Ok::<(), treeproof::Error>(())
/// ```
pub struct Inputs<'l, 'f> {
    source: Source,
    pub(super) interface: Interface,
    rules: Rules,
    pub(super) loader: &'l mut Loader<'f>,
    values: Vec<Option<Value>>,
}

impl<'l, 'f> Inputs<'l, 'f> {
    /// No inputs yet. The rules are those asked for, or the source's, or else the original ones.
    pub fn new(source: &Source, rules: Option<Rules>, loader: &'l mut Loader<'f>) -> Result<Self> {
        let interface =
            source.interface().ok_or_else(|| Error::input("the program declares no inputs"))?;
        let program = Value::from(source.clone()).with_role(Role::Program);
        let rules = Rules::stated(rules, &[program])?.unwrap_or_default();
        let values = vec![None; interface.inputs.len()];
        Ok(Self { source: source.clone(), interface, rules, loader, values })
    }

    /// Gives an input as data.
    pub fn set(&mut self, name: &str, data: &Data) -> Result<&mut Self> {
        self.fill(name, |loader, ty| {
            loader.built(|builder| builder.value(data, &ty.0)).map(Value::new)
        })
    }

    /// The same for a language with bytes and trees of its own, whose text spells neither.
    #[doc(hidden)]
    pub fn set_native(&mut self, name: &str, data: &Data) -> Result<&mut Self> {
        self.fill(name, |loader, ty| {
            loader.built(|builder| builder.native(data, &ty.0)).map(Value::new)
        })
    }

    /// Gives an input as an [`Opening`](crate::Opening), a [`Commitment`](crate::Commitment) or a
    /// [`Tree`](crate::Tree).
    pub fn set_value(&mut self, name: &str, value: impl Into<Value>) -> Result<&mut Self> {
        self.fill(name, |_, _| Ok(value.into()))
    }

    /// Gives an input as the command line spells it after `NAME=`.
    pub fn load(&mut self, name: &str, spelling: impl AsRef<OsStr>) -> Result<&mut Self> {
        self.fill(name, |loader, ty| match spelling.as_ref() {
            word if word == "secret" => Ok(Value::new(Content::Unknown)),
            spelling => loader.spelled(ty, spelling, Path::new("")),
        })
    }

    pub(super) fn fill(
        &mut self,
        name: &str,
        read: impl FnOnce(&mut Loader<'f>, &crate::Type) -> Result<Value>,
    ) -> Result<&mut Self> {
        let inputs = &self.interface.inputs;
        let Some(place) = inputs.iter().position(|input| input.name == name) else {
            let names = inputs.iter().map(|input| &*input.name).collect::<Vec<_>>().join(", ");
            // A word after a secret may be the rest of it, if its quotes were forgotten.
            let name =
                if self.loader.after_secret { "of that name".into() } else { format!("{name:?}") };
            return Err(Error::input(format!("the program has no input {name}; it has {names}")));
        };
        let (input, rules) = (&inputs[place], self.rules);
        if self.values[place].is_some() {
            return Err(Error::input(format!("the {input} is given twice")));
        }
        let value = self.loader.hiding(input.is_secret, |loader| {
            let value = read(loader, &input.ty)?;
            loader.fitted(value, &input.ty, rules)
        });
        let value = value.map_err(|error| error.within(input))?;
        if let Some(recorded) = value.rules().filter(|&recorded| recorded != rules) {
            let cause = format!("its commitment records the {recorded} rules, not {rules}");
            let error = Error::input(cause).within(input);
            // The original rules are the default, so only the others need asking for.
            let is_default = recorded == Rules::default();
            return Err(if is_default { error } else { error.turning_on(Setting::Rules) });
        }
        self.values[place] = Some(match value.content {
            _ if value.is_secret && !input.is_secret => {
                return Err(Error::input("it cannot be a secret").within(input));
            }
            Content::Typed(_) if input.is_secret => value.secret(),
            _ => value,
        });
        Ok(self)
    }

    /// The run, with the advice that was not given worked out. It has the loader's limits.
    pub fn into_run(self, watcher: Watcher<'_>) -> Result<Run> {
        let Self { source, interface, rules, loader, values } = self;
        let given = interface.inputs.iter().zip(values);
        let absent = given.clone().filter(|(input, value)| value.is_none() && !input.has_default);
        super::claim::require(absent.map(|(input, _)| input))?;

        let mut run = Run::new(source.compile(rules)?).rules(rules).limits(loader.limits());
        run.source = Some(source.clone());
        for (place, (input, value)) in given.enumerate() {
            let argument = match value.as_ref().map(|value| (value, &value.content)) {
                Some((_, Content::Commitment(_))) => {
                    let cause = "a commitment hides its value: this takes the .opening file";
                    return Err(Error::input(cause).within(input));
                }
                Some((_, Content::Unknown)) => {
                    return Err(
                        Error::input("this takes a value, not the word secret").within(input)
                    );
                }
                Some((value, _)) => value.input(rules)?,
                None => {
                    let advice = run.traced(&source, Entry::Default(place), &|_| (), watcher);
                    Input::Secret(advice.map_err(|error| {
                        error.reworded(|cause| format!("in the default of {}: {cause}", input.name))
                    })?)
                }
            };
            run = run.argument(argument);
        }
        Ok(run)
    }

    /// What a proof must prove. It needs every public input, and of a secret one takes only a
    /// commitment. [`Claim::result`] adds a result that is not a `Bool`.
    pub fn into_claim(self) -> Result<Claim> {
        let claim =
            Claim::new().program(self.source).rules(self.rules).limits(self.loader.limits());
        let values = self.values.into_iter();
        let values = values.map(|value| value.unwrap_or_else(|| Value::new(Content::Unknown)));
        let claim = values.fold(claim, Claim::argument);
        claim.check_declared(&self.interface).map(|()| claim)
    }
}

impl Run {
    /// No verifier takes a proof that lacks the commitment of a `committed` input.
    pub(crate) fn require_openings(&self) -> Result<()> {
        let declared = self.interface().map(|interface| interface.inputs).unwrap_or_default();
        let mut given = declared.iter().zip(&self.inputs[1..]);
        let bare =
            given.find(|(it, value)| it.is_committed && !matches!(value, Input::Committed(_)));
        let cause = "a proof takes its .opening file, which `treeproof commit` writes";
        bare.map_or(Ok(()), |(input, _)| Err(Error::input(cause).within(input)))
    }

    pub(crate) fn of_declared(source: &Source, values: &[Value], rules: Rules) -> Result<Self> {
        let mut loader = Loader::new(Limits::new());
        let mut inputs = Inputs::new(source, Some(rules), &mut loader)?;
        let declared = inputs.interface.inputs.clone();
        if values.len() > declared.len() {
            return Err(Error::input("there are more values than the program has inputs"));
        }
        for (input, value) in declared.iter().zip(values) {
            inputs.set_value(&input.name, value.clone())?;
        }
        inputs.into_run(UNWATCHED)
    }
}

/// Shows nothing of the values, which may be secrets.
impl fmt::Debug for Inputs<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Inputs").field(&self.interface).finish_non_exhaustive()
    }
}
