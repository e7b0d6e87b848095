//! How near counts as the same, for every decision about a model's geometry. What concerns only
//! the screen, such as the reach of the pointer, stays with the code that draws.

/// Below this share of its area times its size, a volume counts as flat.
pub(crate) const FLAT_VOLUME: f64 = 1e-9;

/// A flat surface leans towards an axis if more than this share of its normal points along it.
pub(crate) const LEANING: f64 = 1e-6;

/// A ray has left its start once it has gone this far.
pub(crate) const RAY_START: f64 = 1e-7;

/// A corner is straight if the square of its angle's sine is below this.
pub(crate) const STRAIGHT_SINE_SQUARED: f64 = 1e-18;

/// A vertex has not moved between two hypotheses if no coordinate differs by more than this.
pub(crate) const UNMOVED: f64 = 1e-9;

/// Two cells are told to be in the same place if they are nearer than this.
pub(crate) const SAME_PLACE: f64 = 1e-6;

/// Two unit vectors are the same direction to an upgrade if they are nearer than this.
pub(crate) const SAME_DIRECTION: f64 = 1e-5;

/// To an upgrade, less than this share of a length, an area or a volume is a rounding error.
pub(crate) const NEGLIGIBLE_SHARE: f64 = 1e-6;

/// Two ways to line hooks up are equally good if their strains differ by less than this.
pub(crate) const EQUAL_STRAIN: f64 = 1e-12;

/// An inferred formula is exact if it misses by less than this share of its example's size,
/// and this share of the example's distance from the origin.
pub(crate) const FORMULA_SHARE_OF_SIZE: f64 = 1e-7;
pub(crate) const FORMULA_SHARE_OF_DISTANCE: f64 = 1e-13;

/// The terms of a formula cannot be told apart if their scaled Gram determinant is below this.
pub(crate) const DEPENDENT_TERMS: f64 = 1e-9;

/// Open vertices of an imported mesh are welded within this share of the mesh's diagonal.
pub(crate) const WELD_SHARE_OF_MESH: f64 = 2e-6;

/// Nor may the gap between welded vertices exceed this share of the faces around them.
pub(crate) const WELD_SHARE_OF_FACE: f64 = 1e-3;

/// Two imported shells on the same vertices are one if their areas differ by less than this share.
pub(crate) const TWIN_AREA: f64 = 1e-3;

/// Two imported faces at one edge lie on each other if their angle is below twice this, in radians.
pub(crate) const FLUSH_ANGLE: f64 = 1e-4;

/// To a reader of an export, a corner is straight if its angle's sine is below this.
pub(crate) const EXPORTED_STRAIGHT_SINE: f64 = 1e-6;

/// A face is level, and has no uphill, if more than this share of its normal points up or down.
/// Saved steps are measured in the axes that this chooses, so it cannot change.
pub(crate) const LEVEL_FACE: f64 = 0.999;

/// In the equations of a sketch, a factor below this is what rounding has left of 0.
pub(crate) const VANISHED_FACTOR: f64 = 1e-12;

/// Faces whose normals differ by less than a tenth of a degree are flush.
pub(crate) const FLUSH_COSINE: f64 = 0.999_998_5;

/// A curve bends by less than 32° from facet to facet, so that a prism of twelve sides is round,
/// and one of eight is not.
pub(crate) const SLIGHT_COSINE: f64 = 0.848;

/// Two bends within 40° of one direction are bends of one curve.
pub(crate) const ALONGSIDE_COSINE: f64 = 0.766;

/// In a Boolean, points that are nearer than this are one, and a point this near a plane is in it.
pub(crate) const COINCIDENCE: f64 = 1e-7;

/// That tolerance among coordinates of some size. It grows beyond seven million, where rounding
/// would come too near it.
pub(crate) fn coincidence(magnitude: f64) -> f64 {
    COINCIDENCE.max(64.0 * f64::EPSILON * magnitude)
}

/// Where a gap is so near the tolerance that decisions contradict each other, a Boolean is tried
/// again with these multiples of it.
pub(crate) const SECOND_READINGS: [f64; 3] = [8.0, 64.0, 0.125];

/// A length that is clearly more than nothing, at any of those tolerances.
pub(crate) fn least_size(magnitude: f64) -> f64 {
    128.0 * coincidence(magnitude)
}

/// Converting a number to another unit changes it by less than this share.
pub(crate) const CONVERSION_NOISE: f64 = 1e-13;
