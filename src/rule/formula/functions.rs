//! The operators and plain functions of formulas, one row for each signature.

use glam::{DQuat, DVec3};

use super::Datum::{self, Boolean, Number, Vector};
use super::datum::{BOOLEAN as B, COLOR as C, NUMBER as N, Type, VECTOR as V, WORD as W};
use crate::gmap::{Color, GMap};
use crate::rule::FaceFrame;

const D: Type = Type::Dart;

/// The most arguments that a function takes.
pub(super) const MAX_ARGUMENTS: usize = 3;

type Body = fn(&GMap, &[Datum; MAX_ARGUMENTS]) -> Datum;

#[derive(Debug)]
pub(in crate::rule) struct Function {
    pub(super) name: &'static str,
    pub(super) takes: &'static [Type],
    pub(super) gives: Type,
    pub(super) body: Body,
}

const fn row(name: &'static str, takes: &'static [Type], gives: Type, body: Body) -> Function {
    Function { name, takes, gives, body }
}

#[rustfmt::skip]
pub(super) static FUNCTIONS: &[Function] = &[
    row("+", &[N, N], N, |_, [a, b, _]| Number(a.number() + b.number())),
    row("+", &[V, V], V, |_, [a, b, _]| Vector(a.vector() + b.vector())),
    row("-", &[N, N], N, |_, [a, b, _]| Number(a.number() - b.number())),
    row("-", &[V, V], V, |_, [a, b, _]| Vector(a.vector() - b.vector())),
    row("-", &[N], N, |_, [a, ..]| Number(-a.number())),
    row("-", &[V], V, |_, [a, ..]| Vector(-a.vector())),
    row("*", &[N, N], N, |_, [a, b, _]| Number(a.number() * b.number())),
    row("*", &[N, V], V, |_, [a, b, _]| Vector(a.number() * b.vector())),
    row("*", &[V, N], V, |_, [a, b, _]| Vector(a.vector() * b.number())),
    row("*", &[V, V], V, |_, [a, b, _]| Vector(a.vector() * b.vector())),
    row("/", &[N, N], N, |_, [a, b, _]| Number(a.number() / b.number())),
    row("/", &[V, N], V, |_, [a, b, _]| Vector(a.vector() / b.number())),
    row("%", &[N, N], N, |_, [a, b, _]| Number(a.number().rem_euclid(b.number()))),
    row("<", &[N, N], B, |_, [a, b, _]| Boolean(a.number() < b.number())),
    row("<=", &[N, N], B, |_, [a, b, _]| Boolean(a.number() <= b.number())),
    row(">", &[N, N], B, |_, [a, b, _]| Boolean(a.number() > b.number())),
    row(">=", &[N, N], B, |_, [a, b, _]| Boolean(a.number() >= b.number())),
    row("==", &[N, N], B, equal), row("!=", &[N, N], B, unequal),
    row("==", &[V, V], B, equal), row("!=", &[V, V], B, unequal),
    row("==", &[C, C], B, equal), row("!=", &[C, C], B, unequal),
    row("==", &[B, B], B, equal), row("!=", &[B, B], B, unequal),
    row("==", &[W, W], B, equal), row("!=", &[W, W], B, unequal),
    row("==", &[D, D], B, equal), row("!=", &[D, D], B, unequal),
    row("and", &[B, B], B, |_, [a, b, _]| Boolean(a.is_true() && b.is_true())),
    row("or", &[B, B], B, |_, [a, b, _]| Boolean(a.is_true() || b.is_true())),
    row("not", &[B], B, |_, [a, ..]| Boolean(!a.is_true())),
    row("abs", &[N], N, |_, [a, ..]| Number(a.number().abs())),
    row("floor", &[N], N, |_, [a, ..]| Number(a.number().floor())),
    row("trunc", &[N], N, |_, [a, ..]| Number(a.number().trunc())),
    row("sqrt", &[N], N, |_, [a, ..]| Number(a.number().sqrt())),
    row("sin", &[N], N, |_, [a, ..]| Number(a.number().to_radians().sin())),
    row("cos", &[N], N, |_, [a, ..]| Number(a.number().to_radians().cos())),
    row("min", &[N, N], N, |_, [a, b, _]| Number(a.number().min(b.number()))),
    row("max", &[N, N], N, |_, [a, b, _]| Number(a.number().max(b.number()))),
    row("vector", &[N, N, N], V, |_, axes| Vector(axes.map(Datum::number).into())),
    row("x", &[V], N, |_, [a, ..]| Number(a.vector().x)),
    row("y", &[V], N, |_, [a, ..]| Number(a.vector().y)),
    row("z", &[V], N, |_, [a, ..]| Number(a.vector().z)),
    row("length", &[V], N, |_, [a, ..]| Number(a.vector().length())),
    row("distance", &[V, V], N, |_, [a, b, _]| Number(a.vector().distance(b.vector()))),
    row("unit", &[V], V, |_, [a, ..]| Vector(unit(a.vector()))),
    row("dot", &[V, V], N, |_, [a, b, _]| Number(a.vector().dot(b.vector()))),
    row("cross", &[V, V], V, |_, [a, b, _]| Vector(a.vector().cross(b.vector()))),
    row("lerp", &[N, N, N], N, |_, [a, b, t]| Number(a.number() + (b.number() - a.number()) * t.number())),
    row("lerp", &[V, V, N], V, |_, [a, b, t]| Vector(a.vector() + (b.vector() - a.vector()) * t.number())),
    row("rotate", &[V, V, N], V, rotate),
    row("rgb", &[N, N, N], C, rgb),
    row("normal", &[D], V, |map, [dart, ..]| Vector(unit(map.area_vector(dart.dart())))),
];

/// What can follow `frame(dart).`
#[derive(Debug)]
pub(in crate::rule) struct FrameField {
    pub(super) name: &'static str,
    pub(super) gives: Type,
    pub(super) read: fn(&FaceFrame) -> Datum,
}

pub(super) static FRAME_FIELDS: &[FrameField] = &[
    FrameField { name: "out", gives: V, read: |frame| Vector(frame.out) },
    FrameField { name: "right", gives: V, read: |frame| Vector(frame.right) },
    FrameField { name: "up", gives: V, read: |frame| Vector(frame.up) },
    FrameField { name: "center", gives: V, read: |frame| Vector(frame.center) },
    FrameField { name: "width", gives: N, read: |frame| Number(frame.width) },
    FrameField { name: "height", gives: N, read: |frame| Number(frame.height) },
];

fn equal(_: &GMap, [a, b, _]: &[Datum; 3]) -> Datum {
    Boolean(a == b)
}

fn unequal(_: &GMap, [a, b, _]: &[Datum; 3]) -> Datum {
    Boolean(a != b)
}

/// Not a number for the null vector, so that the formula fails.
pub(super) fn unit(vector: DVec3) -> DVec3 {
    vector / vector.length()
}

fn rotate(_: &GMap, [vector, axis, degrees]: &[Datum; 3]) -> Datum {
    let turn = DQuat::from_scaled_axis(unit(axis.vector()) * degrees.number().to_radians());
    Vector(turn * vector.vector())
}

fn rgb(_: &GMap, channels: &[Datum; 3]) -> Datum {
    Datum::Color(Color(channels.map(|channel| channel.number().round() as u8)))
}
