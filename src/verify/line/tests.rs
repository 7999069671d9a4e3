use std::path::PathBuf;

use rayon::prelude::*;

use super::*;
use crate::config::{self, Member, PositionUnit, Solver, TableForm, Travel, test_machine};
use crate::generate::{SILENT, Target, blocks};
use crate::motion::{Limits, Mode, line, log_uniform};
use crate::st::Arithmetic;
use crate::verify::inputs::one_of;
use crate::verify::tests::budget::{least_budget, with_budget};
use crate::verify::{Input, before_writing, sources_with_progress};

fn gantry() -> Axis {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/gantry/gantry.toml");
    config::load(file).unwrap().0
}

fn group(axes: impl IntoIterator<Item = Axis>) -> Axis {
    let member = |axis| Member {
        file: PathBuf::new(),
        axis,
        scale: 1.0,
    };
    config::join(axes.into_iter().map(member).collect()).unwrap()
}

/// A slide from 0 to 300 mm and an endless table on one frame, so that OCP-J plans for them.
fn slide_and_table() -> Axis {
    let (mut slide, mut table) = (
        test_machine("pick-and-place"),
        test_machine("indexing-table"),
    );
    slide.travel = Travel::Ends {
        min: Some(0.0),
        max: Some(0.3),
    };
    (table.modes, table.plc.cycle_time) = (slide.modes.clone(), slide.plc.cycle_time);
    group([slide, table])
}

/// Two to four axes, whose limits are each up to `spread` times above or below a proportion.
fn random_group(random: &mut Rng, spread: f64) -> Axis {
    let lowest = log_uniform(random, 1.0, 40.0);
    let modes: Vec<_> = (0..random.usize(1..=4))
        .map(|_| {
            let damping_ratio = one_of([0.0, 0.01, 0.03, 0.1], random);
            Mode::measured(lowest * log_uniform(random, 1.0, 3.0), damping_ratio, 0.1)
        })
        .collect();
    let ramp = log_uniform(random, 0.1, 2.0) / lowest;
    let rise = (ramp + 1.0 / lowest) * log_uniform(random, 0.5, 4.0);
    let cycle_time = 1.0 / (lowest * log_uniform(random, 30.0, 100.0));
    let axes = random.usize(2..=4);
    let axis = |index: usize| {
        let mut axis = test_machine("pick-and-place");
        let size = log_uniform(random, 1.0, 30.0);
        let mut off = || size * log_uniform(random, 1.0 / spread, spread);
        axis.limits = Limits {
            velocity: rise * off(),
            acceleration: off(),
            jerk: off() / ramp,
        };
        axis.modes = vec![modes[index % modes.len()]];
        axis.stroke = size * rise * rise * log_uniform(random, 1.0, 6.0);
        let ends = Travel::Ends {
            min: Some(-0.25 * axis.stroke),
            max: Some(0.75 * axis.stroke),
        };
        let period = axis.stroke;
        axis.travel = one_of(
            [Travel::Unlimited, ends, ends, Travel::Endless { period }],
            random,
        );
        axis.plc.unit = one_of(PositionUnit::ALL, random);
        axis.plc.cycle_time = cycle_time;
        axis
    };
    group((0..axes).map(axis))
}

/// The share of the shaper's time that is saved, in random directions.
fn savings(plc: &Plc, random: &mut Rng) -> Vec<f64> {
    let mut block = LineBlock::new(plc).unwrap();
    let saving = |index: usize| {
        let size = log_uniform(random, 0.01, 1.0);
        let share = |_| size * one_of([0.0, random.f64(), random.f64()], random);
        let mut shares: Vec<_> = plc.axis.members.iter().map(share).collect();
        shares[index % plc.axis.members.len()] = size;
        let time = time(&mut block, &shares).unwrap();
        1.0 - time.duration / time.shaper_duration
    };
    (0..200).map(saving).collect()
}

/// Verifies a group for each seed, and gives the least saving.
fn try_random_groups(seeds: std::ops::Range<u64>, spread: f64) -> f64 {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let path = random_group(&mut random, spread);
        let sources = sources_with_progress(&path, SILENT).unwrap();
        let verdict = before_writing(&path, &sources);
        let verdict = verdict.unwrap_or_else(|error| panic!("seed {seed}: {error:#}\n{path:?}"));
        let plc = Plc::load(&path, &sources, Arithmetic::Single).unwrap();
        (verdict.line.unwrap(), savings(&plc, &mut random))
    };
    let (figures, saved): (Vec<_>, Vec<_>) = seeds.into_par_iter().map(try_seed).unzip();
    let (figures, saved) = (
        figures.into_iter().reduce(LineFigures::merge),
        saved.concat(),
    );
    let least = saved.iter().copied().fold(f64::MAX, f64::min);
    let mean = saved.iter().sum::<f64>() / saved.len() as f64;
    println!("spread {spread}: {figures:?}; saved {mean:.4} on average, {least:.4} at least");
    least
}

