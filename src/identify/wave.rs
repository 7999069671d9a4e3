//! One decaying sine, whose frequency and damping may change as it fades.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::samples::weighted_regression;
use super::signal::Signal;

/// How many points stand for a wave's course.
const COURSE_POINTS: usize = 48;
/// As a share of the frequency. Within it, two waves beat no faster than once in three periods.
pub const NEAR: f64 = 0.3;

/// The real part of `start·exp(rate·τ)`, with `τ` from the model's origin.
#[derive(Clone, Copy, Debug)]
pub struct Wave {
    pub start: Complex64,
    /// `−decay + i·omega`. With a bend, it is the mean over the strong part.
    pub rate: Complex64,
    pub bend: Option<Bend>,
}

/// Friction, play and stiffening springs make the rate depend on the amplitude. Here it is a
/// quadratic in `exp(−τ/time)`, which fades about as the amplitude's square root does.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    time: f64,
    terms: [Complex64; 2],
    /// The means of the two powers. They are taken off, so that `Wave::rate` is the mean rate.
    means: [f64; 2],
}

impl Bend {
    /// The limit keeps times long before the origin finite.
    fn powers(&self, elapsed: f64) -> [f64; 2] {
        let fade = libm::exp((-elapsed / self.time).min(3.0));
        [fade, fade * fade]
    }

    /// What each term multiplies in the exponent.
    fn integrals(&self, elapsed: f64) -> [f64; 2] {
        let [first, second] = self.powers(elapsed);
        [
            self.time * (1.0 - first) - self.means[0] * elapsed,
            self.time * (1.0 - second) / 2.0 - self.means[1] * elapsed,
        ]
    }

    fn sum(&self, factors: [f64; 2]) -> Complex64 {
        self.terms[0] * factors[0] + self.terms[1] * factors[1]
    }
}

/// `exp(i·angle)`
pub fn turn(angle: f64) -> Complex64 {
    let (sin, cos) = libm::sincos(angle);
    Complex64::new(cos, sin)
}

/// The cap keeps a wild trial step of the fit finite.
fn capped_exp(exponent: f64) -> f64 {
    libm::exp(exponent.clamp(-50.0, 50.0))
}

pub fn damping_ratio(rate: Complex64) -> f64 {
    -rate.re / rate.norm_sqr().sqrt()
}

impl Wave {
    pub fn unit(omega: f64, decay: f64) -> Self {
        Self {
            start: Complex64::ONE,
            rate: Complex64::new(-decay, omega),
            bend: None,
        }
    }

    pub fn omega(&self) -> f64 {
        self.rate.im
    }

    pub fn decay(&self) -> f64 {
        -self.rate.re
    }

    pub fn period(&self) -> f64 {
        TAU / self.omega()
    }

    pub fn amplitude(&self) -> f64 {
        self.start.norm_sqr().sqrt()
    }

    /// Whether `other` is so close in frequency that the two together can draw one uneven wave.
    pub fn is_near(&self, other: &Self) -> bool {
        (other.omega() / self.omega() - 1.0).abs() < NEAR
    }

    pub fn rate_at(&self, elapsed: f64) -> Complex64 {
        self.bend.map_or(self.rate, |bend| {
            self.rate + bend.sum(bend.powers(elapsed)) - bend.sum(bend.means)
        })
    }

    fn exponent(&self, elapsed: f64) -> Complex64 {
        let straight = self.rate * elapsed;
        self.bend.map_or(straight, |bend| {
            straight + bend.sum(bend.integrals(elapsed))
        })
    }

    /// The share of the amplitude that is left.
    pub fn fade(&self, elapsed: f64) -> f64 {
        capped_exp(self.exponent(elapsed).re)
    }

    /// What `start` multiplies.
    pub fn basis(&self, elapsed: f64) -> Complex64 {
        let exponent = self.exponent(elapsed);
        turn(exponent.im) * capped_exp(exponent.re)
    }

    pub fn value(&self, elapsed: f64) -> f64 {
        (self.start * self.basis(elapsed)).re
    }

    /// Even steps through as much of `duration` as the wave lasts.
    pub fn course(&self, duration: f64) -> impl Iterator<Item = f64> + Clone + use<> {
        let span = duration.min(5.0 / self.decay().max(0.0));
        (0..=COURSE_POINTS).map(move |point| span * point as f64 / COURSE_POINTS as f64)
    }

