//! The axioms of an embedded generalized map.

use super::{Dart, GMap};

/// The first axiom that a map breaks, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum Invalid {
    #[error("α{label} of dart {dart} leads to a dart that does not exist")]
    Dangling { dart: Dart, label: u8 },
    #[error("α{label} is no involution at dart {dart}")]
    NoInvolution { dart: Dart, label: u8 },
    #[error("α{low}α{high}α{low}α{high} is no cycle at dart {dart}")]
    OpenCycle { dart: Dart, low: u8, high: u8 },
    #[error("dart {dart} has no {embedding}")]
    MissingValue { dart: Dart, embedding: String },
    #[error("dart {dart} and its α{label} neighbour disagree on their {embedding}")]
    UnevenValue { dart: Dart, label: u8, embedding: String },
}

impl GMap {
    /// Checks the axioms:
    ///
    /// 1. Every α*i* is an involution on the darts.
    /// 2. α*i*α*j* is an involution whenever *i* + 2 ≤ *j*.
    /// 3. All darts of an embedding's orbit have one value, and a required one is never missing.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.check_all(|dart| self.check_involutions(dart))?;
        self.check_all(|dart| self.check_cycles(dart).and_then(|()| self.check_embeddings(dart)))
    }

    fn check_all(&self, check: impl Fn(Dart) -> Result<(), Invalid> + Sync) -> Result<(), Invalid> {
        let holds = |dart: Dart| !self.contains(dart) || check(dart).is_ok();
        let is_valid = crate::parallel::all_rows(self.capacity(), |mut darts| {
            darts.all(|at| holds(Dart::new(at as u32)))
        });
        if is_valid { Ok(()) } else { self.darts().try_for_each(check) }
    }

    #[inline]
    fn check_involutions(&self, dart: Dart) -> Result<(), Invalid> {
        for (label, &neighbor) in (0..).zip(self.links(dart)) {
            if !self.contains(neighbor) {
                return Err(Invalid::Dangling { dart, label });
            }
            if self.links(neighbor)[usize::from(label)] != dart {
                return Err(Invalid::NoInvolution { dart, label });
            }
        }
        Ok(())
    }

    #[inline]
    fn check_cycles(&self, dart: Dart) -> Result<(), Invalid> {
        let links = self.links(dart);
        for low in 0..links.len().saturating_sub(2) {
            let beyond_low = self.links(links[low]);
            for high in low + 2..links.len() {
                if beyond_low[high] != self.links(links[high])[low] {
                    return Err(Invalid::OpenCycle { dart, low: low as u8, high: high as u8 });
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn check_embeddings(&self, dart: Dart) -> Result<(), Invalid> {
        for values in self.values() {
            if values.is_never_set() && !values.embedding.required {
                continue;
            }
            let name = || values.embedding.name.clone();
            let value = values.get(dart);
            if value.is_none() && values.embedding.required {
                return Err(Invalid::MissingValue { dart, embedding: name() });
            }
            let differs = |other: Dart| {
                values.slots[other.index()] != values.slots[dart.index()]
                    && values.get(other) != value
            };
            if let Some(label) =
                values.embedding.orbit_type.labels().find(|&label| differs(self.alpha(dart, label)))
            {
                return Err(Invalid::UnevenValue { dart, label, embedding: name() });
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gmap::{Embedding, OrbitType, Value, ValueType};

    const A: Dart = Dart::new(0);
    const B: Dart = Dart::new(1);
    const C: Dart = Dart::new(2);
    const D: Dart = Dart::new(3);

    /// A 2-dimensional map of one edge with two sides, weighted on `<0>`.
    fn edge() -> GMap {
        let weight = Embedding {
            name: "weight".into(),
            orbit_type: OrbitType::of(&[0]),
            value_type: ValueType::Number,
            required: true,
            default: None,
        };
        let mut map = GMap::new(2, &[weight]);
        map.resize(4);
        for (dart, links) in [(A, [B, A, C]), (B, [A, B, D]), (C, [D, C, A]), (D, [C, D, B])] {
            (0..).zip(links).for_each(|(label, to)| map.set_alpha(dart, label, to));
        }
        let slot = map.values_mut(0).store(Some(Value::Number(1.0)));
        map.values_mut(0).slots.fill(slot);
        assert_eq!(map.validate(), Ok(()));
        map
    }

    #[test]
    fn a_link_to_a_deleted_dart_dangles() {
        let mut map = edge();
        map.delete(B);
        assert_eq!(map.validate(), Err(Invalid::Dangling { dart: A, label: 0 }));
    }

    #[test]
    fn a_one_way_link_is_no_involution() {
        let mut map = edge();
        map.set_alpha(A, 1, C);
        assert_eq!(map.validate(), Err(Invalid::NoInvolution { dart: A, label: 1 }));
    }

    #[test]
    fn an_edge_sewn_at_one_end_only_has_an_open_cycle() {
        let mut map = edge();
        map.set_alpha(B, 2, B);
        map.set_alpha(D, 2, D);
        assert_eq!(map.validate(), Err(Invalid::OpenCycle { dart: A, low: 0, high: 2 }));
    }

    #[test]
    fn an_orbit_has_one_value_and_never_lacks_a_required_one() {
        for (value, expected) in [
            (None, Invalid::MissingValue { dart: C, embedding: "weight".into() }),
            (
                Some(Value::Number(2.0)),
                Invalid::UnevenValue { dart: C, label: 0, embedding: "weight".into() },
            ),
        ] {
            let mut map = edge();
            let slot = map.values_mut(0).store(value);
            map.values_mut(0).slots[C.index()] = slot;
            assert_eq!(map.validate(), Err(expected));
        }
    }
}
