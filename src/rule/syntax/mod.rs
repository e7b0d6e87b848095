//! The rule language, from text to a syntax tree. `docs/rules.md` describes it.
//!
//! No word is reserved: a keyword is one only where it stands, so new keywords never break rules.

mod cursor;
mod declaration;
mod expression;
mod lexer;
mod parameter;
mod printing;
mod tree;

pub(super) use declaration::parse;
pub(super) use expression::formula;
pub(super) use tree::*;
