//! Seeded recordings of each kind that engineers bring, with and without a ring-down.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::case::gaussian;
use crate::identify::refusal::NoMode;
use crate::identify::{Identification, Measured, Request, identify};
use crate::motion::log_uniform;

/// Draws the values of a recording, and changes `Draw::modes` where they are others.
pub type Kind = (&'static str, fn(&mut Draw) -> Vec<f64>);

const RING_DOWNS: [Kind; 13] = [
    ("noisy", noisy),
    ("faint tail", faint_tail),
    ("friction", friction),
    ("stiffening", stiffening),
    ("counted", counted),
    ("clipped", clipped),
    ("held", held),
    ("harmonics", harmonics),
    ("short rests", short_rests),
    ("several blows", several_blows),
    ("close pair", close_pair),
    ("under hum", under_hum),
    ("shaker switched off", shaker_switched_off),
];

/// A mode that is reported for these must be the true one, where there is one.
const OTHERS: [Kind; 7] = [
    ("hum", hum),
    ("fan", fan),
    ("filtered noise", filtered_noise),
    ("coast-down", coast_down),
    ("sweep", sweep),
    ("random shaking", random_shaking),
    ("driven", driven),
];

pub struct Draw {
    pub random: Rng,
    pub frequency: f64,
    /// The time between two rows.
    pub step: f64,
    /// The true frequencies, rising.
    pub modes: Vec<f64>,
}

impl Draw {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let frequency = log_uniform(&mut random, 3.0, 120.0);
        Self {
            step: 1.0 / (frequency * log_uniform(&mut random, 14.0, 120.0)),
            modes: vec![frequency],
            frequency,
            random,
        }
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        log_uniform(&mut self.random, low, high)
    }

    pub fn phase(&mut self) -> f64 {
        TAU * self.random.f64()
    }

    /// Here and below, time is counted in periods of the frequency.
    pub fn record(&self, periods: f64, mut value: impl FnMut(f64) -> f64) -> Vec<f64> {
        let step = self.step * self.frequency;
        let rows = 0..(periods / step) as usize;
        rows.map(|row| value(row as f64 * step)).collect()
    }

    /// Rest or none, and then from two to twenty time constants of `value`.
    pub fn strike(&mut self, ratio: f64, mut value: impl FnMut(f64) -> f64) -> Vec<f64> {
        let length = (self.between(2.0, 20.0) / (TAU * ratio)).clamp(8.0, 300.0);
        let rest = length * (0.4 * self.random.f64() - 0.1).max(0.0);
        self.record(rest + length, |time| {
            if time < rest { 0.0 } else { value(time - rest) }
        })
    }

    pub fn plain(&mut self, low: f64, high: f64) -> Vec<f64> {
        let (ratio, phase) = (self.between(low, high), self.phase());
        self.strike(ratio, |time| ringing(time, ratio, phase))
    }

    pub fn with_noise(&mut self, values: Vec<f64>, low: f64, high: f64) -> Vec<f64> {
        let (noise, offset) = (self.between(low, high), gaussian(&mut self.random));
        let noisy = |value| value + offset + noise * gaussian(&mut self.random);
        values.into_iter().map(noisy).collect()
    }

    /// White noise through `order` lags with their corner at `corner` times the frequency, scaled
    /// to an RMS of 1.
    fn low_pass(&mut self, count: usize, corner: f64, order: usize) -> Vec<f64> {
        let gain = 1.0 - libm::exp(-TAU * corner * self.frequency * self.step);
        let mut states = vec![0.0; order];
        let filter = |_| {
            states
                .iter_mut()
                .fold(gaussian(&mut self.random), |input, state| {
                    *state += gain * (input - *state);
                    *state
                })
        };
        normalised((0..count).map(filter).collect())
    }

    /// The position of a frame under `force(time, position, velocity)`, asked for at rising times.
    /// A force of 1 deflects it by 1.
    pub fn frame<F: FnMut(f64, f64, f64) -> f64>(
        ratio: f64,
        mut velocity: f64,
        mut force: F,
    ) -> impl FnMut(f64) -> f64 {
        let (mut now, mut position) = (0.0, 0.0);
        move |time| {
            let count = (300.0 * (time - now)).ceil();
            let step = (time - now) / count;
            for _ in 0..count as usize {
                let push = force(now, position, velocity) - position - 2.0 * ratio * velocity;
                velocity += TAU * step * push;
                position += TAU * step * velocity;
                now += step;
            }
            position
        }
    }
}

pub fn ringing(time: f64, ratio: f64, phase: f64) -> f64 {
    libm::exp(-ratio * TAU * time) * libm::sin(TAU * time + phase)
}

pub fn normalised(values: Vec<f64>) -> Vec<f64> {
    let square = values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64;
    values.iter().map(|value| value / square.sqrt()).collect()
}

