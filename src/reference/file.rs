//! What a step keeps of a reference: its file, how to read the coordinates, and how to show it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DMat3, DVec3};

use super::content::Content;
use super::site::{Site, model_axes};
use crate::mesh::UpAxis;

/// A reference that is further than this from the site is probably in another coordinate system.
const ELSEWHERE: f64 = 100_000.0;

/// The units that files usually come in, with their lengths in metres.
pub(crate) const FILE_UNITS: [(&str, f64); 5] =
    [("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("in", 0.0254)];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Store {
    /// The bytes of the file, compressed with zlib.
    Kept(Arc<[u8]>),
    /// Absolute, except on its way into or out of a saved document.
    Linked(PathBuf),
}

/// Where an image lies in a survey, as the six numbers of a world file.
pub(crate) type World = [f64; 6];

/// A file, with its content once that is read. All versions of a document share it.
#[derive(Debug)]
pub(crate) struct Source {
    /// Without its folder. The extension helps to tell the format.
    pub name: String,
    pub store: Store,
    pub world: Option<World>,
    /// Or why it cannot be had.
    pub content: OnceLock<Result<Arc<Content>, ContentError>>,
}

/// Why the content of a file cannot be had.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ContentError {
    /// By the reader of its format, which lies in a later layer.
    #[error("{0}")]
    Refused(Box<dyn std::error::Error + Send + Sync>),
    /// The reading of the file with this name has ended without an answer.
    #[error("{0} could not be read")]
    BrokenOff(String),
}

impl Source {
    /// One that is still to be read.
    pub fn new(name: String, store: Store, world: Option<World>) -> Self {
        Self { name, store, world, content: OnceLock::new() }
    }

    /// The content, if it has been read.
    pub fn loaded(&self) -> Option<&Arc<Content>> {
        self.content.get()?.as_ref().ok()
    }

    /// Why it could not be read, if that has been tried.
    pub fn fault(&self) -> Option<&ContentError> {
        self.content.get()?.as_ref().err()
    }

    pub fn path(&self) -> Option<&PathBuf> {
        match &self.store {
            Store::Linked(path) => Some(path),
            Store::Kept(_) => None,
        }
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        // A file that has been read again may hold something else.
        let is_read_again = match (self.content.get(), other.content.get()) {
            (Some(Ok(own)), Some(Ok(other))) => !Arc::ptr_eq(own, other),
            (Some(own), Some(other)) => own.is_ok() != other.is_ok(),
            _ => false,
        };
        std::ptr::eq(self, other)
            || !is_read_again
                && (&self.name, &self.store, self.world) == (&other.name, &other.store, other.world)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReferenceFile {
    pub source: Arc<Source>,
    /// How many metres one of the file's units is.
    pub unit: f64,
    pub up: UpAxis,
    /// Whether its coordinates are those of the site. If not, they are the model's own.
    pub is_surveyed: bool,
    pub is_hidden: bool,
    /// From 0 to 1.
    pub opacity: f64,
    pub hidden_layers: BTreeSet<String>,
}

impl ReferenceFile {
    /// With what the content suggests, once that is read.
    pub fn new(source: Arc<Source>) -> Self {
        let content = source.loaded();
        let layers = content.and_then(|it| it.linework()).into_iter().flat_map(|it| &it.layers);
        Self {
            unit: content.map_or(1.0, |content| content.unit),
            up: content.map_or(UpAxis::Z, |content| content.up),
            is_surveyed: false,
            is_hidden: false,
            opacity: 1.0,
            hidden_layers: layers.filter(|it| it.is_off).map(|it| it.name.clone()).collect(),
            source,
        }
    }

    /// From the coordinates of the content to the model's, before the step moves it.
    pub(super) fn to_model(&self, content: &Content, site: &Site) -> DAffine3 {
        let mut origin = if self.is_surveyed { site.origin } else { DVec3::ZERO };
        if content.is_without_heights() {
            origin.z = 0.0;
        }
        let mut to_survey = self.to_survey(content);
        if let Some(place) = content.place {
            origin = DVec3::Z * origin.z;
            to_survey = place.seen_from(site.place.unwrap_or(place)) * to_survey;
        }
        let axes = DVec3::AXES.map(model_axes);
        DAffine3::from_mat3(DMat3::from_cols(axes[0], axes[1], axes[2]))
            * DAffine3::from_translation(-origin)
            * to_survey
    }

    /// From the coordinates of the content to east, north and height in metres.
    fn to_survey(&self, content: &Content) -> DAffine3 {
        let turn = match self.up {
            UpAxis::X => DMat3::from_cols(DVec3::Z, DVec3::NEG_X, DVec3::NEG_Y),
            UpAxis::Y => DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y),
            UpAxis::Z => DMat3::IDENTITY,
        };
        DAffine3::from_mat3(turn * self.unit) * content.frame
    }

    /// Decides whether a new reference is in the site's coordinates. The first that is gives the site
    /// its origin, unless the model `is_built_near` its far-away point already. Returns what to tell.
    pub fn join(&mut self, site: &mut Site, is_built_near: impl Fn(DVec3) -> bool) -> Vec<String> {
        let Some(content) = self.source.loaded().cloned() else { return Vec::new() };
        let to_survey = self.to_survey(&content);
        let (bulk, ground) = (content.bulk(to_survey), content.ground(to_survey));
        let (before, mut notes) = (site.clone(), Vec::new());
        let is_unset = !site.is_shifted() && site.place.is_none();
        if let Some(place) = content.place {
            self.is_surveyed = true;
            if is_unset && site.origin.z == 0.0 {
                site.origin.z = Site::origin_near(ground, 0.0).z;
            }
            if site.is_shifted() && site.place.is_none() {
                notes.push(UNRELATED.into());
            }
            site.place.get_or_insert(place);
        } else if site.is_shifted() {
            self.is_surveyed = Site::is_far(ground) || site.is_meant_by(ground);
        } else if Site::is_far(ground) {
            self.is_surveyed = true;
            if !is_built_near(model_axes(ground)) {
                notes.extend(site.place.map(|_| UNRELATED.into()));
                let near = Site::origin_near(ground, bulk.diagonal());
                site.origin = if site.origin.z == 0.0 { near } else { near.with_z(site.origin.z) };
            }
        }
        if self.is_surveyed {
            notes.extend(self.misfit(&content, site));
            site.system = site.system.take().or_else(|| content.system.clone());
        }
        if (site.origin, site.place) != (before.origin, before.place) {
            notes.push(format!("the site origin is {site}"));
        }
        notes
    }

    fn misfit(&self, content: &Content, site: &Site) -> Option<String> {
        if let (Some(own), Some(of_site)) = (&content.system, &site.system)
            && own != of_site
        {
            return Some(format!("it is in {own} and the site in {of_site}; nothing is converted"));
        }
        let distance = content.bulk(self.to_model(content, site)).center().length();
        let has_origin = site.is_shifted() || content.place.is_some();
        (has_origin && distance > ELSEWHERE).then(|| {
            let kilometres = distance / 1000.0;
            format!("it lies {kilometres:.0} km from the site origin, so check its unit and its coordinate system")
        })
    }
}

const UNRELATED: &str = "longitude and latitude are not converted to the survey's grid, so place it \
     by two points, or give the site origin in both";
