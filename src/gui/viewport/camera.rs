//! Where the model is seen from. Lengths are relative to the scene's origin, with Y up.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use egui::{Pos2, Rect, Vec2};
use glam::{Mat4, Vec3, Vec4};

use crate::gui::standpoint::Standpoint;
use crate::scene::{Bounds, Probe, Section};
use crate::unit::Unit;

/// The tangent of half the field of view, along the shorter side.
const SPREAD: f32 = 0.33;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Camera {
    pub target: Vec3,
    pub angles: (f32, f32),
    pub distance: f32,
    pub is_orthographic: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            target: Vec3::Y,
            angles: Standpoint::Corner.angles(),
            distance: 12.0,
            is_orthographic: false,
        }
    }
}

impl Camera {
    /// Right, up, and towards the eye.
    pub fn axes(&self) -> [Vec3; 3] {
        let ((sin_yaw, cos_yaw), (sin_pitch, cos_pitch)) =
            (self.angles.0.sin_cos(), self.angles.1.sin_cos());
        let (right, back) = (
            Vec3::new(cos_yaw, 0.0, -sin_yaw),
            Vec3::new(sin_yaw * cos_pitch, sin_pitch, cos_yaw * cos_pitch),
        );
        [right, back.cross(right), back]
    }

    /// Between the fine lines of the grid.
    pub fn grid_spacing(&self, unit: Unit) -> f64 {
        let reach = unit.count(f64::from(self.distance) / 6.0);
        unit.in_metres(10_f64.powi(reach.log10().floor() as i32))
    }

    pub fn orbit(&mut self, drag: Vec2) {
        self.angles = (
            self.angles.0 - drag.x * 0.008,
            (self.angles.1 + drag.y * 0.008).clamp(-FRAC_PI_2, FRAC_PI_2),
        );
    }

    pub fn pan(&mut self, drag: Vec2, rect: Rect) {
        let [right, up, _] = self.axes();
        self.target +=
            (up * drag.y - right * drag.x) * 2.0 * SPREAD * self.distance / rect.size().min_elem();
    }

    /// Comes nearer by a factor, keeping a point where it is on the screen.
    pub fn zoom(&mut self, factor: f32, fixed: Vec3) {
        let distance = (self.distance / factor).clamp(1e-4, 1e12);
        self.target = fixed + (self.target - fixed) * distance / self.distance;
        self.distance = distance;
    }

    pub fn frame(&mut self, bounds: Bounds) {
        if !bounds.is_empty() {
            let radius = Some(bounds.radius())
                .filter(|&radius| radius > 1e-6)
                .unwrap_or(self.distance * SPREAD / 3.0);
            (self.target, self.distance) = (bounds.center(), 1.1 * radius / SPREAD);
        }
    }

    /// Goes a share of the way to another camera, and all of it once that is near.
    pub fn approach(&mut self, goal: &Self, share: f32) {
        let turn = (
            (goal.angles.0 - self.angles.0 + PI).rem_euclid(TAU) - PI,
            goal.angles.1 - self.angles.1,
        );
        let (shift, zoom) = (goal.target - self.target, (goal.distance / self.distance).ln());
        let left = turn.0.abs() + turn.1.abs() + zoom.abs() + shift.length() / goal.distance;
        *self = match left > 0.004 {
            false => *goal,
            true => Self {
                target: self.target + shift * share,
                angles: (self.angles.0 + turn.0 * share, self.angles.1 + turn.1 * share),
                distance: self.distance * (zoom * share).exp(),
                ..*goal
            },
        };
    }
}

/// A camera with the rectangle that it fills, and what it has to keep in range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lens {
    pub camera: Camera,
    pub rect: Rect,
    /// What is drawn: the rectangle, or for a picture some other part of the screen's plane.
    pub frame: Rect,
    pub section: Option<Section>,
    /// No part of the model or the grid is further from the target than this.
    reach: f32,
}

impl Lens {
    pub fn new(camera: Camera, rect: Rect, bounds: Bounds, section: Option<Section>) -> Self {
        let model = if bounds.is_empty() {
            0.0
        } else {
            bounds.center().distance(camera.target) + bounds.radius()
        };
        Self { camera, rect, frame: rect, section, reach: 1.1 * model.max(2.5 * camera.distance) }
    }

