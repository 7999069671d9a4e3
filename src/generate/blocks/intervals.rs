//! Adaptive knots for a table over a `REAL`.

/// Halvings between the longest interval known to fit and the shortest known not to.
const REFINEMENTS: usize = 3;
/// The length to try first, in steps of a `REAL`: half of the way to twice the number.
const FIRST_GUESS: u32 = 1 << 22;

/// Covers the positive numbers from `first` to `last` with long intervals, and gives each one's
/// start and entry. `fit` takes an interval's first and last number and refuses one that is too
/// long. Where it refuses even `shortest` numbers in a row, `force` gives the entry.
pub fn cover<T>(
    [first, last]: [f32; 2],
    shortest: u32,
    fit: impl Fn(f32, f32) -> Option<T>,
    force: impl Fn(f32, f32) -> T,
) -> Vec<(f32, T)> {
    // The bits of positive floats count them in order.
    let (mut start, end) = (first.to_bits(), last.to_bits() + 1);
    let mut length = FIRST_GUESS;
    let mut intervals = Vec::new();
    while start < end {
        let ends = |length: u32| (f32::from_bits(start), f32::from_bits(start + length - 1));
        let room = end - start;
        let longest = longest_fit(
            shortest.min(room),
            length.max(4 * shortest).min(room),
            room,
            |length| {
                let (first, last) = ends(length);
                fit(first, last)
            },
        );
        let entry;
        (length, entry) = longest.unwrap_or_else(|| {
            let (first, last) = ends(shortest.min(room));
            (shortest.min(room), force(first, last))
        });
        intervals.push((f32::from_bits(start), entry));
        start += length;
    }
    intervals
}

/// Nearly the longest length that fits, and its entry: by factors of four from `guess`, then by halving.
fn longest_fit<T>(
    shortest: u32,
    guess: u32,
    longest: u32,
    fit: impl Fn(u32) -> Option<T>,
) -> Option<(u32, T)> {
    let (mut fitting, mut too_long) = (None, None);
    let mut length = guess;
    let mut refinements = 0;
    loop {
        match fit(length) {
            Some(entry) => fitting = Some((length, entry)),
            None => too_long = Some(length),
        }
        length = match (&fitting, too_long) {
            (Some(_), None) if length < longest => length.saturating_mul(4).min(longest),
            (None, Some(_)) if length > shortest => (length / 4).max(shortest),
            (Some((fits, _)), Some(too_long))
                if refinements < REFINEMENTS && too_long - fits > 1 =>
            {
                refinements += 1;
                fits.midpoint(too_long)
            }
            _ => return fitting,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_knot_lands_on_a_jump() {
        let same_side =
            |first: f32, last: f32| ((first < 3.3) == (last < 3.3)).then_some(first < 3.3);
        let intervals = cover([1.0, 9.0], 1, same_side, |_, _| unreachable!());
        assert_eq!(intervals[0], (1.0, true));
        assert_eq!(intervals.last(), Some(&(3.3, false)));
        assert!(intervals.len() < 12, "{}", intervals.len());
    }

    #[test]
    fn intervals_grow_again_after_a_forced_one() {
        let fit = |first: f32, last: f32| (first < last && first > 1.0).then_some(());
        assert_eq!(cover([1.0, 9.0], 1, fit, |_, _| ()).len(), 2);
    }

    #[test]
    fn what_never_fits_is_forced_in_shortest_intervals() {
        let intervals = cover([1.0, 1.9], 1 << 22, |_, _| None, |_, last| last);
        assert_eq!(intervals, [(1.0, 1.5_f32.next_down()), (1.5, 1.9)]);
    }
}
