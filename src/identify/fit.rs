//! One stretch of a signal with its model, and how well the two agree.

use std::ops::Range;

use super::finding::{Finding, Kind, WEAKEST_MODE};
use super::grow::grow;
use super::model::{Model, RESOLUTION};
use super::samples::Samples;
use super::signal::Signal;
use super::wave::Wave;

/// No real frame follows the model more closely than this share of its amplitude.
pub const MODEL_ERROR: f64 = 0.02;
/// The strong part of a decay ends at this share of its first amplitude. In the tail, friction and
/// the sensor show more than the frame.
const TAIL: f64 = 0.03;
/// The same for a mode that is not linear, where that is so much sooner.
const BENT_TAIL: f64 = 0.1;
/// Of the main mode's energy. A wave with less has not helped to fake a decay.
const MINOR_ENERGY: f64 = 0.002;

/// A model whose every wave is a [`Finding`].
pub struct Fit {
    pub samples: Samples,
    pub model: Model,
    /// By falling energy.
    pub findings: Vec<Finding>,
    /// Mean squares over the window: of the modes, of the residual, and of its white part.
    pub ringing: f64,
    pub residual: f64,
    pub white_noise: f64,
}

impl Fit {
    /// Starts from `model`, or else from nothing, and looks at no more than `budget` samples.
    pub fn new(
        signal: Signal,
        window: Range<usize>,
        budget: usize,
        model: Option<&Model>,
    ) -> Option<Self> {
        let samples = Samples::pick(signal, window, budget);
        let (model, mut findings) =
            grow(signal, &samples, model.unwrap_or(&Model::line(&samples)))?;
        findings.sort_by(|a, b| b.energy.total_cmp(&a.energy));
        let residuals = model.residuals(&samples);
        let modes = || findings.iter().filter(|finding| finding.kind == Kind::Mode);
        let ringing = |&elapsed: &f64| modes().map(|mode| mode.wave.value(elapsed)).sum();
        let jumps = samples
            .indices
            .iter()
            .zip(&residuals)
            .map(|(&index, residual)| {
                let next = (index + 1).min(samples.window.end - 1);
                signal.values[next] - model.value(signal.times[next]) - residual
            });
        Some(Self {
            ringing: samples.mean_square(samples.elapsed.iter().map(ringing)),
            white_noise: samples.mean_square(jumps) / 2.0,
            residual: samples.mean_square(residuals),
            samples,
            model,
            findings,
        })
    }

    /// The fit of a part of `signal`, with its samples counted from the start of the whole.
    pub fn placed_in(mut self, signal: Signal) -> Self {
        let (start, samples) = (signal.index_at(self.from()), &mut self.samples);
        let offset = start.saturating_sub(samples.window.start);
        samples
            .indices
            .iter_mut()
            .for_each(|index| *index += offset);
        samples.window = samples.window.start + offset..samples.window.end + offset;
        self
    }

    pub fn modes(&self) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(|finding| finding.kind == Kind::Mode)
    }

    /// The mode with the most energy. An acceptable fit has one.
    pub fn main(&self) -> &Finding {
        self.modes().next().unwrap_or(&self.findings[0])
    }

    /// The mode that stands furthest above the noise.
    pub fn clearest(&self) -> &Finding {
        let clearest = self
            .modes()
            .max_by(|a, b| a.significance.total_cmp(&b.significance));
        clearest.unwrap_or(self.main())
    }

    pub fn from(&self) -> f64 {
        self.samples.origin
    }

    pub fn to(&self) -> f64 {
        self.samples.origin + self.samples.duration
    }

    /// Of the main mode.
    pub fn periods(&self) -> f64 {
        self.samples.duration / self.main().wave.period()
    }

    /// The share of the main mode's amplitude at the window's end.
    pub fn left(&self) -> f64 {
        self.main().wave.fade(self.samples.duration)
    }

    /// The sum of the modes' amplitudes at a time of the recording.
    pub fn envelope(&self, time: f64) -> f64 {
        let amplitude = |mode: &Finding| mode.wave.amplitude() * mode.wave.fade(time - self.from());
        self.modes().map(amplitude).sum()
    }

    /// How long the strong part lasts. It has no end while there is a tone, since that may yet
    /// prove to be a mode with little damping.
    pub fn life(&self) -> f64 {
        let weakest = WEAKEST_MODE * self.main().wave.amplitude();
        let life = |Finding { wave, kind, .. }: &Finding| {
            let tail = if wave.bend.is_some() { BENT_TAIL } else { TAIL };
            let tail = (tail * wave.amplitude()).max(self.samples.quantum / 2.0);
            match kind {
                _ if wave.amplitude() < weakest => 0.0,
                Kind::Mode => wave
                    .time_to(tail / wave.amplitude(), self.samples.duration)
                    .max(5.0 * wave.period()),
                _ => f64::INFINITY,
            }
        };
        self.findings.iter().map(life).fold(0.0, f64::max)
    }

    /// Rises as a window takes in more of a free decay, and falls as it takes in anything else.
    pub fn score(&self) -> f64 {
        let error = self.residual + MODEL_ERROR * MODEL_ERROR * self.ringing;
        self.samples.window.len() as f64 * self.ringing / error
    }

    /// The mean square of the residual beyond white noise and the rounding to counts.
    pub fn misfit(&self) -> f64 {
        // The margin allows for the scatter of the two estimates.
        let margin = 1.0 + 3.0 / (self.samples.len() as f64).sqrt();
        let counting = self.samples.quantum * self.samples.quantum / 12.0;
        (self.residual - margin * self.white_noise.max(counting)).max(0.0)
    }

    /// 1 where only white noise is left; it falls as a pattern shows in the residual.
    pub fn whiteness(&self) -> f64 {
        let noise = self.residual - self.misfit() + RESOLUTION * RESOLUTION * self.ringing;
        noise / (noise + self.misfit())
    }

    /// Compares fits of unlike stretches. A large move is fitted well for its size, but never down
    /// to the noise.
    pub fn merit(&self) -> f64 {
        self.score() * self.whiteness()
    }

    /// Those with more than `share` of the main mode's energy.
    fn waves_above(&self, share: f64) -> impl Iterator<Item = &Wave> {
        let is_major = move |finding: &&Finding| finding.energy > share * self.main().energy;
        let major = self.findings.iter().filter(is_major);
        major.map(|finding| &finding.wave)
    }

    /// In units of one wave without a bend on a straight baseline.
    pub fn complexity(&self) -> f64 {
        let parameters: usize = self
            .waves_above(MINOR_ENERGY)
            .map(Wave::parameter_count)
            .sum();
        (parameters + self.model.baseline.len() - 2) as f64 / 2.0
    }

    /// Whether the model says more than enough sines would say of any signal: it has few parts for
    /// its number of periods, and no crowd of them around the main mode.
    pub fn is_plain(&self) -> bool {
        let near: usize = self
            .waves_above(0.01)
            .filter(|wave| self.main().wave.is_near(wave))
            .map(Wave::parameter_count)
            .sum();
        let periods = |wave: &Wave| self.samples.duration / wave.period();
        let most_periods = self
            .waves_above(MINOR_ENERGY)
            .map(periods)
            .fold(0.0, f64::max);
        near <= 4 && most_periods > 3.0 * self.complexity() - 1.5
    }
}
