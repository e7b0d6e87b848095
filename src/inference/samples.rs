//! Other shapes, on which to show what an inferred rule does.

use glam::{DVec3, dvec3};

use super::trial::apply;
use crate::gmap::{Dart, GMap, OrbitType, Value};
use crate::history::{Evaluation, Specification};
use crate::rule::Operation;

/// Steps are applied to the first dart of the map.
struct Recipe {
    name: &'static str,
    steps: &'static [&'static str],
}

const PRISM: [&str; 2] = ["CreatePentagon", "ExtrudeIndependentFace"];

const RECIPES: [Recipe; 9] = [
    Recipe { name: "five-sided prism", steps: &PRISM },
    Recipe { name: "three-sided prism", steps: &["CreateTriangle", "ExtrudeIndependentFace"] },
    Recipe { name: "box", steps: &["CreateSquareFace", "ExtrudeIndependentFace"] },
    Recipe { name: "prism with split faces", steps: &[PRISM[0], PRISM[1], "SubdivTri"] },
    Recipe { name: "prism with a split edge", steps: &[PRISM[0], PRISM[1], "SplitEdge"] },
    Recipe { name: "prism of two volumes", steps: &[PRISM[0], PRISM[1], "ExtrudeVolume"] },
    Recipe { name: "pentagon", steps: &["CreatePentagon"] },
    Recipe { name: "triangle", steps: &["CreateTriangle"] },
    Recipe { name: "square", steps: &["CreateSquareFace"] },
];

/// The corners of a pentagon that lies flat, as the other faces of the recipes do.
const PENTAGON: [(&str, [f64; 3]); 5] = [
    ("a", [0.0, 0.0, 0.85]),
    ("b", [0.81, 0.0, 0.26]),
    ("c", [0.5, 0.0, -0.69]),
    ("d", [-0.5, 0.0, -0.69]),
    ("e", [-0.81, 0.0, 0.26]),
];

/// The side that a picture is seen from, on which the rule is applied if it can be.
const SEEN_FROM: DVec3 = dvec3(0.3, 1.0, 0.6);

/// A rule at work on a shape.
#[derive(Debug)]
pub(crate) struct Demonstration {
    pub shape: &'static str,
    pub before: GMap,
    pub after: GMap,
}

pub(crate) struct Samples(Vec<(&'static str, GMap)>);

impl Samples {
    /// The shapes, with the embeddings of an evaluation.
    pub fn like(evaluation: &Evaluation) -> Self {
        let mut blank = Evaluation::new(evaluation.library().clone());
        let built = RECIPES.iter().filter_map(|it| Some((it.name, build(it, &mut blank)?)));
        Self(built.collect())
    }

    /// Applies a rule to the first shape that it fits. One with as many darts as the object of the
    /// example comes last, for it is likely the same shape.
    pub(super) fn demonstrate(
        &self,
        operation: &Operation,
        example_darts: usize,
    ) -> Option<Demonstration> {
        let mut shapes: Vec<_> = self.0.iter().collect();
        shapes.sort_by_key(|(_, map)| map.dart_count() == example_darts);
        for (shape, map) in shapes {
            let Some(&orbit_type) = operation.hooks().first() else {
                let embeddings: Vec<_> = map.embeddings().cloned().collect();
                let before = GMap::new(map.dimension(), &embeddings);
                let mut after = before.clone();
                apply(operation, &mut after, None).ok()?;
                return Some(Demonstration { shape: "blank page", before, after });
            };
            let mut after = map.clone();
            let fits = |&hook: &Dart| apply(operation, &mut after, Some(hook)).is_ok();
            if nearest_first(map, orbit_type).iter().any(fits) {
                return Some(Demonstration { shape, before: map.clone(), after });
            }
        }
        None
    }
}

fn nearest_first(map: &GMap, orbit_type: OrbitType) -> Vec<Dart> {
    let nearness = |dart: Dart| {
        let orbit = map.orbit(dart, orbit_type);
        orbit.iter().map(|&dart| map.point(dart).dot(SEEN_FROM)).sum::<f64>() / orbit.len() as f64
    };
    let mut darts = map.orbits(orbit_type);
    darts.sort_by(|&a, &b| nearness(b).total_cmp(&nearness(a)));
    darts
}

fn build(recipe: &Recipe, evaluation: &mut Evaluation) -> Option<GMap> {
    let mut history = Specification::default();
    evaluation.update(&history);
    for (position, &name) in recipe.steps.iter().enumerate() {
        let operation = evaluation.library().operation(name)?.clone();
        let darts = vec![Dart::new(0); operation.hooks().len()];
        let id =
            history.insert(position, &operation, evaluation.names(position, &operation, &darts)?);
        if name == PRISM[0] {
            for (corner, point) in PENTAGON {
                history.step_mut(id)?.set_argument(corner, Value::Vector(point));
            }
        }
        evaluation.update(&history);
    }
    Some(evaluation.map().clone())
}
