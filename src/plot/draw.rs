//! From charts to SVG, through `plotters`.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::span::Span;
use super::{Chart, Panel, Pen, PlotError, printable};

/// `plotters` rounds to whole units, which makes curves ragged, so a pixel is this many units.
const FINE: i32 = 4;
const WIDE: Layout = Layout {
    width: 760,
    left: 76,
    right: 24,
    indent: 76,
    title_size: 19,
    x_labels: 12,
};
const NARROW: Layout = Layout {
    width: 380,
    left: 70,
    right: 14,
    indent: 4,
    title_size: 16,
    x_labels: 7,
};
/// Of the title and of the legend.
const ROW: i32 = 20;
/// Above each chart.
const GAP: i32 = 14;
/// For the ticks and the caption of the x axis.
const BOTTOM: i32 = 44;
/// The length of a line in the legend.
const SAMPLE: i32 = 34;
/// The room that a mark's text needs.
const MARK_TEXT: i32 = 14;
const INK: RGBColor = RGBColor(34, 34, 34);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// Across a picture, in pixels.
#[derive(Clone, Copy)]
struct Layout {
    width: i32,
    /// Beside each chart.
    left: i32,
    right: i32,
    /// Of the title and of the legend.
    indent: i32,
    title_size: i32,
    /// The most numbers on the x axis.
    x_labels: usize,
}

impl Panel {
    fn layout(self) -> Layout {
        if self.is_narrow { NARROW } else { WIDE }
    }
}

struct LegendEntry<'a> {
    label: &'a str,
    pen: Pen,
    x: i32,
    y: i32,
}

/// One `<svg>` element with the charts below each other. They share a legend, and the title and
/// the x axis of the first.
pub fn stack(charts: &[Chart], panel: Panel) -> Result<String, PlotError> {
    let (legend, width) = (legend(charts, panel), panel.layout().width);
    let (top, height) = top_and_height(charts, panel);
    let size = ((width * FINE) as u32, (height * FINE) as u32);
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    draw(page, charts, panel, &legend, top).map_err(|error| PlotError(error.to_string()))?;

    let svg = svg.replacen(
        &format!(r#"width="{}" height="{}""#, size.0, size.1),
        &format!(r#"width="{width}" height="{height}" stroke-linejoin="round""#),
        1,
    );
    let pens = charts.iter().flat_map(Chart::lines).map(|(_, pen)| pen);
    Ok(pens.fold(svg, with_dashes))
}

/// One `<svg>` element with stacks below each other, for charts whose x axes differ.
pub fn page(stacks: &[&[Chart]], panel: Panel) -> Result<String, PlotError> {
    let width = panel.layout().width;
    let (mut body, mut height) = (String::new(), 0);
    for charts in stacks {
        let svg = stack(charts, panel)?;
        body += &format!(r#"<g transform="translate(0 {height})">{svg}</g>"#);
        height += top_and_height(charts, panel).1;
    }
    Ok(format!(
        r#"<svg width="{width}" height="{height}" viewBox="0 0 {width} {height}" xmlns="http://www.w3.org/2000/svg">{body}</svg>"#
    ))
}

/// Where the first chart of a stack begins, and where the stack ends.
fn top_and_height(charts: &[Chart], panel: Panel) -> (i32, i32) {
    let top = legend(charts, panel).last().map_or(ROW, |entry| entry.y) + ROW / 4;
    (
        top,
        top + charts.len() as i32 * (GAP + panel.height) + BOTTOM,
    )
}

/// `plotters` knows one pattern of dashes and writes an element for each dash; SVG does better.
fn with_dashes(svg: String, pen: Pen) -> String {
    if pen.dashes.is_empty() {
        return svg;
    }
    let RGBColor(red, green, blue) = pen.colour;
    let stroke = format!(r##"stroke="#{red:02X}{green:02X}{blue:02X}""##);
    let lengths = pen.dashes.iter().map(|length| (length * FINE).to_string());
    let lengths = lengths.collect::<Vec<_>>().join(" ");
    svg.replace(
        &format!("{stroke} stroke-width"),
        &format!(r#"{stroke} stroke-dasharray="{lengths}" stroke-width"#),
    )
}

/// The legend flows in rows above the plot, where it cannot hide a curve.
fn legend(charts: &[Chart], panel: Panel) -> Vec<LegendEntry<'_>> {
    let layout = panel.layout();
    let (mut x, mut y) = (layout.indent, 2 * ROW);
    let mut entries: Vec<LegendEntry> = Vec::new();
    for (series, pen) in charts.iter().flat_map(Chart::lines) {
        let label = series.label.as_str();
        if label.is_empty() || entries.iter().any(|entry| entry.label == label) {
            continue;
        }
        let width = SAMPLE + 24 + 7 * label.chars().count().min(200) as i32;
        if x > layout.indent && x + width > layout.width {
            (x, y) = (layout.indent, y + ROW);
        }
        entries.push(LegendEntry { label, pen, x, y });
        x += width;
    }
    entries
}

fn font(size: i32) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size * FINE)).color(&INK)
}

fn left_aligned(size: i32) -> TextStyle<'static> {
    font(size).pos(Pos::new(HPos::Left, VPos::Center))
}

