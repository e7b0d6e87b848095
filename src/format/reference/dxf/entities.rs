//! From the entities of a drawing to outlines on layers, with blocks put in their places.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3, dvec3};
use rustc_hash::FxHashMap;

use super::loops;
use super::shapes::{Shape, own_axes, shape};
use super::tags::{Record, unescaped};
use crate::format::error::{FormatError, Read};
use crate::format::reference::layers::{FAULTY, Layers, is_usable};
use crate::format::reference::tally::Tally;
use crate::reference::{Outline, Role};

/// Blocks within blocks can make a small file hold any number of tags and points.
const MOST_WORK: usize = 40_000_000;
/// What the least entity counts for, since it takes memory.
const WORK_OF_ENTITY: usize = 10;
const DEEPEST_BLOCK: usize = 64;

pub(super) struct Block<'a> {
    pub base: DVec3,
    pub records: &'a [Record<'a>],
}

/// What an entity takes over from the references to the blocks that it is in.
#[derive(Clone, Copy)]
struct Setting<'a> {
    transform: DAffine3,
    /// For entities on the layer 0.
    layer: &'a str,
    /// A block with attributes is a symbol, such as the mark of a measured point.
    is_symbol: bool,
}

pub(super) struct Entities<'a> {
    /// By their names in capitals.
    blocks: &'a FxHashMap<String, Block<'a>>,
    layers: &'a mut Layers,
    skipped: Tally,
    /// The lines and arcs of each layer, until all are known.
    sides: BTreeMap<String, Vec<Vec<DVec3>>>,
    /// The blocks that are being put in place.
    open_blocks: Vec<String>,
    work: usize,
}

impl<'a> Entities<'a> {
    /// Returns what was skipped.
    pub fn read(
        records: &'a [Record<'a>],
        blocks: &'a FxHashMap<String, Block<'a>>,
        layers: &'a mut Layers,
    ) -> Read<Tally> {
        let mut entities = Self {
            blocks,
            layers,
            skipped: Tally::default(),
            sides: BTreeMap::new(),
            open_blocks: Vec::new(),
            work: 0,
        };
        let setting = Setting { transform: DAffine3::IDENTITY, layer: "0", is_symbol: false };
        entities.add_all(records, setting)?;
        for (layer, sides) in &entities.sides {
            entities.layers.named(layer).outlines.extend(loops::join(sides));
        }
        Ok(entities.skipped)
    }

    fn add_all(&mut self, records: &'a [Record<'a>], setting: Setting<'_>) -> Read<()> {
        let follows = |next: &Record<'_>| matches!(&*next.kind, "VERTEX" | "ATTRIB" | "SEQEND");
        for group in records.chunk_by(|_, next| follows(next)) {
            let (entity, followers) = (&group[0], &group[1..]);
            if !self.open_blocks.is_empty() {
                self.spend(WORK_OF_ENTITY + group.iter().map(|it| it.tags.len()).sum::<usize>())?;
            }
            let own_layer = entity.text(8).filter(|name| !matches!(*name, "0" | "")).map(unescaped);
            let setting =
                Setting { layer: own_layer.as_deref().unwrap_or(setting.layer), ..setting };
            if entity.whole(67) == 1 {
                self.skipped.add("object", "in paper space");
            } else if entity.whole(60) == 1 {
                self.skipped.add("invisible object", "");
            } else if entity.kind == "INSERT" {
                let attributes = followers.iter().filter(|it| it.kind == "ATTRIB");
                attributes.for_each(|_| self.skipped.add("block attribute", ""));
                self.insert(entity, setting)?;
            } else if entity.kind != "ATTDEF" {
                self.add(shape(entity, followers)?, setting)?;
            }
        }
        Ok(())
    }

    fn spend(&mut self, work: usize) -> Read<()> {
        self.work += work;
        if self.work > MOST_WORK {
            return Err(FormatError::new(
                "the drawing is too large once its blocks are put in place",
            ));
        }
        Ok(())
    }

    fn add(&mut self, mut shape: Shape, setting: Setting<'_>) -> Read<()> {
        let (mut size, mut is_sound) = (0, true);
        for point in shape.points_mut() {
            *point = setting.transform.transform_point3(*point);
            is_sound &= is_usable(point);
            size += 1;
        }
        self.spend(size)?;
        if !is_sound {
            self.skipped.add("object", FAULTY);
            return Ok(());
        }
        let role = if setting.is_symbol { Role::Decoration } else { Role::Contour };
        match shape {
            Shape::Skipped(noun) => self.skipped.add(&noun, ""),
            Shape::Point(point) => self.layers.named(setting.layer).points.push(point),
            Shape::Side(points) if !setting.is_symbol && points.first() != points.last() => {
                self.sides.entry(setting.layer.to_owned()).or_default().push(points);
            }
            Shape::Side(points) => self.add_outline(Outline::new(points, false, role), setting),
            Shape::Path { points, is_closed } => {
                self.add_outline(Outline::new(points, is_closed, role), setting);
            }
            Shape::Fill(borders) => {
                self.skipped.add("fill", "but for the borders");
                for border in borders {
                    self.add_outline(Outline::new(border, true, Role::Decoration), setting);
                }
            }
        }
        Ok(())
    }

    fn add_outline(&mut self, outline: Option<Outline>, setting: Setting<'_>) {
        match outline {
            Some(outline) => self.layers.named(setting.layer).outlines.push(outline),
            None => self.skipped.add("line", "without a length"),
        }
    }

    fn insert(&mut self, entity: &Record<'_>, setting: Setting<'_>) -> Read<()> {
        let name = entity.text(2).unwrap_or_default().to_uppercase();
        let blocks = self.blocks;
        let Some(block) = blocks.get(&name).filter(|block| !block.records.is_empty()) else {
            self.skipped.add("reference", "to a missing or empty block");
            return Ok(());
        };
        if self.open_blocks.contains(&name) || self.open_blocks.len() >= DEEPEST_BLOCK {
            self.skipped.add("reference", "to a block within itself");
            return Ok(());
        }
        let place = setting.transform
            * DAffine3::from_mat3(own_axes(entity)?)
            * DAffine3::from_translation(entity.point(10)?)
            * DAffine3::from_rotation_z(entity.number(50)?.to_radians());
        let scale = dvec3(
            entity.number_or(41, 1.0)?,
            entity.number_or(42, 1.0)?,
            entity.number_or(43, 1.0)?,
        );
        let from_block = DAffine3::from_scale(scale) * DAffine3::from_translation(-block.base);
        let spacing = dvec3(entity.number(44)?, entity.number(45)?, 0.0);
        let is_symbol = setting.is_symbol || block.records.iter().any(|it| it.kind == "ATTDEF");

        self.open_blocks.push(name);
        for row in 0..entity.whole(71).max(1) {
            for column in 0..entity.whole(70).max(1) {
                let shift = spacing * dvec3(column as f64, row as f64, 0.0);
                let transform = place * DAffine3::from_translation(shift) * from_block;
                self.add_all(block.records, Setting { transform, is_symbol, ..setting })?;
            }
        }
        self.open_blocks.pop();
        Ok(())
    }
}
