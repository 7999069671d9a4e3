//! Windows of a signal that may lie inside a free decay.

use std::ops::Range;

use super::samples::{Samples, detrended, quantile, regression};
use super::signal::{FEWEST_SAMPLES, Signal};
use super::spectrum::Swing;
use super::survey::Piece;
use super::wave::Wave;

/// Bounds the work of a look at a whole signal.
const MOST_POINTS: usize = 200_000;

/// For a signal of which nothing is known, the likeliest first.
pub fn anywhere(signal: Signal<'_>) -> impl Iterator<Item = Range<usize>> {
    let count = signal.len();
    let to_the_end = last_crossings(signal)
        .into_iter()
        .chain([0])
        .map(move |start| start..count);
    let around_jolts = std::iter::successors(Some(1), |lag| Some(lag * 4))
        .take_while(move |lag| 16 * lag < count)
        .flat_map(move |lag| around_jolts(signal, lag));
    // For a recording that holds several smooth moves, or ends in one.
    let short_rests = [24, 48, 96].into_iter().filter_map(move |parts| {
        let pieces = fading_tiles(signal, parts).map(|tile| Piece::of(signal, tile));
        let purest = pieces.max_by(|a, b| a.purity.total_cmp(&b.purity))?;
        (purest.purity > 0.7).then_some(purest.window)
    });
    let long_rests = [2, 4, 8, 16]
        .into_iter()
        .flat_map(move |parts| fading_tiles(signal, parts));
    to_the_end
        .chain(around_jolts)
        .chain(long_rests)
        .chain(short_rests)
}

/// Windows from ever later starts, while the signal falls from half its peak to between a quarter
/// and a sixteenth. There are none unless it then stays that low for a fifth of the recording.
pub fn after_a_move(signal: Signal) -> impl Iterator<Item = Range<usize>> {
    /// Enough for some to start where the move's rattle has gone and its ringing has not.
    const STARTS: usize = 16;
    let (crossings, count) = (last_crossings(signal), signal.len());
    let is_followed_by_rest = |&last: &usize| count - last > FEWEST_SAMPLES.max(count / 5);
    let lows = crossings.iter().copied().take(5).skip(2);
    let fall = crossings
        .get(1)
        .copied()
        .zip(lows.rev().find(is_followed_by_rest));
    fall.into_iter().flat_map(move |(first, last)| {
        (0..STARTS).map(move |place| first + (last - first) * place / STARTS..count)
    })
}

/// Of the windows that cut the signal into `parts` and overlap by half, those that may fade.
fn fading_tiles(signal: Signal<'_>, parts: usize) -> impl Iterator<Item = Range<usize>> {
    let edge = move |half: usize| signal.len() * half / (2 * parts);
    let tiles = (0..2 * parts - 1).map(move |half| edge(half)..edge(half + 2));
    tiles.filter(move |tile| may_fade(signal, tile))
}

/// Whether the second half swings no more than the first. This saves most of the futile fits.
fn may_fade(signal: Signal, window: &Range<usize>) -> bool {
    let swing = |half: Range<usize>| {
        let samples = Samples::pick(signal, half, 1000);
        samples.mean_square(detrended(samples.points()))
    };
    let middle = window.start.midpoint(window.end);
    window.len() >= FEWEST_SAMPLES && swing(middle..window.end) < swing(window.start..middle)
}

/// `window`, its first half, the first half of that, and so on.
pub fn halves(window: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    std::iter::successors(Some(window.len()), |length| Some(length / 2))
        .take_while(|&length| length >= FEWEST_SAMPLES)
        .map(move |length| window.start..window.start + length)
}

/// The times from which the signal swings for two periods as `mode` does, the best first.
pub fn times_like(signal: Signal, mode: &Wave) -> Vec<f64> {
    const MOST_TIMES: f64 = 20_000.0;
    let (first, period) = (signal.times[0], mode.period());
    let step = (period / 2.0).max(signal.duration() / MOST_TIMES);
    let mut found: Vec<(f64, f64)> = (0..((signal.duration() - 1.5 * period) / step) as usize)
        .filter_map(|place| {
            let time = first + place as f64 * step;
            let Swing { amplitude, purity } = signal.swing(time, 2.0 * period, mode.omega());
            let is_like = amplitude > 0.15 * mode.amplitude() && purity > 0.3;
            // A move is stronger than the ringing, but less pure.
            is_like.then(|| (time, amplitude.min(mode.amplitude()) / (1.1 - purity)))
        })
        .collect();
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found.into_iter().map(|(time, _)| time).collect()
}

/// Where the signal is for the last time as far from its final line as its peak, half its peak, and
/// so on. After a blow the first is the start; after a move one of the later ones is.
fn last_crossings(signal: Signal) -> Vec<usize> {
    let origin = signal.times[0];
    let points = signal
        .times
        .iter()
        .zip(signal.values)
        .map(|(time, &value)| (time - origin, value));
    let (offset, slope) = regression(points.clone().skip(signal.len() * 3 / 4));
    let distances = points.map(|(elapsed, value)| (value - offset - slope * elapsed).abs());
    let peak = distances.clone().fold(0.0, f64::max);

    let mut levels = (0..20)
        .rev()
        .map(|halvings| peak / f64::from(1 << halvings))
        .peekable();
    let mut crossings = Vec::new();
    for (index, distance) in distances.enumerate().rev() {
        while levels.next_if(|&level| distance >= level).is_some() {
            crossings.push(index);
        }
    }
    crossings.reverse();
    crossings
}

/// The stretch after the sharpest jolt, and the longest calm ones between two jolts. A jolt is a
/// large second difference over `lag` samples, which no drift can hide.
fn around_jolts(signal: Signal, lag: usize) -> Vec<Range<usize>> {
    const CALM_STRETCHES: usize = 3;
    let (values, count) = (signal.values, signal.len());
    let jolt =
        |index: usize| (values[index] - 2.0 * values[index - lag] + values[index - 2 * lag]).abs();
    let indices = || (2 * lag..count).step_by(lag.div_ceil(8));
    let sharpest = indices().max_by(|&a, &b| jolt(a).total_cmp(&jolt(b)));
    let sharpest = sharpest.unwrap_or(2 * lag);
    let usual = quantile(
        indices().step_by(count.div_ceil(MOST_POINTS)).map(jolt),
        0.5,
    );
    let threshold = (8.0 * usual).max(0.1 * jolt(sharpest));

    let mut calm = Vec::new();
    let mut last = None;
    for index in indices().filter(|&index| jolt(index) > threshold) {
        let stretch = last.replace(index).unwrap_or(index)..index - 2 * lag;
        if stretch.len() >= FEWEST_SAMPLES.max(4 * lag) {
            calm.push(stretch);
        }
    }
    calm.sort_by_key(|stretch| std::cmp::Reverse(stretch.len()));
    calm.truncate(CALM_STRETCHES);
    calm.insert(0, sharpest..count.min(sharpest + 200 * lag));
    calm
}
