//! The preview of a sheet, and the size of the selection.

use std::sync::Arc;

use glam::DVec2;

use crate::cancel::Cancel;
use crate::document::evaluator::Stage;
use crate::document::selection::Pick;
use crate::measure::Size;
use crate::objects::Objects;
use crate::sheet::{Caption, Mark, Sheet, SheetError};
use crate::view::View;

pub(crate) struct SheetPreview {
    pub sheet: Sheet,
    /// For each mark of the sheet, the triangles that fill it.
    pub triangles: Vec<Vec<[DVec2; 3]>>,
    pub warnings: Vec<String>,
}

pub(super) fn preview(
    stage: Arc<Stage>,
    view: &View,
    caption: &Caption,
    cancel: &Cancel,
) -> Result<SheetPreview, SheetError> {
    let objects = Objects::read_at(&stage.evaluation, stage.map(), stage.time);
    // The next evaluation need not wait for the drawing.
    drop(stage);
    let (sheet, warnings) = Sheet::of(&objects, view, caption, cancel)?;
    let triangles = sheet.marks.iter().map(|(_, mark)| match mark {
        Mark::Area { region, .. } => region.triangles(),
        Mark::Lines { .. } | Mark::Text(_) => Vec::new(),
    });
    Ok(SheetPreview { triangles: triangles.collect(), sheet, warnings })
}

/// Of the picks that are of one kind with the last.
pub(super) fn size(stage: &Stage, picks: &[Pick], cancel: &Cancel) -> Option<Size> {
    let (mode, map) = (picks.last()?.mode, stage.map());
    let alike = picks.iter().filter(|pick| pick.mode == mode && map.contains(pick.dart));
    let darts: Vec<_> = alike.map(|pick| pick.dart).collect();
    Some(Size::of(&darts, mode.orbit_type(), map, stage.evaluation.unit(), cancel))
}
