//! Decaying sines on a polynomial baseline, and their least-squares fit.

use std::f64::consts::TAU;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use super::samples::Samples;

/// `exp(−decay·τ)·(cosine·cos(omega·τ) + sine·sin(omega·τ))`, with `τ` from the model's origin.
#[derive(Clone, Copy, Debug)]
pub struct Wave {
    pub cosine: f64,
    pub sine: f64,
    pub omega: f64,
    pub decay: f64,
}

const WAVE_PARAMETERS: usize = 4;

impl Wave {
    pub fn amplitude(&self) -> f64 {
        libm::hypot(self.cosine, self.sine)
    }

    pub fn period(&self) -> f64 {
        TAU / self.omega
    }

    pub fn damping_ratio(&self) -> f64 {
        self.decay / libm::hypot(self.omega, self.decay)
    }

    /// What is left of the amplitude. The cap keeps a wild trial step of the fit finite.
    pub fn fade(&self, elapsed: f64) -> f64 {
        libm::exp((-self.decay * elapsed).min(50.0))
    }

    /// The integral of the squared envelope, for a wave that decays.
    pub fn energy(&self, duration: f64) -> f64 {
        let square = self.cosine * self.cosine + self.sine * self.sine;
        -square * libm::expm1(-2.0 * self.decay * duration) / (2.0 * self.decay)
    }

    /// What `cosine` and `sine` multiply.
    pub fn basis(&self, elapsed: f64) -> (f64, f64) {
        let (sin, cos) = libm::sincos(self.omega * elapsed);
        let fade = self.fade(elapsed);
        (fade * cos, fade * sin)
    }

    pub fn value(&self, elapsed: f64) -> f64 {
        let (cos, sin) = self.basis(elapsed);
        self.cosine * cos + self.sine * sin
    }

    /// The same wave, with its origin `shift` later.
    fn shifted(&self, shift: f64) -> Self {
        let (cos, sin) = self.basis(shift);
        Self {
            cosine: self.cosine * cos + self.sine * sin,
            sine: self.sine * cos - self.cosine * sin,
            ..*self
        }
    }
}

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
        let (offset, slope) = regression(
            samples
                .elapsed
                .iter()
                .copied()
                .zip(samples.values.iter().copied()),
        );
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
        let elapsed = time - self.origin;
        self.baseline_at(elapsed)
            + self
                .waves
                .iter()
                .map(|wave| wave.value(elapsed))
                .sum::<f64>()
    }

    /// The same curve, described from another origin.
    pub fn moved_to(&self, origin: f64) -> Self {
        let shift = origin - self.origin;
        let mut baseline = self.baseline.clone();
        // Horner's scheme, repeated, gives the Taylor coefficients at the new origin.
        for done in 0..baseline.len() {
            for power in (done..baseline.len() - 1).rev() {
                baseline[power] += shift * baseline[power + 1];
            }
        }
        let waves = self.waves.iter().map(|wave| wave.shifted(shift)).collect();
        Self {
            origin,
            baseline,
            waves,
        }
    }

    pub fn residuals(&self, samples: &Samples) -> Vec<f64> {
        let points = samples.elapsed.iter().zip(&samples.values);
        points
            .map(|(elapsed, value)| value - self.value(samples.origin + elapsed))
            .collect()
    }

    pub fn parameter_count(&self) -> usize {
        self.baseline.len() + WAVE_PARAMETERS * self.waves.len()
    }

    /// The nearest least-squares fit.
    pub fn fitted_to(&self, samples: &Samples) -> Self {
        let problem = Problem {
            model: self.moved_to(samples.origin),
            samples,
        };
        // A fit that has not converged by then is a poor one, which the caller's checks reject.
        let solver = LevenbergMarquardt::new()
            .with_ftol(1e-6)
            .with_xtol(1e-13)
            .with_patience(3);
        let mut model = solver.minimize(problem).0.model;
        for wave in model.waves.iter_mut().filter(|wave| wave.omega < 0.0) {
            (wave.omega, wave.sine) = (-wave.omega, -wave.sine);
        }
        model
    }

    /// The standard deviations of each wave's `omega` and `decay` under white noise of variance 1.
    pub fn sensitivities(&self, samples: &Samples) -> Option<Vec<(f64, f64)>> {
        let jacobian = self.jacobian(samples);
        let covariance = jacobian.tr_mul(&jacobian).cholesky()?.inverse();
        let deviation = |index: usize| covariance[(index, index)].sqrt();
        let firsts = (self.baseline.len()..self.parameter_count()).step_by(WAVE_PARAMETERS);
        Some(
            firsts
                .map(|first| (deviation(first + 2), deviation(first + 3)))
                .collect(),
        )
    }

    fn jacobian(&self, samples: &Samples) -> DMatrix<f64> {
        let mut entries = Vec::with_capacity(samples.len() * self.parameter_count());
        for &elapsed in &samples.elapsed {
            let powers = std::iter::successors(Some(1.0), |power| Some(power * elapsed));
            entries.extend(powers.take(self.baseline.len()));
            for wave in &self.waves {
                let (cos, sin) = wave.basis(elapsed);
                let by_omega = elapsed * (wave.sine * cos - wave.cosine * sin);
                let by_decay = -elapsed * (wave.cosine * cos + wave.sine * sin);
                entries.extend([cos, sin, by_omega, by_decay]);
            }
        }
        DMatrix::from_row_slice(samples.len(), self.parameter_count(), &entries)
    }
}

/// The offset and slope of the least-squares line.
pub fn regression(points: impl Iterator<Item = (f64, f64)> + Clone) -> (f64, f64) {
    let (count, sum_x, sum_y) = points.clone().fold((0.0, 0.0, 0.0), |sums, (x, y)| {
        (sums.0 + 1.0, sums.1 + x, sums.2 + y)
    });
    let (mean_x, mean_y) = (sum_x / count, sum_y / count);
    let (spread, product) = points.fold((0.0, 0.0), |sums, (x, y)| {
        (
            sums.0 + (x - mean_x) * (x - mean_x),
            sums.1 + (x - mean_x) * (y - mean_y),
        )
    });
    let slope = if spread > 0.0 { product / spread } else { 0.0 };
    (mean_y - slope * mean_x, slope)
}

struct Problem<'a> {
    model: Model,
    samples: &'a Samples,
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, parameters: &DVector<f64>) {
        let (baseline, waves) = parameters.as_slice().split_at(self.model.baseline.len());
        self.model.baseline.copy_from_slice(baseline);
        let (waves, _) = waves.as_chunks::<WAVE_PARAMETERS>();
        for (wave, &[cosine, sine, omega, decay]) in self.model.waves.iter_mut().zip(waves) {
            *wave = Wave {
                cosine,
                sine,
                omega,
                decay,
            };
        }
    }

    fn params(&self) -> DVector<f64> {
        let waves = self.model.waves.iter();
        let waves = waves.flat_map(|wave| [wave.cosine, wave.sine, wave.omega, wave.decay]);
        DVector::from_vec(self.model.baseline.iter().copied().chain(waves).collect())
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(-DVector::from_vec(self.model.residuals(self.samples)))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        Some(self.model.jacobian(self.samples))
    }
}
