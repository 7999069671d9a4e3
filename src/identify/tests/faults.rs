//! Seeded recordings in which something can pass for a mode: a move, drift, or a sensor's fault.

use std::f64::consts::{PI, TAU};

use super::case::gaussian;
use super::kinds::{Draw, Kind, normalised, outcome, ringing};
use crate::identify::estimate::Estimate;

/// A move's acceleration at a time from its start, and its duration. Times are in periods.
fn profile(draw: &mut Draw) -> (impl Fn(f64) -> f64 + Copy + use<>, f64) {
    let (ramp, hold) = (draw.between(0.15, 1.6), draw.between(0.2, 4.0));
    let cruise = draw.between(0.3, 12.0) - 0.3;
    let shape = draw.random.usize(..6);
    let push = 2.0 * ramp + hold;
    let duration = 2.0 * push + cruise;
    let pulse = move |time: f64| match shape {
        _ if !(0.0..push).contains(&time) => 0.0,
        0 => 1.0,
        1 => libm::sin(PI * time / push),
        2 => 0.5 - 0.5 * libm::cos(PI * (time.min(push - time) / ramp).min(1.0)),
        _ => (time.min(push - time) / ramp).min(1.0),
    };
    let acceleration = move |time| pulse(time) - pulse(time - push - cruise);
    (acceleration, duration)
}

/// `count` moves with rests between them. The signal is the frame's acceleration, its deflection, or
/// the slider's acceleration. Each mode is a multiple of the frequency, and a size.
fn moves(draw: &mut Draw, count: usize, modes: &[(f64, f64)]) -> Vec<f64> {
    let (one, duration) = profile(draw);
    let (ratio, lead) = (draw.between(0.005, 0.08), draw.between(1.0, 10.0));
    let cycle = duration + draw.between(3.0, 30.0);
    let end = lead + (count - 1) as f64 * cycle + duration;
    let acceleration = move |time: f64| {
        let of_move =
            |place| libm::cos(PI * place as f64) * one(time - lead - place as f64 * cycle);
        (0..count).map(of_move).sum::<f64>()
    };
    let rest = (draw.between(2.0, 12.0) / (TAU * ratio)).clamp(8.0, 200.0);
    let direct = [1.0, 1.0, 1.0, 0.0, 4.0][draw.random.usize(..5)];
    let row_time = draw.step * draw.frequency;
    let mut values = draw.record(end + rest, |_| 0.0);
    let mut weakest = f64::MAX;
    let mut first_left = None;
    for &(multiple, size) in modes {
        let mut frame = Draw::frame(ratio, 0.0, |time, _, _| acceleration(time / multiple));
        let own = draw.record(end + rest, |time| {
            direct * acceleration(time) - frame(multiple * time)
        });
        // A smooth move hardly excites a fast mode, so each is scaled by what it leaves.
        let left = peak(&own[(end / row_time) as usize + 1..]);
        let scale = (size * *first_left.get_or_insert(left) / left).min(3.0);
        weakest = weakest.min(scale * left);
        for (value, own) in values.iter_mut().zip(own) {
            *value += scale * own;
        }
        if scale * left < 0.1 * first_left.unwrap_or(left) {
            return moves(draw, count, modes);
        }
    }
    let damped = draw.frequency * (1.0 - ratio * ratio).sqrt();
    draw.modes = modes.iter().map(|mode| mode.0 * damped).collect();
    let noise = (draw.between(0.002, 0.02) * peak(&values)).min(weakest / 15.0);
    draw.with_noise(values, noise, noise)
}

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| value.abs().max(peak))
}

fn after_a_move(draw: &mut Draw) -> Vec<f64> {
    moves(draw, 1, &[(1.0, 1.0)])
}

