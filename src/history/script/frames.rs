//! `frame`: the axes and the middle of a face, as clicks and handles measure them.

use rhai::{Array, Dynamic, Engine, Map};

use super::queries::{of_dart, of_face, outward, spend_on_darts};
use super::sandbox::{Answer, count_as_made};
use super::values::number;
use crate::gmap::Dart;
use crate::rule::FaceFrame;

pub(super) fn register(engine: &mut Engine) {
    engine.register_fn("frame", frame).register_fn("frame", frame_around);
}

fn frame(face: Dart) -> Answer<Dynamic> {
    let out = outward(face)?;
    of_face(face, |map| FaceFrame::new(map, face, out)).map(fields)
}

fn frame_around(face: Dart, darts: Array, degrees: Dynamic) -> Answer<Dynamic> {
    let complaint = "the script must give `frame` a list of one or more darts";
    if darts.is_empty() {
        return Err(complaint.into());
    }
    spend_on_darts(4 * darts.len());
    let mut vertices = Vec::new();
    for item in darts {
        let dart: Dart = item.try_cast().ok_or(complaint)?;
        vertices.push(of_dart(dart, |_| dart)?);
    }
    let out = outward(face)?;
    let frame = of_dart(face, |map| FaceFrame::around(map, face, out, &vertices))?;
    Ok(fields(frame.turned(number(&degrees)?)))
}

fn fields(frame: FaceFrame) -> Dynamic {
    let FaceFrame { out, right, up, center, width, height } = frame;
    let mut fields = Map::new();
    for (name, vector) in [("out", out), ("right", right), ("up", up), ("center", center)] {
        fields.insert(name.into(), Dynamic::from(vector));
    }
    fields.insert("width".into(), width.into());
    fields.insert("height".into(), height.into());
    let fields = Dynamic::from_map(fields);
    count_as_made(&fields);
    fields
}
