//! The sketches between two that differ only in numbers.

use super::drawing::Sketch;
use super::segment::Shape;

impl Sketch {
    /// At a share of the way to another sketch, if that has the same points, segments and formulas.
    pub fn towards(&self, goal: &Self, share: f64) -> Option<Self> {
        // Taken all the way, the numbers show whether anything else differs.
        if self.with_numbers(goal, |_, to| to) != *goal {
            return None;
        }
        let sketch = self.with_numbers(goal, |from, to| from + (to - from) * share);
        let is_sound = sketch.segments.iter().all(|it| sketch.check_segment(it).is_ok());
        is_sound.then_some(sketch)
    }

    /// Each of its numbers is mixed with the one in the same place of another sketch.
    fn with_numbers(&self, other: &Self, mix: impl Fn(f64, f64) -> f64) -> Self {
        let mut sketch = self.clone();
        for (own, other) in sketch.points.values_mut().zip(other.points.values()) {
            (own.x, own.y) = (mix(own.x, other.x), mix(own.y, other.y));
        }
        for (own, other) in sketch.segments.iter_mut().zip(&other.segments) {
            match (&mut own.shape, other.shape) {
                (Shape::Arc { bulge: own, .. }, Shape::Arc { bulge: other, .. })
                | (Shape::Circle { radius: own, .. }, Shape::Circle { radius: other, .. }) => {
                    *own = mix(*own, other);
                }
                _ => {}
            }
        }
        for (own, other) in sketch.dimensions.iter_mut().zip(&other.dimensions) {
            own.value = mix(own.value, other.value);
        }
        sketch
    }
}
