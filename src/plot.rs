//! Line charts as SVG text.

mod draw;
mod span;
#[cfg(test)]
mod tests;

pub use draw::{page, stack};
use plotters::style::RGBColor;

// Okabe and Ito's colours, which stay distinct for colour-blind readers.
pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const RED: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub const BLACK: RGBColor = RGBColor(0, 0, 0);
pub const DARK_GREY: RGBColor = RGBColor(70, 70, 70);
pub const LIGHT_GREY: RGBColor = RGBColor(170, 170, 170);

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
    /// Whether it reaches zero even if the data do not.
    pub has_zero: bool,
}

/// How a line is drawn. In one picture, a colour always has the same dashes.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: RGBColor,
    /// The lengths of dashes and gaps in turn, in pixels. Empty for a solid line.
    pub dashes: &'static [i32],
}

/// The size of each chart in a picture.
#[derive(Clone, Copy, Debug)]
pub struct Panel {
    /// In pixels.
    pub height: i32,
    /// Whether a unit is equally long on both axes, as in a plane.
    pub is_to_scale: bool,
    /// Half as wide, for a phone.
    pub is_narrow: bool,
}

/// A line. It breaks at a point that is not finite, or not positive on a logarithmic axis.
#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    pub points: Vec<(f64, f64)>,
    /// `None` takes a solid line in the colour of the series' place in the chart.
    pub pen: Option<Pen>,
    /// Dots, each with a text beside it. Of texts that would overlap, the last is shown.
    pub marks: Vec<((f64, f64), String)>,
}

impl Pen {
    pub const fn new(colour: RGBColor, dashes: &'static [i32]) -> Self {
        Self { colour, dashes }
    }
}

impl Scale {
    pub fn linear(quantity: &str, unit: &str) -> Self {
        Self {
            quantity: quantity.into(),
            unit: unit.into(),
            is_logarithmic: false,
            has_zero: false,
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
            pen: None,
            marks: Vec::new(),
        }
    }

    pub fn drawn_with(self, pen: Pen) -> Self {
        Self {
            pen: Some(pen),
            ..self
        }
    }
}

impl Panel {
    pub const fn of_height(height: i32) -> Self {
        Self {
            height,
            is_to_scale: false,
            is_narrow: false,
        }
    }
}

impl Chart {
    fn shows(&self, &(x, y): &(f64, f64)) -> bool {
        self.x.shows(x) && self.y.shows(y)
    }

    fn points(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        let points = self.series.iter().flat_map(|series| &series.points);
        points.copied().filter(|point| self.shows(point))
    }

    fn lines(&self) -> impl Iterator<Item = (&Series, Pen)> {
        let colours = [BLUE, RED, GREEN, PURPLE, ORANGE].into_iter().cycle();
        self.series.iter().zip(colours).map(|(series, colour)| {
            let solid = Pen {
                colour,
                dashes: &[],
            };
            (series, series.pen.unwrap_or(solid))
        })
    }
}

/// `plotters` escapes markup, but XML has no way to write a control character.
fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}
