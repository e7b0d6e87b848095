//! The statements of an OBJ file.

use std::borrow::Cow;
use std::path::Path;

use super::materials::Materials;
use crate::format::error::{FormatError, Read};
use crate::format::lines::{Line, number, without_comment};
use crate::format::raw_mesh::RawMesh;
use crate::format::shades::{Depth, Shade};
use crate::wording::{count, shortened};

/// The statements that are read.
const KEPT: [&str; 7] = ["v", "f", "fo", "o", "g", "usemtl", "mtllib"];

/// The others of the specification, by what they hold.
const LEFT_OUT: [(&str, &[&str]); 7] = [
    ("texture coordinates", &["vt", "maplib", "usemap"]),
    ("normals", &["vn"]),
    ("smoothing groups", &["s"]),
    ("lines", &["l"]),
    ("points", &["p"]),
    (
        "free-form curves and surfaces",
        &[
            "vp", "cstype", "deg", "bmat", "step", "curv", "curv2", "surf", "parm", "trim", "hole",
            "scrv", "sp", "end", "con", "mg", "ctech", "stech",
        ],
    ),
    ("hints for rendering", &["bevel", "c_interp", "d_interp", "lod", "shadow_obj", "trace_obj"]),
];

/// Whether a word in lower case begins a statement.
pub fn is_keyword(word: &str) -> bool {
    KEPT.contains(&word) || content_of(word).is_some()
}

fn content_of(keyword: &str) -> Option<&'static str> {
    LEFT_OUT.iter().find(|(_, keywords)| keywords.contains(&keyword)).map(|&(content, _)| content)
}

/// Material files are looked for beside `path`.
pub fn read(text: &str, path: &Path) -> Read<RawMesh> {
    let mut reader = Reader::default();
    statements(text).try_for_each(|line| reader.statement(&line, path))?;
    reader.finish(path)
}

/// The lines, with their comments, joined where `\` continues one. Before another statement, that
/// is rather the end of a Windows path.
fn statements(text: &str) -> impl Iterator<Item = Line<'_>> {
    let continues = |(_, next): &(usize, &str)| {
        !is_keyword(&next.split_whitespace().next().unwrap_or_default().to_ascii_lowercase())
    };
    let mut lines = (1..).zip(text.lines()).peekable();
    std::iter::from_fn(move || {
        let (number, mut latest) = lines.next()?;
        let mut start = String::new();
        while latest.contains('\\')
            && let Some(before) = without_comment(latest).strip_suffix('\\')
        {
            start.extend([before, " "]);
            latest = lines.next_if(continues).map_or("", |(_, next)| next);
        }
        let text =
            if start.is_empty() { Cow::Borrowed(latest) } else { Cow::Owned(start + latest) };
        Some(Line { number, text })
    })
}

#[derive(Default)]
struct Reader {
    mesh: RawMesh,
    materials: Materials,
    /// Each `usemtl` with the number of the next face. Its material may be defined later.
    uses: Vec<(usize, String)>,
    /// The highest vertex of any face, and its line. A face may come before its vertices.
    highest: Option<(u32, usize)>,
    /// The name of the first object or group, which needs no keeping if it is the only one.
    part: Option<String>,
    /// How many vertices have got their colour from ZBrush's comments.
    polypainted: usize,
    corners: Vec<u32>,
}

impl Reader {
    fn statement(&mut self, line: &Line<'_>, path: &Path) -> Read<()> {
        // Names may hold a `#`, so they get the whole rest of the line.
        let (keyword, whole_rest) = line.statement();
        let rest = without_comment(whole_rest);
        match keyword.as_str() {
            "v" => self.vertex(line, rest)?,
            "f" | "fo" => self.face(line, rest)?,
            "usemtl" => self.uses.push((self.mesh.face_count(), whole_rest.to_owned())),
            "mtllib" => self.materials.load(whole_rest, path, &mut self.mesh),
            "o" | "g" => {
                if self.part.get_or_insert_with(|| rest.to_owned()) != rest {
                    self.mesh.leave_out("the names of objects and groups");
                }
            }
            "s" if matches!(rest, "off" | "0") => {}
            "#mrgb" => self.polypaint(rest),
            comment if without_comment(comment).is_empty() => {}
            other => match content_of(other) {
                Some(content) => self.mesh.leave_out(content),
                None => self.mesh.leave_out_named("statement", other),
            },
        }
        Ok(())
    }

