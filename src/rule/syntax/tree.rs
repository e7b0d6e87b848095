//! A rule file as it was written, before any check.

use crate::gmap::{Embedding, OrbitType, Value};
use crate::icon::Icon;
use crate::rule::error::Place;
use crate::rule::{Parameter, PointsParameter, Side};

#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

#[derive(Debug, Default)]
pub struct File {
    pub dimension: Option<(u8, Place)>,
    pub edition: Option<(f64, Place)>,
    pub embeddings: Vec<(Embedding, Span)>,
    /// Script functions that all scripts of the file share.
    pub functions: Option<Code>,
    pub rules: Vec<RuleText>,
}

#[derive(Clone, Debug, Default)]
pub struct RuleText {
    pub name: Name,
    pub span: Span,
    pub help: String,
    pub label: Option<String>,
    pub group: Option<String>,
    pub icon: Option<Icon>,
    pub aliases: Vec<Name>,
    /// The operation that the window applies where this one does not fit.
    pub otherwise: Option<Name>,
    pub parameters: Vec<(Parameter, Place)>,
    pub point_lists: Vec<(PointsParameter, Place)>,
    pub handles: Vec<HandleText>,
    pub placement: Option<PlacementText>,
    /// The point that a click sets, for a script with no hook.
    pub standing: Option<Name>,
    pub left: Vec<Mention>,
    pub right: Vec<Mention>,
    /// Where the `left` and `right` statements stand.
    pub graph_spans: Vec<(Side, Span)>,
    pub bindings: Vec<(Name, Expression)>,
    pub requirements: Vec<(Expression, String)>,
    pub assignments: Vec<Assignment>,
    /// For a script, its hooks and its code. Its graphs then just hold one dart for each hook.
    pub hooks: Vec<(Name, OrbitType)>,
    pub body: Option<Code>,
    /// A procedure has hooks as a script does, and may take data that is attached to its step.
    pub is_procedure: bool,
    pub takes: Option<Name>,
}

impl RuleText {
    /// For a script or a procedure.
    pub fn add_hook(&mut self, name: Name, orbit_type: OrbitType) {
        let dart = |is_hook| Mention {
            linked_by: None,
            is_hook,
            name: name.clone(),
            labels: Some(Vec::new()),
            loops: Vec::new(),
        };
        self.left.push(dart(true));
        self.right.push(dart(false));
        self.hooks.push((name, orbit_type));
    }

    /// A parameter that takes one value, and its place among those.
    pub fn parameter(&self, name: &str) -> Option<(usize, &Parameter)> {
        let parameters = self.parameters.iter().map(|(parameter, _)| parameter);
        parameters.enumerate().find(|(_, parameter)| parameter.name() == name)
    }
}

/// `handle parameter at origin along direction`
#[derive(Clone, Debug)]
pub struct HandleText {
    pub parameter: Name,
    pub origin: Option<Expression>,
    pub direction: Option<Expression>,
}

/// `place (across, above) on hook size (width, height)`
#[derive(Clone, Debug)]
pub struct PlacementText {
    pub across: Option<Name>,
    pub above: Option<Name>,
    pub hook: Name,
    pub size: Option<[Expression; 2]>,
    /// The choice that says where `across` is measured from.
    pub from: Option<Name>,
    /// Whether `above` runs from the face's middle to the thing's, and not from foot to foot.
    pub is_centered: bool,
}

/// From the first letter of a declaration to just behind its last.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: Place,
    pub end: Place,
}

impl Span {
    pub fn text(self, file: &[String]) -> String {
        let Self { start, end } = self;
        let line = |number: usize| {
            let limit = if number == end.line { end.column - 1 } else { usize::MAX };
            let skipped = if number == start.line { start.column - 1 } else { 0 };
            file[number - 1].chars().take(limit).skip(skipped).collect::<String>()
        };
        (start.line..=end.line).map(line).collect::<Vec<_>>().join("\n")
    }
}

/// Script code, from between its braces.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    pub text: String,
    pub place: Place,
}

impl Code {
    pub fn lines(&self) -> std::ops::RangeInclusive<usize> {
        self.place.line..=self.place.line + self.text.matches('\n').count()
    }
}

/// One appearance of a node in a graph, such as `-1- hook n0<0,_>@3`.
#[derive(Clone, Debug)]
pub struct Mention {
    /// The explicit link from the mention before.
    pub linked_by: Option<u8>,
    pub is_hook: bool,
    pub name: Name,
    pub labels: Option<Vec<Option<u8>>>,
    pub loops: Vec<u8>,
}

/// `node.embedding = value`
#[derive(Clone, Debug)]
pub struct Assignment {
    pub node: Name,
    pub embedding: Name,
    pub value: Expression,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub form: Form,
    pub place: Place,
    /// The height of the tree, which the parser bounds so that walking it cannot overflow the stack.
    pub height: usize,
}

#[derive(Clone, Debug)]
pub enum Form {
    Literal(Value),
    Name(String),
    /// `dart@label`
    Neighbor(Box<Expression>, u8),
    /// `dart.embedding`
    Read(Box<Expression>, String),
    /// `dart<0,1> per <1>`
    Orbit(Box<Expression>, OrbitType, Option<OrbitType>),
    /// A function or an operator.
    Call(String, Vec<Expression>),
    /// The condition and the two branches.
    If(Box<[Expression; 3]>),
    Each(Box<Each>),
    /// `4.5 cm`, which only typed formulas have.
    Measure(Box<Expression>, String),
}

impl Form {
    pub fn height(&self) -> usize {
        1 + self.children().iter().map(|child| child.height).max().unwrap_or(0)
    }

    pub fn children(&self) -> Vec<&Expression> {
        match self {
            Self::Literal(_) | Self::Name(_) => Vec::new(),
            Self::Neighbor(inner, _) | Self::Read(inner, _) | Self::Orbit(inner, ..) => vec![inner],
            Self::Measure(inner, _) => vec![inner],
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::If(parts) => parts.iter().collect(),
            Self::Each(each) => [&each.body, &each.orbit].into_iter().chain(&each.filter).collect(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expression> {
        match self {
            Self::Literal(_) | Self::Name(_) => Vec::new(),
            Self::Neighbor(inner, _) | Self::Read(inner, _) | Self::Orbit(inner, ..) => vec![inner],
            Self::Measure(inner, _) => vec![inner],
            Self::Call(_, arguments) => arguments.iter_mut().collect(),
            Self::If(parts) => parts.iter_mut().collect(),
            Self::Each(each) => {
                let Each { body, orbit, filter, .. } = &mut **each;
                [body, orbit].into_iter().chain(filter).collect()
            }
        }
    }
}

impl Expression {
    /// One that stands in no file.
    pub fn made_up(form: Form) -> Self {
        Self { height: form.height(), form, place: Place::default() }
    }

    pub fn names(&self) -> Vec<&str> {
        match &self.form {
            Form::Name(name) => vec![name],
            form => form.children().into_iter().flat_map(Self::names).collect(),
        }
    }
}

/// `body for variable in orbit if filter`
#[derive(Clone, Debug)]
pub struct Each {
    pub body: Expression,
    pub variable: Name,
    pub orbit: Expression,
    pub filter: Option<Expression>,
}
