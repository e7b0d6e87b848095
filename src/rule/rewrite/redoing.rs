//! Doing a rewrite again from its journal, on a map where its darts may have other numbers.

use super::{FreeForm, Rewrite};
use crate::gmap::{Dart, GMap, MapRenumbering, Slot, Value};

/// What a rewrite has left in the map. Only one that is to be redone needs this.
#[derive(Clone, Debug)]
pub(super) struct Written {
    /// All the links of the matched darts, and then of the created ones.
    links: Vec<Dart>,
    /// Those of the created darts, embedding after embedding.
    slots: Vec<Slot>,
    /// For each of the journal's old slots, the one that has taken its place.
    new_slots: Vec<Slot>,
    /// What was added to the pools, embedding after embedding, and how much to each.
    stored: Vec<Option<Value>>,
    stored_counts: Vec<usize>,
}

impl Rewrite {
    /// Takes note of what it has written. The map must be as this rewrite left it.
    pub fn prepare_to_redo(&mut self, map: &GMap) {
        if self.written.is_some() {
            return;
        }
        let stride = usize::from(map.dimension()) + 1;
        let mut links = Vec::with_capacity((self.matched.len() + self.created().len()) * stride);
        for &dart in &self.matched {
            links.extend_from_slice(map.links(dart));
        }
        links.extend_from_slice(&map.all_links()[self.first_created * stride..]);
        let new_slot = |&(embedding, dart, _): &(u32, Dart, Slot)| {
            map.values()[embedding as usize].slots[dart.index()]
        };
        let new_slots = self.old_slots.iter().map(new_slot).collect();
        let mut slots = Vec::with_capacity(self.created().len() * map.values().len());
        let pools = || map.values().iter().zip(&self.old_pool_sizes);
        let stored_counts: Vec<_> = pools().map(|(values, old)| values.pool.len() - old).collect();
        let mut stored = Vec::with_capacity(stored_counts.iter().sum());
        for (values, &old_size) in pools() {
            slots.extend_from_slice(&values.slots[self.first_created..]);
            stored.extend_from_slice(&values.pool[old_size..]);
        }
        self.written = Some(Box::new(Written { links, slots, new_slots, stored, stored_counts }));
    }

    /// Writes the same again. What it matches must be as it was, but for the `renumbering`, to which
    /// what it creates is added.
    pub fn redo(&mut self, map: &mut GMap, renumbering: &mut MapRenumbering) {
        let mut written = self.written.take().expect("it was prepared to be redone");
        self.renumber(&mut written, map, renumbering);
        self.write(&written, map);
        self.written = Some(written);
    }

    /// Makes this the journal of the same rewrite in another map, in the place of one that is as large.
    pub fn take_place_of(&mut self, other: &Self, renumbering: &MapRenumbering) {
        self.first_created = other.first_created;
        self.old_pool_sizes.clone_from(&other.old_pool_sizes);
        self.written = None;
        self.shift(renumbering);
    }

    fn renumber(&mut self, written: &mut Written, map: &GMap, renumbering: &mut MapRenumbering) {
        let created = self.first_created..self.first_created + self.created().len();
        self.first_created = map.capacity();
        renumbering.darts.keep(created.clone(), self.first_created);
        if renumbering.darts.has_shifted() {
            renumbering.darts.shift(&mut written.links);
        }
        for (embedding, pool) in renumbering.slots.iter_mut().enumerate() {
            let size = map.values()[embedding].pool.len();
            let old_size = std::mem::replace(&mut self.old_pool_sizes[embedding], size);
            pool.keep(old_size..old_size + written.stored_counts[embedding], size);
            if pool.has_shifted() {
                let own = &mut written.slots[embedding * created.len()..][..created.len()];
                own.iter_mut().for_each(|slot| slot.shift(pool));
            }
        }
        for (&(embedding, ..), new) in self.old_slots.iter().zip(&mut written.new_slots) {
            new.shift(&renumbering.slots[embedding as usize]);
        }
        self.shift(renumbering);
    }

    /// Renumbers what it has met and overwritten. The caller sees to the fields that are passed over.
    fn shift(&mut self, MapRenumbering { darts, slots }: &MapRenumbering) {
        // Every field is named, so that a new one cannot be forgotten here.
        let Self {
            matched,
            old_links,
            old_slots,
            first_created: _,
            old_pool_sizes: _,
            written: _,
            rule: _,
            rows: _,
            left: _,
            created_per_row: _,
            free_form: _,
        } = self;
        if darts.has_shifted() {
            darts.shift(matched);
            darts.shift(old_links);
            darts.shift(old_slots.iter_mut().map(|(_, dart, _)| dart));
        }
        for (embedding, _, old) in old_slots {
            old.shift(&slots[*embedding as usize]);
        }
    }

    fn write(&self, written: &Written, map: &mut GMap) {
        let stride = usize::from(map.dimension()) + 1;
        let (of_matched, of_created) = written.links.split_at(self.matched.len() * stride);
        map.set_links(&self.matched, of_matched);
        map.append_links(of_created);
        map.count_deleted(match self.free_form {
            None => self.deleted_by_rows(),
            Some(FreeForm { deleted, .. }) => deleted,
        });
        let (created, mut stored) = (self.created().len(), &written.stored[..]);
        for (embedding, &count) in written.stored_counts.iter().enumerate() {
            let values = map.values_mut(embedding);
            values.slots.extend_from_slice(&written.slots[embedding * created..][..created]);
            values.store_all(&stored[..count]);
            stored = &stored[count..];
        }
        for (&(embedding, dart, _), &slot) in self.old_slots.iter().zip(&written.new_slots) {
            map.values_mut(embedding as usize).slots[dart.index()] = slot;
        }
    }
}
