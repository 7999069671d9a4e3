//! Line charts as SVG text.

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::ops::Range;

const WIDTH: i32 = 760;
const PLOT_HEIGHT: i32 = 300;
/// `plotters` rounds to whole units, which makes curves ragged, so a pixel is this many units.
const FINE: i32 = 4;
const LEFT: i32 = 76;
const RIGHT: i32 = 24;
const ROW: i32 = 20;

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const INK: RGBColor = RGBColor(34, 34, 34);

#[derive(Debug, thiserror::Error)]
#[error("cannot draw the chart: {0}")]
pub struct PlotError(String);

/// A line chart. All text in it is escaped.
#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub x: Scale,
    pub y: Scale,
    /// Drawn in this order. A series without a label gets no entry in the legend.
    pub series: Vec<Series>,
}

/// An axis of a chart. It spans the data.
#[derive(Clone, Debug)]
pub struct Scale {
    pub quantity: String,
    /// Empty for a pure number.
    pub unit: String,
    pub is_logarithmic: bool,
}

/// A line. It breaks at a point that is not finite, or not positive on a logarithmic axis.
#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    pub points: Vec<(f64, f64)>,
    /// A place in the palette; `None` takes the series' place in the chart.
    pub colour: Option<usize>,
    pub is_dashed: bool,
}

impl Scale {
    pub fn linear(quantity: &str, unit: &str) -> Self {
        Self {
            quantity: quantity.into(),
            unit: unit.into(),
            is_logarithmic: false,
        }
    }

    pub fn logarithmic(quantity: &str, unit: &str) -> Self {
        Self {
            is_logarithmic: true,
            ..Self::linear(quantity, unit)
        }
    }

    fn caption(&self) -> String {
        match self.unit.as_str() {
            "" => printable(&self.quantity),
            unit => printable(&format!("{} [{unit}]", self.quantity)),
        }
    }

    fn shows(&self, value: f64) -> bool {
        value.is_finite() && (value > 0.0 || !self.is_logarithmic)
    }
}

impl Series {
    pub fn new(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            label: label.into(),
            points: points.into_iter().collect(),
            colour: None,
            is_dashed: false,
        }
    }

    pub fn dashed(self) -> Self {
        Self {
            is_dashed: true,
            ..self
        }
    }

    pub fn coloured(self, colour: usize) -> Self {
        Self {
            colour: Some(colour),
            ..self
        }
    }

    fn style(&self, place: usize) -> ShapeStyle {
        COLOURS[self.colour.unwrap_or(place) % COLOURS.len()].stroke_width(6)
    }
}

impl Chart {
    /// An `<svg>` element that stands alone as a file or inside an HTML page.
    pub fn svg(&self) -> Result<String, PlotError> {
        let legend = self.legend_places();
        let top = legend.last().map_or(ROW, |&(_, (_, y))| y) + ROW;
        let height = top + PLOT_HEIGHT;
        let size = ((WIDTH * FINE) as u32, (height * FINE) as u32);
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, size), &legend, top)
            .map_err(|error| PlotError(error.to_string()))?;
        Ok(svg.replacen(
            &format!(r#"width="{}" height="{}""#, size.0, size.1),
            &format!(r#"width="{WIDTH}" height="{height}" stroke-linejoin="round""#),
            1,
        ))
    }

    /// The legend flows in rows above the plot, where it cannot hide a curve.
    fn legend_places(&self) -> Vec<(usize, (i32, i32))> {
        let (mut x, mut y) = (LEFT, 2 * ROW);
        let mut places = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            if series.label.is_empty() {
                continue;
            }
            let width = 44 + 7 * series.label.chars().count().min(200) as i32;
            if x > LEFT && x + width > WIDTH {
                (x, y) = (LEFT, y + ROW);
            }
            places.push((index, (x, y)));
            x += width;
        }
        places
    }

    fn draw(
        &self,
        backend: SVGBackend,
        legend: &[(usize, (i32, i32))],
        top: i32,
    ) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let at = |x: i32, y: i32| (x * FINE, y * FINE);
        let font = |size: i32| TextStyle::from(("sans-serif", size * FINE)).color(&INK);
        let left_aligned = |size| font(size).pos(Pos::new(HPos::Left, VPos::Center));
        let (dash, gap) = (6 * FINE, 4 * FINE);

        let page = backend.into_drawing_area();
        page.fill(&WHITE)?;
        page.draw_text(&printable(&self.title), &left_aligned(19), at(LEFT, 16))?;
        for &(index, (x, y)) in legend {
            let series = &self.series[index];
            let (sample, style) = ([at(x, y), at(x + 26, y)], series.style(index));
            if series.is_dashed {
                page.draw(&DashedPathElement::new(sample, dash, gap, style))?;
            } else {
                page.draw(&PathElement::new(sample, style))?;
            }
            page.draw_text(&printable(&series.label), &left_aligned(16), at(x + 32, y))?;
        }

        let shown = |&(x, y): &(f64, f64)| self.x.shows(x) && self.y.shows(y);
        let points = || {
            self.series
                .iter()
                .flat_map(|series| &series.points)
                .copied()
                .filter(shown)
        };
        let x = Span::around(points().map(|(x, _)| x), &self.x, 0.0);
        let y = Span::around(points().map(|(_, y)| y), &self.y, 0.05);
        let mut chart = ChartBuilder::on(&page)
            .margin_top(top * FINE)
            .margin_right(RIGHT * FINE)
            .margin_left(4 * FINE)
            .margin_bottom(4 * FINE)
            .x_label_area_size(42 * FINE)
            .y_label_area_size((LEFT - 4) * FINE)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(self.x.caption())
            .y_desc(self.y.caption())
            .x_labels(10)
            .y_labels(8)
            .x_label_formatter(&|&value| x.label(value))
            .y_label_formatter(&|&value| y.label(value))
            .max_light_lines(0)
            .set_all_tick_mark_size(4 * FINE)
            .bold_line_style(RGBColor(225, 225, 225).stroke_width(3))
            .axis_style(INK.stroke_width(3))
            .label_style(font(15))
            .axis_desc_style(font(16))
            .draw()?;

        for (index, series) in self.series.iter().enumerate() {
            let style = series.style(index);
            for piece in series.points.split(|point| !shown(point)) {
                let piece = piece.iter().copied();
                if series.is_dashed {
                    chart.draw_series(DashedLineSeries::new(piece, dash, gap, style))?;
                } else {
                    chart.draw_series(LineSeries::new(piece, style))?;
                }
            }
        }
        page.present()
    }
}

