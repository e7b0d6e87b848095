//! Vaults and domes: roofs whose slopes follow a quarter of an ellipse, course by course.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;

use super::body::Body;
use super::eaves::Eaves;
use super::ends;
use super::error::RoofError;
use super::footprint::Footprint;
use crate::solid::boolean::Boolean;
use crate::solid::tool::Tool;

pub(crate) struct Vault {
    pub form: VaultForm,
    /// The height, as a share of half the span.
    pub rise: f64,
    /// How many flat strips there are from the foot to the crown.
    pub courses: usize,
    /// Inward from the outline. At 0 the vault is a filled solid.
    pub thickness: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum VaultForm {
    /// It has an arch wherever a gable roof with these settings has a gable.
    Barrel { along: DVec3, is_crosswise: bool },
    /// Two barrels of one height that cross.
    Groin,
    /// It rises from every side but the edges that its footprint was picked by, which get arches.
    Dome,
}

impl Vault {
    pub fn on(&self, footprint: &Footprint) -> Result<Tool, RoofError> {
        let plans = self.plans(Eaves::of(footprint)?)?;
        let mut half_span = f64::INFINITY;
        for plan in &plans {
            half_span = half_span.min(plan.skeleton()?.last_time());
        }
        let height = self.rise * half_span;
        let mut vault = self.filled(&plans[0], height, "course")?;
        for plan in &plans[1..] {
            vault = vault.combine(Boolean::Union, &self.filled(plan, height, "course")?)?;
        }
        if self.thickness == 0.0 {
            return Ok(vault);
        }
        if self.thickness >= height.min(half_span) {
            return Err(RoofError::TooThick);
        }
        for plan in plans {
            let room = plan.behind_slopes(self.thickness)?;
            let room = self.filled(&room, height - self.thickness, "soffit")?;
            vault = vault.combine(Boolean::Subtract, &room)?;
        }
        Ok(vault)
    }

    /// One for each of the simple vaults that this is the union of.
    fn plans<'f>(&self, mut eaves: Eaves<'f>) -> Result<Vec<Eaves<'f>>, RoofError> {
        match self.form {
            VaultForm::Barrel { along, is_crosswise } => {
                let direction = ends::ridge_direction(&eaves, along);
                ends::make_gables(&mut eaves, direction, is_crosswise)?;
            }
            VaultForm::Dome => eaves.make_gables(eaves.footprint.edges())?,
            VaultForm::Groin => {
                let darts: Vec<_> = eaves.all().map(|eave| eave.darts[0]).collect();
                let &[a, b, c, d] = darts.as_slice() else { return Err(RoofError::NotFourSided) };
                let mut crossing = eaves.clone();
                eaves.make_gables(&[a, c])?;
                crossing.make_gables(&[b, d])?;
                return Ok(vec![eaves, crossing]);
            }
        }
        Ok(vec![eaves])
    }

    /// The role of each course is `role` with its number, from 1 at the foot.
    fn filled(&self, eaves: &Eaves<'_>, height: f64, role: &str) -> Result<Tool, RoofError> {
        let angle = |joint: usize| FRAC_PI_2 * joint as f64 / self.courses as f64;
        let runs: Vec<_> = (0..=self.courses).map(|joint| 1.0 - angle(joint).cos()).collect();
        let joints = &runs[1..self.courses];
        let mut skeleton = eaves.skeleton_in_courses(joints)?;
        let half_span = skeleton.last_time();
        for node in &mut skeleton.nodes {
            let run = node.z / half_span;
            let course = joints.partition_point(|&joint| joint < run);
            let share = (run - runs[course]) / (runs[course + 1] - runs[course]);
            node.z = (1.0 - share) * angle(course).sin() + share * angle(course + 1).sin();
        }
        let body = Body { eaves, skeleton: &skeleton, rise: height };
        body.filled_with_roles(|course| format!("{role}{}", course + 1))
    }
}
