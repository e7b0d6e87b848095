//! Resolves the names in a formula and checks its types.

use super::datum::{BOOLEAN, NUMBER, Type, VECTOR};
use super::functions::FUNCTIONS;
use super::{Datum, Fold, Formula, Operation, Sample};
use crate::gmap::{Embedding, OrbitType, POSITION, ValueType};
use crate::rule::error::{Checked, Place};
use crate::rule::syntax::{Each, Expression, Form, Name};
use crate::rule::{Node, Parameter, Pattern};

/// Bounds how deep a chain of `let`s can take the stack.
const MAX_BINDINGS: usize = 32;

type Typed = (Formula, Type);

/// What the formulas of one rule can refer to.
pub(in crate::rule) struct Scope<'a> {
    pattern: &'a Pattern,
    parameters: &'a [Parameter],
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
        let (bindings, variables) = Default::default();
        Self {
            pattern,
            parameters,
            embeddings,
            bindings,
            variables,
            reach: 0,
            memos: 0,
            reads_parameter: false,
        }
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
        let is_used = self.name(text, *place).is_ok();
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
            Form::Read(inner, name) => match self.any(inner)? {
                (dart, Type::Dart) => Ok(self.read(dart, self.embedding(name, place)?)),
                vector @ (_, VECTOR) if ["x", "y", "z"].contains(&name.as_str()) => {
                    function(name, vec![vector], place)
                }
                (_, found) => Err(place.error(format!("a {found} has no `{name}`"))),
            },
            Form::Call(name, arguments) => self.call(name, arguments, place),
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

    fn name(&mut self, name: &str, place: Place) -> Checked<Typed> {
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
            _ => {
                if name == "normal" {
                    self.check_labels(OrbitType::of(&[1]), place)?;
                }
                let arguments = arguments.iter().map(|argument| self.any(argument));
                function(name, arguments.collect::<Checked<_>>()?, place)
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