/// `plotters` escapes markup, but XML has no way to write a control character.
fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// One type for both kinds of axis, so that a chart is drawn by one piece of code.
#[derive(Clone, Copy)]
struct Span {
    /// The ends, as decimal logarithms on a logarithmic axis.
    low: f64,
    high: f64,
    is_logarithmic: bool,
}

impl Span {
    fn around(values: impl Iterator<Item = f64>, scale: &Scale, margin: f64) -> Self {
        let unit = Self {
            low: 0.0,
            high: 1.0,
            is_logarithmic: scale.is_logarithmic,
        };
        let Some((low, high)) = values
            .map(|value| (unit.position(value), unit.position(value)))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        else {
            return unit;
        };
        let margin = if high - low > 1e-12 * high.abs() {
            margin * (high - low)
        } else if high == 0.0 {
            1.0
        } else {
            0.1 * high.abs()
        };
        Self {
            low: low - margin,
            high: high + margin,
            ..unit
        }
    }

    fn position(&self, value: f64) -> f64 {
        if self.is_logarithmic {
            libm::log10(value)
        } else {
            value
        }
    }

    fn label(&self, value: f64) -> String {
        let size = if self.is_logarithmic {
            value
        } else {
            self.high - self.low
        };
        // Digits far below the distance between two ticks are rounding residue.
        let decimals = (4.0 - libm::log10(size)).max(0.0) as usize;
        let value = format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0;
        let is_extreme = size < 1e-3 || (size >= 1e6 && value.abs() >= 1e6);
        if is_extreme && value != 0.0 && value.abs() < 100.0 * size {
            format!("{value:e}")
        } else {
            value.to_string()
        }
    }

    /// Powers of ten, with 2 and 5 between them where there is room.
    fn decade_ticks(&self, most: usize) -> Vec<f64> {
        let decades = self.high - self.low;
        let factors: &[f64] = if 3.0 * decades <= most as f64 {
            &[1.0, 2.0, 5.0]
        } else {
            &[1.0]
        };
        (self.low.floor() as i32..=self.high.ceil() as i32)
            .step_by((decades / most as f64).ceil() as usize)
            .flat_map(|power| {
                factors
                    .iter()
                    .map(move |f| f * libm::exp10(f64::from(power)))
            })
            .filter(|&tick| (self.low - 1e-9..=self.high + 1e-9).contains(&libm::log10(tick)))
            .collect()
    }
}

impl Ranged for Span {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (self.position(*value) - self.low) / (self.high - self.low);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match hint.max_num_points() {
            0 => Vec::new(),
            most if self.is_logarithmic && self.high - self.low >= 1.0 => self.decade_ticks(most),
            _ => RangedCoordf64::from(self.range()).key_points(hint),
        }
    }

    fn range(&self) -> Range<f64> {
        if self.is_logarithmic {
            libm::exp10(self.low)..libm::exp10(self.high)
        } else {
            self.low..self.high
        }
    }
}

#[cfg(test)]
mod tests;
