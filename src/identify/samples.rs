//! The samples of a recording that a fit looks at.

use std::ops::Range;

use super::signal::Signal;

/// A stretch of a signal, thinned to a budget so that a fit's cost does not grow with the file.
///
/// The start, where short-lived modes are, stays whole. Later samples are picked ever more
/// sparsely and at random: an even stride would alias, and averaging would hide fast modes.
pub struct Samples {
    pub window: Range<usize>,
    /// The time of the first sample.
    pub origin: f64,
    pub indices: Vec<usize>,
    /// Times from `origin`.
    pub elapsed: Vec<f64>,
    pub values: Vec<f64>,
    /// How many samples of the signal each one stands for.
    pub weights: Vec<f64>,
    pub duration: f64,
    /// The signal's smallest step.
    pub quantum: f64,
}

impl Samples {
    pub fn pick(signal: Signal, window: Range<usize>, budget: usize) -> Self {
        let growth = stride_growth(window.len(), budget);
        let mut random = fastrand::Rng::with_seed(1);
        let (mut indices, mut weights) = (Vec::new(), Vec::new());
        let mut next = window.start;
        while next < window.end {
            let stride = ((next - window.start) as f64 * growth).round() as usize;
            let stride = stride.clamp(1, window.end - next);
            indices.push(next + random.u32(..stride as u32) as usize);
            weights.push(stride as f64);
            next += stride;
        }
        let origin = signal.times[window.start];
        Self {
            origin,
            elapsed: indices
                .iter()
                .map(|&index| signal.times[index] - origin)
                .collect(),
            values: indices.iter().map(|&index| signal.values[index]).collect(),
            duration: signal.times[window.end - 1] - origin,
            quantum: signal.quantum,
            window,
            indices,
            weights,
        }
    }

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    /// Each sample's time from the origin, and its value.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        let values = self.values.iter().copied();
        self.elapsed.iter().copied().zip(values)
    }

    /// The mean time between two samples of the signal.
    pub fn step(&self) -> f64 {
        self.duration / (self.window.len() - 1) as f64
    }

    /// The mean square over the whole window, of a quantity given at each sample.
    pub fn mean_square(&self, values: impl IntoIterator<Item = f64>) -> f64 {
        let squares = values
            .into_iter()
            .zip(&self.weights)
            .map(|(value, weight)| weight * value * value);
        squares.sum::<f64>() / self.window.len() as f64
    }
}

/// Strides of `growth` times the index take about `(1 + ln(count·growth))/growth` samples.
fn stride_growth(count: usize, budget: usize) -> f64 {
    if count <= budget {
        return 0.0;
    }
    let (count, budget) = (count as f64, budget as f64);
    (0..8).fold(1.0, |growth, _| (1.0 + libm::log(count * growth)) / budget)
}

pub fn sum_of_squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

/// The offset and slope of the least-squares line.
pub fn regression(points: impl Iterator<Item = (f64, f64)> + Clone) -> (f64, f64) {
    weighted_regression(points.map(|(x, y)| (x, y, 1.0)))
}

/// The same for points with a weight.
pub fn weighted_regression(points: impl Iterator<Item = (f64, f64, f64)> + Clone) -> (f64, f64) {
    let [mut total, mut sum_x, mut sum_y, mut spread, mut product] = [0.0; 5];
    for (x, y, weight) in points.clone() {
        total += weight;
        sum_x += weight * x;
        sum_y += weight * y;
    }
    let (mean_x, mean_y) = (sum_x / total, sum_y / total);
    for (x, y, weight) in points {
        spread += weight * (x - mean_x) * (x - mean_x);
        product += weight * (x - mean_x) * (y - mean_y);
    }
    let slope = if spread > 0.0 { product / spread } else { 0.0 };
    (mean_y - slope * mean_x, slope)
}

/// What is left of the values without their least-squares line.
pub fn detrended(points: impl Iterator<Item = (f64, f64)> + Clone) -> Vec<f64> {
    let (offset, slope) = regression(points.clone());
    points.map(|(x, y)| y - offset - slope * x).collect()
}

/// The value that `share` of all lie below. Zero if there are none.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values = Vec::from_iter(values);
    if values.is_empty() {
        return 0.0;
    }
    let place = (share * (values.len() - 1) as f64).round() as usize;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}