#[test]
fn with_limits_in_proportion_no_move_is_slower_than_through_shapers() {
    assert!(try_random_groups(0..1, 1.0) >= -1e-12);
}

#[test]
#[ignore = "measures the figures of docs/groups.md; takes a minute"]
fn many_groups_in_proportion() {
    assert!(try_random_groups(0..12, 1.0) >= -1e-12);
}

#[test]
#[ignore = "measures the figures of docs/groups.md; takes a minute"]
fn many_groups_out_of_proportion() {
    assert!(try_random_groups(100..112, std::f64::consts::SQRT_2) > -0.3);
}

#[test]
#[ignore = "takes minutes"]
fn soak_random_lines() {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let path = random_group(&mut random, 3.0);
        let figures = Plc::generate(&path).and_then(|plc| run(&plc, 150_000, random));
        figures.unwrap_or_else(|error| panic!("seed {seed}: {error:#}\n{path:?}"))
    };
    let figures: Vec<_> = (200..232_u64).into_par_iter().flat_map(try_seed).collect();
    println!("{:?}", figures.into_iter().reduce(LineFigures::merge));
}

#[test]
fn half_a_turn_goes_forwards() {
    let table = test_machine("indexing-table");
    assert_eq!(block::way(&table, 180.0, 0.0), 180.0);
    assert_eq!(
        block::way(&table, 0.0, 180.0_f64.next_up()),
        -360.0 + 180.0_f64.next_up()
    );
    assert_eq!(block::way(&table, 1070.0, 10.0), 20.0);
}

#[test]
fn what_limits_out_of_proportion_cost_is_bounded() {
    // Each limit of two axes may differ by a factor of two more or less than the others do.
    let mut random = Rng::with_seed(0);
    let worst_loss = |_| {
        let path = random_group(&mut random, std::f64::consts::SQRT_2);
        let axes = path
            .members
            .iter()
            .map(|it| (it.axis.limits, it.axis.stroke));
        let delay = crate::motion::shaper::delay(&path.modes);
        line::losses(&Vec::from_iter(axes), &path.limits, delay).fold(0.0, f64::max)
    };
    let losses: Vec<_> = (0..100).map(worst_loss).collect();
    let worst = losses.iter().copied().fold(0.0, f64::max);
    println!(
        "{worst:.3} at worst, {:.3} on average",
        losses.iter().sum::<f64>() / 100.0
    );
    assert!(worst < 0.3, "{worst}");
}

#[test]
fn a_slide_and_an_endless_table_pass_with_filled_tables_and_the_bisection() {
    let mut path = slide_and_table();
    path.plc.tables = TableForm::Assignments;
    path.plc.solver = Solver::Bisection { iterations: 24 };
    let library = crate::generate::library(&path, SILENT).unwrap();
    let public = library
        .code
        .pous
        .iter()
        .filter(|pou| pou.result.is_none() && !pou.comment.0.starts_with("Internal"));
    let public: Vec<_> = public.map(|pou| &pou.name[path.name.len()..]).collect();
    assert_eq!(public, ["Benchmark", "Line", "SelfTest"]);
    let files = Target::BrX20.files(&library, &path).unwrap();
    let verdict = before_writing(&path, &Target::BrX20.sources(&files).unwrap()).unwrap();
    assert!(verdict.line.unwrap().moves >= 20);
}

#[test]
fn bad_inputs_get_the_usual_errors_and_name_their_axis() {
    let plc = Plc::generate(&slide_and_table()).unwrap();
    let mut block = LineBlock::new(&plc).unwrap();
    let refused = block.enable(&[1.0, f64::NAN]).unwrap();
    assert_eq!(
        (refused.valid, refused.error_id, refused.error_axis),
        (false, 1, 2)
    );
    for (port, value, answer) in [
        (Input::Target.of(0), f64::NAN, (3, 1)),
        (Input::Target.of(1), 360.1, (3, 2)),
        (Input::Target.of(0), 300.1, (10, 1)),
        (Input::CycleTime.into(), 1.0, (2, 0)),
        (Input::Override.into(), f64::NAN, (11, 0)),
        (Input::MinimumDuration.into(), -1.0, (12, 0)),
    ] {
        block.enable(&[1.0, 350.0]).unwrap();
        block.command(&[2.0, 10.0]);
        block.set(port, value);
        let now = block.cycle().unwrap();
        assert_eq!((now.error_id, now.error_axis), answer, "{port:?}");
        assert!(!now.busy && !now.moving && now.positions() == [1.0, 350.0]);
    }
}

