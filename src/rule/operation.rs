//! What a step can be made of, as the user meets it: a name, a label, parameters and hooks.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::error::Checked;
use super::syntax::{Code, Name, RuleText};
use super::{
    Arguments, Bound, Edition, Misfit, Parameter, PointLists, PointsParameter, Rule, Script,
    Standing,
};
use crate::gmap::{Embedding, OrbitType};
use crate::icon::Icon;

/// Definitions by name, each the text of a rule file.
pub(crate) type Definitions = BTreeMap<String, String>;

/// One modeling operation of a library: a rule, a script that calls others, or a procedure that
/// is built into the program.
#[derive(Clone, Debug)]
pub struct Operation {
    name: String,
    label: String,
    group: String,
    icon: Icon,
    help: String,
    text: String,
    parameters: Vec<Parameter>,
    hooks: Vec<OrbitType>,
    /// What decides whether the operation fits. Unless it is a rule, this has only the requirements.
    pub(crate) guard: Arc<Rule>,
    body: Body,
    /// For an object that is placed by a click: its guard with a face for a hook, and the whole
    /// operation in that form.
    guard_on_face: Option<Arc<Rule>>,
    on_face: Option<Arc<Operation>>,
    /// What a file must carry to use this operation elsewhere.
    pub(crate) needs: Definitions,
    edition: Edition,
    is_superseded: bool,
    definition: usize,
}

#[derive(Clone, Debug)]
enum Body {
    /// The guard is all that there is to it.
    Rule,
    Script(Arc<Script>),
    /// The history layer has the code.
    Procedure {
        takes: Option<String>,
    },
}

/// The file and the library that an operation is compiled in.
pub(super) struct Setting<'a> {
    pub lines: Arc<[String]>,
    pub functions: Option<&'a Code>,
    pub dimension: u8,
    pub embeddings: &'a [Embedding],
    pub is_bundled: bool,
    pub states_edition: bool,
}

impl Operation {
    pub(super) fn compile(
        text: &RuleText,
        setting: &Setting<'_>,
        edition: Edition,
        definition: usize,
    ) -> Checked<Self> {
        let parameters = parameters(text)?;
        let guard = Arc::new(Rule::compile(text, &parameters, setting)?);
        let pattern = &guard.pattern;
        let mut hooks: Vec<_> =
            pattern.hooks.iter().map(|&hook| pattern.implicit_type(hook)).collect();
        for (hook, (name, orbit_type)) in hooks.iter_mut().zip(&text.hooks) {
            orbit_type.labels().try_for_each(|label| pattern.check_label(label, name.place))?;
            *hook = *orbit_type;
        }
        let group = text.group.clone().unwrap_or_else(|| "Other".into());
        let fallback = || Icon::fallback(&text.name.text, &group, hooks.first().copied());
        let guard_on_face = guard_on_face(text, &parameters, setting)?;
        Ok(Self {
            icon: text.icon.unwrap_or_else(fallback),
            name: text.name.text.clone(),
            label: text.label.clone().unwrap_or_else(|| text.name.text.clone()),
            group,
            help: text.help.clone(),
            text: standalone_text(text, setting, edition),
            needs: Definitions::new(),
            parameters,
            hooks,
            guard,
            body: body(text, setting)?,
            guard_on_face,
            on_face: None,
            edition,
            is_superseded: false,
            definition,
        })
    }

    /// The same definition, as another edition has it.
    pub(super) fn in_edition(&self, edition: Edition, is_superseded: bool) -> Self {
        let plain = Self { edition, is_superseded, on_face: None, ..self.clone() };
        let with_face = |guard| Self { hooks: vec![OrbitType::SIDE], guard, ..plain.clone() };
        let on_face = self.guard_on_face.clone().map(with_face).map(Arc::new);
        Self { on_face, ..plain }
    }

    /// The form in which a new object stands on a face, which is its one hook.
    pub(crate) fn on_face(&self) -> Option<&Arc<Operation>> {
        self.on_face.as_ref()
    }

