use super::*;

fn chart(x: Scale, points: &[(f64, f64)]) -> Chart {
    Chart {
        title: "Title".into(),
        x,
        y: Scale::linear("Height", "mm"),
        series: vec![Series::new("line", points.iter().copied())],
    }
}

fn texts(chart: &Chart) -> Vec<String> {
    let svg = stack(std::slice::from_ref(chart), Panel::of_height(260)).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    texts
        .map(|node| node.text().unwrap().trim().to_owned())
        .collect()
}

#[track_caller]
fn assert_shows(chart: &Chart, expected: &[&str]) {
    let texts = texts(chart);
    for text in expected {
        assert!(
            texts.iter().any(|shown| shown == text),
            "{text} in {texts:?}"
        );
    }
}

#[test]
fn axes_carry_units_and_round_ticks() {
    let chart = chart(Scale::linear("Time", "s"), &[(0.0, -3e-6), (0.7, 3e-6)]);
    assert_shows(
        &chart,
        &[
            "Title",
            "line",
            "Time [s]",
            "Height [mm]",
            "0.3",
            "0",
            "-2e-6",
        ],
    );
}

#[test]
fn a_logarithmic_axis_has_decades_and_leaves_out_zero() {
    let points = [(0.0, 1.0), (0.01, 1.0), (1000.0, 2.0)];
    let chart = chart(Scale::logarithmic("Ratio", ""), &points);
    assert_shows(&chart, &["Ratio", "0.01", "0.1", "10", "1000"]);
}

#[test]
fn markup_stays_text() {
    let mut chart = chart(Scale::linear("a<b", "&"), &[(0.0, 0.0), (1.0, 1.0)]);
    chart.series[0].label = "</text><script>\u{1}x".into();
    assert_shows(&chart, &["a<b [&]", "</text><script> x"]);
}

#[test]
fn empty_flat_and_broken_lines_are_drawn() {
    let broken = [
        (0.0, 5.0),
        (1.0, f64::NAN),
        (f64::INFINITY, 5.0),
        (2.0, 5.0),
    ];
    assert_shows(&chart(Scale::linear("x", ""), &broken), &["5", "2"]);
    assert_shows(&chart(Scale::logarithmic("x", ""), &[]), &["x", "10"]);
}

#[test]
fn a_stack_has_one_legend_and_one_x_axis_and_dashes_each_line_once() {
    let mut chart = chart(Scale::linear("Time", "s"), &[(0.0, 0.0), (1.0, 1.0)]);
    chart.series[0].pen = Some(Pen {
        colour: GREEN,
        dashes: &[3, 1],
    });
    let svg = stack(&[chart.clone(), chart], Panel::of_height(100)).unwrap();
    roxmltree::Document::parse(&svg).unwrap();
    let count = |text| svg.matches(text).count();
    assert_eq!(
        [count("Time [s]"), count("\nline\n"), count("Height [mm]")],
        [1, 1, 2]
    );
    assert_eq!(count(r#"stroke-dasharray="12 4""#), 3);
}

#[test]
fn a_square_drawn_to_scale_is_square() {
    let mut chart = chart(Scale::linear("x", ""), &[(0.0, 0.0), (3.0, 3.0)]);
    chart.series[0].marks = vec![((0.0, 0.0), String::new()), ((3.0, 3.0), String::new())];
    let svg = stack(
        &[chart],
        Panel {
            is_to_scale: true,
            ..Panel::of_height(200)
        },
    )
    .unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let [width, height] = ["cx", "cy"].map(|name| {
        let places = document
            .descendants()
            .filter_map(|node| node.attribute(name));
        let places: Vec<f64> = places.map(|place| place.parse().unwrap()).collect();
        (places[0] - places[1]).abs()
    });
    assert!((width / height - 1.0).abs() < 0.01, "{width} by {height}");
}