    /// `x y z`, then a weight or a colour.
    fn vertex(&mut self, line: &Line<'_>, rest: &str) -> Read<()> {
        let mut words = rest.split_whitespace();
        let vertex = self.mesh.read_vertex(line, [words.next(), words.next(), words.next()])?;
        let more: Option<Vec<_>> = words.map(number).collect();
        match more.as_deref() {
            Some([] | [1.0]) => {}
            Some([_]) => self.mesh.leave_out("the weights of vertices"),
            Some(&[red, green, blue, ref opacity @ ..]) if opacity.len() <= 1 => {
                self.mesh.vertex_shades.set(vertex, Shade::new([red, green, blue], Depth::Unknown));
                if !matches!(opacity, [] | [1.0 | 255.0]) {
                    self.mesh.leave_out("transparency");
                }
            }
            _ => self.mesh.leave_out("further values of vertices"),
        }
        Ok(())
    }

    /// Eight hexadecimal digits for each vertex in turn: a mask, red, green and blue.
    fn polypaint(&mut self, digits: &str) {
        for start in (0..digits.len()).step_by(8) {
            let bits = digits.get(start..start + 8).and_then(|it| u32::from_str_radix(it, 16).ok());
            self.mesh.vertex_shades.set(self.polypainted, bits.and_then(Shade::packed));
            self.polypainted += 1;
        }
    }

    fn face(&mut self, line: &Line<'_>, rest: &str) -> Read<()> {
        self.corners.clear();
        for word in rest.split_whitespace() {
            let vertex = corner(line, word, self.mesh.vertices.len())?;
            if self.highest.is_none_or(|(highest, _)| vertex > highest) {
                self.highest = Some((vertex, line.number));
            }
            self.corners.push(vertex);
        }
        self.mesh.add_face(&self.corners, None);
        Ok(())
    }

    fn finish(self, path: &Path) -> Read<RawMesh> {
        let Self { mut mesh, materials, uses, highest, .. } = self;
        let vertices = mesh.vertices.len();
        if let Some((vertex, line)) = highest.filter(|&(vertex, _)| vertex as usize >= vertices) {
            return Err(out_of_range(i64::from(vertex) + 1, vertices).at_line(line));
        }
        let names: Vec<_> = uses.iter().map(|(_, name)| name.as_str()).collect();
        let colors = materials.colors_of(&names, path, &mut mesh);
        for (at, color) in colors.into_iter().enumerate() {
            let end = uses.get(at + 1).map_or(mesh.face_count(), |&(next, _)| next);
            for face in uses[at].0..end {
                mesh.face_shades.set(face, color.and_then(Shade::of_color));
            }
        }
        // Scanners add one grey material to a mesh whose true colours are at its vertices.
        mesh.prefers_vertex_colors = true;
        Ok(mesh)
    }
}

/// Reads `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative index counts back from the last vertex.
fn corner(line: &Line<'_>, word: &str, vertices: usize) -> Read<u32> {
    let end = word.bytes().position(|byte| byte == b'/').unwrap_or(word.len());
    let digits = word[..end].trim_end_matches(',');
    let Ok(index) = digits.parse::<i64>() else {
        return Err(line.error(format!("`{}` is no vertex index", shortened(word, 40))));
    };
    let from_zero = if index < 0 { index + vertices as i64 } else { index - 1 };
    u32::try_from(from_zero).map_err(|_| out_of_range(index, vertices).at_line(line.number))
}

fn out_of_range(index: i64, vertices: usize) -> FormatError {
    let vertices = count(vertices, "vertex");
    FormatError::new(format!(
        "index {index} is out of range: the file has {vertices}, counted from 1"
    ))
}
