//! Decaying sines on a polynomial baseline, and their least-squares fit.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::samples::{Samples, regression, sum_of_squares};
use super::wave::Wave;

/// Below this share of the strongest wave lies rounding, even in data without noise.
pub const RESOLUTION: f64 = 1e-4;

/// A fit that has not converged by then is a poor one, which the caller's checks reject.
const MOST_STEPS: usize = 12;

#[derive(Clone, Debug)]
pub struct Model {
    /// The time in the recording at which the waves have their stated amplitudes.
    pub origin: f64,
    /// Offset and drift: the coefficients of a polynomial in `τ`, lowest power first.
    pub baseline: Vec<f64>,
    pub waves: Vec<Wave>,
}

impl Model {
    /// The straight line through the samples.
    pub fn line(samples: &Samples) -> Self {
        let (offset, slope) = regression(samples.points());
        Self {
            origin: samples.origin,
            baseline: vec![offset, slope],
            waves: Vec::new(),
        }
    }

    pub fn baseline_at(&self, elapsed: f64) -> f64 {
        self.baseline
            .iter()
            .rev()
            .fold(0.0, |sum, coefficient| sum * elapsed + coefficient)
    }

    pub fn value(&self, time: f64) -> f64 {
        self.value_after(time - self.origin)
    }

    fn value_after(&self, elapsed: f64) -> f64 {
        let waves = self.waves.iter().map(|wave| wave.value(elapsed));
        self.baseline_at(elapsed) + waves.sum::<f64>()
    }

    /// The same curve, described from the start of other samples.
    pub fn moved_to(&self, samples: &Samples) -> Self {
        let shift = samples.origin - self.origin;
        let mut baseline = self.baseline.clone();
        // Horner's scheme, repeated, gives the Taylor coefficients at the new origin.
        for done in 0..baseline.len() {
            for power in (done..baseline.len() - 1).rev() {
                baseline[power] += shift * baseline[power + 1];
            }
        }
        let moved = |wave: &Wave| wave.moved(shift, samples.duration);
        Self {
            origin: samples.origin,
            baseline,
            waves: self.waves.iter().map(moved).collect(),
        }
    }

    /// Here and below, the samples start at the model's origin.
    pub fn residuals(&self, samples: &Samples) -> Vec<f64> {
        let residual = |(elapsed, value)| value - self.value_after(elapsed);
        samples.points().map(residual).collect()
    }

    pub fn squares(&self, samples: &Samples) -> f64 {
        sum_of_squares(&self.residuals(samples))
    }

    /// The variance of the noise, from the residuals' sum of `squares`.
    pub fn variance(&self, samples: &Samples, squares: f64) -> f64 {
        let floor = RESOLUTION * self.waves.iter().map(Wave::amplitude).fold(0.0, f64::max);
        // Rounding in the arithmetic forms patterns where the data is exactly a line.
        let rounding = samples.values.iter().map(|value| 1e-11 * value.abs());
        let floor = rounding.fold(floor, f64::max);
        let of_counting = samples.quantum * samples.quantum / 12.0;
        let freedom = samples.len().saturating_sub(self.parameter_count()).max(1);
        (squares / freedom as f64)
            .max(floor * floor)
            .max(of_counting)
    }

    pub fn parameter_count(&self) -> usize {
        self.baseline.len() + 2 * self.waves.iter().map(Wave::parameter_count).sum::<usize>()
    }

    /// The nearest least-squares fit, by Levenberg and Marquardt's method. A search makes thousands
    /// of fits, so this solves the normal equations, which is several times faster than QR.
    pub fn fitted_to(mut self, samples: &Samples) -> Self {
        let mut system = self.linearised(samples);
        let mut restraint = 1e-4;
        for _ in 0..MOST_STEPS {
            let mut matrix = system.matrix.clone();
            matrix.set_diagonal(&(system.matrix.diagonal() * (1.0 + restraint)));
            let Some(step) = matrix
                .cholesky()
                .map(|factors| factors.solve(&system.gradient))
            else {
                break;
            };
            // Less than a small part of one sample's noise is nothing.
            let negligible = 0.05 * self.variance(samples, system.squares);
            if step.dot(&system.gradient) < negligible && restraint < 1e-3 {
                break;
            }
            let mut moved = self.clone();
            for (parameter, change) in moved.parameters().zip(&step) {
                *parameter += change;
            }
            let next = moved.linearised(samples);
            let gain = 1.0 - next.squares / system.squares;
            if gain > 0.0 {
                (self, system, restraint) = (moved, next, restraint / 10.0);
                // Near a good fit, the next step would be far smaller still.
                if gain < 0.005 {
                    break;
                }
            } else {
                restraint = 10.0 * restraint.max(1e-4);
            }
        }
        for wave in &mut self.waves {
            *wave = wave.centred(samples.duration);
        }
        self
    }

