//! Finding a border by halving, in a fixed number of steps.

/// Narrows `[low, high]` around the value at which `is_below` turns false.
pub fn bisect(
    [mut low, mut high]: [f64; 2],
    halvings: u32,
    mut is_below: impl FnMut(f64) -> bool,
) -> [f64; 2] {
    for _ in 0..halvings {
        let middle = (low + high) / 2.0;
        if is_below(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    [low, high]
}

#[test]
fn each_halving_keeps_the_border_inside() {
    assert_eq!(bisect([0.0, 8.0], 4, |value| value < 2.7), [2.5, 3.0]);
}
