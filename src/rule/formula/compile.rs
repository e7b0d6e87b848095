//! Resolves the names in a formula and checks its types.

use super::datum::{BOOLEAN, NUMBER, Type, VECTOR};
use super::functions::{FRAME_FIELDS, FUNCTIONS};
use super::{Datum, Fold, Formula, Operation, PointsQuery, Sample};
use crate::gmap::{Embedding, OrbitType, POSITION, ValueType, Word};
use crate::rule::error::{Checked, Place, RuleError};
use crate::rule::syntax::{Each, Expression, Form, Name};
use crate::rule::{Node, Parameter, Pattern, PointsParameter};

/// Bounds how deep a chain of `let`s can take the stack.
const MAX_BINDINGS: usize = 32;

type Typed = (Formula, Type);

/// What the formulas of one rule can refer to.
pub(in crate::rule) struct Scope<'a> {
    pattern: &'a Pattern,
    parameters: &'a [Parameter],
    point_lists: &'a [PointsParameter],
    embeddings: &'a [Embedding],
    /// Each with whether it reads a parameter.
    bindings: Vec<(String, Type, bool)>,
    variables: Vec<String>,
    /// The outermost thing read so far: 0 for the row, 1 for the first variable, and so on.
    reach: usize,
    memos: usize,
    /// Whether the last `let` or formula reads a parameter.
    pub reads_parameter: bool,
}

impl<'a> Scope<'a> {
    pub fn new(
        pattern: &'a Pattern,
        parameters: &'a [Parameter],
        embeddings: &'a [Embedding],
    ) -> Self {
        Self {
            pattern,
            parameters,
            point_lists: &[],
            embeddings,
            bindings: Vec::new(),
            variables: Vec::new(),
            reach: 0,
            memos: 0,
            reads_parameter: false,
        }
    }

    pub fn with_point_lists(self, point_lists: &'a [PointsParameter]) -> Self {
        Self { point_lists, ..self }
    }

    /// Compiles a `let`, which the formulas compiled after it can use.
    pub fn bind(&mut self, name: &Name, value: &Expression) -> Checked<Formula> {
        self.check_unused(name)?;
        if self.bindings.len() == MAX_BINDINGS {
            return Err(name.place.error(format!("a rule has at most {MAX_BINDINGS} `let`s")));
        }
        self.reads_parameter = false;
        let (formula, found) = self.any(value)?;
        self.bindings.push((name.text.clone(), found, self.reads_parameter));
        Ok(formula)
    }

    pub fn compile(&mut self, expression: &Expression, wanted: ValueType) -> Checked<Formula> {
        self.reads_parameter = false;
        self.typed(expression, Type::Value(wanted))
    }

    /// The place of an embedding in the library.
    pub fn embedding(&self, name: &str, place: Place) -> Checked<usize> {
        self.embeddings.iter().position(|embedding| embedding.name == name).ok_or_else(|| {
            let known: Vec<_> = self.embeddings.iter().map(Embedding::name).collect();
            place.error(format!(
                "there is no embedding `{name}`; declare it, or use one of: {}",
                known.join(", ")
            ))
        })
    }

    fn check_unused(&mut self, Name { text, place }: &Name) -> Checked<()> {
        let reach = self.reach;
        let is_used = self.name(text, *place).is_ok() || self.list_named(text).is_some();
        self.reach = reach;
        if is_used {
            Err(place.error(format!("`{text}` is taken; pick another name")))
        } else {
            Ok(())
        }
    }

    fn typed(&mut self, expression: &Expression, wanted: Type) -> Checked<Formula> {
        match self.any(expression)? {
            (formula, found) if found == wanted => Ok(formula),
            (_, found) => {
                Err(expression.place.error(format!("this is a {found}; write a {wanted} here")))
            }
        }
    }

