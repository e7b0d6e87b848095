//! What scripts can ask about the map.

use glam::DVec3;
use rhai::{Array, Dynamic, Engine};

use super::values::to_script;
use super::{Answer, Host, with_host};
use crate::gmap::{Dart, GMap, Links, OrbitType, segment_gap};

/// Answers a question about a dart, which must still exist.
pub(super) fn about<T>(dart: Dart, answer: impl FnOnce(&GMap) -> T) -> Answer<T> {
    with_host(|Host { recording, .. }| match recording.map().contains(dart) {
        true => Ok(answer(recording.map())),
        false => Err("the script uses a dart that has been deleted".into()),
    })
}

fn label(number: i64) -> Answer<u8> {
    let dimension = with_host(|host| host.recording.map().dimension());
    let label = u8::try_from(number).ok().filter(|&label| label <= dimension);
    label.ok_or_else(|| {
        format!("the script uses a link {number}, but labels go from 0 to {dimension}").into()
    })
}

fn orbit_type(labels: &Array) -> Answer<OrbitType> {
    labels
        .iter()
        .map(|it| label(it.as_int().map_err(|_| "an orbit type is a list such as [0, 1]")?))
        .collect()
}

fn array(darts: Vec<Dart>) -> Array {
    darts.into_iter().map(Dynamic::from).collect()
}

fn alpha(dart: Dart, number: i64) -> Answer<Dart> {
    let label = label(number)?;
    about(dart, |map| map.alpha(dart, label))
}

/// One dart for each `inner` orbit within the `outer` orbit of a dart.
fn cells(dart: Dart, outer: &Array, inner: &Array) -> Answer<Array> {
    let (outer, inner) = (orbit_type(outer)?, orbit_type(inner)?);
    about(dart, |map| {
        let darts = map.orbit(dart, outer);
        let firsts = map.group(&darts, inner).into_iter().enumerate();
        array(firsts.filter(|(at, first)| at == first).map(|(at, _)| darts[at]).collect())
    })
}

/// Like [`about`], for questions that walk faces, or volumes.
fn walking<T>(labels: i64, dart: Dart, answer: impl FnOnce(&GMap) -> T) -> Answer<T> {
    label(labels)?;
    about(dart, answer)
}

pub(super) fn register(engine: &mut Engine) {
    engine.register_type_with_name::<Dart>("dart");
    for number in 0..=3 {
        engine.register_get(format!("a{number}"), move |dart: &mut Dart| alpha(*dart, number));
    }
    engine
        .register_fn("==", |a: Dart, b: Dart| a == b)
        .register_fn("!=", |a: Dart, b: Dart| a != b)
        .register_fn("alpha", alpha)
        .register_fn("exists", |dart: Dart| about(dart, |_| ()).is_ok())
        .register_get("position", |dart: &mut Dart| about(*dart, |map| map.point(*dart)))
        .register_fn("value", |dart: Dart, embedding: &str| {
            about(dart, |map| {
                map.value(dart, embedding).map_or(Dynamic::UNIT, |it| to_script(it, false))
            })
        })
        .register_fn("orbit", |dart: Dart, labels: Array| {
            let orbit_type = orbit_type(&labels)?;
            about(dart, |map| array(map.orbit(dart, orbit_type)))
        })
        .register_fn("cells", |dart: Dart, outer: Array, inner: Array| cells(dart, &outer, &inner))
        .register_fn("same", |a: Dart, b: Dart, labels: Array| {
            let orbit_type = about(b, |_| ()).and_then(|()| orbit_type(&labels))?;
            about(a, |map| map.group(&[a, b], orbit_type)[1] == 0)
        })
        .register_fn("corners", |dart: Dart| walking(1, dart, |map| array(map.corners(dart).0)))
        .register_fn("center", |dart: Dart| walking(1, dart, |map| map.face_center(dart)))
        .register_fn("area", |dart: Dart| walking(1, dart, |map| map.area_vector(dart).length()))
        .register_fn("normal", |dart: Dart| {
            walking(1, dart, |map| map.area_vector(dart).normalize_or_zero())
        })
        .register_fn("outward", |dart: Dart| {
            walking(2, dart, |_| ())?;
            Answer::Ok(with_host(|Host { recording, .. }| {
                recording.map().outward(dart, recording.turns_outward(dart))
            }))
        })
        .register_fn("is_seam", |dart: Dart| walking(2, dart, |map| map.is_seam(dart)))
        .register_fn("edges_near", |face: Dart, from: DVec3, to: DVec3, reach: f64| {
            let is_near = |map: &GMap, dart: Dart| {
                segment_gap([from, to], [dart, map.alpha(dart, 0)].map(|it| map.point(it))) <= reach
            };
            walking(2, face, |map| {
                array(
                    map.corners(face)
                        .0
                        .into_iter()
                        .filter(|&it| is_near(map, it) && !map.is_seam(it))
                        .collect(),
                )
            })
        })
        .register_fn("hit", |dart: Dart, from: DVec3, direction: DVec3| {
            walking(2, dart, |map| {
                map.hit(dart, from, direction).map_or(Dynamic::UNIT, Dynamic::from)
            })
        })
        .register_fn("covers", |dart: Dart, point: DVec3| {
            walking(1, dart, |map| map.covers(dart, point))
        });
}
