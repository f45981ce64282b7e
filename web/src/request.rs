//! The options of a call, whose names and types JavaScript has checked.

use serde_json::Value as Json;
use treeproof::{Inputs, Limits, Loader, Rules, Value};

use crate::{Refusal, Result, host};

/// Half of what a module can address. The rest is for the gaps that its allocator leaves.
const DEFAULT_MEMORY: u64 = 2 << 30;

/// The options of a call.
#[derive(Debug)]
pub struct Request(Json);

/// Reads a request, and writes what comes of it.
pub fn answer(
    request: &str,
    work: impl FnOnce(&Request) -> Result<Json>,
) -> std::result::Result<String, String> {
    // `JSON.stringify` wrote it, so only a lone surrogate can be at fault.
    let request = serde_json::from_str(request)
        .map_err(|_| Refusal::new("input", "an option is not valid Unicode"));
    let answer = request.and_then(|request| work(&Request(request)));
    answer.map(|json| json.to_string()).map_err(|refusal| refusal.0.to_string())
}

impl Request {
    /// An option that is a text.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0[name].as_str()
    }

    /// The same, if the call cannot do without it.
    pub fn required(&self, name: &str) -> Result<&str> {
        self.text(name).ok_or_else(|| Refusal::new("input", format!("`{name}` is required")))
    }

    /// An option that is a whole number.
    pub fn number(&self, name: &str) -> Option<u64> {
        self.0[name].as_u64()
    }

    /// Whether an option is true.
    pub fn flag(&self, name: &str) -> bool {
        self.0[name] == true
    }

    /// The arguments, as they were spelled.
    pub fn arguments(&self) -> Vec<&str> {
        self.0["args"].as_array().into_iter().flatten().filter_map(Json::as_str).collect()
    }

    /// The rules that were asked for.
    pub fn rules(&self) -> Option<Rules> {
        let is_named = |rules: &Rules| self.text("rules") == Some(&rules.to_string());
        [Rules::Original, Rules::Triage].into_iter().find(is_named)
    }

    /// A loader of the caller's files, within the caller's limits.
    pub fn loader(&self) -> Result<Loader<'static>> {
        let limits = Limits::new().max_memory(self.number("maxMemory").unwrap_or(DEFAULT_MEMORY));
        let limits = self.number("maxSteps").into_iter().fold(limits, Limits::max_steps);
        let mut loader = Loader::new(limits).files(&host::Files);
        for (option, value) in self.0["reading"].as_object().into_iter().flatten() {
            loader.set_option(option, value.as_str().unwrap_or_default())?;
        }
        Ok(loader)
    }

    /// The arguments as inputs, if the program is a declared one.
    pub fn inputs<'l>(
        &self,
        program: &Value,
        loader: &'l mut Loader<'static>,
    ) -> Result<Option<Inputs<'l, 'static>>> {
        let Some(source) = program.source().filter(|source| source.interface().is_some()) else {
            if self.flag("areNamed") {
                let cause = "arguments by name need the source of a program that declares them";
                return Err(Refusal::new("input", cause));
            }
            return Ok(None);
        };
        if program.is_secret() {
            let cause = "a declared program cannot be secret: compile it, and give that tree";
            return Err(Refusal::new("input", cause));
        }
        let mut inputs = Inputs::new(source, self.rules(), loader)?;
        inputs.load_words(&self.arguments())?;
        Ok(Some(inputs))
    }
}