fn noisy(draw: &mut Draw) -> Vec<f64> {
    let values = draw.plain(0.004, 0.05);
    let (corner, level) = (draw.between(0.3, 10.0), draw.between(0.005, 0.04));
    let rumble = draw.low_pass(values.len(), corner, 1);
    let values = values
        .iter()
        .zip(rumble)
        .map(|(value, rumble)| value + level * rumble);
    draw.with_noise(values.collect(), 0.01, 0.12)
}

/// The damping falls with the amplitude, and a faster mode dies first.
fn faint_tail(draw: &mut Draw) -> Vec<f64> {
    let (ratio, share) = (draw.between(0.006, 0.03), draw.between(0.1, 0.5));
    let (multiple, second) = (draw.between(4.1, 4.9), draw.between(0.1, 0.6));
    let softening = draw.between(0.002, 0.015);
    draw.step /= 2.0;
    draw.modes.push(multiple * draw.frequency);
    let values = draw.strike(ratio / 2.0, |time| {
        let fade = |ratio: f64| libm::exp(-ratio * TAU * time);
        let phase = TAU * time + softening * fade(ratio) / ratio;
        ((1.0 - share) * fade(ratio) + share * fade(ratio / 3.0)) * libm::sin(phase)
            + second * ringing(multiple * time, 0.01, 0.0)
    });
    draw.with_noise(values, 0.0003, 0.01)
}

fn friction(draw: &mut Draw) -> Vec<f64> {
    let (ratio, friction) = (draw.between(0.003, 0.04), draw.between(0.003, 0.04));
    let force = |_, _, velocity: f64| -friction * (1000.0 * velocity).clamp(-1.0, 1.0);
    let values = draw.strike(ratio.max(friction), Draw::frame(ratio, 1.0, force));
    draw.with_noise(values, 0.001, 0.02)
}

/// The frequency starts up to 3 % above or below that of a small swing.
fn stiffening(draw: &mut Draw) -> Vec<f64> {
    let (ratio, cubic) = (draw.between(0.004, 0.05), 0.16 * (draw.random.f64() - 0.5));
    draw.modes[0] *= 1.0 + 0.375 * cubic / 3.0;
    let force = |_, position: f64, _| -cubic * position * position * position;
    let values = draw.strike(ratio, Draw::frame(ratio, 1.0, force));
    draw.with_noise(values, 0.001, 0.02)
}

fn counted(draw: &mut Draw) -> Vec<f64> {
    let (values, counts) = (draw.plain(0.01, 0.06), draw.between(3.0, 20.0));
    let values = values.iter().map(|value| counts * value).collect();
    let values = draw.with_noise(values, 0.01, 0.3);
    values.into_iter().map(f64::round).collect()
}

fn clipped(draw: &mut Draw) -> Vec<f64> {
    let (values, rail) = (draw.plain(0.01, 0.1), draw.between(0.2, 0.8));
    let noise = draw.between(0.001, 0.01);
    let clip = |value: f64| (value + 0.05 + noise * gaussian(&mut draw.random)).clamp(-rail, rail);
    values.into_iter().map(clip).collect()
}

fn held(draw: &mut Draw) -> Vec<f64> {
    let rows = [2.0, 4.0, 5.0, 10.0, 1.25, 2.5, 3.3][draw.random.usize(..7)];
    draw.step = 1.0 / (draw.frequency * draw.between(6.0, 25.0));
    let values = draw.plain(0.005, 0.06);
    let values = draw.with_noise(values, 0.002, 0.02);
    draw.step /= rows;
    let count = (values.len() as f64 * rows) as usize;
    (0..count)
        .map(|row| values[(row as f64 / rows) as usize])
        .collect()
}

/// A sensor that is far from linear.
fn harmonics(draw: &mut Draw) -> Vec<f64> {
    let (even, odd) = (draw.between(0.05, 0.6), draw.between(0.5, 3.0));
    let values = draw.plain(0.004, 0.04).into_iter();
    let values =
        values.map(|value| libm::tanh(odd * value) / odd + even * value * value / (1.0 + odd));
    draw.with_noise(values.collect(), 0.001, 0.01)
}

/// An accelerometer on a slider that hardly rests between its moves.
fn short_rests(draw: &mut Draw) -> Vec<f64> {
    let (ratio, height) = (draw.between(0.01, 0.05), draw.between(5.0, 30.0));
    let (push, cruise) = (draw.between(1.2, 1.8), draw.between(0.5, 2.0));
    let (rest, ramp) = (draw.between(2.6, 6.0), draw.between(0.05, 0.3));
    let cycle = 2.0 * push + cruise + rest;
    let acceleration = move |time: f64| {
        let direction = 1.0 - 2.0 * ((time / cycle).floor() % 2.0);
        let rise = |start: f64| ((time % cycle - start) / ramp).clamp(0.0, 1.0);
        direction * (rise(0.0) - rise(push) - rise(push + cruise) + rise(2.0 * push + cruise))
    };
    let mut frame = Draw::frame(ratio, 0.0, |time, _, _| acceleration(time));
    let periods = draw.between(2.0, 12.0) * cycle;
    let values = draw.record(periods, |time| height * acceleration(time) + frame(time));
    draw.with_noise(values, 0.005, 0.05)
}

