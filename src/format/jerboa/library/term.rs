//! A value of a Jerboa formula, as the text of ours that computes it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Vector,
    Color,
    Boolean,
    Dart,
    /// The positions in an orbit.
    Points,
    /// A name that stands for a class, such as `Vec3`.
    Class,
}

impl Kind {
    /// With the name of its type here, and a value to start from.
    pub fn of_java(name: &str) -> Option<(Self, &'static str, &'static str)> {
        Some(match name.rsplit(['.', ':']).next()?.trim().to_lowercase().as_str() {
            "float" | "double" => (Self::Number, "number", "1"),
            "int" | "integer" | "long" => (Self::Number, "integer", "1"),
            "boolean" | "bool" => (Self::Boolean, "boolean", "false"),
            "vec3" | "point3" | "vector" => (Self::Vector, "vector", "(0, 0, 0)"),
            "color" | "color3" => (Self::Color, "color", "#cccccc"),
            _ => return None,
        })
    }

    pub fn embedding(self) -> &'static str {
        if self == Self::Color { "color" } else { "position" }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub kind: Kind,
    pub text: String,
    pub is_integer: bool,
    /// The object that it is, if a variable holds that.
    pub object: Option<usize>,
}

impl Term {
    pub fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), is_integer: false, object: None }
    }
}

pub(super) fn truncated(text: &str) -> Term {
    Term { is_integer: true, ..Term::new(Kind::Number, format!("trunc({text})")) }
}

pub(super) fn binary(sign: &str, left: Term, right: Term) -> Result<Term, String> {
    let is_integer = left.is_integer && right.is_integer;
    let text = |sign| format!("({} {sign} {})", left.text, right.text);
    Ok(match sign {
        "/" if is_integer => truncated(&text("/")),
        "%" => return Err("its `%` cannot be translated".into()),
        "+" | "-" | "*" | "/" => Term {
            is_integer,
            ..Term::new(
                if right.kind == Kind::Vector { Kind::Vector } else { left.kind },
                text(sign),
            )
        },
        "&&" => Term::new(Kind::Boolean, text("and")),
        "||" => Term::new(Kind::Boolean, text("or")),
        _ => Term::new(Kind::Boolean, text(sign)),
    })
}
