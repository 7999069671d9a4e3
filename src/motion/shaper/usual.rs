//! The filters that drives offer: zero-vibration shapers in series.

use std::fmt;
use std::iter::repeat_n;

use super::Shaper;
use crate::motion::Mode;

/// For one to four shapers on the same mode.
const NAMES: [&str; 4] = ["ZV", "ZVD", "ZVDD", "ZVDDD"];

/// It displays as its usual name, or as one for each mode if they differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub shaper: Shaper,
    /// It was the best that there is, and still rings more than a bound.
    pub falls_short: bool,
    /// How many shapers each mode gets.
    orders: Vec<usize>,
}

impl Filter {
    /// One shaper for each mode.
    pub fn plain(modes: &[Mode]) -> Self {
        Self::new(modes, vec![1; modes.len()])
    }

    /// Every such filter for `modes`, by rising delay.
    pub fn all(modes: &[Mode]) -> Vec<Self> {
        let mut all = vec![Vec::new()];
        for _ in modes {
            let with_each = |orders: Vec<usize>| {
                (1..=NAMES.len()).map(move |order| [orders.as_slice(), &[order]].concat())
            };
            all = all.into_iter().flat_map(with_each).collect();
        }
        let filters = all.into_iter().map(|orders| Self::new(modes, orders));
        let mut filters: Vec<_> = filters.collect();
        filters.sort_by(|a, b| a.shaper.delay().total_cmp(&b.shaper.delay()));
        filters
    }

    fn new(modes: &[Mode], orders: Vec<usize>) -> Self {
        let repeated = modes.iter().zip(&orders);
        let repeated = repeated.flat_map(|(&mode, &order)| repeat_n(mode, order));
        Self {
            shaper: Shaper::zero_vibration(&Vec::from_iter(repeated)),
            falls_short: false,
            orders,
        }
    }

    pub fn is_plain(&self) -> bool {
        self.orders.iter().all(|&order| order == 1)
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<_> = self.orders.iter().map(|order| NAMES[order - 1]).collect();
        if names.iter().all(|name| *name == names[0]) {
            names.truncate(1);
        }
        out.write_str(&names.join("+"))
    }
}

#[test]
fn two_shapers_in_series_are_the_zvd_filter() {
    let modes = [2.0, 7.0].map(|frequency| Mode::measured(frequency, 0.0, 1.0));
    let zvd = &Filter::all(&modes[..1])[1];
    assert_eq!(zvd.to_string(), "ZVD");
    assert_eq!(zvd.shaper.taps(), [(0.0, 0.25), (0.25, 0.5), (0.5, 0.25)]);
    let names: Vec<_> = Filter::all(&modes).iter().map(Filter::to_string).collect();
    assert_eq!(
        names[..6],
        ["ZV", "ZV+ZVD", "ZV+ZVDD", "ZV+ZVDDD", "ZVD+ZV", "ZVD"]
    );
}