/// Each corner of a short S-curve kicks the frame, so the ringing hides the move.
fn after_a_short_move(draw: &mut Draw) -> Vec<f64> {
    let (ramp, hold) = (draw.between(0.2, 1.0), draw.between(0.3, 3.0));
    let (cruise, ratio) = (draw.between(0.3, 3.0), draw.between(0.008, 0.06));
    let (lead, push) = (draw.between(2.0, 8.0), 2.0 * ramp + hold);
    let end = lead + 2.0 * push + cruise;
    let rest = (draw.between(3.0, 12.0) / (TAU * ratio)).min(200.0);
    let values = normalised(draw.record(end + rest, |time| {
        let kick = |time: f64| ringing(time.max(0.0), ratio, 0.0);
        let rise = |time: f64| kick(time) - kick(time - ramp);
        let pulse = |time: f64| rise(time) - rise(time - ramp - hold);
        pulse(time - lead) - pulse(time - lead - push - cruise)
    }));
    let left = peak(&values[(end / (draw.step * draw.frequency)) as usize..]);
    let noise = (draw.between(0.002, 0.02) * peak(&values)).min(left / 15.0);
    draw.with_noise(values, noise, noise)
}

fn two_modes_after_a_move(draw: &mut Draw) -> Vec<f64> {
    let second = (draw.between(1.4, 4.5), draw.between(0.2, 1.0));
    draw.step /= 2.0;
    moves(draw, 1, &[(1.0, 1.0), second])
}

fn after_several_moves(draw: &mut Draw) -> Vec<f64> {
    let count = draw.random.usize(2..5);
    moves(draw, count, &[(1.0, 1.0)])
}

/// A sensor that warms up, and whose zero wanders.
fn with_drift(draw: &mut Draw, mut values: Vec<f64>) -> Vec<f64> {
    let count = values.len() as f64;
    let (size, rate) = (draw.between(0.2, 4.0), draw.between(0.5, 6.0) / count);
    let step = draw.between(0.003, 0.06) * (draw.step * draw.frequency).sqrt();
    let mut walk = 0.0;
    for (row, value) in values.iter_mut().enumerate() {
        walk += step * gaussian(&mut draw.random);
        *value += walk - size * libm::exp(-rate * row as f64);
    }
    draw.with_noise(values, 0.003, 0.02)
}

fn drift(draw: &mut Draw) -> Vec<f64> {
    let values = draw.plain(0.008, 0.06);
    with_drift(draw, values)
}

fn two_modes_and_drift(draw: &mut Draw) -> Vec<f64> {
    let multiple = draw.between(1.4, 4.5);
    let values = pair(draw, multiple);
    with_drift(draw, values)
}

/// The length of an acceleration vector. Gravity is 1, and has the share `along` in the ringing's
/// direction.
fn vector_length(draw: &mut Draw, along: f64) -> Vec<f64> {
    let size = draw.between(0.1, 0.8);
    let length = |value: f64| (1.0 + size * value * (2.0 * along + size * value)).sqrt() - 1.0;
    let values = Vec::from_iter(draw.plain(0.008, 0.05).into_iter().map(length));
    let peak = peak(&values);
    draw.with_noise(values, 0.002 * peak, 0.02 * peak)
}

fn magnitude(draw: &mut Draw) -> Vec<f64> {
    let along = draw.between(0.01, 0.5);
    vector_length(draw, along)
}

/// Only the double of the frequency shows.
fn magnitude_across_gravity(draw: &mut Draw) -> Vec<f64> {
    vector_length(draw, 0.0)
}

/// A logger loses up to 6 % of the samples in bursts, and numbers the rest evenly.
fn lost_samples(draw: &mut Draw) -> Vec<f64> {
    let mut values = draw.plain(0.008, 0.05);
    let longest = draw.between(0.05, 0.5) / (draw.step * draw.frequency);
    let bursts = draw.between(0.01, 0.12) * values.len() as f64 / (longest + 1.0);
    for _ in 0..bursts.ceil() as usize {
        let length = 1 + (longest * draw.random.f64()) as usize;
        let start = draw.random.usize(..values.len() - length);
        values.drain(start..start + length);
    }
    draw.with_noise(values, 0.003, 0.02)
}

