use super::ringing::Ringing;
use super::*;
use crate::config::{Dimension, PositionUnit, test_machine};
use crate::generate::planner::AnyPlanner;
use crate::motion::response::Response;
use crate::motion::{Limits, Mode, Profile, reference_tables, s_curve, shaper};

const LINEAR: Along = Along(PositionUnit::Millimetre);

#[test]
fn quantities_are_typeset() {
    let shown = [
        LINEAR.length(-1.5e-6),
        LINEAR.jerk(800.0),
        LINEAR.ringing(1.23456e-5, 1e-9),
        LINEAR.ringing(1.15e-10, 1e-9),
        units::saving(-1e-9),
        units::saving(0.724),
        units::saving(-0.031),
        units::saving(1.0),
    ];
    let shown = shown.map(|text| text.replace('\u{a0}', " "));
    assert_eq!(
        shown,
        [
            "−1.5 µm",
            "800 m/s³",
            "12.3 µm",
            "< 1 nm",
            "the same",
            "72 % less",
            "3.1 % more",
            "over 99 % less"
        ]
    );
    let unit = units::Unit::fitting(0.02, Dimension::Acceleration);
    assert_eq!((unit.symbol.as_str(), unit.size), ("mm/s²", 1e-3));
}

#[test]
fn every_planner_has_its_own_colour_and_dashes() {
    let pens = drawing::PLANNER_PENS;
    for (index, pen) in pens.iter().enumerate() {
        let differs =
            |other: &crate::plot::Pen| other.colour != pen.colour && other.dashes != pen.dashes;
        assert!(pens[..index].iter().all(differs));
    }
}

#[test]
fn too_many_periods_are_drawn_as_their_envelope() {
    let mode = Mode::measured(3000.0, 0.0, 1.0);
    let pulse = Profile::from_pieces([(0.5 / 3000.0, 1.0), (1.0 / 3000.0, -1.0)]);
    let points = drawing::frame(&pulse, &mode, 10.0);
    assert!(points.len() < 3000);
    let mut after = points.iter().filter(|point| point.0 > 0.1).peekable();
    assert!(after.peek().is_some());
    assert!(after.all(|point| (point.1.abs() / pulse.residual(&mode) - 1.0).abs() < 1e-9));
}

#[test]
fn segments_are_drawn_for_the_extremes_of_a_machine_file() {
    for (frequency, damping_ratio, ramp_periods) in
        [(0.2, 0.7, 1e-5), (3000.0, 0.0, 1e3), (10.0, 0.0, 1.0)]
    {
        let limits = Limits {
            velocity: 1.0,
            acceleration: 10.0,
            jerk: 10.0 * frequency / ramp_periods,
        };
        let plots = SegmentPlots::new(
            LINEAR,
            &limits,
            &Mode::measured(frequency, damping_ratio, 1.0),
        )
        .unwrap();
        assert_eq!(plots.is_cut_short, ramp_periods > 4.0);
        assert_eq!(plots.needs_several_sections, damping_ratio == 0.0);
        for svg in [
            plots.durations,
            plots.example,
            plots.polygon,
            plots.sections,
            plots.overshoot,
        ] {
            roxmltree::Document::parse(&format!("<figure>{svg}</figure>")).unwrap();
            assert!(
                svg.len() < 100_000 && !svg.contains("NaN"),
                "{frequency} Hz"
            );
        }
    }
}

#[test]
fn an_optimal_axis_with_one_mode_is_compared_with_ocpj() {
    let mut axis = test_machine("pick-and-place");
    // A short stroke and a slow cycle keep the table short.
    (axis.method, axis.stroke, axis.plc.cycle_time) = (Method::Optimal, 0.002, 0.004);
    let row = &reference_tables::moves()[1];
    let comparison = Comparison::new(
        &Plc::generate(&axis).unwrap(),
        -row.distance,
        Tolerances::new(&axis, None),
        crate::generate::SILENT,
    )
    .unwrap();
    let expected = [
        ("optimal", row.robust_optimum, 0.004),
        ("ocpj", row.ocpj.unwrap(), 1e-4),
        ("zv", row.zv, 1e-6),
        ("s-curve", row.s_curve, 1e-6),
    ];
    assert_eq!(comparison.all().len(), expected.len());
    for (moves, (planner, duration, error)) in comparison.all().into_iter().zip(expected) {
        assert_eq!(moves.planner.facts().key, planner);
        assert!(
            (moves.chosen.duration() - duration).abs() < error,
            "{planner:?}"
        );
        assert!(
            (moves.chosen.end().position + row.distance).abs() < 1e-9,
            "{planner:?}"
        );
        assert_eq!(
            moves.exact.amplitude - moves.from_cycle > 1e-8,
            moves.planner == AnyPlanner::SCurve
        );
    }
}

