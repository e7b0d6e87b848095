//! A sheet as DXF of AutoCAD 2007, in the model's coordinates and the document's unit. The title and the
//! legend stand beside the drawing, at the size that they need at the sheet's scale.

mod skeleton;
mod tags;

use glam::DVec2;

use self::tags::{Handle, Tags};
use crate::gmap::Color;
use crate::sheet::{Layer, Mark, Region, Sheet, Text};

/// DXF gives the height of capitals, which is this share of an em.
const CAPITAL_HEIGHT: f64 = 0.7;

pub(super) fn write(sheet: &Sheet) -> String {
    skeleton::around(sheet, |tags, owner| {
        for (layer, mark) in &sheet.marks {
            let mut entities = Entities { tags, owner, sheet, layer: *layer };
            match mark {
                Mark::Area { region, color } => {
                    region.pieces().for_each(|piece| entities.solid_hatch(&piece, *color));
                }
                Mark::Lines { polylines, are_closed, .. } => {
                    polylines.iter().for_each(|line| entities.polyline(line, *are_closed));
                }
                Mark::Text(text) => entities.text(text),
            }
        }
    })
}

struct Entities<'a> {
    tags: &'a mut Tags,
    owner: Handle,
    sheet: &'a Sheet,
    layer: Layer,
}

impl Entities<'_> {
    fn begin(&mut self, kind: &str) -> &mut Tags {
        self.tags.begin(kind, self.owner);
        self.tags.add(100, "AcDbEntity").add(8, self.layer.name())
    }

    fn vertices(&mut self, points: &[DVec2]) {
        for &point in points {
            self.tags.point(10, self.sheet.to_model(point));
        }
    }

    fn polyline(&mut self, points: &[DVec2], is_closed: bool) {
        let tags = self.begin("LWPOLYLINE").add(100, "AcDbPolyline");
        tags.add(90, points.len()).add(70, u8::from(is_closed));
        self.vertices(points);
    }

    fn solid_hatch(&mut self, piece: &Region, Color([red, green, blue]): Color) {
        const POLYLINE: u8 = 2;
        const OUTER_POLYLINE: u8 = 3;
        let tags = self.begin("HATCH").add(420, u32::from_be_bytes([0, red, green, blue]));
        tags.add(100, "AcDbHatch").point(10, DVec2::ZERO).add(30, 0);
        tags.point(210, DVec2::ZERO).add(230, 1);
        tags.add(2, "SOLID").add(70, 1).add(71, 0).add(91, piece.rings().count());
        for (index, ring) in piece.rings().enumerate() {
            self.tags.add(92, if index == 0 { OUTER_POLYLINE } else { POLYLINE });
            self.tags.add(72, 0).add(73, 1).add(93, ring.len());
            self.vertices(ring);
            self.tags.add(97, 0);
        }
        self.tags.add(75, 0).add(76, 1).add(98, 0);
    }

    fn text(&mut self, Text { text, at, size, angle }: &Text) {
        let (at, height) =
            (self.sheet.to_model(*at), self.sheet.length_in_model(size * CAPITAL_HEIGHT));
        let tags = self.begin("TEXT").add(100, "AcDbText").point(10, at).add(30, 0);
        tags.number(40, height).add(1, literal(text)).number(50, *angle).add(100, "AcDbText");
    }
}

/// Keeps a reader from taking `^J`, `%%d` or `\U+0041` as codes.
fn literal(text: &str) -> String {
    let text = text.replace('^', "^ ").replace("\\U+", "\\U+005CU+");
    if text.contains("%%") { text.replace('%', "%%%") } else { text }
}