fn stroke(pen: Pen) -> ShapeStyle {
    pen.colour.stroke_width(7)
}

fn draw(page: Area, charts: &[Chart], panel: Panel, legend: &[LegendEntry], top: i32) -> Drawn {
    let at = |x: i32, y: i32| (x * FINE, y * FINE);
    let layout = panel.layout();
    page.fill(&WHITE)?;
    let Some(first) = charts.first() else {
        return page.present();
    };
    page.draw_text(
        &printable(&first.title),
        &left_aligned(layout.title_size),
        at(layout.indent, 16),
    )?;
    for &LegendEntry { label, pen, x, y } in legend {
        let sample = [at(x, y), at(x + SAMPLE, y)];
        page.draw(&PathElement::new(sample, stroke(pen)))?;
        page.draw_text(&printable(label), &left_aligned(16), at(x + SAMPLE + 6, y))?;
    }

    let [x_margin, y_margin] = if panel.is_to_scale {
        [0.1; 2]
    } else {
        [0.0, 0.08]
    };
    let all_points = charts.iter().flat_map(Chart::points);
    let x = Span::around(all_points.map(|(x, _)| x), &first.x, x_margin);
    for (index, chart) in charts.iter().enumerate() {
        let y = Span::around(chart.points().map(|(_, y)| y), &chart.y, y_margin);
        let shape = f64::from(layout.width - layout.left - layout.right) / f64::from(panel.height);
        let spans = if panel.is_to_scale {
            Span::equalled(x, y, shape)
        } else {
            (x, y)
        };
        let corner = at(0, top + GAP + index as i32 * (GAP + panel.height));
        let area = page
            .clone()
            .shrink(corner, at(layout.width, panel.height + BOTTOM));
        let x_caption = (index + 1 == charts.len()).then(|| first.x.caption());
        draw_chart(&page, &area, chart, spans, x_caption, layout)?;
    }
    page.present()
}

/// Without `x_caption`, the x axis has ticks but no numbers.
fn draw_chart(
    page: &Area,
    area: &Area,
    chart: &Chart,
    (x, y): (Span, Span),
    x_caption: Option<String>,
    layout: Layout,
) -> Drawn {
    let mut plot = ChartBuilder::on(area)
        .margin_right(layout.right * FINE)
        .margin_left(4 * FINE)
        .margin_bottom(4 * FINE)
        .x_label_area_size((BOTTOM - 4) * FINE)
        .y_label_area_size((layout.left - 4) * FINE)
        .build_cartesian_2d(x, y)?;
    let x_label = |&value: &f64| match x_caption {
        Some(_) => x.label(value),
        None => String::new(),
    };
    plot.configure_mesh()
        .x_desc(x_caption.clone().unwrap_or_default())
        .y_desc(chart.y.caption())
        .x_labels(layout.x_labels)
        .y_labels(8)
        .x_label_formatter(&x_label)
        .y_label_formatter(&|&value| y.label(value))
        .max_light_lines(0)
        .set_all_tick_mark_size(4 * FINE)
        .bold_line_style(RGBColor(230, 230, 230).stroke_width(3))
        .axis_style(INK.stroke_width(3))
        .label_style(font(15))
        .axis_desc_style(font(16))
        .draw()?;

    for (series, pen) in chart.lines() {
        for piece in series.points.split(|point| !chart.shows(point)) {
            plot.draw_series(LineSeries::new(piece.iter().copied(), stroke(pen)))?;
        }
    }
    let mut taken: Vec<(i32, i32)> = Vec::new();
    for (series, pen) in chart.lines() {
        for (point, text) in series
            .marks
            .iter()
            .rev()
            .filter(|mark| chart.shows(&mark.0))
        {
            let (x, y) = plot.backend_coord(point);
            page.draw(&Circle::new((x, y), 7 * FINE / 2, pen.colour.filled()))?;
            let is_clear =
                |&(u, v): &(i32, i32)| (u - x).abs().max((v - y).abs()) > MARK_TEXT * FINE;
            if !text.is_empty() && taken.iter().all(is_clear) {
                let beside = (x + 4 * FINE, y - 11 * FINE);
                page.draw_text(&printable(text), &left_aligned(15), beside)?;
                taken.push((x, y));
            }
        }
    }
    Ok(())
}
