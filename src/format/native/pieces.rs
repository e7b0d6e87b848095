//! The part of a name that tells its piece from others, read and written.

use serde_json::{Value as Json, json};

use crate::format::error::Read;
use crate::format::json::Node;
use crate::format::lines::spaced;
use crate::naming::{
    Border, Bound, Bounded, FollowedPiece, PersistentId, PieceName, Side, Surroundings,
};
use crate::wording::list;

const BOUNDED: [(&str, Bounded); 3] =
    [("this", Bounded::Own), ("other", Bounded::Rival), ("both", Bounded::Both)];
const SIDES: [(&str, Side); 2] = [("behind", Side::Behind), ("in front", Side::InFront)];
const SIGNS: [(char, Option<Side>); 3] =
    [('-', Some(Side::Behind)), ('+', Some(Side::InFront)), ('.', None)];

pub(super) fn write(piece: &PieceName, mut text_of: impl FnMut(&PersistentId) -> String) -> Json {
    let mut write_bound = |bound: &Bound| {
        let mut json =
            json!({"face": text_of(&bound.face), "bounds": key_of(&BOUNDED, bound.bounds)});
        if !bound.sides.is_empty() {
            let signs = bound.sides.iter().filter_map(|&side| key_of(&SIGNS, side));
            json["sides"] = json!(signs.collect::<String>());
        }
        json
    };
    let write_border = |Border(bounds): &Border| match &bounds[..] {
        [only] => write_bound(only),
        _ => bounds.iter().map(&mut write_bound).collect(),
    };
    let borders: Json = piece.borders.iter().map(write_border).collect();
    let mut json = json!({"others": piece.rivals, "borders": borders});
    for (key, pairs) in [("corners", &piece.corners), ("other_corners", &piece.rival_corners)] {
        if !pairs.is_empty() {
            let pairs = pairs.iter().map(|[first, second]| format!("{first}+{second}"));
            json[key] = json!(spaced(pairs));
        }
    }
    if piece.is_rough {
        json["rough"] = json!(true);
    }
    if !piece.followed.is_empty() {
        json["followed"] =
            piece.followed.iter().map(|it| write_followed(it, &mut text_of)).collect();
    }
    json
}

fn write_followed(piece: &FollowedPiece, text_of: impl FnMut(&PersistentId) -> String) -> Json {
    let Surroundings(faces) = &piece.surroundings;
    let ids: Vec<_> = faces.iter().map(|(id, _)| id).map(text_of).collect();
    let sides: String = faces.iter().filter_map(|&(_, side)| key_of(&SIGNS, side)).collect();
    json!({"picked": piece.is_picked, "faces": ids, "sides": sides})
}

/// Takes the node of the whole name.
pub(super) fn read(
    name: Node<'_>,
    mut id_in: impl FnMut(Node<'_>) -> Read<PersistentId>,
) -> Read<Option<PieceName>> {
    let Some(piece) = name.optional("piece")? else { return read_apart_from(name, id_in) };
    if let Some(twice) = name.optional("apart_from")? {
        return Err(twice.error("a name cannot have both `piece` and `apart_from`"));
    }
    piece.allow_only(&["others", "borders", "corners", "other_corners", "rough", "followed"])?;
    let mut read_bound = |bound: Node<'_>| {
        bound.allow_only(&["face", "bounds", "sides"])?;
        Ok(Bound {
            face: id_in(bound.required("face")?)?,
            bounds: meaning_of(&BOUNDED, bound.required("bounds")?)?,
            sides: bound.optional("sides")?.map(read_sides).transpose()?.unwrap_or_default(),
        })
    };
    let borders = piece.list("borders", |border| {
        if border.is_array() {
            border.items()?.map(&mut read_bound).collect::<Read<_>>().map(Border)
        } else {
            Ok(Border(vec![read_bound(border)?]))
        }
    })?;
    let rivals = piece.required("others")?.whole(u32::MAX)? as usize;
    let corners = |key, most| match piece.optional(key)? {
        Some(node) => read_corners(node, borders.len(), most),
        None => Ok(Vec::new()),
    };
    let most_of_rivals = PieceName::MAX_CORNERS_OF_RIVAL.saturating_mul(rivals);
    Ok(Some(PieceName {
        rivals,
        corners: corners("corners", PieceName::MAX_CORNERS)?,
        rival_corners: corners("other_corners", most_of_rivals)?,
        borders,
        is_rough: piece.optional("rough")?.map(Node::boolean).transpose()?.unwrap_or(false),
        followed: piece.list("followed", |followed| read_followed(followed, &mut id_in))?,
    }))
}