fn several_blows(draw: &mut Draw) -> Vec<f64> {
    let (ratio, phase) = (draw.between(0.01, 0.08), draw.phase());
    let mut end = draw.between(1.0, 10.0);
    let blows: Vec<(f64, f64)> = (0..draw.random.usize(2..8))
        .map(|_| {
            let start = end;
            end += (draw.between(1.0, 8.0) / (TAU * ratio)).max(5.0);
            (start, draw.between(0.3, 1.0))
        })
        .collect();
    let values = draw.record(end, |time| {
        let past = blows.iter().filter(|blow| blow.0 <= time);
        past.map(|(start, size)| size * ringing(time - start, ratio, phase))
            .sum()
    });
    draw.with_noise(values, 0.002, 0.02)
}

fn close_pair(draw: &mut Draw) -> Vec<f64> {
    let (ratio, multiple) = (draw.between(0.004, 0.025), 1.0 + draw.between(0.05, 0.1));
    let (other_ratio, size) = (ratio * draw.between(0.7, 1.3), draw.between(0.3, 2.0));
    let phase = draw.phase();
    draw.modes.push(multiple * draw.frequency);
    let values = draw.strike(ratio / 2.0, |time| {
        ringing(time, ratio, 0.0) + size * ringing(multiple * time, other_ratio, phase)
    });
    draw.with_noise(values, 0.002, 0.02)
}

fn under_hum(draw: &mut Draw) -> Vec<f64> {
    let values = draw.plain(0.008, 0.05);
    let (size, multiple) = (draw.between(0.03, 1.0), draw.between(1.3, 4.0));
    let turn = TAU * multiple * draw.frequency * draw.step;
    let hum = |(row, value): (usize, &f64)| value + size * libm::sin(turn * row as f64);
    draw.with_noise(values.iter().enumerate().map(hum).collect(), 0.002, 0.02)
}

fn shaker_switched_off(draw: &mut Draw) -> Vec<f64> {
    let (ratio, multiple) = (draw.between(0.008, 0.05), draw.between(0.9, 1.1));
    let [on, off] =
        [(2.0, 12.0), (2.5, 10.0)].map(|(low, high)| draw.between(low, high) / (TAU * ratio));
    let force = |time: f64, _, _| f64::from(time < on) * libm::sin(TAU * multiple * time);
    let values = normalised(draw.record(on + off, Draw::frame(ratio, 0.0, force)));
    draw.with_noise(values, 0.002, 0.02)
}

/// A tone with overtones, whose amplitude and frequency waver by up to these shares.
fn tone(draw: &mut Draw, swell: f64, drift: f64) -> Vec<f64> {
    draw.modes.clear();
    let periods = draw.between(25.0, 400.0);
    let [swell, drift] = [swell, drift].map(|most| draw.between(most / 10.0, most));
    let [swell_rate, drift_rate] = [0; 2].map(|_| TAU * draw.between(0.3, 4.0) / periods);
    let [first, second, third] = [0; 3].map(|_| draw.phase());
    let [even, odd] = [0; 2].map(|_| draw.between(0.01, 0.4));
    let values = draw.record(periods, |time| {
        let angle = TAU * (time + drift * libm::sin(drift_rate * time + first) / drift_rate);
        let shape =
            libm::sin(angle) + even * libm::sin(2.0 * angle + third) + odd * libm::sin(3.0 * angle);
        (1.0 + swell * libm::sin(swell_rate * time + second)) * shape
    });
    draw.with_noise(values, 0.002, 0.1)
}

fn hum(draw: &mut Draw) -> Vec<f64> {
    tone(draw, 0.02, 0.001)
}

fn fan(draw: &mut Draw) -> Vec<f64> {
    tone(draw, 0.2, 0.02)
}

fn filtered_noise(draw: &mut Draw) -> Vec<f64> {
    draw.modes.clear();
    let (count, order) = (
        draw.between(500.0, 10_000.0) as usize,
        draw.random.usize(1..=6),
    );
    let mut values = draw.low_pass(count, 1.0, order);
    if draw.random.bool() {
        values = normalised(values.windows(2).map(|pair| pair[1] - pair[0]).collect());
    }
    draw.with_noise(values, 0.0001, 0.05)
}

