//! The fit over the data, what it leaves over, and the spectrum of both.

use std::f64::consts::TAU;
use std::ops::Range;

use super::identification::{Decay, Identification};
use super::model::Model;
use super::samples::Samples;
use super::signal::{FEWEST_SAMPLES, Signal};
use super::spectrum::Spectrum;
use crate::plot::{self, BLUE, Chart, GREEN, Panel, Pen, PlotError, RED, Scale, Series};

/// A few for each pixel of the chart's width.
const MOST_BUCKETS: usize = 1500;
const MOST_SPECTRUM_POINTS: usize = 1 << 17;
const PANEL: Panel = Panel::of_height(190);
const MEASURED: Pen = Pen::new(BLUE, &[]);
const FITTED: Pen = Pen::new(RED, &[]);
const LEFT_OVER: Pen = Pen::new(GREEN, &[]);

/// An SVG file. Without a fit it shows the whole recording and its spectrum.
pub fn chart(
    signal: Signal,
    name: &str,
    unit: &str,
    found: Option<&Identification>,
) -> Result<String, PlotError> {
    let over_time = |title: &str, quantity: &str, series| Chart {
        title: title.into(),
        x: Scale::linear("Time", "s"),
        y: Scale::linear(quantity, unit),
        series,
    };
    let over_frequency = |title: &str, series| Chart {
        title: title.into(),
        x: Scale::logarithmic("Frequency", "Hz"),
        y: Scale::logarithmic("Amplitude", unit),
        series,
    };
    let measured = |window| {
        let points = outline(signal, window, |index| signal.values[index]);
        Series::new("measured", points).drawn_with(MEASURED)
    };
    let Some(found) = found else {
        let all = 0..signal.len();
        let data = over_time("No clear mode", name, vec![measured(all.clone())]);
        let spectrum = Series::new("", spectrum(signal, all, None)).drawn_with(MEASURED);
        let spectrum = over_frequency("Spectrum", vec![spectrum]);
        return plot::page(&[&[data], &[spectrum]], PANEL);
    };

    let (from, to) = (
        found.decays[0].from,
        found.decays[found.decays.len() - 1].to,
    );
    let margin = 0.05 * (to - from);
    let mut data = vec![measured(window(signal, from - margin, to + margin))];
    let mut left_over = Vec::new();
    for Decay { from, to, model } in &found.decays {
        let fitted = |index: usize| model.value(signal.times[index]);
        let line =
            |value: &dyn Fn(usize) -> f64| outline(signal, window(signal, *from, *to), value);
        data.push(Series::new("fit", line(&fitted)).drawn_with(FITTED));
        let residual = line(&|index| signal.values[index] - fitted(index));
        left_over.push(Series::new("left over", residual).drawn_with(LEFT_OVER));
    }
    let modes = found.modes.iter();
    let modes = modes.map(|mode| format!("{:.2} Hz, ζ {:.4}", mode.frequency, mode.damping_ratio));
    let title = modes.collect::<Vec<_>>().join("; ");
    let in_time = [
        over_time(&title, name, data),
        over_time("", "Left over", left_over),
    ];
    let title = "Spectrum: a peak in what is left over is ringing that the fit lacks";
    plot::page(
        &[&in_time, &[over_frequency(title, spectra(signal, found))]],
        PANEL,
    )
}

fn window(signal: Signal, from: f64, to: f64) -> Range<usize> {
    signal.index_at(from)..signal.index_at(to.next_up())
}

/// Of the strongest decay with the modes marked, and of what its fit leaves over.
fn spectra(signal: Signal, found: &Identification) -> Vec<Series> {
    let window = window(signal, found.from, found.to);
    let strongest = found.decays.iter().find(|decay| decay.from == found.from);
    let model = strongest.map(|decay| &decay.model);
    let mut measured = Series::new("measured", spectrum(signal, window.clone(), None));
    let left_out = found.left_out.iter().map(|other| (other, " (left out)"));
    for (mode, remark) in left_out.chain(found.modes.iter().map(|mode| (mode, ""))) {
        let distance = |point: &&(f64, f64)| (point.0 - mode.frequency).abs();
        let points = measured.points.iter();
        if let Some(&(_, height)) = points.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            let text = format!("{:.2} Hz{remark}", mode.frequency);
            measured.marks.push(((mode.frequency, height), text));
        }
    }
    let left_over = Series::new("left over", spectrum(signal, window, model));
    vec![
        measured.drawn_with(MEASURED),
        left_over.drawn_with(LEFT_OVER),
    ]
}

/// Amplitude over frequency, of what `model` leaves over, or else a straight line.
fn spectrum(signal: Signal, window: Range<usize>, model: Option<&Model>) -> Vec<(f64, f64)> {
    if window.len() < FEWEST_SAMPLES {
        return Vec::new();
    }
    let samples = Samples::pick(signal, window.clone(), MOST_BUCKETS);
    let line = Model::line(&samples);
    let model = model.unwrap_or(&line);
    let value = |index: usize| signal.values[index] - model.value(signal.times[index]);
    let Spectrum { omega_step, powers } =
        Spectrum::of(signal.times, window, MOST_SPECTRUM_POINTS, value);
    // The highest point of each band, with bands of equal width on a logarithmic axis.
    let mut points = Vec::new();
    let mut start = (TAU / samples.duration / omega_step).ceil() as usize;
    while start < powers.len() {
        let end = powers.len().min(start + 1 + start / 150);
        let highest = (start..end).max_by(|&a, &b| powers[a].total_cmp(&powers[b]));
        points.extend(highest.map(|bin| (bin as f64 * omega_step / TAU, powers[bin].sqrt())));
        start = end;
    }
    points
}

/// The lowest and highest point of each bucket, which draws the same picture as all points.
fn outline(signal: Signal, window: Range<usize>, value: impl Fn(usize) -> f64) -> Vec<(f64, f64)> {
    let size = window.len().div_ceil(MOST_BUCKETS).max(1);
    let mut outline = Vec::new();
    for start in window.clone().step_by(size) {
        let bucket = start..window.end.min(start + size);
        let mut points: Vec<_> = bucket
            .map(|index| (signal.times[index], value(index)))
            .collect();
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (low, high) = (points[0], points[points.len() - 1]);
        outline.extend(if low.0 < high.0 {
            [low, high]
        } else {
            [high, low]
        });
    }
    outline.dedup();
    outline
}
