//! Sorting things that begin with the number of a vertex. Few share one, so this takes linear time.

/// The items in the order of their `vertex`, and then of their `key`.
pub(super) fn sorted<T: Copy, Key: Ord>(
    items: impl Iterator<Item = T> + Clone,
    vertex_count: usize,
    vertex: impl Fn(&T) -> u32,
    key: impl Fn(&T) -> Key,
) -> Vec<T> {
    let Some(any) = items.clone().next() else { return Vec::new() };
    // For each vertex, first how many items it has, and then where its next one goes.
    let mut places = vec![0_usize; vertex_count];
    items.clone().for_each(|item| places[vertex(&item) as usize] += 1);
    let mut count = 0;
    for place in &mut places {
        count += std::mem::replace(place, count);
    }
    let mut sorted = vec![any; count];
    items.for_each(|item| {
        let place = &mut places[vertex(&item) as usize];
        sorted[*place] = item;
        *place += 1;
    });
    let mut start = 0;
    for end in places {
        sorted[start..end].sort_unstable_by_key(&key);
        start = end;
    }
    sorted
}
