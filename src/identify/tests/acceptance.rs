//! Seeded recordings of moves, for which the ringing at the end is known.

use std::f64::consts::TAU;

use fastrand::Rng;
use rayon::prelude::*;

use super::case::gaussian;
use crate::identify::samples::quantile;
use crate::identify::{Measured, Request, ringing_after_last_move};
use crate::motion::{Mode, log_uniform};

const TOLERANCE: f64 = 0.1;

/// Times are in periods of the first mode, and the ringing of a bad move is about 1.
struct Scene {
    random: Rng,
    /// As the machine file has them.
    modes: Vec<Mode>,
    /// As the frame has them, each with the amplitude that the last move leaves.
    ringing: Vec<(Mode, f64)>,
    /// If dry friction stops the ringing: after how many periods.
    stops_after: Option<f64>,
    moves: usize,
    /// The size of the signal during a move.
    height: f64,
    rest: f64,
    step: f64,
    noise: f64,
    /// Frequency and amplitude.
    hum: (f64, f64),
    /// The size of a lag that the controller takes away in the periods after a move.
    settling: f64,
    /// The size of a bump long after the last move.
    knock: f64,
}

impl Scene {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut scene = Self {
            modes: Vec::new(),
            ringing: Vec::new(),
            stops_after: None,
            moves: 1,
            height: log_uniform(&mut random, 10.0, 300.0),
            rest: log_uniform(&mut random, 5.0, 60.0),
            step: 1.0 / log_uniform(&mut random, 15.0, 150.0),
            noise: log_uniform(&mut random, 0.002, 0.05),
            hum: (0.0, 0.0),
            settling: 0.0,
            knock: 0.0,
            random,
        };
        scene.add_mode(1.0);
        scene
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        log_uniform(&mut self.random, low, high)
    }

    fn add_mode(&mut self, frequency: f64) {
        let mode = Mode::measured(frequency, self.between(0.003, 0.06), 1.0);
        let factor = 1.0 + TOLERANCE * (2.0 * self.random.f64() - 1.0);
        let amplitude = self.between(0.7, 1.4);
        self.modes.push(mode);
        self.ringing.push((mode.detuned(factor), amplitude));
        self.step = self.step.min(0.125 / frequency);
    }

    /// A move of length 1 in time and about 1 in height, as one of four sensors shows it.
    fn shape(&mut self) -> impl Fn(f64) -> f64 + use<> {
        let (kind, ramp) = (self.random.usize(..4), self.between(0.05, 0.2));
        move |done: f64| {
            let pulse = |time: f64| (time.min(0.4 - time) / ramp).clamp(0.0, 1.0);
            let done = done.clamp(0.0, 1.0);
            match kind {
                0 => pulse(done) - pulse(done - 0.6),
                1 => libm::sin(TAU * done),
                2 => pulse(done).ceil() - pulse(done - 0.6 - 1e-9).ceil() * (1.0 - done).ceil(),
                // A position, which is large beside what it shows of the acceleration.
                _ => 30.0 * done * done * done * (10.0 - 15.0 * done + 6.0 * done * done),
            }
        }
    }

    /// The last move ends at time 0. Each earlier one leaves twice the ringing of a bad last one.
    fn record(&mut self) -> Measured {
        let (shape, length) = (self.shape(), self.between(1.0, 10.0));
        let (cycle, phase) = (length + self.between(4.0, 20.0), TAU * self.random.f64());
        let lead = self.moves as f64 * cycle;
        let (offset, drift) = (self.between(0.1, 1000.0), self.between(1e-4, 0.1));
        let ringing = |time: f64, is_last: bool| {
            let of_mode = |&(mode, amplitude): &(Mode, f64)| {
                let fade = match self.stops_after {
                    Some(periods) => (1.0 - time.max(0.0) / periods).max(0.0),
                    None => libm::exp(-mode.decay * time.max(0.0)),
                };
                let amplitude = if is_last { amplitude } else { 2.0 };
                amplitude * fade * libm::sin(mode.omega * time + phase)
            };
            self.ringing.iter().map(of_mode).sum::<f64>()
        };
        let of_move = |time: f64, back: usize| {
            let time = time + back as f64 * cycle;
            let done = |time: f64| (1.0 + time / length).clamp(0.0, 1.0);
            // The next move takes this one's ringing away, and builds up its own.
            let kept = if back == 0 {
                1.0
            } else {
                1.0 - done(time - cycle)
            };
            let settling = self.settling * libm::exp(-time.max(0.0) / 2.0);
            self.height * shape(done(time))
                + done(time) * kept * (ringing(time, back == 0) + settling)
        };
        let mut random = self.random.clone();
        let sample = |row: usize| {
            let time = row as f64 * self.step - lead;
            let motion = match self.moves {
                0 => ringing(time, true),
                count => (0..count).map(|back| of_move(time, back)).sum(),
            };
            let is_knocked = (0.0..0.3).contains(&(time - 0.7 * self.rest));
            let faults = offset
                + drift * time
                + self.noise * gaussian(&mut random)
                + self.hum.1 * libm::sin(TAU * self.hum.0 * time)
                + if is_knocked { self.knock } else { 0.0 };
            (time, motion + faults)
        };
        let (times, values) = (0..((lead + self.rest) / self.step) as usize)
            .map(sample)
            .unzip();
        Measured::new(times, values)
    }

    fn amplitudes(&mut self) -> Vec<f64> {
        let recording = self.record();
        let found = ringing_after_last_move(
            recording.signal(),
            Request::default(),
            &self.modes,
            TOLERANCE,
        );
        found.map_or(vec![f64::NAN], |it| {
            // Other ringing fails a test too, so none may be made up.
            let is_all_known = self.modes.len() == self.ringing.len();
            let others = it
                .other_waves
                .iter()
                .filter(|wave| wave.is_ringing && is_all_known);
            let modes = it.modes.iter().map(|mode| mode.amplitude);
            modes.chain(others.map(|wave| wave.amplitude)).collect()
        })
    }

    fn shares_of_the_truth(&mut self) -> Vec<f64> {
        let found = self.amplitudes().into_iter();
        found
            .zip(&self.ringing)
            .map(|(found, (_, true_one))| found / true_one)
            .collect()
    }
}

