//! PNG, JPEG and TIFF, and the world files and GeoTIFF tags that place them in a survey.

use std::io::Cursor;
use std::path::Path;

use ::image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits};
use glam::{DAffine2, DAffine3, DVec2, DVec3, dvec2};
use tiff::tags::Tag;

use crate::format::error::{FormatError, Read};
use crate::format::lines::number;
use crate::format::{disk, text};
use crate::reference::{Body, Content, Image, LonLat, World};

/// A larger image is shown reduced, so that any GPU takes it without a pause.
const MOST_PIXELS: f64 = 24e6;
const LONGEST_SIDE: f64 = 8192.0;
const MOST_BYTES: u64 = 2 << 30;

/// The longer side of an image that nothing places, in metres.
const FIRST_SIZE: f64 = 20.0;

/// A world file with smaller pixels than this, on the globe, is in degrees.
const LARGEST_PIXEL_IN_DEGREES: f64 = 2e-5;

pub(super) fn begins(bytes: &[u8]) -> bool {
    ::image::guess_format(bytes).is_ok_and(|format| format.reading_enabled())
}

pub(super) fn read(bytes: &[u8], world: Option<World>) -> Read<Content> {
    let unreadable = |error| FormatError::new(format!("the image cannot be read: {error}"));
    let image = decode(bytes).map_err(unreadable)?;
    let size = [image.width(), image.height()];
    let full = dvec2(size[0].into(), size[1].into());
    if full.min_element() == 0.0 {
        return Err(FormatError::new("the image has no pixels"));
    }
    let share =
        (MOST_PIXELS / full.element_product()).sqrt().min(LONGEST_SIDE / full.max_element());
    let shown_size = (full * share.min(1.0)).max(DVec2::ONE).as_uvec2().to_array();
    let shown =
        if share < 1.0 { image.thumbnail_exact(shown_size[0], shown_size[1]) } else { image };
    let pixels = shown.into_rgba8().pixels().map(|pixel| premultiplied(pixel.0)).collect();

    let mut content = Content::new(Body::Image(Image { size, shown_size, pixels }));
    if share < 1.0 {
        content.notes.push(format!("it is shown at {} × {} pixels", shown_size[0], shown_size[1]));
    }
    let frame = match world {
        Some(world) => {
            let frame;
            (frame, content.place) = surveyed(world, full);
            frame
        }
        None => {
            let scale = dvec2(1.0, -1.0) * FIRST_SIZE / full.max_element();
            DAffine2::from_scale(scale) * DAffine2::from_translation(-full / 2.0)
        }
    };
    let [right, down, corner] = [frame.x_axis, frame.y_axis, frame.z_axis].map(|it| it.extend(0.0));
    content.frame = DAffine3::from_cols(right, down, DVec3::Z, corner);
    Ok(content)
}

/// A photograph is turned as its camera was held.
fn decode(bytes: &[u8]) -> Result<DynamicImage, ImageError> {
    let mut limits = Limits::default();
    limits.max_alloc = Some(MOST_BYTES);
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.limits(limits.clone());
    let mut decoder = reader.into_decoder()?;
    limits.reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image)
}

fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let faded = |channel: u8| (u16::from(channel) * u16::from(alpha) / 255) as u8;
    [faded(red), faded(green), faded(blue), alpha]
}

/// From pixels to metres, and the place that those count from if the world is in degrees.
fn surveyed(world: World, size: DVec2) -> (DAffine2, Option<LonLat>) {
    // A world file gives the middle of the first pixel.
    let frame = DAffine2::from_cols_array(&world) * DAffine2::from_translation(DVec2::splat(-0.5));
    let place = LonLat::new(frame.transform_point2(size / 2.0));
    let Some(place) = place.filter(|_| frame.x_axis.length() < LARGEST_PIXEL_IN_DEGREES) else {
        return (frame, None);
    };
    let place = place.rounded();
    let [corner, right, below] = [DVec2::ZERO, size * DVec2::X, size * DVec2::Y].map(|pixel| {
        let DVec2 { x: longitude, y: latitude } = frame.transform_point2(pixel);
        place.metres_to(LonLat { longitude, latitude })
    });
    (DAffine2::from_cols((right - corner) / size.x, (below - corner) / size.y, corner), Some(place))
}

/// From a world file beside the image, or else from its own tags.
pub(super) fn world(path: &Path, bytes: &[u8]) -> Read<Option<World>> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let short: String = extension.chars().take(1).chain(extension.chars().last()).collect();
    let endings = [format!("{short}w"), format!("{extension}w"), "wld".into()];
    let endings = endings.iter().flat_map(|ending| [ending.clone(), ending.to_uppercase()]);
    match endings.map(|ending| path.with_extension(ending)).find(|beside| beside.is_file()) {
        Some(beside) => read_world_file(&beside).map(Some),
        None => Ok(tagged_world(bytes).filter(is_proper)),
    }
}

fn read_world_file(path: &Path) -> Read<World> {
    let text = text::decode(&disk::read(path)?, &mut Vec::new())?;
    let numbers: Option<Vec<_>> = text.split_whitespace().map(number).collect();
    numbers.and_then(|numbers| World::try_from(numbers).ok()).filter(is_proper).ok_or_else(|| {
        let name = crate::format::file_name(path);
        FormatError::new(format!("{name} must hold the six numbers of a world file"))
    })
}

fn is_proper(world: &World) -> bool {
    let frame = DAffine2::from_cols_array(world);
    frame.is_finite() && frame.matrix2.determinant().is_normal()
}

fn tagged_world(bytes: &[u8]) -> Option<World> {
    let mut tags = tiff::decoder::Decoder::new(Cursor::new(bytes)).ok()?;
    let from_corner = match tags.get_tag_f64_vec(Tag::ModelTransformationTag).as_deref() {
        Ok(&[a, b, _, x, d, e, _, y, ..]) => DAffine2::from_cols_array(&[a, d, b, e, x, y]),
        _ => {
            let [width, height] =
                *tags.get_tag_f64_vec(Tag::ModelPixelScaleTag).ok()?.first_chunk()?;
            let [column, row, _, x, y] =
                *tags.get_tag_f64_vec(Tag::ModelTiepointTag).ok()?.first_chunk()?;
            DAffine2::from_translation(dvec2(x, y))
                * DAffine2::from_scale(dvec2(width, -height))
                * DAffine2::from_translation(-dvec2(column, row))
        }
    };
    const PIXEL_IS_POINT: [u16; 4] = [1025, 0, 1, 2];
    let keys = tags.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let to_middle = if keys.chunks(4).any(|key| key == PIXEL_IS_POINT) { 0.0 } else { 0.5 };
    Some((from_corner * DAffine2::from_translation(DVec2::splat(to_middle))).to_cols_array())
}
