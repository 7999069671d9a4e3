//! The cubic through four points.

/// Its coefficients, by rising powers. The nodes must differ.
pub fn through(nodes: [f64; 4], values: [f64; 4]) -> [f64; 4] {
    // Newton's divided differences, then multiplied out.
    let mut coefficients = values;
    for order in 1..4 {
        for index in (order..4).rev() {
            coefficients[index] = (coefficients[index] - coefficients[index - 1])
                / (nodes[index] - nodes[index - order]);
        }
    }
    for order in (0..3).rev() {
        for index in order..3 {
            coefficients[index] -= nodes[order] * coefficients[index + 1];
        }
    }
    coefficients
}

/// As the PLC evaluates it, in single precision.
pub fn at(cubic: &[f32; 4], place: f32) -> f64 {
    let horner = |sum: f32, coefficient: &f32| coefficient + place * sum;
    cubic.iter().rfold(0.0, horner).into()
}

#[test]
fn recovers_a_cubic() {
    let nodes = [-1.0, 0.5, 2.0, 3.0];
    assert_eq!(
        through(nodes, nodes.map(|x| 1.0 + x * (-2.0 + x * (3.0 + x * 4.0)))),
        [1.0, -2.0, 3.0, 4.0]
    );
}