    fn any(&mut self, expression: &Expression) -> Checked<Typed> {
        let place = expression.place;
        match &expression.form {
            Form::Literal(value) => {
                Ok((Formula::Constant((*value).into()), Type::Value(value.value_type())))
            }
            Form::Name(name) => self.name(name, place),
            Form::Neighbor(dart, label) => {
                self.check_labels(OrbitType::of(&[*label]), place)?;
                Ok((Formula::Neighbor(Box::new(self.typed(dart, Type::Dart)?), *label), Type::Dart))
            }
            Form::Read(inner, name) => self.field(inner, name, place),
            Form::Call(name, arguments) => self.call(name, arguments, place),
            Form::Measure(..) => Err(place.error("a unit has no meaning here")),
            Form::If(parts) => {
                let condition = self.typed(&parts[0], BOOLEAN)?;
                let (then, found) = self.any(&parts[1])?;
                let otherwise = self.typed(&parts[2], found)?;
                Ok((Formula::If(Box::new([condition, then, otherwise])), found))
            }
            Form::Orbit(..) | Form::Each(_) => Err(place.error(
                "an orbit is not a value; put it in `mean`, `sum`, `count`, `min`, `max`, `any` \
                 or `all`",
            )),
        }
    }

    /// `inner.name`
    fn field(&mut self, inner: &Expression, name: &str, place: Place) -> Checked<Typed> {
        if let Some(list) = self.list(inner) {
            let misspelled = || place.error(format!("write a key as {}", Word::SPELLING));
            let key = Word::new(name).ok_or_else(misspelled)?;
            return Ok((self.ask_list(list, PointsQuery::Keyed(key)), VECTOR));
        }
        if let Form::Call(function, arguments) = &inner.form
            && let ("frame", [dart]) = (function.as_str(), &arguments[..])
        {
            let field = FRAME_FIELDS.iter().find(|field| field.name == name);
            let field = field.ok_or_else(|| needs_frame_field(place))?;
            self.check_labels(OrbitType::of(&[2]), place)?;
            let dart = self.typed(dart, Type::Dart)?;
            return Ok((Formula::Frame(Box::new(dart), field), field.gives));
        }
        match self.any(inner)? {
            (dart, Type::Dart) => Ok(self.read(dart, self.embedding(name, place)?)),
            vector @ (_, VECTOR) if ["x", "y", "z"].contains(&name) => {
                function(name, vec![vector], place)
            }
            (_, found) => Err(place.error(format!("a {found} has no `{name}`"))),
        }
    }

    fn list_named(&self, name: &str) -> Option<usize> {
        self.point_lists.iter().position(|list| list.name == name)
    }

    /// The list of points that an expression is the name of.
    fn list(&self, expression: &Expression) -> Option<usize> {
        let Form::Name(name) = &expression.form else { return None };
        self.list_named(name)
    }

    fn ask_list(&mut self, list: usize, query: PointsQuery) -> Formula {
        self.reads_parameter = true;
        Formula::Points(list, query)
    }

    /// A function whose first argument is a list of points.
    fn call_on_list(
        &mut self,
        name: &str,
        list: usize,
        others: &[Expression],
        place: Place,
    ) -> Checked<Typed> {
        let (query, gives) = match (name, others) {
            ("count", []) => (PointsQuery::Count, NUMBER),
            ("mean", []) => (PointsQuery::Mean, VECTOR),
            ("sum", []) => (PointsQuery::Sum, VECTOR),
            ("min", []) => (PointsQuery::Min, VECTOR),
            ("max", []) => (PointsQuery::Max, VECTOR),
            ("point", [number]) => {
                (PointsQuery::Numbered(Box::new(self.typed(number, NUMBER)?)), VECTOR)
            }
            _ => return Err(list_is_no_value(&self.point_lists[list].name, place)),
        };
        Ok((self.ask_list(list, query), gives))
    }

    /// A choice that is compared with a word that it cannot be has been mistyped.
    fn check_choice(&self, choice: &Formula, word: &Formula, place: Place) -> Checked<()> {
        if let (Formula::Parameter(index), Formula::Constant(Datum::Word(word))) = (choice, word) {
            let parameter = &self.parameters[*index];
            if !parameter.choices.is_empty() && !parameter.choices.contains(word) {
                let (name, choices) = (&parameter.name, parameter.listed_choices());
                return Err(place.error(format!("`{name}` is {choices}, and never \"{word}\"")));
            }
        }
        Ok(())
    }