type Change = fn(&mut Scene);

const KINDS: [(&str, Change); 14] = [
    ("one move", |_| {}),
    ("several moves", |scene| {
        scene.moves = scene.random.usize(2..5)
    }),
    ("no move", |scene| scene.moves = 0),
    ("no noise", |scene| scene.noise = 0.0),
    ("no decay", |scene| scene.ringing[0].0.decay = 0.0),
    ("friction", |scene| {
        scene.stops_after = Some(scene.between(3.0, 20.0))
    }),
    ("friction and no move", |scene| {
        (scene.moves, scene.stops_after) = (0, Some(scene.between(3.0, 20.0)));
    }),
    ("hum", |scene| {
        let frequencies = [scene.between(0.3, 0.6), scene.between(1.5, 5.0)];
        scene.hum = (
            frequencies[scene.random.usize(..2)],
            scene.between(0.2, 2.0),
        );
        scene.height *= 5.0;
    }),
    ("slow settling", |scene| {
        scene.settling = scene.between(0.5, 5.0)
    }),
    ("two modes", |scene| {
        let frequency = scene.between(1.4, 8.0);
        scene.add_mode(frequency);
    }),
    ("two close modes", |scene| {
        let frequency = scene.between(1.1, 1.3);
        scene.add_mode(frequency);
        scene.rest += 15.0;
        for (known, (real, _)) in scene.modes.iter().zip(&mut scene.ringing) {
            *real = known.detuned(1.02);
        }
    }),
    ("a second mode that the file lacks", |scene| {
        let frequencies = [scene.between(0.3, 0.55), scene.between(1.7, 8.0)];
        let frequency = frequencies[scene.random.usize(..2)];
        scene.add_mode(frequency);
        scene.modes.pop();
    }),
    ("five samples in a period", |scene| {
        (scene.step, scene.rest) = (0.2, scene.rest + 4.0)
    }),
    ("a frequency 20 % off", |scene| {
        scene.ringing[0].0 = scene.modes[0].detuned([0.8, 1.2][scene.random.usize(..2)]);
    }),
];

/// Set `IDENTIFY_DRAWS` for a wide sweep, and `IDENTIFY_FIRST` for other seeds.
fn seeds() -> std::ops::Range<u64> {
    let number = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let first = number("IDENTIFY_FIRST", 0);
    first..first + number("IDENTIFY_DRAWS", 4)
}

/// Prints the spread of what `measure` gives for each kind of scene. It must lie within `allowed`.
fn sweep(allowed: std::ops::Range<f64>, measure: impl Fn(Scene) -> Vec<f64> + Sync) {
    let mut misses = Vec::new();
    for (name, change) in KINDS {
        let draw = |seed| {
            let mut scene = Scene::new(seed);
            change(&mut scene);
            Vec::from_iter(measure(scene).into_iter().map(|value| (seed, value)))
        };
        let results: Vec<_> = seeds().into_par_iter().flat_map(draw).collect();
        let spread =
            [0.0, 0.05, 0.5, 0.95, 1.0].map(|share| quantile(results.iter().map(|it| it.1), share));
        println!("{name:<36}least, 5 %, median, 95 %, most: {spread:.2?}");
        let outside = results.iter().filter(|(_, value)| !allowed.contains(value));
        misses.extend(outside.map(|(seed, value)| format!("{name}, seed {seed}: {value:.2}")));
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn ringing_has_its_amplitude_at_the_end_of_the_last_move() {
    sweep(0.8..1.4, |mut scene| scene.shares_of_the_truth());
}

#[test]
fn a_perfect_move_leaves_next_to_nothing() {
    sweep(0.0..0.2, |mut scene| {
        for (_, amplitude) in &mut scene.ringing[..scene.modes.len()] {
            *amplitude = 0.0;
        }
        scene.amplitudes()
    });
}

#[test]
fn a_move_that_hardly_shows_never_hides_its_ringing() {
    sweep(0.8..f64::INFINITY, |mut scene| {
        scene.height = scene.between(0.3, 10.0);
        scene.shares_of_the_truth()
    });
}

#[test]
fn a_late_knock_does_not_hide_the_ringing() {
    for seed in seeds() {
        let mut scene = Scene::new(seed);
        (scene.height, scene.knock, scene.rest) = (1000.0, 1.0, 60.0);
        let found = scene.amplitudes()[0];
        assert!(found > 0.8 * scene.ringing[0].1, "seed {seed}: {found}");
    }
}