/// A logger loses a few samples after each full buffer, every one to five periods.
fn lost_evenly(draw: &mut Draw) -> Vec<f64> {
    let values = draw.plain(0.008, 0.05);
    let kept = (draw.between(1.0, 5.0) / (draw.step * draw.frequency)) as usize;
    let lost = (draw.between(0.025, 0.1) * kept as f64).ceil() as usize;
    let buffers = values
        .chunks(kept + lost)
        .flat_map(|it| it.iter().take(kept));
    draw.with_noise(buffers.copied().collect(), 0.003, 0.02)
}

fn hum_and_spikes(draw: &mut Draw) -> Vec<f64> {
    let mut values = draw.plain(0.008, 0.05);
    let (size, apart) = (draw.between(0.03, 0.4), draw.between(1.1, 3.0));
    let multiple = if draw.random.bool() {
        apart
    } else {
        1.0 / apart
    };
    let turn = TAU * multiple * draw.frequency * draw.step;
    for (row, value) in values.iter_mut().enumerate() {
        *value += size * libm::sin(turn * row as f64);
    }
    for _ in 0..draw.random.usize(1..10) {
        let row = draw.random.usize(..values.len());
        let size = 4.0 * gaussian(&mut draw.random);
        for value in values[row..].iter_mut().take(1 + row % 2) {
            *value += size;
        }
    }
    draw.with_noise(values, 0.003, 0.02)
}

/// A stepper motor shakes the sensor while it runs. Then three well damped modes ring briefly,
/// under a rattle that dies out.
fn printer(draw: &mut Draw) -> Vec<f64> {
    draw.step = 1.0 / (draw.frequency * draw.between(50.0, 100.0));
    let (push, cruise) = (draw.between(0.4, 1.5), draw.between(2.0, 8.0));
    let (motor, tone) = (draw.between(1.0, 3.0), draw.between(8.0, 16.0));
    let modes = [
        (1.0, draw.between(0.06, 0.15), 1.0),
        (draw.between(2.1, 2.5), draw.between(0.04, 0.1), 0.5),
        (draw.between(3.1, 3.8), draw.between(0.03, 0.08), 0.4),
    ]
    .map(|(multiple, ratio, size)| (multiple, ratio, size, draw.phase()));
    draw.modes = modes.map(|mode| mode.0 * draw.frequency).to_vec();
    let (rattle, rattle_time) = (draw.between(0.2, 1.5), draw.between(0.2, 0.8));
    let (end, mut random) = (1.5 + 2.0 * push + cruise, draw.random.fork());
    let values = draw.record(end + 8.0, |time| {
        let ring = |(multiple, ratio, size, phase): (f64, f64, f64, f64)| {
            size * ringing(multiple * (time - end), ratio, phase)
        };
        match time {
            ..1.5 => 0.0,
            _ if time < end => {
                4.0 * (f64::from(time < 1.5 + push) - f64::from(time > end - push))
                    + motor * (libm::sin(TAU * tone * time) + 0.2 * gaussian(&mut random))
            }
            _ => {
                let rattle = rattle * libm::exp((end - time) / rattle_time);
                modes.map(ring).iter().sum::<f64>() + rattle * gaussian(&mut random)
            }
        }
    });
    draw.with_noise(values, 0.02, 0.1)
}

/// A true second mode, 0.5 to 3 % from the double or the triple of the first.
fn near_a_multiple(draw: &mut Draw) -> Vec<f64> {
    let gap = draw.between(0.005, 0.03) * if draw.random.bool() { 1.0 } else { -1.0 };
    let multiple = f64::from(draw.random.u8(2..4)) * (1.0 + gap);
    let values = pair(draw, multiple);
    draw.with_noise(values, 0.002, 0.02)
}

/// It swings and fades just as the square of the first would, but to both sides.
fn strong_mode_at_the_double(draw: &mut Draw) -> Vec<f64> {
    let (ratio, size, phase) = (
        draw.between(0.008, 0.04),
        draw.between(3.0, 12.0),
        draw.phase(),
    );
    draw.modes.push(2.0 * draw.frequency);
    let values = draw.strike(ratio, |time| {
        ringing(time, ratio, 0.0) / size + ringing(2.0 * time, ratio, phase)
    });
    draw.with_noise(values, 0.001, 0.005)
}

