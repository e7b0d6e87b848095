//! What scripts can ask about the map.
//!
//! A query must charge for the darts that it walks. One that is registered through [`of_face`],
//! [`of_volume`] or [`by_links`] does; any other calls [`spend_on_darts`] itself. Lists go back to
//! the script through [`list`], which counts them as its data.

use std::cell::Cell;

use glam::DVec3;
use rhai::{Array, Dynamic, Engine};

use super::sandbox::{Answer, budget, count_as_made};
use super::values::to_script;
use super::with_host;
use crate::gmap::{Dart, GMap, Links, OrbitType, segment_gap};

/// The darts that count as one operation when they are walked.
const DARTS_PER_OPERATION: usize = 8;
/// About as many darts are walked to find the outside of a large volume from what is known of it.
const DARTS_TO_ORIENT: usize = 1024;

pub(super) fn register(engine: &mut Engine) {
    engine.register_type_with_name::<Dart>("dart");
    for number in 0..=3 {
        engine.register_get(format!("a{number}"), move |dart: &mut Dart| alpha(*dart, number));
    }
    engine
        .register_fn("==", |a: Dart, b: Dart| a == b)
        .register_fn("!=", |a: Dart, b: Dart| a != b)
        .register_fn("alpha", alpha)
        .register_fn("exists", |dart: Dart| of_dart(dart, |_| ()).is_ok())
        .register_get("position", |dart: &mut Dart| of_dart(*dart, |map| map.point(*dart)))
        .register_fn("value", value)
        .register_fn("orbit", orbit)
        .register_fn("cells", cells)
        .register_fn("same", same)
        .register_fn("corners", |face: Dart| of_face(face, |map| list(map.corners(face).0)))
        .register_fn("center", |face: Dart| of_face(face, |map| map.face_center(face)))
        .register_fn("area", |face: Dart| of_face(face, |map| map.area_vector(face).length()))
        .register_fn("normal", normal)
        .register_fn("outward", outward)
        .register_fn("covers", |face: Dart, at: DVec3| of_face(face, |map| map.covers(face, at)))
        .register_fn("edges_near", edges_near)
        .register_fn("hit", hit)
        .register_fn("is_seam", is_seam);
}

pub(super) fn spend_on_darts(darts: usize) {
    budget::spend((darts / DARTS_PER_OPERATION) as u64);
}

/// Answers a question about a dart, which must still exist. It is free, and so must not walk.
pub(super) fn of_dart<T>(dart: Dart, answer: impl FnOnce(&GMap) -> T) -> Answer<T> {
    with_host(|host| match host.recording.map() {
        map if map.contains(dart) => Ok(answer(map)),
        _ => Err("the script uses a dart that has been deleted".into()),
    })
}

/// Answers a question that walks round a face a few times.
pub(super) fn of_face<T>(face: Dart, answer: impl FnOnce(&GMap) -> T) -> Answer<T> {
    label(1)?;
    of_dart(face, |_| ())?;
    with_host(|host| {
        let map = host.recording.map();
        map.walk_corners(face, &mut host.walked);
        spend_on_corners(host.walked.len());
        Ok(answer(map))
    })
}

/// Answers a question that walks over a volume a few times.
pub(super) fn of_volume<T>(dart: Dart, answer: impl FnOnce(&GMap) -> T) -> Answer<T> {
    label(2)?;
    of_dart(dart, |_| ())?;
    with_host(|host| {
        host.recording.with_visited(|recording, visited| {
            visited.reset(recording.map());
            visited.flood(recording.map(), dart, OrbitType::VOLUME, &mut host.walked);
        });
        spend_on_darts(2 * host.walked.len());
        Ok(answer(host.recording.map()))
    })
}

/// A corner has two darts, and is visited about twice.
fn spend_on_corners(corners: usize) {
    spend_on_darts(4 * corners);
}

/// Answers a question about links alone, and charges for those that it has read.
pub(super) fn by_links<T>(dart: Dart, answer: impl FnOnce(&CountedLinks) -> T) -> Answer<T> {
    of_dart(dart, |map| {
        let links = CountedLinks { map, reads: Cell::new(0) };
        let answer = answer(&links);
        spend_on_darts(links.reads.get());
        answer
    })
}

pub(super) struct CountedLinks<'a> {
    map: &'a GMap,
    reads: Cell<usize>,
}

impl Links for CountedLinks<'_> {
    #[inline]
    fn link(&self, dart: Dart, label: u8) -> Dart {
        self.reads.set(self.reads.get() + 1);
        self.map.alpha(dart, label)
    }
}