    fn name(&mut self, name: &str, place: Place) -> Checked<Typed> {
        if self.list_named(name).is_some() {
            return Err(list_is_no_value(name, place));
        }
        if let Some(at) = self.variables.iter().position(|variable| variable == name) {
            self.reach = self.reach.min(at + 1);
            return Ok((Formula::Variable(self.variables.len() - 1 - at), Type::Dart));
        }
        if let Some(at) = self.parameters.iter().position(|parameter| parameter.name == name) {
            let value_type = self.parameters[at].default.value_type();
            self.reads_parameter = true;
            return Ok((Formula::Parameter(at), Type::Value(value_type)));
        }
        self.reach = 0;
        if let Some(at) = self.bindings.iter().position(|(binding, ..)| binding == name) {
            self.reads_parameter |= self.bindings[at].2;
            return Ok((Formula::Binding(at), self.bindings[at].1));
        }
        match self.pattern.node(name) {
            Some(node) if self.pattern.left.contains(node) => Ok((Formula::Node(node), Type::Dart)),
            Some(Node(_)) => Err(place.error(format!(
                "formulas read the map before the rule, where `{name}` does not exist yet; use a \
                 node of the left side"
            ))),
            None => Err(place.error(format!(
                "`{name}` is unknown; use a node of the left side, a `param` or a `let`"
            ))),
        }
    }

    fn read(&self, dart: Formula, embedding: usize) -> Typed {
        let value_type = self.embeddings[embedding].value_type;
        (Formula::Read(Box::new(dart), embedding), Type::Value(value_type))
    }

    fn check_labels(&self, labels: OrbitType, place: Place) -> Checked<()> {
        labels.labels().try_for_each(|label| self.pattern.check_label(label, place))
    }

    fn call(&mut self, name: &str, arguments: &[Expression], place: Place) -> Checked<Typed> {
        if let [first, others @ ..] = arguments
            && let Some(list) = self.list(first)
        {
            return self.call_on_list(name, list, others, place);
        }
        let operation = match name {
            "mean" => Some(Operation::Mean),
            "sum" | "count" => Some(Operation::Sum),
            "min" => Some(Operation::Min),
            "max" => Some(Operation::Max),
            "any" => Some(Operation::Any),
            "all" => Some(Operation::All),
            _ => None,
        };
        match (name, operation, arguments) {
            (_, Some(operation), [over]) => self.fold(name, operation, over),
            ("hops", _, [orbit, to]) => {
                let (from, orbit_type, _) = self.orbit(orbit)?;
                let ends = Box::new([from, self.typed(to, Type::Dart)?]);
                Ok((Formula::Hops(ends, orbit_type), NUMBER))
            }
            ("outward", _, [dart]) => {
                self.check_labels(OrbitType::of(&[2]), place)?;
                Ok((Formula::Outward(Box::new(self.typed(dart, Type::Dart)?)), VECTOR))
            }
            ("frame", _, [_]) => Err(needs_frame_field(place)),
            _ => {
                if name == "normal" {
                    self.check_labels(OrbitType::of(&[1]), place)?;
                }
                let arguments = arguments.iter().map(|argument| self.any(argument));
                let arguments = arguments.collect::<Checked<Vec<_>>>()?;
                if let [(left, _), (right, _)] = &arguments[..] {
                    self.check_choice(left, right, place)?;
                    self.check_choice(right, left, place)?;
                }
                function(name, arguments, place)
            }
        }
    }

    fn orbit(&mut self, orbit: &Expression) -> Checked<(Formula, OrbitType, Option<OrbitType>)> {
        let Form::Orbit(dart, orbit_type, per) = &orbit.form else {
            return Err(orbit.place.error("write an orbit here, such as `n0<0,1>`"));
        };
        self.check_labels(orbit_type.union(per.unwrap_or_default()), orbit.place)?;
        Ok((self.typed(dart, Type::Dart)?, *orbit_type, *per))
    }