fn pair(draw: &mut Draw, multiple: f64) -> Vec<f64> {
    let [ratio, other_ratio] = [0; 2].map(|_| draw.between(0.008, 0.04));
    let (size, phase) = (draw.between(0.15, 2.0), draw.phase());
    draw.modes.push(multiple * draw.frequency);
    draw.strike(ratio, |time| {
        ringing(time, ratio, 0.0) + size * ringing(multiple * time, other_ratio, phase)
    })
}

/// How many draws of a kind come out in each way.
#[derive(Debug, Default)]
struct Tally {
    right: u64,
    /// With only true modes, but not all of them.
    incomplete: u64,
    doubted_or_refused: u64,
    wrong: u64,
}

/// Three draws, or `IDENTIFY_FAULTS` of them from the seed `IDENTIFY_FIRST` on.
fn tally(kind: Kind) -> (Tally, u64) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (first, count) = (setting("IDENTIFY_FIRST", 0), setting("IDENTIFY_FAULTS", 3));
    let mut tally = Tally::default();
    for seed in first..first + count {
        let (truth, outcome) = outcome(kind, seed);
        let is_true = |mode: &Estimate| {
            let allowed = (0.015 * mode.frequency).max(3.0 * mode.frequency_uncertainty);
            truth
                .iter()
                .any(|truth| (mode.frequency - truth).abs() < allowed)
        };
        match outcome.ok().filter(|found| found.doubt.is_none()) {
            None => tally.doubted_or_refused += 1,
            Some(found) if found.modes.len() > truth.len() || !found.modes.iter().all(is_true) => {
                println!("seed {seed}: {:.3?}, not {truth:.3?}", found.modes);
                tally.wrong += 1;
            }
            Some(found) if found.modes.len() < truth.len() => tally.incomplete += 1,
            Some(_) => tally.right += 1,
        }
    }
    println!("{}: {tally:?}", kind.0);
    (tally, count)
}

/// At least `right` in a hundred draws of each kind are right, and at most `wrong` are wrong. Of
/// only three draws, none may be wrong.
#[track_caller]
fn expect(kinds: &[Kind], right: u64, wrong: u64) {
    for &kind in kinds {
        let (tally, count) = tally(kind);
        assert!(100 * tally.right >= right * count, "{}", kind.0);
        assert!(100 * tally.wrong <= wrong * count, "{}", kind.0);
    }
}

#[test]
fn the_ringing_after_a_move_is_right() {
    let kinds: [Kind; 4] = [
        ("after a move", after_a_move),
        ("after a short move", after_a_short_move),
        ("after several moves", after_several_moves),
        ("two modes after a move", two_modes_after_a_move),
    ];
    expect(&kinds, 90, 1);
}

#[test]
fn drift_is_no_mode() {
    expect(
        &[
            ("drift", drift),
            ("two modes and drift", two_modes_and_drift),
        ],
        65,
        2,
    );
}

#[test]
fn a_multiple_is_no_mode_but_one_near_it_is() {
    expect(
        &[
            ("magnitude", magnitude),
            ("near a multiple", near_a_multiple),
            ("a strong mode at the double", strong_mode_at_the_double),
        ],
        90,
        1,
    );
}

#[test]
fn hum_and_spikes_do_not_hide_a_mode() {
    expect(&[("hum and spikes", hum_and_spikes)], 90, 1);
}

#[test]
fn what_cannot_be_known_is_doubted() {
    expect(
        &[
            ("magnitude across gravity", magnitude_across_gravity),
            ("printer", printer),
        ],
        0,
        3,
    );
}

#[test]
fn lost_samples_are_doubted() {
    expect(&[("lost samples", lost_samples)], 0, 3);
    expect(&[("lost evenly", lost_evenly)], 0, 5);
}