pub(super) fn list(darts: Vec<Dart>) -> Dynamic {
    budget::check_length(darts.len());
    let list = Dynamic::from_array(darts.into_iter().map(Dynamic::from).collect());
    count_as_made(&list);
    list
}

fn label(number: i64) -> Answer<u8> {
    let dimension = with_host(|host| host.recording.map().dimension());
    let label = u8::try_from(number).ok().filter(|&label| label <= dimension);
    label.ok_or_else(|| {
        format!("the script uses a link {number}, but labels go from 0 to {dimension}").into()
    })
}

fn orbit_type(labels: &Array) -> Answer<OrbitType> {
    budget::spend(labels.len() as u64);
    let complaint = "an orbit type is a list such as [0, 1]";
    labels.iter().map(|item| label(item.as_int().map_err(|_| complaint)?)).collect()
}

fn alpha(dart: Dart, number: i64) -> Answer<Dart> {
    let label = label(number)?;
    of_dart(dart, |map| map.alpha(dart, label))
}

fn value(dart: Dart, embedding: &str) -> Answer<Dynamic> {
    let value = of_dart(dart, |map| map.value(dart, embedding))?;
    Ok(value.map_or(Dynamic::UNIT, |value| to_script(value, false)))
}

fn orbit(dart: Dart, labels: Array) -> Answer<Dynamic> {
    let orbit_type = orbit_type(&labels)?;
    by_links(dart, |links| links.orbit(dart, orbit_type)).map(list)
}

/// One dart for each `inner` orbit within the `outer` orbit of a dart.
fn cells(dart: Dart, outer: Array, inner: Array) -> Answer<Dynamic> {
    let (outer, inner) = (orbit_type(&outer)?, orbit_type(&inner)?);
    let darts = by_links(dart, |links| links.orbit(dart, outer))?;
    let firsts = by_links(dart, |links| links.group(&darts, inner))?;
    let is_first = |&at: &usize| firsts[at] == at;
    Ok(list((0..darts.len()).filter(is_first).map(|at| darts[at]).collect()))
}

fn same(a: Dart, b: Dart, labels: Array) -> Answer<bool> {
    of_dart(b, |_| ())?;
    let orbit_type = orbit_type(&labels)?;
    by_links(a, |links| links.group(&[a, b], orbit_type)[1] == 0)
}

fn normal(face: Dart) -> Answer<DVec3> {
    of_face(face, |map| map.area_vector(face).normalize_or_zero())
}

pub(super) fn outward(face: Dart) -> Answer<DVec3> {
    label(2)?;
    of_dart(face, |_| ())?;
    let turns_outward = match with_host(|host| host.recording.turns_outward(face)) {
        Some(known) => {
            spend_on_darts(DARTS_TO_ORIENT);
            known
        }
        None => {
            let corners = of_dart(face, |map| map.outward_darts(face))?;
            spend_on_corners(corners.len());
            corners.contains(&face)
        }
    };
    of_face(face, |map| map.outward(face, Some(turns_outward)))
}

fn is_seam(edge: Dart) -> Answer<bool> {
    label(2)?;
    of_face(edge, |map| map.is_seam(edge))
}

fn edges_near(face: Dart, from: DVec3, to: DVec3, reach: f64) -> Answer<Dynamic> {
    label(2)?;
    // Most edges lie wholly to one side of this box, which is wide enough for any rounding.
    let margin = 2.0 * reach.abs() + 1e-9 * (1.0 + from.abs().max(to.abs()).max_element());
    let (low, high) = (from.min(to) - margin, from.max(to) + margin);
    of_face(face, |map| {
        let (mut edges, _) = map.corners(face);
        let corners = edges.len();
        edges.retain(|&edge| {
            let (a, b) = (map.point(edge), map.point(map.alpha(edge, 0)));
            let is_aside = a.max(b).cmplt(low).any() || a.min(b).cmpgt(high).any();
            !is_aside && segment_gap([from, to], [a, b]) <= reach
        });
        // Telling a seam takes a walk round the face.
        spend_on_corners(corners * edges.len());
        edges.retain(|&edge| !map.is_seam(edge));
        list(edges)
    })
}

fn hit(dart: Dart, from: DVec3, direction: DVec3) -> Answer<Dynamic> {
    let face = of_volume(dart, |map| map.hit(dart, from, direction))?;
    Ok(face.map_or(Dynamic::UNIT, Dynamic::from))
}
