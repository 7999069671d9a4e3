//! Measures the largest amplitude of each mode in a stretch without a move.
//!
//! A long fit tells close modes and hum apart, and short windows then follow what is left of one mode.

use std::f64::consts::TAU;

use super::window_fit::{self, REACH, WindowFit};
use super::{ModeRinging, OtherWave, usual_step};
use crate::identify::finding::{Finding, Kind};
use crate::identify::fit::Fit;
use crate::identify::signal::Signal;
use crate::identify::wave::Wave;
use crate::motion::Mode;

/// The length of a long fit, in windows of the slowest mode. It parts waves that are 3 % apart,
/// and hum keeps its phase for that long.
const WINDOWS_PER_PART: f64 = 10.0;
/// Samples for each long fit.
const PART_BUDGET: usize = 2000;
/// Ringing dies out, so later windows need to start only this many times in the length of one.
const STARTS_PER_WINDOW: f64 = 3.0;
/// A tone this close to a mode is never taken for hum, whatever tolerance the machine file gives.
const SMALLEST_TOLERANCE: f64 = 0.05;
/// The share by which a measured frequency may be wrong.
const FREQUENCY_ERROR: f64 = 0.01;
const MAINS_FREQUENCIES: [f64; 2] = [50.0, 60.0];
/// Hum has the same amplitude before and after a move, within this factor.
const SAME_AMPLITUDE: f64 = 1.4;

/// The ringing of each mode after `move_end`, and the waves of no mode in the first long fit.
/// `None` if no window has enough samples.
pub fn measure(
    signal: Signal,
    move_end: Option<f64>,
    modes: &[Mode],
    tolerance: f64,
) -> Option<(Vec<ModeRinging>, Vec<OtherWave>)> {
    let step = usual_step(signal);
    let longest = window_fit::duration(&modes[..1], step);
    let owners = Owners {
        modes,
        tolerance: tolerance.max(SMALLEST_TOLERANCE) + FREQUENCY_ERROR,
        first_window: move_end.map(|_| (signal, longest)),
    };
    let rest = signal.within(move_end.map_or(0, |end| signal.index_at(end))..signal.len());
    let length = (WINDOWS_PER_PART * longest).min(rest.duration());

    let mut largest = Vec::from_iter(modes.iter().map(|_| None::<ModeRinging>));
    let mut other_waves = None;
    for from in rest.window_starts(length, (length - longest).max(longest)) {
        let part = rest.within(rest.index_at(from)..rest.index_at(from + length + step / 2.0));
        if part.len() < window_fit::FEWEST_SAMPLES {
            continue;
        }
        let fit = Fit::new(part, 0..part.len(), PART_BUDGET, None);
        let findings = fit.map_or(Vec::new(), |fit| fit.findings);
        for (mode, largest) in modes.iter().zip(&mut largest) {
            let is_foreign = |finding: &&Finding| owners.of(finding) != Some(mode);
            let foreign = findings.iter().filter(is_foreign).map(|it| it.wave);
            let values = part.values_without(&Vec::from_iter(foreign), part.times[0]);
            let alone = Signal {
                values: &values,
                ..part
            };
            let own = findings.iter().filter(|it| !is_foreign(it));
            let decay = own.map(|it| it.wave.decay()).fold(0.0, f64::max);
            let found = in_each_window(alone, mode, step, decay).chain(largest.take());
            *largest = found.max_by(|a, b| a.amplitude.total_cmp(&b.amplitude));
        }
        other_waves.get_or_insert_with(|| {
            let others = findings.iter().filter(|it| owners.of(it).is_none());
            Vec::from_iter(others.map(|finding| OtherWave {
                frequency: 1.0 / finding.wave.period(),
                amplitude: finding.wave.amplitude(),
                decays: finding.kind == Kind::Mode,
                is_ringing: finding.kind == Kind::Mode || owners.is_new(&finding.wave),
            }))
        });
    }
    Some((largest.into_iter().collect::<Option<_>>()?, other_waves?))
}

/// Tells which mode a wave belongs to.
struct Owners<'a> {
    modes: &'a [Mode],
    tolerance: f64,
    /// A recording that has a move, and the length of its first window.
    first_window: Option<(Signal<'a>, f64)>,
}

impl Owners<'_> {
    fn of(&self, finding: &Finding) -> Option<&Mode> {
        let distance = |mode: &Mode| (finding.wave.omega() / mode.omega - 1.0).abs();
        let modes = self.modes.iter();
        let nearest = modes.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let reach = if self.is_hum(finding) {
            self.tolerance
        } else {
            REACH
        };
        (distance(nearest) <= reach).then_some(nearest)
    }

    /// Whether the move has brought `wave`. With little damping, ringing shows no decay.
    fn is_new(&self, wave: &Wave) -> bool {
        let tone = Mode::measured(1.0 / wave.period(), 0.0, 1.0);
        let earlier = self.first_window.and_then(|(signal, duration)| {
            let duration = duration.max(window_fit::duration(&[tone], 0.0));
            WindowFit::baseline(signal, signal.times[0], duration)
        });
        let is_weaker = |fit: WindowFit| {
            SAME_AMPLITUDE * fit.best_guess(&tone).0.amplitude() < wave.amplitude()
        };
        !is_mains(wave) && earlier.is_some_and(is_weaker)
    }

    /// A load on a rope is steady too, so that alone is no proof.
    fn is_hum(&self, Finding { wave, kind, .. }: &Finding) -> bool {
        let tone = Mode::measured(1.0 / wave.period(), 0.0, 1.0);
        let earlier = self.first_window.and_then(|(signal, duration)| {
            WindowFit::new(signal, signal.times[0], duration, &[tone])?.wave_near(&tone)
        });
        let is_same = |earlier: Wave| {
            (earlier.omega() / wave.omega() - 1.0).abs() < SMALLEST_TOLERANCE
                && (1.0 / SAME_AMPLITUDE..SAME_AMPLITUDE)
                    .contains(&(earlier.amplitude() / wave.amplitude()))
        };
        *kind == Kind::Steady && (is_mains(wave) || earlier.is_some_and(is_same))
    }
}

fn is_mains(wave: &Wave) -> bool {
    let is_near = |mains: &f64| (wave.omega() / (TAU * mains) - 1.0).abs() < FREQUENCY_ERROR;
    MAINS_FREQUENCIES.iter().any(is_near)
}

fn in_each_window(
    signal: Signal,
    mode: &Mode,
    step: f64,
    decay: f64,
) -> impl Iterator<Item = ModeRinging> {
    let duration = window_fit::duration(&[*mode], step);
    let starts = signal.window_starts(duration, duration / STARTS_PER_WINDOW);
    starts.into_iter().filter_map(move |from| {
        let fit = WindowFit::new(signal, from, duration, &[*mode])?;
        let clear = fit.wave_near(mode);
        Some(ModeRinging {
            frequency: mode.frequency(),
            amplitude: clear.unwrap_or_else(|| fit.best_guess(mode).0).amplitude(),
            time: fit.from(),
            measured_frequency: clear.map(|wave| wave.omega() / TAU),
            decay,
        })
    })
}