    pub fn moved_to(self, rect: Rect) -> Self {
        Self { rect, frame: rect, ..self }
    }

    pub fn cropped_to(self, frame: Rect) -> Self {
        Self { frame, ..self }
    }

    pub fn uncut(self) -> Self {
        Self { section: None, ..self }
    }

    /// The eye in homogeneous coordinates. An orthographic one is infinitely far away.
    pub fn viewpoint(&self) -> Vec4 {
        let back = self.camera.axes()[2];
        if self.camera.is_orthographic { back.extend(0.0) } else { self.eye().extend(1.0) }
    }

    /// Whether a plane is seen from the side of its normal.
    pub fn faces(&self, normal: Vec3, offset: f32) -> bool {
        normal.extend(-offset).dot(self.viewpoint()) > 0.0
    }

    /// Multiplied with a point, it gives the depth of that.
    pub fn depth_row(&self) -> Vec4 {
        let forward = -self.camera.axes()[2];
        forward.extend(-forward.dot(self.eye()))
    }

    /// From the target to a corner of the frame.
    pub fn radius_at_target(&self) -> f32 {
        self.point_size(self.camera.distance) * self.frame.size().length() / 2.0
    }

    pub fn eye(&self) -> Vec3 {
        let distance = if self.camera.is_orthographic { self.reach } else { self.camera.distance };
        self.camera.target + self.camera.axes()[2] * distance
    }

    /// From the scene to OpenGL's clip space.
    pub fn matrix(&self) -> Mat4 {
        let ([right, up, back], eye) = (self.camera.axes(), self.eye());
        let row = |axis: Vec3| axis.extend(-axis.dot(eye));
        let spread = SPREAD * self.rect.size() / self.rect.size().min_elem();
        let (x, y, depth) = (row(right) / spread.x, row(up) / spread.y, row(-back));
        let rows = if self.camera.is_orthographic {
            [
                x / self.camera.distance,
                y / self.camera.distance,
                depth / self.reach - Vec4::W,
                Vec4::W,
            ]
        } else {
            let (near, far) = (self.camera.distance * 0.02, self.camera.distance + self.reach);
            [x, y, (depth * (far + near) - Vec4::W * 2.0 * far * near) / (far - near), depth]
        };
        let zoom = self.rect.size() / self.frame.size();
        let shift = 2.0 * (self.frame.center() - self.rect.center()) / self.frame.size();
        let (x, y) = (rows[0] * zoom.x - rows[3] * shift.x, rows[1] * zoom.y + rows[3] * shift.y);
        Mat4::from_cols(x, y, rows[2], rows[3]).transpose()
    }

    /// Nothing if the point is behind the eye.
    pub fn project(&self, point: Vec3) -> Option<Pos2> {
        let clip = self.matrix() * point.extend(1.0);
        (clip.w > 1e-6 * self.camera.distance.min(1.0)).then(|| {
            self.frame.center() + Vec2::new(clip.x, -clip.y) / clip.w * self.frame.size() / 2.0
        })
    }

    /// The length that one point of the screen covers at a depth.
    pub fn point_size(&self, depth: f32) -> f32 {
        2.0 * SPREAD / self.rect.size().min_elem()
            * if self.camera.is_orthographic { self.camera.distance } else { depth }
    }

    pub fn probe(&self, pointer: Pos2) -> Probe {
        let ([right, up, back], offset) = (self.camera.axes(), pointer - self.rect.center());
        let (aside, size) = (right * offset.x - up * offset.y, self.point_size(1.0));
        let (origin, direction, point_size) = match self.camera.is_orthographic {
            true => (self.eye() + aside * size, -back, (size, 0.0)),
            false => (self.eye(), (aside * size - back).normalize(), (0.0, size)),
        };
        Probe { origin, direction, point_size, section: self.section }
    }

    /// Whether some of a box may be in view.
    pub fn sees(&self, bounds: Bounds) -> bool {
        let rows = self.matrix().transpose();
        let planes =
            [rows.x_axis, -rows.x_axis, rows.y_axis, -rows.y_axis].map(|row| rows.w_axis + row);
        planes.iter().all(|plane| {
            plane.dot(bounds.center().extend(1.0))
                >= -bounds.radius() * 1.01 * plane.truncate().length()
                    - 0.05 * self.camera.distance.min(1.0)
        })
    }
}
