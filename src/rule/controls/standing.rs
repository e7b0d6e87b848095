//! `place center`: the point of a new object that a click sets, and that follows the face clicked.
//!
//! A step that stands on a face has that face as its one pick. Its point is then measured from the
//! middle of the face: to the right, outward, and downhill. On a top those are X, Y and Z.

use glam::{DMat3, DVec3};

use super::{Handle, Part};
use crate::gmap::{Dart, GMap, Value, ValueType};
use crate::rule::error::Checked;
use crate::rule::syntax::{Name, RuleText};
use crate::rule::{Bound, FaceFrame};

/// The parameter that says where an object stands.
#[derive(Debug)]
pub(crate) struct Standing {
    pub parameter: String,
    index: usize,
}

/// The middle of a face, and its axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footing {
    middle: DVec3,
    axes: DMat3,
}

impl Footing {
    /// `pieces` are what has become of one face, and `out` is the first one's outward normal.
    fn around(map: &GMap, pieces: &[Dart], out: DVec3) -> Self {
        let corners: Vec<_> = pieces.iter().flat_map(|&piece| map.corners(piece).0).collect();
        let frame = FaceFrame::around(map, pieces[0], out, &corners);
        Self { middle: frame.center, axes: DMat3::from_cols(frame.right, out, -frame.up) }
    }

    pub fn of_face(map: &GMap, face: Dart) -> Self {
        Self::around(map, &[face], map.outward(face, None))
    }

    fn point(&self, offset: DVec3) -> DVec3 {
        self.middle + self.axes * offset
    }

    pub fn offset(&self, point: DVec3) -> DVec3 {
        self.axes.transpose() * (point - self.middle)
    }
}

impl Standing {
    pub(super) fn compile(name: &Name, rule: &RuleText) -> Checked<Self> {
        let Name { text, place } = name;
        match rule.parameter(text) {
            Some((index, parameter)) if parameter.default.value_type() == ValueType::Vector => {
                Ok(Self { parameter: text.clone(), index })
            }
            Some(_) => Err(place.error(format!("a click sets a point; make `{text}` one"))),
            None => {
                Err(place.error(format!("there is no point `{text}`; declare it with `param`")))
            }
        }
    }

    fn offset(&self, arguments: &Bound) -> DVec3 {
        match arguments.values[self.index] {
            Value::Vector(axes) => axes.into(),
            _ => unreachable!("the parameter was checked"),
        }
    }

    /// A face that has been split is measured whole, and the object stands on the piece under it.
    /// `turns_outward` tells of the first piece, if that is known.
    pub fn footing(
        &self,
        map: &GMap,
        pieces: &[Dart],
        turns_outward: Option<bool>,
        arguments: &Bound,
    ) -> Footing {
        let out = map.outward(pieces[0], turns_outward);
        let mut footing = Footing::around(map, pieces, out);
        let point = footing.point(self.offset(arguments));
        if let Some(&piece) = pieces[1..].iter().find(|&&piece| map.covers(piece, point)) {
            footing.middle += out * (map.point(piece) - map.point(pieces[0])).dot(out);
        }
        footing
    }

    /// The arguments with the point in the model's coordinates, as the operation takes it.
    pub fn in_model(&self, footing: &Footing, arguments: &Bound) -> Bound {
        let mut placed = arguments.clone();
        placed.values[self.index] = Value::Vector(footing.point(self.offset(arguments)).into());
        placed
    }

    /// Turns the point's own arrows along the face.
    pub fn adapt(&self, footing: &Footing, arguments: &Bound, handles: &mut [Handle]) {
        for handle in handles.iter_mut().filter(|handle| handle.parameter == self.parameter) {
            if let Part::Axis(axis) = handle.part {
                handle.number = self.offset(arguments)[axis];
                handle.direction = footing.axes.col(axis);
            }
        }
    }
}