fn read_followed(
    node: Node<'_>,
    id_in: impl FnMut(Node<'_>) -> Read<PersistentId>,
) -> Read<FollowedPiece> {
    node.allow_only(&["picked", "faces", "sides"])?;
    let faces = node.required("faces")?.items()?.map(id_in).collect::<Read<Vec<_>>>()?;
    let signs = node.required("sides")?;
    let Some(sides) = sides_in(signs.text()?).filter(|sides| sides.len() == faces.len()) else {
        return Err(signs.expected("one of the signs `+`, `-` and `.` for each of the `faces`"));
    };
    Ok(FollowedPiece {
        surroundings: Surroundings(faces.into_iter().zip(sides).collect()),
        is_picked: node.required("picked")?.boolean()?,
    })
}

fn read_corners(node: Node<'_>, borders: usize, most: usize) -> Read<Vec<[usize; 2]>> {
    let border = |text: &str| text.parse().ok().filter(|&number| number < borders);
    let pair = |word: &str| {
        let (first, second) = word.split_once('+')?;
        Some([border(first)?, border(second)?])
    };
    let pairs: Option<Vec<_>> = node.text()?.split_whitespace().map(pair).collect();
    pairs.filter(|pairs| pairs.len() <= most).ok_or_else(|| {
        node.expected(&format!("up to {most} pairs of borders, counted from 0, such as `0+1 1+2`"))
    })
}

fn sides_in(signs: &str) -> Option<Vec<Option<Side>>> {
    let side = |sign| SIGNS.into_iter().find(|&(known, _)| known == sign).map(|(_, side)| side);
    signs.chars().map(side).collect()
}

fn read_sides(node: Node<'_>) -> Read<Vec<Option<Side>>> {
    sides_in(node.text()?).filter(|sides| sides.len() <= PieceName::MAX_PARTS).ok_or_else(|| {
        node.expected(&format!("up to {} of the signs `+`, `-` and `.`", PieceName::MAX_PARTS))
    })
}

/// That form has a list of faces for each other piece, and takes the piece as one part.
fn read_apart_from(
    name: Node<'_>,
    mut id_in: impl FnMut(Node<'_>) -> Read<PersistentId>,
) -> Read<Option<PieceName>> {
    let mut read_border = |bound: Node<'_>| {
        bound.allow_only(&["face", "bounds", "side", "from"])?;
        let side = bound.optional("side")?.or(bound.optional("from")?);
        let side = side.map(|side| meaning_of(&SIDES, side)).transpose()?;
        Ok(Border(vec![Bound {
            face: id_in(bound.required("face")?)?,
            bounds: meaning_of(&BOUNDED, bound.required("bounds")?)?,
            sides: side.into_iter().map(Some).collect(),
        }]))
    };
    let rivals: Vec<Vec<_>> =
        name.list("apart_from", |rival| rival.items()?.map(&mut read_border).collect())?;
    let piece = PieceName {
        rivals: rivals.len(),
        borders: rivals.concat(),
        corners: Vec::new(),
        rival_corners: Vec::new(),
        is_rough: true,
        followed: Vec::new(),
    };
    Ok((piece.rivals > 0).then_some(piece))
}

fn key_of<Key: Copy, T: PartialEq>(table: &[(Key, T)], meaning: T) -> Option<Key> {
    table.iter().find(|(_, known)| *known == meaning).map(|&(key, _)| key)
}

fn meaning_of<T: Copy>(words: &[(&str, T)], node: Node<'_>) -> Read<T> {
    let text = node.text()?;
    let found = words.iter().find(|(word, _)| *word == text).map(|&(_, meaning)| meaning);
    found.ok_or_else(|| {
        let words: Vec<_> = words.iter().map(|(word, _)| format!("`{word}`")).collect();
        node.error(format!("it must be one of {}", list(&words)))
    })
}