    /// The least-squares fit that keeps each wave's frequency and damping, which takes one step.
    pub fn with_fitted_amplitudes(mut self, samples: &Samples) -> Self {
        let mut is_linear = vec![true; self.baseline.len()];
        for wave in &self.waves {
            is_linear.extend((0..2 * wave.parameter_count()).map(|part| part < 2));
        }
        let linear = Vec::from_iter((0..is_linear.len()).filter(|&index| is_linear[index]));
        let system = self.linearised(samples);
        let matrix = system.matrix.select_rows(&linear).select_columns(&linear);
        if let Some(factors) = matrix.cholesky() {
            let step = factors.solve(&system.gradient.select_rows(&linear));
            let parameters = self
                .parameters()
                .zip(is_linear)
                .filter(|(_, is_linear)| *is_linear);
            for ((parameter, _), change) in parameters.zip(&step) {
                *parameter += change;
            }
        }
        self
    }

    /// The standard deviations of each wave's rate, part by part, under white noise of variance 1.
    pub fn sensitivities(&self, samples: &Samples) -> Option<Vec<Complex64>> {
        let covariance = self.linearised(samples).matrix.cholesky()?.inverse();
        let deviation = |index: usize| covariance[(index, index)].sqrt();
        let mut first = self.baseline.len();
        let of_rate = |wave: &Wave| {
            let rate = Complex64::new(deviation(first + 2), deviation(first + 3));
            first += 2 * wave.parameter_count();
            rate
        };
        Some(self.waves.iter().map(of_rate).collect())
    }

    fn parameters(&mut self) -> impl Iterator<Item = &mut f64> {
        let complex = self.waves.iter_mut().flat_map(Wave::parameters);
        let parts = complex.flat_map(|value| [&mut value.re, &mut value.im]);
        self.baseline.iter_mut().chain(parts)
    }

    fn linearised(&self, samples: &Samples) -> NormalEquations {
        let (rows, count) = (samples.len(), self.parameter_count());
        // The derivatives by each parameter, column by column, and then the residuals.
        let mut columns = vec![0.0; rows * (count + 1)];
        for (row, (elapsed, value)) in samples.points().enumerate() {
            let mut place = row;
            let mut put = |entry: f64| {
                columns[place] = entry;
                place += rows;
            };
            let mut residual = value;
            let mut power = 1.0;
            for coefficient in &self.baseline {
                put(power);
                residual -= coefficient * power;
                power *= elapsed;
            }
            for wave in &self.waves {
                let derivatives = wave.derivatives(elapsed);
                residual -= (wave.start * derivatives[0]).re;
                for derivative in &derivatives[..wave.parameter_count()] {
                    put(derivative.re);
                    put(-derivative.im);
                }
            }
            put(residual);
        }
        let column = |index: usize| &columns[index * rows..][..rows];
        let product = |one: usize, other: usize| dot(column(one), column(other));
        let lower = |row, column| {
            if row < column {
                0.0
            } else {
                product(row, column)
            }
        };
        NormalEquations {
            matrix: DMatrix::from_fn(count, count, lower),
            gradient: DVector::from_fn(count, |row, _| product(row, count)),
            squares: product(count, count),
        }
    }
}

struct NormalEquations {
    /// Only the lower triangle is filled.
    matrix: DMatrix<f64>,
    gradient: DVector<f64>,
    /// Of the residuals.
    squares: f64,
}

/// In four sums side by side, which the processor adds at once.
fn dot(one: &[f64], other: &[f64]) -> f64 {
    let ((fours, rest), (other_fours, other_rest)) = (one.as_chunks::<4>(), other.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in fours.iter().zip(other_fours) {
        sums[0] += a[0] * b[0];
        sums[1] += a[1] * b[1];
        sums[2] += a[2] * b[2];
        sums[3] += a[3] * b[3];
    }
    let rest = rest.iter().zip(other_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}