    /// The point that is measured from the face, if this is that form.
    pub(crate) fn standing(&self) -> Option<&Standing> {
        self.guard.controls.standing.as_ref().filter(|_| !self.hooks.is_empty())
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

    pub(crate) fn icon(&self) -> Icon {
        self.icon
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

    /// The edition that its steps record, and in which its script's calls are looked up.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// Whether the current edition has replaced it, or something that its script calls.
    pub(crate) fn is_superseded(&self) -> bool {
        self.is_superseded
    }

    pub(crate) fn is_bundled(&self) -> bool {
        self.needs.is_empty()
    }

    /// The number of its definition in its library, which editions share unless they differ in it.
    pub(crate) fn definition(&self) -> usize {
        self.definition
    }

    /// The rule, unless the operation is a script or a procedure.
    pub fn rule(&self) -> Option<&Arc<Rule>> {
        matches!(self.body, Body::Rule).then_some(&self.guard)
    }

    pub(crate) fn script(&self) -> Option<&Script> {
        match &self.body {
            Body::Script(script) => Some(script),
            _ => None,
        }
    }

    pub(crate) fn is_procedure(&self) -> bool {
        matches!(self.body, Body::Procedure { .. })
    }

    /// The kind of data that a step must carry for it, such as `mesh`.
    pub(crate) fn takes(&self) -> Option<&str> {
        match &self.body {
            Body::Procedure { takes } => takes.as_deref(),
            _ => None,
        }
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

    /// The parameters that are lists of points, which [`Self::parameters`] leaves out.
    pub(crate) fn point_lists(&self) -> &[PointsParameter] {
        &self.guard.point_lists
    }

    pub(crate) fn default_point_lists(&self) -> PointLists {
        self.point_lists().iter().map(|list| (list.name.clone(), list.default.clone())).collect()
    }

    /// The value of each parameter, in order. Lists take their defaults.
    pub(crate) fn bind(&self, arguments: &Arguments) -> Result<Bound, Misfit> {
        self.bind_with_lists(arguments, &PointLists::new())
    }

    pub(crate) fn bind_with_lists(
        &self,
        arguments: &Arguments,
        point_lists: &PointLists,
    ) -> Result<Bound, Misfit> {
        let is_list = |name: &str| self.point_lists().iter().any(|list| list.name == name);
        let stray_value = arguments.keys().find(|name| self.parameter(name).is_none());
        let stray_list = point_lists.keys().find(|name| !is_list(name));
        if let Some(name) = stray_value.or(stray_list) {
            return Err(Misfit::Argument(match self.parameter(name) {
                Some(parameter) => format!("`{name}` must be a {}, not a list", parameter.kind()),
                None if is_list(name) => format!("`{name}` must be a list of points"),
                None => format!("`{}` has no parameter `{name}`", self.name),
            }));
        }
        let mut bound = Bound::default();
        for parameter in &self.parameters {
            let value = arguments.get(&parameter.name).unwrap_or(&parameter.default);
            bound.values.push(parameter.check(*value).map_err(Misfit::Argument)?);
        }
        for parameter in self.point_lists() {
            let points = point_lists.get(&parameter.name).unwrap_or(&parameter.default);
            parameter.check(points).map_err(Misfit::Argument)?;
            bound.point_lists.push(points.clone());
        }
        Ok(bound)
    }
}

fn guard_on_face(
    text: &RuleText,
    parameters: &[Parameter],
    setting: &Setting<'_>,
) -> Checked<Option<Arc<Rule>>> {
    let Some(Name { place, .. }) = text.standing else { return Ok(None) };
    if text.body.is_none() || !text.hooks.is_empty() {
        return Err(place.error(
            "only a script with no hook is placed by a point; on a hook, write \
             `place (across, above) on hook`",
        ));
    }
    let mut with_face = text.clone();
    // No parameter can have this name.
    with_face.add_hook(Name { text: "the face".into(), place }, OrbitType::SIDE);
    Ok(Some(Arc::new(Rule::compile(&with_face, parameters, setting)?)))
}

fn body(text: &RuleText, setting: &Setting<'_>) -> Checked<Body> {
    if text.is_procedure {
        return Ok(Body::Procedure { takes: text.takes.as_ref().map(|kind| kind.text.clone()) });
    }
    let Some(code) = &text.body else { return Ok(Body::Rule) };
    let hooks = text.hooks.iter().map(|(name, _)| name.text.clone()).collect();
    let script = Script::compile(code, setting.functions, hooks, &setting.lines)?;
    Ok(Body::Script(Arc::new(script)))
}

/// The declaration, with all that it needs of the rest of its file.
fn standalone_text(text: &RuleText, setting: &Setting<'_>, edition: Edition) -> String {
    let mut standalone = String::new();
    if setting.states_edition {
        standalone += &format!("edition {edition}\n\n");
    }
    if !text.help.is_empty() {
        standalone += &format!("/// {}\n", text.help);
    }
    standalone += &text.span.text(&setting.lines);
    if let Some(functions) = setting.functions.filter(|_| text.body.is_some()) {
        standalone += &format!("\n\nfunctions {{{}}}", functions.text);
    }
    standalone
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