#[test]
fn a_slowed_move_takes_the_shorter_way_and_its_time_and_can_be_frozen() {
    let plc = Plc::generate(&slide_and_table()).unwrap();
    let mut block = LineBlock::new(&plc).unwrap();
    block.enable(&[1.0, 350.0]).unwrap();
    block.set(Input::MinimumDuration, 1.0);
    block.command(&[2.0, 10.0]);
    let cycles = (1.0 / plc.axis.plc.cycle_time).round() as usize + 1;
    let mut frozen = block.clone();
    let run: Vec<_> = (0..cycles).map(|_| block.cycle().unwrap()).collect();
    assert!(run.iter().all(|now| now.setpoints[1].velocity > -1e-9));
    assert!(run[cycles - 2].busy && run[cycles - 1].done);
    assert_eq!(run[cycles - 1].positions(), [2.0, 10.0]);

    let before = (0..cycles / 2)
        .map(|_| frozen.cycle().unwrap())
        .last()
        .unwrap();
    frozen.set(Input::Enable, 0.0);
    let after = frozen.cycle().unwrap();
    assert_eq!(after.positions(), before.positions());
    assert!(!after.valid && !after.moving && after.setpoints[1].velocity == 0.0);
}

#[test]
fn faults_in_the_block_fail_the_sweep_and_the_self_test() {
    let path = slide_and_table();
    let sources = sources_with_progress(&path, SILENT).unwrap();
    for (right, wrong) in [
        (
            "* (PathLength + Path.SetPosition)",
            "* (PathLength + Path.SetPosition) * (1.0 - 1.0E-9 * DINT_TO_LREAL(Index))",
        ),
        ("MAX(PathLength, ABS(Way)", "MAX(PathLength, 0.9 * ABS(Way)"),
        (":= Gain[Index] * Path.SetVelocity", ":= Path.SetVelocity"),
    ] {
        let mut planted = sources.clone();
        let source = planted
            .iter_mut()
            .find(|it| it.text.contains(right))
            .unwrap();
        source.text = source.text.replace(right, wrong);
        let plc = Plc::load(&path, &planted, Arithmetic::Single).unwrap();
        assert!(run(&plc, 20_000, Rng::with_seed(0)).is_err(), "{wrong}");
        let failure = crate::verify::self_test::run(&plc).unwrap_err().to_string();
        assert!(failure.contains("case 500"), "{wrong}: {failure}");
    }
}

#[test]
fn the_gantry_in_the_golden_files() {
    let path = gantry();
    let library = crate::generate::library(&path, SILENT).unwrap();
    let files = Target::BrX20.files(&library, &path).unwrap();
    let mut text = library.parameters.join("\n") + "\n\n" + &blocks::line::render(&path).unwrap();
    for file in files
        .iter()
        .filter(|file| file.path.ends_with("Demo/Main.st"))
    {
        text += &format!("\n\n{}", file.text);
    }
    let plc = Plc::load(
        &path,
        &Target::BrX20.sources(&files).unwrap(),
        Arithmetic::Single,
    );
    for time in times(&plc.unwrap()).unwrap() {
        let (own, shaped) = (time.duration, time.shaper_duration);
        text += &format!(
            "\n{:.3?} m: {own:.3} s, through shapers {shaped:.3} s",
            time.ways
        );
    }
    crate::golden::assert_snapshot!("group-gantry", &text);
}

#[test]
fn after_a_halt_the_stroke_counts_from_where_the_axes_come_to_rest() {
    let mut path = slide_and_table();
    path.members[0].axis.travel = Travel::Unlimited;
    let plc = Plc::generate(&path).unwrap();
    let at_rest = |block: &mut LineBlock| loop {
        let outputs = block.cycle().unwrap();
        if !outputs.moving && !outputs.busy {
            break outputs;
        }
    };
    let mut halting = LineBlock::new(&plc).unwrap();
    halting.enable(&[0.0, 0.0]).unwrap();
    halting.command(&[300.0, 90.0]);
    for cycle in 0..=60 {
        halting.set(Input::Halt, f64::from(cycle == 60));
        halting.cycle().unwrap();
        halting.set(Input::Execute, 0.0);
    }
    halting.set(Input::Halt, 0.0);
    let rest = at_rest(&mut halting.clone()).positions();
    assert!(rest[0] < 100.0, "{rest:?}");

    for way in [299.0, -299.0, 301.0, -301.0] {
        let (mut block, target) = (halting.clone(), vec![rest[0] + way, 10.0]);
        block.command(&target);
        let end = at_rest(&mut block);
        let expected = match way.abs() {
            ..300.0 => (target, 0, 0),
            _ => (rest.clone(), 4, 1),
        };
        assert_eq!((end.positions(), end.error_id, end.error_axis), expected);
    }
}

#[test]
fn groups_keep_their_least_budget_with_and_without_the_solver() {
    (0..4_u64).into_par_iter().for_each(|seed| {
        let mut path = random_group(&mut Rng::with_seed(seed), 1.5);
        path.replans = seed < 2;
        let path = with_budget(&path, least_budget(&path));
        let verdict = before_writing(&path, &sources_with_progress(&path, SILENT).unwrap());
        verdict.unwrap_or_else(|error| panic!("seed {seed}: {error:#}"));
    });
}