/// The speed falls along a line or as a fan's does, and the amplitude with a power of it.
fn coast_down(draw: &mut Draw) -> Vec<f64> {
    draw.modes.clear();
    let (periods, power) = (draw.between(30.0, 300.0), draw.between(0.7, 3.0));
    let (slowing, is_linear) = (draw.between(0.3, 1.3) / periods, draw.random.bool());
    let running = periods * (0.6 * draw.random.f64() - 0.3).max(0.0);
    let (mut angle, step) = (0.0, draw.step * draw.frequency);
    let values = draw.record(running + periods, |time| {
        let lost = slowing * (time - running).max(0.0);
        let speed = if is_linear {
            (1.0 - lost).max(0.0)
        } else {
            libm::exp(-2.0 * lost)
        };
        angle += TAU * speed * step;
        libm::pow(speed, power) * libm::sin(angle)
    });
    draw.with_noise(values, 0.002, 0.03)
}

fn sweep(draw: &mut Draw) -> Vec<f64> {
    let (ratio, periods) = (draw.between(0.008, 0.08), draw.between(60.0, 500.0));
    let mut ends = [draw.between(0.2, 0.8), draw.between(1.25, 3.0)];
    draw.random.shuffle(&mut ends);
    let slope = (ends[1] - ends[0]) / periods;
    let force = |time: f64, _, _| libm::sin(TAU * time * (ends[0] + slope * time / 2.0));
    let values = draw.record(periods, Draw::frame(ratio, 0.0, force));
    draw.with_noise(values, 0.003, 0.1)
}

fn random_shaking(draw: &mut Draw) -> Vec<f64> {
    let (ratio, periods) = (draw.between(0.005, 0.08), draw.between(40.0, 500.0));
    let mut random = draw.random.fork();
    let force = |_, _, _| gaussian(&mut random);
    let values = normalised(draw.record(periods, Draw::frame(ratio, 0.0, force)));
    draw.with_noise(values, 0.001, 0.05)
}

/// A shaker that runs steadily off the resonance, in a room that shakes a little.
fn driven(draw: &mut Draw) -> Vec<f64> {
    let (ratio, periods) = (draw.between(0.005, 0.05), draw.between(40.0, 300.0));
    let (multiple, rumble) = (draw.between(0.5, 1.6), draw.between(0.03, 1.0));
    let mut random = draw.random.fork();
    let force = |time: f64, position: f64, _| {
        libm::sin(TAU * multiple * time) + rumble * gaussian(&mut random)
            - 0.001 * position * position.abs()
    };
    let mut frame = Draw::frame(ratio, 0.0, force);
    let values = normalised(draw.record(periods, |time| frame(time + 1.5 / ratio)));
    draw.with_noise(values, 0.001, 0.05)
}

/// The true frequencies of one recording, and what is found in it.
pub fn outcome((_, kind): Kind, seed: u64) -> (Vec<f64>, Result<Identification, NoMode>) {
    let mut draw = Draw::new(seed);
    let values = kind(&mut draw);
    let times: Vec<f64> = (0..values.len())
        .map(|row| row as f64 * draw.step)
        .collect();
    let measured = Measured::new(times, values);
    (draw.modes, identify(measured.signal(), Request::default()))
}

/// Draws each kind twice, or `IDENTIFY_DRAWS` recordings in all. Describes those that miss a
/// frequency by 1.5 % or give a false one, and says how many were drawn.
fn misses(kinds: &[Kind], may_refuse: bool) -> (Vec<String>, usize) {
    let count =
        std::env::var("IDENTIFY_DRAWS").map_or(2 * kinds.len(), |count| count.parse().unwrap());
    let miss = |seed: usize| {
        let kind = kinds[seed % kinds.len()];
        let (truth, outcome) = outcome(kind, seed as u64);
        let found = match outcome {
            Ok(found) => Vec::from_iter(found.modes.iter().map(|mode| mode.frequency)),
            Err(_) if may_refuse => return None,
            Err(_) => Vec::new(),
        };
        let is_close = |(found, truth): (&f64, &f64)| (found / truth - 1.0).abs() < 0.015;
        let is_right = found.len() == truth.len() && found.iter().zip(&truth).all(is_close);
        (!is_right).then(|| format!("{}, seed {seed}: {found:.3?}, not {truth:.3?}", kind.0))
    };
    let misses: Vec<_> = (0..count).filter_map(miss).collect();
    println!("{} of {count} missed\n{}", misses.len(), misses.join("\n"));
    (misses, count)
}

#[test]
fn ring_downs_give_their_modes_and_no_other() {
    let (misses, count) = misses(&RING_DOWNS, false);
    assert!(50 * misses.len() <= count);
}

#[test]
fn other_recordings_give_no_wrong_mode() {
    assert!(misses(&OTHERS, true).0.is_empty());
}
