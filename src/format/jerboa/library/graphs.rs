//! The two graphs of a Jerboa rule.

use roxmltree::Node;

use super::{all, identifier, text_of};
use crate::gmap::OrbitType;

struct Side<'a, 'x> {
    /// In Jerboa's order, which fixes the numbers of created darts.
    nodes: Vec<(String, Node<'a, 'x>)>,
    /// A loop has the same node at both ends.
    arcs: Vec<(String, u8, String)>,
}

pub(super) struct Sides<'a, 'x> {
    left: Side<'a, 'x>,
    right: Side<'a, 'x>,
}

fn is_hook(node: Node<'_, '_>) -> bool {
    node.attribute("kind").is_some_and(|kind| kind.eq_ignore_ascii_case("hook"))
}

impl<'a, 'x> Side<'a, 'x> {
    fn read(rule: Node<'a, 'x>, tag: &'static str) -> Result<Self, String> {
        let side = all(rule, tag).next();
        let within = |tag| side.into_iter().flat_map(move |side| all(side, tag));
        let name = |node: Node<'_, '_>, key| {
            node.attribute(key)
                .map(identifier)
                .ok_or(format!("a <{}> has no `{key}`", node.tag_name().name()))
        };
        let label = |node: Node<'_, '_>| {
            node.attribute("dim")
                .and_then(|it| it.trim().parse().ok())
                .ok_or("an arc has no valid `dim`")
        };
        let nodes = within("node")
            .map(|node| Ok((name(node, "name")?, node)))
            .collect::<Result<Vec<_>, String>>()?;
        if let Some((name, _)) = nodes.iter().find(|(_, it)| {
            it.attribute("multiplicity")
                .is_some_and(|it| !["", "1"].contains(&it.trim_matches(['{', '}', ' '])))
        }) {
            return Err(format!(
                "its node `{name}` may occur several times, which has no equal here"
            ));
        }
        let arcs = within("arc").map(|arc| Ok((name(arc, "a")?, label(arc)?, name(arc, "b")?)));
        let loops =
            within("arcloop").map(|arc| Ok((name(arc, "node")?, label(arc)?, name(arc, "node")?)));
        let mut arcs = arcs.chain(loops).collect::<Result<Vec<_>, String>>()?;
        // Drawing an arc twice is no mistake in Jerboa's editor.
        let mut seen = rustc_hash::FxHashSet::default();
        arcs.retain(|(a, label, b)| seen.insert((a.min(b).clone(), *label, a.max(b).clone())));
        Ok(Self { nodes, arcs })
    }

    fn line(&self, keyword: &str) -> Option<String> {
        let node = |(name, node): &(String, Node<'_, '_>)| {
            let labels = node
                .attribute("orbit")
                .unwrap_or_default()
                .split(',')
                .map(str::trim)
                .filter(|it| !it.is_empty());
            let labels: Vec<_> = labels
                .map(|it| it.parse::<u8>().map_or("_".into(), |label| label.to_string()))
                .collect();
            let loops: String = self
                .arcs
                .iter()
                .filter(|(a, _, b)| a == name && b == name)
                .map(|(_, label, _)| format!("@{label}"))
                .collect();
            format!(
                "{}{name}<{}>{loops}",
                if keyword == "left" && is_hook(*node) { "hook " } else { "" },
                labels.join(",")
            )
        };
        let arcs = self
            .arcs
            .iter()
            .filter(|(a, _, b)| a != b)
            .map(|(a, label, b)| format!("{a} -{label}- {b}"));
        let parts: Vec<_> = self.nodes.iter().map(node).chain(arcs).collect();
        let rows: Vec<_> = parts.chunks(4).map(|row| row.join(", ")).collect();
        (!rows.is_empty()).then(|| format!("{keyword:<6} {}", rows.join(",\n           ")))
    }
}

impl<'a, 'x> Sides<'a, 'x> {
    pub fn read(rule: Node<'a, 'x>) -> Result<Self, String> {
        let (mut left, right) = (Side::read(rule, "left")?, Side::read(rule, "right")?);
        let order = |name: &str| {
            let parameter = all(rule, "paramtopo")
                .find(|it| it.attribute("name").map(identifier).as_deref() == Some(name));
            parameter
                .and_then(|it| it.attribute("order")?.trim().parse::<u32>().ok())
                .unwrap_or(u32::MAX)
        };
        left.nodes.sort_by_cached_key(|(name, node)| (!is_hook(*node), order(name)));
        Ok(Self { left, right })
    }

    pub fn left_names(&self) -> Vec<String> {
        self.left.nodes.iter().map(|(name, _)| name.clone()).collect()
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.left.line("left").into_iter().chain(self.right.line("right"))
    }

    /// The node, the embedding and the code of each formula.
    pub fn formulas(&self) -> impl Iterator<Item = (&str, &str, String)> {
        self.right.nodes.iter().flat_map(|(name, node)| {
            all(*node, "expr").map(move |expr| {
                (name.as_str(), expr.attribute("ebd").unwrap_or_default(), text_of(expr))
            })
        })
    }

    pub fn right_orbit<'s>(&'s self, node: &'s str, orbit_type: OrbitType) -> Vec<&'s str> {
        let (mut nodes, mut next) = (vec![node], 0);
        while let Some(&from) = nodes.get(next) {
            for (a, _, b) in
                self.right.arcs.iter().filter(|(_, label, _)| orbit_type.contains(*label))
            {
                let other = [(a, b), (b, a)]
                    .into_iter()
                    .find(|(own, other)| *own == from && !nodes.contains(&other.as_str()));
                nodes.extend(other.map(|(_, other)| other.as_str()));
            }
            next += 1;
        }
        nodes
    }
}
