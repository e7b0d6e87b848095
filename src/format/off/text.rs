//! OFF as text.

use glam::DVec3;

use super::keyword::Keyword;
use crate::format::error::Read;
use crate::format::lines::{Layout, Words, number};
use crate::format::raw_mesh::RawMesh;
use crate::format::shades::{Depth, Shade};

pub(super) fn read(text: &str) -> Read<RawMesh> {
    // Only a line's end can tell that a colour is there, so the lines are believed first.
    read_as(text, Layout::OnePerLine)
        .or_else(|error| read_as(text, Layout::Free).map_err(|_| error))
}

fn read_as(text: &str, layout: Layout) -> Read<RawMesh> {
    let mut reader = Reader { words: Words::new(text, 0), layout, mesh: RawMesh::default() };
    let header = reader.header()?;
    header.keyword.tell_omissions(&mut reader.mesh);
    for at in 0..header.vertices {
        reader.vertex(&header, at)?;
    }
    for at in 0..header.faces {
        reader.face(&header, at)?;
    }
    let Reader { mut words, mut mesh, .. } = reader;
    if words.next().is_some() {
        let Header { vertices, faces, .. } = header;
        let surplus = format!("more than the {vertices} vertices and {faces} faces of the header");
        if layout == Layout::Free {
            return Err(words.line().error(format!("there is {surplus}")));
        }
        let line = words.line().number;
        mesh.warnings.push(format!("from line {line} on there is {surplus}, which is left out"));
    }
    Ok(mesh)
}

struct Header {
    keyword: Keyword,
    /// Of one vertex.
    coordinates: usize,
    vertices: u32,
    faces: u32,
}

struct Reader<'a> {
    words: Words<'a>,
    layout: Layout,
    mesh: RawMesh,
}

impl<'a> Reader<'a> {
    /// The keyword may be left out, and the counts may stand on its line.
    fn header(&mut self) -> Read<Header> {
        let first = self.words.expect(|| "its header".into())?;
        let (keyword, glued) = Keyword::parse(first).unwrap_or((Keyword::default(), first));
        let mut glued = Some(glued).filter(|word| !word.is_empty());
        let mut count = || {
            let word = match glued.take() {
                Some(word) => word,
                None => self.words.expect(|| "its counts".into())?,
            };
            self.words.line().whole(Some(word))
        };
        let coordinates = keyword.coordinates(if keyword.has_dimension { count()? } else { 3 })?;
        let (vertices, faces) = (count()?, count()?);
        // The number of edges means nothing, and some programs leave it out.
        match self.layout {
            Layout::OnePerLine => _ = self.words.rest_of_line(),
            Layout::Free => _ = count()?,
        }
        Ok(Header { keyword, coordinates, vertices, faces })
    }

    /// A word of a record after its first.
    fn next_word(&mut self) -> Option<&'a str> {
        match self.layout {
            Layout::OnePerLine => self.words.next_in_line(),
            Layout::Free => self.words.next(),
        }
    }

    /// The words that may follow a record.
    fn extras(&mut self) -> Vec<&'a str> {
        match self.layout {
            Layout::OnePerLine => self.words.rest_of_line().collect(),
            Layout::Free => Vec::new(),
        }
    }

    fn vertex(&mut self, header: &Header, at: u32) -> Read<()> {
        let first = self.words.expect(|| format!("vertex {} of {}", at + 1, header.vertices))?;
        let mut words = vec![Some(first)];
        words.extend((1..header.coordinates).map(|_| self.next_word()));
        let line = self.words.line();
        match words[..] {
            [x, y, z] if !header.keyword.is_homogeneous => {
                _ = self.mesh.read_vertex(line, [x, y, z])?
            }
            _ => {
                let coordinates: Read<Vec<_>> = words.iter().map(|&word| line.real(word)).collect();
                self.mesh.vertices.push(header.keyword.position(&coordinates?));
            }
        }
        let extras = self.extras();
        let color = vertex_color(header.keyword, &extras);
        if header.keyword.has_color {
            let shade = self.shade(color)?;
            self.mesh.vertex_shades.set(at as usize, shade);
        } else if !color.is_empty() {
            self.mesh.leave_out("further values of vertices");
        }
        Ok(())
    }

    fn face(&mut self, header: &Header, at: u32) -> Read<()> {
        let first = self.words.expect(|| format!("face {} of {}", at + 1, header.faces))?;
        let mut corners = Vec::new();
        for _ in 0..self.words.line().whole(Some(first))? {
            let word = self.next_word();
            let index = self.words.line().whole(word)?;
            if index >= header.vertices {
                let vertices = header.vertices;
                let complaint = format!("index {index} is out of range: there are only {vertices}");
                return Err(self.words.line().error(complaint));
            }
            corners.push(index);
        }
        let extras = self.extras();
        let shade = self.shade(&extras)?;
        self.mesh.add_face(&corners, shade);
        Ok(())
    }

    /// Red, green, blue and perhaps opacity; or a place in a table that no file comes with.
    fn shade(&mut self, words: &[&str]) -> Read<Option<Shade>> {
        if words.len() < 3 {
            if !words.is_empty() {
                self.mesh.leave_out("colours that are given by their number in a table");
            }
            return Ok(None);
        }
        let channels = self.words.line().triple(&mut words.iter().copied())?;
        let opacity = words.get(3).and_then(|word| number(word));
        if !matches!(opacity, None | Some(1.0 | 255.0)) {
            self.mesh.leave_out("transparency");
        }
        let has_fraction = words.iter().any(|word| word.parse::<u32>().is_err());
        let depth = if has_fraction && channels.iter().all(|&channel| channel <= 1.0) {
            Depth::Share
        } else if opacity == Some(255.0) {
            Depth::Whole
        } else {
            Depth::Unknown
        };
        Ok(Shade::new(channels, depth))
    }
}

/// What is left of a vertex's further words without its normal and its texture coordinates. The
/// normal belongs before the colour, but some programs put it after.
fn vertex_color<'w, 'a>(keyword: Keyword, mut words: &'w [&'a str]) -> &'w [&'a str] {
    if keyword.has_texture {
        words = &words[..words.len().saturating_sub(2)];
    }
    if !keyword.has_normal {
        return words;
    }
    let is_unit = |words: Option<&[&str; 3]>| {
        let vector = words.map(|words| DVec3::from(words.map(|word| number(word).unwrap_or(0.0))));
        vector.is_some_and(|vector| (vector.length() - 1.0).abs() < 0.01)
    };
    if !is_unit(words.first_chunk()) && is_unit(words.last_chunk()) {
        &words[..words.len() - 3]
    } else {
        words.get(3..).unwrap_or_default()
    }
}
