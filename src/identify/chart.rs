//! The fit drawn over the data.

use std::ops::Range;

use super::{Identification, Recording};
use crate::plot::{Chart, Scale, Series};

/// A few for each pixel of the chart's width.
const MOST_BUCKETS: usize = 1500;

/// The fitted stretch with a little of what surrounds it, or without a fit the whole recording.
pub fn chart(recording: &Recording, fit: Option<&Identification>) -> Chart {
    let times = &recording.times;
    let between = |from: f64, to: f64| {
        times.partition_point(|&time| time < from)..times.partition_point(|&time| time <= to)
    };
    let measured = |index: usize| recording.values[index];
    let mut series = Vec::new();
    let title = if let Some(fit) = fit {
        let margin = 0.05 * (fit.to - fit.from);
        let fitted = |index: usize| fit.model.value(times[index]);
        let shown = between(fit.from - margin, fit.to + margin);
        series.push(Series::new("measured", outline(times, shown, measured)));
        series.push(Series::new(
            "fit",
            outline(times, between(fit.from, fit.to), fitted),
        ));
        let modes = fit.modes.iter();
        let modes =
            modes.map(|mode| format!("{:.2} Hz, ζ {:.4}", mode.frequency, mode.damping_ratio));
        modes.collect::<Vec<_>>().join("; ")
    } else {
        series.push(Series::new(
            "measured",
            outline(times, 0..times.len(), measured),
        ));
        "No clear mode".into()
    };
    Chart {
        title,
        x: Scale::linear("Time", "s"),
        y: Scale::linear(&recording.name, &recording.unit),
        series,
    }
}

/// The lowest and highest point of each bucket, which draws the same picture as all points.
fn outline(times: &[f64], window: Range<usize>, value: impl Fn(usize) -> f64) -> Vec<(f64, f64)> {
    let size = window.len().div_ceil(MOST_BUCKETS).max(1);
    let mut outline = Vec::new();
    for start in window.clone().step_by(size) {
        let bucket = start..window.end.min(start + size);
        let mut points: Vec<_> = bucket.map(|index| (times[index], value(index))).collect();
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
