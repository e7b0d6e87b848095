//! What CAD programs want around the entities: a header, tables, blocks and dictionaries.

use glam::DVec2;

use super::tags::{Handle, Tags};
use crate::sheet::{Layer, Sheet};

const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];

/// The whole file. `entities` is given the handle of the model space, which owns them.
pub(super) fn around(sheet: &Sheet, entities: impl FnOnce(&mut Tags, Handle)) -> String {
    let mut body = Tags::default();
    let plot_style = body.new_handle();
    let mut spaces = Vec::new();
    body.section("CLASSES", |_| {});
    body.section("TABLES", |tags| spaces = tables(tags, sheet, plot_style));
    body.section("BLOCKS", |tags| blocks(tags, &spaces));
    body.section("ENTITIES", |tags| entities(tags, spaces[0]));
    body.section("OBJECTS", |tags| dictionaries(tags, plot_style));
    body.add(0, "EOF");

    let mut header = Tags::default();
    header.section("HEADER", |tags| {
        tags.add(9, "$ACADVER").add(1, "AC1021");
        tags.add(9, "$HANDSEED").add(5, body.new_handle());
        tags.add(9, "$INSUNITS").add(70, sheet.unit.dxf_code());
        tags.add(9, "$MEASUREMENT").add(70, 1);
        tags.add(9, "$LWDISPLAY").add(290, 1);
        tags.add(9, "$EXTMIN").point(10, sheet.to_model(DVec2::ZERO)).add(30, 0);
        tags.add(9, "$EXTMAX").point(10, sheet.to_model(sheet.size)).add(30, 0);
    });
    header.text + body.text.as_str()
}

/// Returns the handles of the two spaces.
fn tables(tags: &mut Tags, sheet: &Sheet, plot_style: Handle) -> Vec<Handle> {
    table(tags, "VPORT", "AcDbViewportTableRecord", &["*Active"], |tags, _| {
        tags.point(10, DVec2::ZERO)
            .point(11, DVec2::ONE)
            .point(12, sheet.to_model(sheet.size / 2.0));
        tags.number(40, sheet.length_in_model(sheet.size.y))
            .number(41, sheet.size.x / sheet.size.y);
    });
    let line_types = ["ByBlock", "ByLayer", "Continuous"];
    table(tags, "LTYPE", "AcDbLinetypeTableRecord", &line_types, |tags, _| {
        tags.add(3, "").add(72, 65).add(73, 0).add(40, 0);
    });
    let layers: Vec<_> = Layer::ALL.map(Layer::name).into_iter().chain(["0"]).collect();
    table(tags, "LAYER", "AcDbLayerTableRecord", &layers, |tags, index| {
        let pen = Layer::ALL.get(index).unwrap_or(&Layer::Seen).pen();
        tags.add(62, 7)
            .add(6, "Continuous")
            .number(370, (100.0 * pen).round())
            .add(390, plot_style);
    });
    table(tags, "STYLE", "AcDbTextStyleTableRecord", &["Standard"], |tags, _| {
        tags.add(40, 0).add(41, 1).add(50, 0).add(71, 0).add(42, 1).add(3, "arial.ttf").add(4, "");
    });
    table(tags, "VIEW", "AcDbViewTableRecord", &[], |_, _| {});
    table(tags, "UCS", "AcDbUCSTableRecord", &[], |_, _| {});
    table(tags, "APPID", "AcDbRegAppTableRecord", &["ACAD"], |_, _| {});
    table(tags, "DIMSTYLE", "AcDbDimStyleTableRecord", &[], |_, _| {});
    table(tags, "BLOCK_RECORD", "AcDbBlockTableRecord", &SPACES, |_, _| {})
}

/// `fill` completes the record with each index. Returns the handles of the records.
fn table(
    tags: &mut Tags,
    kind: &str,
    class: &str,
    names: &[&str],
    fill: impl Fn(&mut Tags, usize),
) -> Vec<Handle> {
    let table = tags.new_handle();
    tags.add(0, "TABLE").add(2, kind).add(5, table).add(330, Handle::NONE);
    tags.add(100, "AcDbSymbolTable").add(70, names.len());
    if kind == "DIMSTYLE" {
        tags.add(100, "AcDbDimStyleTable");
    }
    let mut records = Vec::new();
    for (index, name) in names.iter().enumerate() {
        records.push(tags.begin(kind, table));
        fill(tags.add(100, "AcDbSymbolTableRecord").add(100, class).add(2, name).add(70, 0), index);
    }
    tags.add(0, "ENDTAB");
    records
}

fn blocks(tags: &mut Tags, spaces: &[Handle]) {
    for (name, &space) in SPACES.iter().zip(spaces) {
        tags.begin("BLOCK", space);
        tags.add(100, "AcDbEntity").add(8, "0").add(100, "AcDbBlockBegin").add(2, name).add(70, 0);
        tags.point(10, DVec2::ZERO).add(30, 0).add(3, name).add(1, "");
        tags.begin("ENDBLK", space);
        tags.add(100, "AcDbEntity").add(8, "0").add(100, "AcDbBlockEnd");
    }
}

fn dictionaries(tags: &mut Tags, plot_style: Handle) {
    let [groups, plot_styles] = [tags.new_handle(), tags.new_handle()];
    let root = tags.begin("DICTIONARY", Handle::NONE);
    tags.add(100, "AcDbDictionary").add(281, 1);
    tags.add(3, "ACAD_GROUP").add(350, groups).add(3, "ACAD_PLOTSTYLENAME").add(350, plot_styles);
    tags.add(0, "DICTIONARY").add(5, groups).add(330, root).add(100, "AcDbDictionary").add(281, 1);
    tags.add(0, "ACDBDICTIONARYWDFLT").add(5, plot_styles).add(330, root);
    tags.add(100, "AcDbDictionary").add(281, 1).add(3, "Normal").add(350, plot_style);
    tags.add(100, "AcDbDictionaryWithDefault").add(340, plot_style);
    tags.add(0, "ACDBPLACEHOLDER").add(5, plot_style).add(330, plot_styles);
}