#[test]
fn an_s_curve_has_settled_when_its_ringing_has_faded_to_the_tolerance() {
    let mut axis = test_machine("two-modes");
    let tolerances = Tolerances::new(&axis, Some(1e-6));
    let profile = s_curve::plan(0.02, &axis.limits);
    let exact = Ringing::exact(&profile, &axis, &tolerances);
    let amplitude = |mode| Response::at(exact.settled, &profile, mode).amplitude();
    let left = axis.modes.iter().map(amplitude).fold(0.0, f64::max);
    assert!((left / 1e-6 - 1.0).abs() < 1e-3, "{left}");
    assert!(Ringing::detuned(&profile, &axis, &tolerances).settled > exact.settled);

    axis.modes[1].decay = 0.0;
    assert_eq!(
        Ringing::exact(&profile, &axis, &tolerances).settled,
        f64::INFINITY
    );
    let shaped = shaper::plan(0.02, &axis.limits, &axis.modes);
    assert_eq!(
        Ringing::exact(&shaped, &axis, &tolerances).settled,
        shaped.duration()
    );
}

#[test]
fn the_tolerance_is_the_wanted_one_or_the_machines_or_a_shapers_worst() {
    let mut axis = test_machine("pick-and-place");
    let shaped = reference_tables::moves()[0].zv_worst_residual;
    let usual = Tolerances::new(&axis, None).ringing;
    assert!(
        (usual / 1e-6 - (shaped / 1e-6).ceil()).abs() < 1e-9,
        "{usual}"
    );
    axis.robustness.residual = Some(3e-6);
    assert_eq!(Tolerances::new(&axis, None).ringing, 3e-6);
    assert_eq!(Tolerances::new(&axis, Some(2e-6)).ringing, 2e-6);
}

#[test]
fn a_change_ends_where_it_should_and_only_stop_leaves_ringing() {
    // The table is endless, and its stroke is a whole turn.
    for machine in ["pick-and-place", "indexing-table"] {
        let axis = test_machine(machine);
        let changes = Changes::new(&Plc::generate(&axis).unwrap(), 0.0).unwrap();
        let [own, drive] = &changes.redirected.runs[..] else {
            panic!("two runs")
        };
        for run in [own, drive] {
            assert!((run.end / axis.stroke - 0.5).abs() < 1e-6, "{}", run.label);
        }
        assert!((own.duration - drive.duration).abs() < 2.5 * shaper::delay(&axis.modes));
        let [halt, drive_halt, stop] = &changes.halted.runs[..] else {
            panic!("three runs")
        };
        assert!(stop.end <= halt.end && halt.end < axis.stroke);
        for run in [own, drive, halt, drive_halt] {
            assert!(
                run.ringing < 1e-2 * stop.ringing,
                "{machine}: {}",
                run.label
            );
        }
    }
}

#[test]
fn a_distance_that_suits_the_s_curve_does_not_decide_the_gain() {
    let mut axis = test_machine("undamped");
    // The optimal planner refuses this at once, which keeps the test short.
    axis.robustness.residual = Some(1e-15);
    let tolerances = Tolerances::new(&axis, Some(1e-7));
    let plc = Plc::generate(&axis).unwrap();
    let comparison = Comparison::new(&plc, 1e-9, tolerances, crate::generate::SILENT).unwrap();
    assert!(comparison.s_curve.exact.settled < comparison.generated.exact.settled);
    assert_eq!(comparison.over_s_curve[1], (1e-7, Some(1.0)));
    assert!(comparison.over_s_curve[3].1 < Some(0.0));
    let [_, over_shaper, _] = comparison.typical_savings();
    assert!((0.01..0.3).contains(&over_shaper), "{over_shaper}");
}
