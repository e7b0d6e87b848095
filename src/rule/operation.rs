//! What a step can be made of, as the user meets it: a name, a label, parameters and hooks.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::error::Checked;
use super::syntax::{Code, RuleText};
use super::{Arguments, Misfit, Parameter, Rule, Script};
use crate::gmap::{Embedding, OrbitType, Value};

/// Definitions by name, each the text of a rule file.
pub(crate) type Definitions = BTreeMap<String, String>;

/// One modeling operation of a library: a rule, or a script that calls rules.
#[derive(Debug)]
pub struct Operation {
    name: String,
    label: String,
    group: String,
    help: String,
    text: String,
    parameters: Vec<Parameter>,
    hooks: Vec<OrbitType>,
    /// What decides whether the operation fits. For a script, it has only the requirements.
    pub(crate) guard: Arc<Rule>,
    pub(crate) script: Option<Script>,
    /// What a file must carry to use this operation elsewhere.
    pub(crate) needs: Definitions,
}

/// The file and the library that an operation is compiled in.
pub(super) struct Setting<'a> {
    pub lines: Arc<[String]>,
    pub functions: Option<&'a Code>,
    pub dimension: u8,
    pub embeddings: &'a [Embedding],
    pub is_bundled: bool,
}

impl Operation {
    pub(super) fn compile(text: &RuleText, setting: &Setting<'_>) -> Checked<Self> {
        let parameters = parameters(text)?;
        let guard = Arc::new(Rule::compile(text, &parameters, setting)?);
        let pattern = &guard.pattern;
        let mut hooks: Vec<_> =
            pattern.hooks.iter().map(|&hook| pattern.implicit_type(hook)).collect();
        let mut written = text.span.text(&setting.lines);
        let mut script = None;
        if let Some(body) = &text.body {
            for (hook, (name, orbit_type)) in hooks.iter_mut().zip(&text.hooks) {
                orbit_type.labels().try_for_each(|label| pattern.check_label(label, name.place))?;
                *hook = *orbit_type;
            }
            let names = text.hooks.iter().map(|(name, _)| name.text.clone()).collect();
            script = Some(Script::compile(body, setting.functions, names, &setting.lines)?);
            written
                .extend(setting.functions.map(|code| format!("\n\nfunctions {{{}}}", code.text)));
        }
        let help =
            Some(&text.help).filter(|help| !help.is_empty()).map(|help| format!("/// {help}\n"));
        Ok(Self {
            name: text.name.text.clone(),
            label: text.label.clone().unwrap_or_else(|| text.name.text.clone()),
            group: text.group.clone().unwrap_or_else(|| "Other".into()),
            help: text.help.clone(),
            text: [help.unwrap_or_default(), written].concat(),
            needs: Definitions::new(),
            parameters,
            hooks,
            guard,
            script,
        })
    }

    /// The name that specifications use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name that people see.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The heading that it is listed under.
    pub fn group(&self) -> &str {
        &self.group
    }

    /// What it does; may be empty.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The parameters, in the order of their declaration.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The orbit type of each hook: what the user picks to apply it.
    pub fn hooks(&self) -> &[OrbitType] {
        &self.hooks
    }

    /// The rule, unless the operation is a script.
    pub fn rule(&self) -> Option<&Arc<Rule>> {
        self.script.is_none().then_some(&self.guard)
    }

    /// A rule file with just this operation.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|known| known.name == name)
    }

    /// The default of every parameter.
    pub(crate) fn defaults(&self) -> Arguments {
        self.parameters.iter().map(|known| (known.name.clone(), known.default)).collect()
    }

    /// The value of each parameter, in order.
    pub(crate) fn bind(&self, arguments: &Arguments) -> Result<Vec<Value>, Misfit> {
        if let Some(name) = arguments.keys().find(|name| self.parameter(name).is_none()) {
            return Err(Misfit::Argument(format!("`{}` has no parameter `{name}`", self.name)));
        }
        let value =
            |known: &Parameter| known.check(*arguments.get(&known.name).unwrap_or(&known.default));
        self.parameters.iter().map(value).collect::<Result<_, _>>().map_err(Misfit::Argument)
    }
}

fn parameters(text: &RuleText) -> Checked<Vec<Parameter>> {
    let mut parameters: Vec<Parameter> = Vec::new();
    for (parameter, place) in &text.parameters {
        let name = &parameter.name;
        let is_node = text.left.iter().chain(&text.right).any(|node| node.name.text == *name);
        if is_node || parameters.iter().any(|known| known.name == *name) {
            return Err(place.error(format!("`{name}` is taken; pick another name")));
        }
        parameters.push(parameter.clone());
    }
    Ok(parameters)
}
