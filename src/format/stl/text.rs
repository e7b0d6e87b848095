//! STL as text, in which line breaks only end the name of a solid.

use crate::format::error::{FormatError, Read};
use crate::format::lines::{Words, truncated};
use crate::format::raw_mesh::RawMesh;

pub(super) fn read(text: &str) -> Read<RawMesh> {
    let mut mesh = RawMesh::default();
    let mut words = Words::new(text, 0);
    let mut is_ended = false;
    while let Some(word) = words.next() {
        match word.to_ascii_lowercase().as_str() {
            "facet" => {
                facet(&mut words, &mut mesh)?;
                is_ended = false;
            }
            "color" => {
                _ = words.rest_of_line();
                mesh.leave_out("colours");
            }
            // `end` is followed by `solid`, or stands for both.
            keyword if ["solid", "end"].iter().any(|start| keyword.starts_with(start)) => {
                is_ended = keyword.starts_with("end");
                if !is_ended && mesh.face_count() > 0 {
                    mesh.leave_out("the names of solids");
                }
                skip_name(&mut words);
            }
            _ if is_ended => {
                let line = words.line().number;
                if words.any(is_facet) {
                    return Err(FormatError::new("expected `solid`").at_line(line));
                }
                mesh.warnings
                    .push(format!("what follows `endsolid`, from line {line}, is left out"));
            }
            _ => return Err(words.line().error("expected `facet` or `endsolid`")),
        }
    }
    if !is_ended {
        mesh.warnings.push("the file has no `endsolid`, so it may be cut short".into());
    }
    Ok(mesh)
}

fn is_facet(word: &str) -> bool {
    word.eq_ignore_ascii_case("facet")
}

/// A name runs to the end of its line, unless the first facet is on that line too.
fn skip_name(words: &mut Words<'_>) {
    loop {
        let mut ahead = words.clone();
        let Some(word) = ahead.next_in_line() else { return };
        if is_facet(word)
            && ahead.next_in_line().is_some_and(|it| it.eq_ignore_ascii_case("normal"))
        {
            return;
        }
        words.next_in_line();
    }
}

/// Reads up to and with `endfacet`. The normal is not looked at, since the winding tells the same.
fn facet(words: &mut Words<'_>, mesh: &mut RawMesh) -> Read<()> {
    let mut corners = Vec::new();
    let mut is_in_normal = false;
    loop {
        let mut word = words.expect(|| "`endsolid`".into())?.to_ascii_lowercase();
        if word == "end" {
            word += &words.next().unwrap_or_default().to_ascii_lowercase();
        }
        match word.as_str() {
            "normal" => is_in_normal = true,
            "outer" | "loop" | "outerloop" => is_in_normal = false,
            "vertex" => {
                is_in_normal = false;
                let coordinates = [words.next(), words.next(), words.next()];
                if coordinates.contains(&None) {
                    return Err(truncated("`endsolid`"));
                }
                corners.push(mesh.read_vertex(words.line(), coordinates)? as u32);
            }
            "endloop" => mesh.add_face(&std::mem::take(&mut corners), None),
            "endfacet" => break,
            _ if is_in_normal => {}
            _ => return Err(words.line().error("expected `vertex`, `endloop` or `endfacet`")),
        }
    }
    if !corners.is_empty() {
        mesh.add_face(&corners, None);
    }
    Ok(())
}
