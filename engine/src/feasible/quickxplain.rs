//! Junker's QuickXplain: a minimal contradictory subset in few tests. Earlier items are preferred.

/// `items` must contradict each other. `contradicts` may miss a contradiction, which only leaves a larger subset.
#[doc(hidden)]
pub fn quickxplain(items: &[usize], mut contradicts: impl FnMut(&[usize]) -> bool) -> Vec<usize> {
    needed(&mut Vec::new(), false, items, &mut contradicts)
}

/// The items that are needed beside `kept`.
fn needed(kept: &mut Vec<usize>, grew: bool, items: &[usize], test: &mut impl FnMut(&[usize]) -> bool) -> Vec<usize> {
    if grew && test(kept) {
        return Vec::new();
    }
    if items.len() <= 1 {
        return items.to_vec();
    }
    let (first, second) = items.split_at(items.len() / 2);
    let before = kept.len();
    kept.extend(first);
    let from_second = needed(kept, true, second, test);
    kept.truncate(before);
    kept.extend(&from_second);
    let mut found = needed(kept, !from_second.is_empty(), first, test);
    kept.truncate(before);
    found.extend(from_second);
    found
}

#[test]
fn keeps_exactly_the_needed_items() {
    let items: Vec<usize> = (0..20).collect();
    assert_eq!(quickxplain(&items, |set| [3, 11, 19].iter().all(|item| set.contains(item))), [3, 11, 19]);
}
