//! Jerboa's rule libraries (`.jme`), translated into our rule language one rule at a time.

mod graphs;
mod java;
mod methods;
mod term;
mod translate;

use roxmltree::Node;

use self::term::Kind;
use self::translate::{Context, Translator};
use crate::format::error::{FormatError, Read};
use crate::gmap::OrbitType;
use crate::rule::{Library, Source};
use crate::wording::{count, printable, shortened};

/// What became of one rule.
#[derive(Debug)]
pub(crate) struct Translated {
    /// Its name in the library.
    pub original: String,
    /// Its name here and its text, or why it is left out.
    pub outcome: Result<(String, String), FormatError>,
    /// What was changed or dropped on the way.
    pub remarks: Vec<String>,
}

/// Translates and checks every rule. One whose name `known` has already gets another.
pub fn translate(xml: &str, known: &Library) -> Read<Vec<Translated>> {
    check_depth(xml)?;
    let not_xml = |error: roxmltree::Error| {
        FormatError::new(format!("this is not valid XML: {error}"))
            .at_line(error.pos().row as usize)
    };
    let document = roxmltree::Document::parse(xml.trim_start()).map_err(not_xml)?;
    let modeler = document.descendants().find(|node| node.has_tag_name("modeler"));
    let modeler = modeler
        .ok_or_else(|| FormatError::new("this is no Jerboa library: it has no <modeler>"))?;
    match modeler.attribute("dimension").map_or("3", str::trim) {
        "3" => {}
        other => {
            return Err(FormatError::new(format!(
                "the library has dimension {}; only 3 can be imported",
                shortened(other, 20)
            )));
        }
    }
    let embeddings = all(modeler, "embedding")
        .filter_map(|node| Some((node.attribute("name")?, own_embedding(node)?)))
        .collect();
    let mut context = Context { embeddings, ..Context::default() };
    let mut taken = rustc_hash::FxHashSet::default();
    let rules = modeler
        .descendants()
        .filter(|node| node.has_tag_name("rule") || node.has_tag_name("script"));
    let translated = rules.map(|rule| {
        let (original, mut remarks) =
            (rule.attribute("name").unwrap_or("(unnamed)").to_owned(), Vec::new());
        let stem = identifier(&original);
        let mut names = [stem.clone(), format!("{stem}Imported")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}Imported{number}")));
        // Each rule gets a file, and some file systems ignore case.
        let name = names
            .find(|name| known.operation(name).is_none() && taken.insert(name.to_lowercase()))
            .unwrap_or_default();
        let outcome = rule_text(rule, &name, &mut context, &mut remarks).and_then(check);
        match (known.operation(&stem), name == original) {
            (Some(_), _) if outcome.is_ok() => remarks
                .insert(0, format!("its name clashes with a rule of ours, so it is `{name}` here")),
            (Some(_), _) => remarks.insert(0, "its name clashes with a rule of ours".into()),
            (None, false) if outcome.is_ok() => remarks.insert(0, format!("it is `{name}` here")),
            _ => {}
        }
        Translated {
            original,
            outcome: outcome.map(|text| (name, text)).map_err(FormatError::new),
            remarks,
        }
    });
    Ok(translated.collect())
}

/// The XML reader recurses, so the nesting is looked at first.
fn check_depth(xml: &str) -> Read<()> {
    let tags = xml.split('<').skip(1).map(|tag| tag.split('>').next().unwrap_or_default());
    let mut depth = 0_usize;
    for tag in tags.filter(|tag| !tag.starts_with(['?', '!']) && !tag.ends_with('/')) {
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
        if depth > 2000 {
            return Err(FormatError::new("the XML nests more than 2000 deep"));
        }
    }
    Ok(())
}

fn all<'a, 'x>(parent: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.descendants().filter(move |node| node.has_tag_name(tag))
}

fn text_of(node: Node<'_, '_>) -> String {
    node.descendants()
        .filter(Node::is_text)
        .filter_map(|it| it.text())
        .collect::<String>()
        .trim()
        .into()
}

/// Which of our embeddings one of Jerboa's is.
fn own_embedding(node: Node<'_, '_>) -> Option<Kind> {
    match (node.attribute("name")?, OrbitType::parse(node.attribute("orbit")?)?) {
        ("pos" | "point" | "position", OrbitType::VERTEX) => Some(Kind::Vector),
        ("color", OrbitType::SIDE) => Some(Kind::Color),
        _ => None,
    }
}

/// A name that our language takes.
fn identifier(name: &str) -> String {
    let name: String =
        name.trim().chars().take(100).map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("n{name}") }
}

