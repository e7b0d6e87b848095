//! From a file to the source of a reference, and from a source to its content.

use std::fs::File;
use std::io::Read as _;
use std::path::Path;
use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::{dxf, geojson, image, las, links, scan, xyz};
use crate::format::error::{FormatError, Read};
use crate::format::{disk, file_name, import, ply, text};
use crate::mesh::UpAxis;
use crate::reference::{Content, ContentError, Source, Store, World};

pub(crate) const EXTENSIONS: &[&str] = &[
    "dxf", "geojson", "json", "png", "jpg", "jpeg", "tif", "tiff", "las", "laz", "ply", "xyz",
    "pts", "csv", "txt", "asc", "obj", "off", "stl",
];

/// A file is small if it has at most so many bytes before and after compression.
const SMALL: [usize; 2] = [8 << 20, 1 << 20];
/// No larger file is kept, even on request.
const LARGEST_KEPT: usize = 256 << 20;
/// Enough of a file to tell its format.
const OPENING: usize = 1 << 16;

/// Whether a file goes into the document, or is linked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keeping {
    #[default]
    IfSmall,
    Always,
    Never,
}

/// The formats that cannot be imported as a mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Dxf,
    GeoJson,
    Image,
    Las,
    Table,
}

impl Kind {
    /// By content first, and then by name.
    pub fn of(bytes: &[u8], path: &Path) -> Option<Self> {
        let opening = text::glimpse(&bytes[..bytes.len().min(OPENING)]);
        Some(match extension(path).as_str() {
            _ if bytes.is_empty() => return None,
            // The header of a binary STL file may say anything.
            "stl" => return None,
            _ if image::begins(bytes) => Self::Image,
            _ if las::begins(bytes) => Self::Las,
            _ if dxf::begins(bytes, &opening) => Self::Dxf,
            _ if geojson::begins(&opening) => Self::GeoJson,
            "dxf" => Self::Dxf,
            "geojson" => Self::GeoJson,
            "png" | "jpg" | "jpeg" | "tif" | "tiff" => Self::Image,
            "las" | "laz" => Self::Las,
            "xyz" | "pts" => Self::Table,
            _ => return None,
        })
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_table(path: &Path) -> bool {
    matches!(extension(path).as_str(), "csv" | "txt" | "asc")
}

/// Whether a file is neither a document nor a mesh, by a look at its beginning.
pub(crate) fn is_only_a_reference(path: &Path) -> bool {
    let mut opening = Vec::new();
    let read = |file: File| file.take(OPENING as u64).read_to_end(&mut opening);
    path.is_file()
        && File::open(path).and_then(read).is_ok()
        && (Kind::of(&opening, path).is_some() || is_table(path) || ply::has_only_points(&opening))
}

/// Reads a file that is to become a reference. The result has its content.
pub(crate) fn read_reference(path: &Path, keeping: Keeping) -> Read<Arc<Source>> {
    let source = disk::read(path).and_then(|bytes| source_of(bytes, path, keeping));
    source.map_err(|error| error.in_file(path))
}

pub(super) fn source_of(bytes: Vec<u8>, path: &Path, keeping: Keeping) -> Read<Arc<Source>> {
    let is_image = Kind::of(&bytes, path) == Some(Kind::Image);
    let world = if is_image { image::world(path, &bytes)? } else { None };
    let source = Source::new(file_name(path), store(&bytes, path, keeping)?, world);
    let content = content_of(bytes, path, world)?;
    Ok(Arc::new(Source { content: Ok(Arc::new(content)).into(), ..source }))
}

fn store(bytes: &[u8], path: &Path, keeping: Keeping) -> Read<Store> {
    let compressed = || Arc::<[u8]>::from(compress_to_vec_zlib(bytes, 4));
    // What comes from a pipe cannot be found again, and JSON holds no path that is not text.
    let link = links::absolute(path).filter(|it| path.is_file() && it.to_str().is_some());
    let Some(link) = link.filter(|_| keeping != Keeping::Always) else {
        if bytes.len() > LARGEST_KEPT {
            return Err(FormatError::new(
                "a file of more than 256 MiB cannot be kept in a document",
            ));
        }
        return Ok(Store::Kept(compressed()));
    };
    // The colours of an OBJ file may be in another file beside it.
    let has_materials = || extension(path) == "obj" && bytes.windows(6).any(|it| it == b"mtllib");
    let may_be_kept = keeping == Keeping::IfSmall && bytes.len() <= SMALL[0] && !has_materials();
    let kept = may_be_kept.then(compressed).filter(|bytes| bytes.len() <= SMALL[1]);
    Ok(kept.map_or(Store::Linked(link), Store::Kept))
}

/// The content of a saved reference. It is read once, which may take seconds.
pub(crate) fn load_reference(source: &Source) -> &Result<Arc<Content>, ContentError> {
    source.content.get_or_init(|| {
        let path = source.path().map_or(Path::new(&source.name), AsRef::as_ref);
        let content = bytes_of(&source.store).and_then(|it| content_of(it, path, source.world));
        content.map(Arc::new).map_err(|error| ContentError::Refused(error.in_file(path).into()))
    })
}

fn bytes_of(store: &Store) -> Read<Vec<u8>> {
    match store {
        Store::Kept(bytes) => decompress_to_vec_zlib_with_limit(bytes, LARGEST_KEPT)
            .map_err(|_| FormatError::new("the copy that the document keeps is damaged")),
        Store::Linked(path) if path.is_file() => disk::read(path),
        Store::Linked(_) => Err(FormatError::new(links::MISSING)),
    }
}

fn content_of(bytes: Vec<u8>, path: &Path, world: Option<World>) -> Read<Content> {
    match Kind::of(&bytes, path) {
        Some(Kind::Dxf) => dxf::read(&bytes),
        Some(Kind::GeoJson) => {
            let stem = path.file_stem().map(|stem| stem.to_string_lossy());
            geojson::read(&bytes, stem.as_deref().unwrap_or("features"))
        }
        Some(Kind::Image) => image::read(&bytes, world),
        Some(Kind::Las) => las::read(bytes),
        Some(Kind::Table) => xyz::read(&bytes),
        None if is_table(path) => xyz::read(&bytes),
        None => mesh(&bytes, path),
    }
}

fn mesh(bytes: &[u8], path: &Path) -> Read<Content> {
    let kind = import::Kind::of(bytes, path)?.ok_or_else(|| {
        FormatError::new(
            "this is no reference: DXF, GeoJSON, PNG, JPEG, TIFF, LAS, LAZ, XYZ, PTS, PLY, OBJ, OFF \
             and STL can be",
        )
    })?;
    let mut notes = Vec::new();
    let usual_up = if kind == import::Kind::Obj { UpAxis::Y } else { UpAxis::Z };
    let mut content = scan::of_mesh(kind.read_polygons(bytes, path, &mut notes)?, usual_up)?;
    content.notes.append(&mut notes);
    Ok(content)
}