    fn fold(&mut self, name: &str, operation: Operation, over: &Expression) -> Checked<Typed> {
        let (orbit, each, embedding) = match &over.form {
            Form::Each(each) => (&each.orbit, Some(&**each), POSITION),
            Form::Read(orbit, embedding) => (&**orbit, None, embedding.as_str()),
            _ => (over, None, POSITION),
        };
        let (start, orbit_type, per) = self.orbit(orbit)?;
        let mut sample = Sample::Per(per.unwrap_or_default());
        let outer_reach = std::mem::replace(&mut self.reach, usize::MAX);
        let (filter, mut body) = match each {
            Some(each) => self.each(each)?,
            None if name == "count" => (None, (Formula::Variable(0), Type::Dart)),
            None => {
                let embedding = self.embedding(embedding, over.place)?;
                sample = per.map_or(Sample::PerValue(embedding), Sample::Per);
                (None, self.read(Formula::Variable(0), embedding))
            }
        };
        let memo = (self.reach > self.variables.len()).then_some(self.memos);
        self.memos += 1;
        self.reach = self.reach.min(outer_reach);
        if name == "count" {
            body = (Formula::Constant(Datum::Number(1.0)), NUMBER);
        }
        let (body, found) = body;
        let zero = match (operation, found) {
            (Operation::Any, BOOLEAN) => Datum::Boolean(false),
            (Operation::All, BOOLEAN) => Datum::Boolean(true),
            (Operation::Sum | Operation::Mean, NUMBER) => Datum::Number(0.0),
            (Operation::Sum | Operation::Mean, VECTOR) => Datum::Vector(Default::default()),
            (Operation::Min | Operation::Max, NUMBER | VECTOR) => Datum::Nothing,
            _ => return Err(over.place.error(format!("`{name}` does not work on {found}s"))),
        };
        let fold = Fold { operation, start, orbit_type, sample, filter, body, zero, memo };
        Ok((Formula::Fold(Box::new(fold)), found))
    }

    /// The filter and the body.
    fn each(&mut self, each: &Each) -> Checked<(Option<Formula>, Typed)> {
        self.check_unused(&each.variable)?;
        self.variables.push(each.variable.text.clone());
        let filter = each.filter.as_ref().map(|filter| self.typed(filter, BOOLEAN)).transpose()?;
        let body = self.any(&each.body)?;
        self.variables.pop();
        Ok((filter, body))
    }
}

fn list_is_no_value(name: &str, place: Place) -> RuleError {
    place.error(format!(
        "`{name}` is a list; write `{name}.key` or `point({name}, 0)` for one point, or put it in \
         `count`, `mean`, `sum`, `min` or `max`"
    ))
}

fn needs_frame_field(place: Place) -> RuleError {
    let fields: Vec<_> = FRAME_FIELDS.iter().map(|field| format!("`.{}`", field.name)).collect();
    place.error(format!("follow `frame(…)` with one of {}", fields.join(", ")))
}

fn function(name: &str, arguments: Vec<Typed>, place: Place) -> Checked<Typed> {
    let (formulas, types): (Vec<_>, Vec<_>) = arguments.into_iter().unzip();
    let overloads = || FUNCTIONS.iter().filter(|function| function.name == name);
    if let Some(function) = overloads().find(|function| function.takes == types) {
        return Ok((Formula::Call(function, formulas), function.gives));
    }
    let list = |types: &[Type]| {
        format!("({})", types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
    };
    let takes: Vec<_> = overloads().map(|function| list(function.takes)).collect();
    Err(place.error(if takes.is_empty() {
        format!("there is no function `{name}` that takes {}", list(&types))
    } else {
        format!("`{name}` takes {}, not {}", takes.join(" or "), list(&types))
    }))
}