fn check(text: String) -> Result<String, String> {
    let sources = [Source::bundled().swap_remove(0), Source::new("", &text)];
    Library::new(&sources)
        .map(|_| text)
        .map_err(|error| format!("it is not consistent: {}", error.message))
}

fn rule_text(
    rule: Node<'_, '_>,
    name: &str,
    context: &mut Context<'_>,
    remarks: &mut Vec<String>,
) -> Result<String, String> {
    if rule.has_tag_name("script") {
        return Err("it is a script, whose control flow cannot be translated".into());
    }
    let part = |tag: &str| {
        rule.children()
            .find(|node| node.has_tag_name(tag))
            .map(text_of)
            .filter(|text| !text.is_empty())
    };
    let code = |tag: &str| part(tag).filter(|text| !java::is_blank(text));
    if let Some(tag) =
        ["preprocess", "midprocess", "postprocess"].into_iter().find(|tag| code(tag).is_some())
    {
        remarks.push(format!("the Java code of its <{tag}> is left out"));
    }
    let quoted = |text: &str| format!("\"{}\"", printable(text).replace('"', "'"));
    let group = rule
        .attribute("category")
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .map_or("Imported".into(), |it| format!("Imported: {it}"));
    let mut lines = vec![
        format!("label {}", quoted(rule.attribute("name").unwrap_or(name))),
        format!("group {}", quoted(&group)),
    ];
    let sides = graphs::Sides::read(rule)?;
    (context.nodes, context.parameters) = (sides.left_names(), Default::default());
    for parameter in all(rule, "paramebd") {
        lines.extend(declare(parameter, context, remarks));
    }
    lines.extend(sides.lines());
    let mut translator = Translator::new(context);
    let mut formulas = Vec::new();
    if let Some(condition) = code("precondition") {
        let condition = translator
            .formula(&condition, Kind::Boolean)
            .map_err(|why| format!("its precondition: {why}"))?;
        formulas.push(format!("require {condition}, \"its precondition does not hold\""));
    }
    let mut given = Vec::new();
    let (blank, written): (Vec<_>, Vec<_>) =
        sides.formulas().partition(|(.., code)| java::is_blank(code));
    if !blank.is_empty() {
        remarks.push(format!("it has {}", count(blank.len(), "blank formula")));
    }
    for (node, embedding, code) in written {
        let Some(&kind) = translator.context.embeddings.get(embedding) else {
            remarks.push(format!(
                "its formula for `{node}.{}` is left out, as there is no such embedding here",
                shortened(embedding, 40)
            ));
            continue;
        };
        // Jerboa lets several nodes of one orbit have a formula.
        if !given
            .iter()
            .any(|(known, orbit): &(Kind, Vec<&str>)| *known == kind && orbit.contains(&node))
        {
            let formula = translator
                .formula(&code, kind)
                .map_err(|why| format!("the formula for `{node}.{embedding}`: {why}"))?;
            formulas.push(format!("{node}.{} = {formula}", kind.embedding()));
            given.push((
                kind,
                sides.right_orbit(
                    node,
                    if kind == Kind::Vector { OrbitType::VERTEX } else { OrbitType::SIDE },
                ),
            ));
        }
    }
    lines.extend(translator.bindings.into_iter().chain(formulas));
    let help =
        part("comment").map(|text| format!("/// {}\n", printable(&text))).unwrap_or_default();
    Ok(format!("{help}rule {name} {{\n    {}\n}}\n", lines.join("\n    ")))
}

fn declare(
    parameter: Node<'_, '_>,
    context: &mut Context<'_>,
    remarks: &mut Vec<String>,
) -> Option<String> {
    let (name, java_type) =
        (parameter.attribute("name")?, parameter.attribute("type").unwrap_or_default());
    let Some((kind, own_type, usual)) = Kind::of_java(java_type) else {
        remarks.push(format!(
            "its parameter `{}` is left out, as a {} has no equal here",
            shortened(name, 40),
            shortened(java_type, 40)
        ));
        return None;
    };
    let written = ["default", "initValue", "value"]
        .into_iter()
        .find_map(|key| parameter.attribute(key))
        .map_or_else(|| text_of(parameter), String::from);
    let default = translate::constant(&written, kind).unwrap_or_else(|| {
        remarks.push(format!(
            "its parameter `{}` has no default that can be read, and gets {usual}",
            shortened(name, 40)
        ));
        usual.into()
    });
    context.parameters.insert(name.to_owned(), (kind, own_type == "integer"));
    Some(format!("param {}: {own_type} = {default}", identifier(name)))
}