    /// When no more than `share` of the amplitude is left. Infinite if that never is.
    pub fn time_to(&self, share: f64, duration: f64) -> f64 {
        let has_faded = |&elapsed: &f64| self.fade(elapsed) <= share;
        self.course(duration).find(has_faded).unwrap_or_else(|| {
            let end = self.course(duration).last().unwrap_or(0.0);
            let decay = (-self.rate_at(end).re).max(self.decay() / 4.0).max(0.0);
            end + libm::log(self.fade(end) / share) / decay
        })
    }

    /// The integral of the squared envelope.
    pub fn energy(&self, duration: f64) -> f64 {
        let step = self.course(duration).nth(1).unwrap_or(0.0);
        let fades = self.course(duration).skip(1);
        let fades = fades.map(|elapsed| self.fade(elapsed - step / 2.0));
        self.start.norm_sqr() * step * fades.map(|fade| fade * fade).sum::<f64>()
    }

    /// Nearly the same wave, with a bend whose time scale suits a window of `duration`.
    pub fn rebent(&self, duration: f64) -> Self {
        let time = self.bend_time(duration);
        // Keep the rate where the new bend's fade is 1, 3/4 and 1/2.
        let [first, middle, last] =
            [1.0, 0.75, 0.5].map(|fade| self.rate_at(-time * libm::log(fade)));
        let square = 8.0 * (first - 2.0 * middle + last);
        let linear = 2.0 * (first - last) - 1.5 * square;
        let bend = Bend {
            time,
            terms: [linear, square],
            means: [0.0; 2],
        };
        let wave = Self {
            start: self.start,
            rate: first - linear - square,
            bend: Some(bend),
        };
        wave.centred(duration)
    }

    fn bend_time(&self, duration: f64) -> f64 {
        duration.min(2.0 / self.decay().max(0.0))
    }

    pub fn straightened(&self) -> Self {
        Self {
            bend: None,
            ..*self
        }
    }

    /// The same curve with a positive frequency, and the rate that a fit without a bend would
    /// have: each moment counts by its squared amplitude.
    pub fn centred(mut self, duration: f64) -> Self {
        if let Some(mut bend) = self.bend {
            let slopes = [0, 1].map(|term| {
                let points = self.course(duration).map(|elapsed| {
                    let fade = self.fade(elapsed);
                    (elapsed, bend.integrals(elapsed)[term], fade * fade)
                });
                weighted_regression(points).1
            });
            self.rate += bend.sum(slopes);
            bend.means = [bend.means[0] + slopes[0], bend.means[1] + slopes[1]];
            self.bend = Some(bend);
        }
        if self.omega() < 0.0 {
            self.parameters().for_each(|value| *value = value.conj());
        }
        self
    }

    /// The same wave, for a window that starts `shift` later and lasts `duration`. A bend that
    /// was fitted on another time scale says nothing about that window, and is dropped.
    pub fn moved(&self, shift: f64, duration: f64) -> Self {
        let suits = |bend: &Bend| {
            (0.4..2.5).contains(&(bend.time / self.bend_time(duration))) && shift > -bend.time / 2.0
        };
        let wave = Self {
            bend: self.bend.filter(suits),
            ..*self
        };
        let moved = |bend: Bend| {
            let powers = bend.powers(shift);
            Bend {
                terms: [0, 1].map(|term| bend.terms[term] * powers[term]),
                means: [0, 1].map(|term| bend.means[term] / powers[term]),
                ..bend
            }
        };
        Self {
            start: wave.start * wave.basis(shift),
            rate: wave.rate,
            bend: wave.bend.map(moved),
        }
    }

    /// Of complex parameters.
    pub fn parameter_count(&self) -> usize {
        if self.bend.is_some() { 4 } else { 2 }
    }

    pub fn parameters(&mut self) -> impl Iterator<Item = &mut Complex64> {
        let terms = self.bend.iter_mut().flat_map(|bend| &mut bend.terms);
        [&mut self.start, &mut self.rate].into_iter().chain(terms)
    }

    /// By each of the `parameters`.
    pub fn derivatives(&self, elapsed: f64) -> [Complex64; 4] {
        let basis = self.basis(elapsed);
        let value = self.start * basis;
        let [first, second] = self.bend.map_or([0.0; 2], |bend| bend.integrals(elapsed));
        [basis, value * elapsed, value * first, value * second]
    }
}

impl Signal<'_> {
    /// The values less `waves`, which have their amplitudes at the time `origin`.
    pub(super) fn values_without(&self, waves: &[Wave], origin: f64) -> Vec<f64> {
        let rest = |(time, value): (&f64, &f64)| {
            value
                - waves
                    .iter()
                    .map(|wave| wave.value(time - origin))
                    .sum::<f64>()
        };
        self.times.iter().zip(self.values).map(rest).collect()
    }
}
