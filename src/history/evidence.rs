//! What a step rests on, and how that passes on to the darts that derive from it.

use super::Evaluation;
use crate::gmap::OrbitType;
use crate::rule::Node;

/// From most to least certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    Attested,
    Inferred,
    Conjectural,
}

impl Certainty {
    pub const ALL: [Self; 3] = [Self::Attested, Self::Inferred, Self::Conjectural];

    pub fn word(self) -> &'static str {
        ["attested", "inferred", "conjectural"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence {
    pub note: String,
    pub source: String,
    pub certainty: Option<Certainty>,
}

impl Evaluation {
    /// For each dart by its number, the least certain of the steps before `time` that made it
    /// or what it was made from, moved it, painted it, or changed the outline of its face.
    pub(crate) fn certainties(&self, time: usize) -> Vec<Option<Certainty>> {
        let mut doubts = vec![None; self.map.capacity()];
        for (at, step) in self.steps.iter().enumerate().take(self.reports.len()) {
            let own = step.evidence.certainty;
            for done in
                self.past.span(at).filter(|&it| it < time).map(|it| &self.past.applications()[it])
            {
                let (rewrite, pattern) = (&done.rewrite, done.board.pattern());
                let is_reshaped = |&node: &Node| {
                    OrbitType::SIDE
                        .labels()
                        .any(|at| pattern.left.link(node, at) != pattern.right.link(node, at))
                };
                for node in pattern.right.nodes().filter(is_reshaped) {
                    for row in 0..rewrite.rows() {
                        let inherited = done
                            .board
                            .anchor(node)
                            .and_then(|it| doubts[rewrite.dart(row, it).index()]);
                        doubts[rewrite.dart(row, node).index()] = inherited.max(own);
                    }
                }
                rewrite
                    .revalued()
                    .for_each(|dart| doubts[dart.index()] = doubts[dart.index()].max(own));
            }
        }
        doubts
    }
}
