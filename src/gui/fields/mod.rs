//! Input fields and small layouts that several panels share.
//!
//! All fields behave alike. What is typed counts at Enter or on leaving the field, and Escape drops
//! it. What cannot be read stays in the field, and the reason floats beside it, moving nothing.

mod escape;
mod layout;
mod measure;
mod number;
mod parameter;
mod points;
mod text;
mod typed;

pub(super) use self::escape::cancellable;
pub(super) use self::layout::{card, from_right, label_of, row, section, sentence, sign_button};
pub(super) use self::measure::MeasureField;
pub(super) use self::number::NumberField;
pub(super) use self::parameter::ParameterField;
pub(super) use self::points::PointsField;
pub(super) use self::text::{TextField, drop_typing, finish_typing};
pub(super) use self::typed::{Argument, Limits, check_syntax, read_year};
