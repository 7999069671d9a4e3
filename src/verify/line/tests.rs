use rayon::prelude::*;

use super::*;
use crate::config::{Machine, Solver, TableForm, Travel, test_machine};
use crate::generate::blocks::motion::way;
use crate::generate::{SILENT, Target, blocks};
use crate::motion::log_uniform;
use crate::st::Arithmetic;
use crate::verify::inputs::one_of;
use crate::verify::tests::budget::least_named_for;
use crate::verify::tests::groups::{self, line_of};
use crate::verify::{Effort, Input, Verdict, sources_with_progress};

fn slide_and_table() -> Line {
    line_of(groups::slide_and_table())
}

fn random_group(random: &mut Rng, spread: f64) -> Line {
    line_of(groups::random_axes(random, 2..=4, spread))
}

fn before_writing(line: &Line, sources: &[crate::st::Source]) -> Result<Verdict> {
    crate::verify::moves(&line.path, Some(line), sources, Effort::BEFORE_WRITING)
}

fn generated(line: &Line) -> Plc {
    let sources = sources_with_progress(line, SILENT).unwrap();
    Plc::load(&line.path, &sources, Arithmetic::Single).unwrap()
}

/// Enabled at `start`, with `Execute` raised for `target`.
fn commanded<'a>(plc: &'a Plc, line: &'a Line, start: &[f64], target: &[f64]) -> Driver<'a> {
    let mut block = Driver::new(plc.loaded_for(line)).unwrap();
    block.enable(start).unwrap();
    block.set_all(Input::Target, target).unwrap();
    block.set(Input::Execute, 1.0).unwrap();
    block
}

/// `ErrorID` and `ErrorAxis`.
fn refusal(block: &Driver) -> [f64; 2] {
    ["ErrorID", "ErrorAxis"].map(|output| block.get(output).unwrap())
}

/// The share of the shaper's time that is saved, in random directions.
fn savings(plc: &Plc, line: &Line, random: &mut Rng) -> Vec<f64> {
    let mut block = Driver::new(plc.loaded_for(line)).unwrap();
    let saving = |index: usize| {
        let size = log_uniform(random, 0.01, 1.0);
        let share = |_| size * one_of([0.0, random.f64(), random.f64()], random);
        let mut shares: Vec<_> = line.members.iter().map(share).collect();
        shares[index % line.members.len()] = size;
        let time = time(plc, line, &[], &mut block, &shares).unwrap();
        1.0 - time.duration / time.shaper_duration
    };
    (0..200).map(saving).collect()
}

/// Verifies a group for each seed, and gives the least saving.
fn try_random_groups(seeds: std::ops::Range<u64>, spread: f64) -> f64 {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let line = random_group(&mut random, spread);
        let sources = sources_with_progress(&line, SILENT).unwrap();
        let verdict = before_writing(&line, &sources);
        let verdict = verdict.unwrap_or_else(|error| panic!("seed {seed}: {error:#}\n{line:?}"));
        let plc = Plc::load(&line.path, &sources, Arithmetic::Single).unwrap();
        (verdict.line.unwrap(), savings(&plc, &line, &mut random))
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
        let line = random_group(&mut random, 3.0);
        let figures = run(&generated(&line), &line, 150_000, random);
        figures.unwrap_or_else(|error| panic!("seed {seed}: {error:#}\n{line:?}"))
    };
    let figures: Vec<_> = (200..232_u64).into_par_iter().map(try_seed).collect();
    println!("{:?}", figures.into_iter().reduce(LineFigures::merge));
}

#[test]
fn half_a_turn_goes_forwards() {
    let table = test_machine("indexing-table");
    assert_eq!(way(&table, 180.0, 0.0), 180.0);
    assert_eq!(
        way(&table, 0.0, 180.0_f64.next_up()),
        -360.0 + 180.0_f64.next_up()
    );
    assert_eq!(way(&table, 1070.0, 10.0), 20.0);
}

#[test]
fn what_limits_out_of_proportion_cost_is_bounded() {
    // Each limit of two axes may differ by a factor of two more or less than the others do.
    let mut random = Rng::with_seed(0);
    let worst_loss = |_| {
        let line = random_group(&mut random, std::f64::consts::SQRT_2);
        let axes = line
            .members
            .iter()
            .map(|it| (it.axis.limits, it.axis.stroke));
        let delay = crate::motion::shaper::delay(&line.path.modes);
        crate::motion::line::losses(&Vec::from_iter(axes), &line.path.limits, delay)
            .fold(0.0, f64::max)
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
    let mut line = slide_and_table();
    line.path.plc.tables = TableForm::Assignments;
    line.path.plc.solver = Solver::Bisection { iterations: 24 };
    let library = crate::generate::library(&line, SILENT).unwrap();
    let public = library
        .code
        .pous
        .iter()
        .filter(|pou| pou.result.is_none() && !pou.comment.0.starts_with("Internal"));
    let public: Vec<_> = public
        .map(|pou| &pou.name[line.path.name.len()..])
        .collect();
    assert_eq!(public, ["Benchmark", "Line", "SelfTest"]);
    let files = Target::BrX20.files(&library, &line).unwrap();
    let verdict = before_writing(&line, &Target::BrX20.sources(&files).unwrap()).unwrap();
    assert!(verdict.line.unwrap().moves >= 20);
}

#[test]
fn bad_inputs_get_the_usual_errors_and_name_their_axis() {
    let line = slide_and_table();
    let plc = generated(&line);
    let refused = commanded(&plc, &line, &[1.0, f64::NAN], &[2.0, 10.0]);
    assert!(!refused.now[0].valid && refusal(&refused) == [1.0, 2.0]);
    for (input, value, answer) in [
        ("Target[1]", f64::NAN, [3.0, 1.0]),
        ("Target[2]", 360.1, [3.0, 2.0]),
        ("Target[1]", 300.1, [10.0, 1.0]),
        ("CycleTime", 1.0, [2.0, 0.0]),
        ("Override", f64::NAN, [11.0, 0.0]),
        ("MinimumDuration", -1.0, [12.0, 0.0]),
    ] {
        let mut block = commanded(&plc, &line, &[1.0, 350.0], &[2.0, 10.0]);
        block.set(input, value).unwrap();
        let now = block.cycle().unwrap();
        assert_eq!(refusal(&block), answer, "{input}");
        assert!(!now.busy && !now.moving && block.positions() == [1.0, 350.0]);
    }
}

#[test]
fn a_slowed_move_takes_the_shorter_way_and_its_time_and_can_be_frozen() {
    let line = slide_and_table();
    let plc = generated(&line);
    let mut block = commanded(&plc, &line, &[1.0, 350.0], &[2.0, 10.0]);
    block.set(Input::MinimumDuration, 1.0).unwrap();
    let cycles = (1.0 / plc.axis.plc.cycle_time).round() as usize + 1;
    let mut frozen = block.clone();
    for cycle in 1..=cycles {
        assert_eq!(block.cycle().unwrap().done, cycle == cycles);
        assert!(block.now[1].setpoint.velocity > -1e-9);
    }
    assert_eq!(block.positions(), [2.0, 10.0]);

    for _ in 0..cycles / 2 {
        frozen.cycle().unwrap();
    }
    let before = frozen.positions();
    frozen.set(Input::Enable, 0.0).unwrap();
    let after = frozen.cycle().unwrap();
    assert_eq!(frozen.positions(), before);
    assert!(!after.valid && !after.moving && frozen.now[1].setpoint.velocity == 0.0);
}

#[test]
fn faults_in_the_block_fail_the_sweep_and_the_self_test() {
    let line = slide_and_table();
    let sources = sources_with_progress(&line, SILENT).unwrap();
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
        let plc = Plc::load(&line.path, &planted, Arithmetic::Single).unwrap();
        assert!(
            run(&plc, &line, 20_000, Rng::with_seed(0)).is_err(),
            "{wrong}"
        );
        let failure = crate::verify::self_test::run(&plc.loaded())
            .unwrap_err()
            .to_string();
        assert!(failure.contains("case 500"), "{wrong}: {failure}");
    }
}

#[test]
fn the_gantry_in_the_golden_files() {
    let Machine::Line(line) = groups::example("gantry") else {
        panic!("the gantry is a line");
    };
    let library = crate::generate::library(&line, SILENT).unwrap();
    let files = Target::BrX20.files(&library, &line).unwrap();
    let mut text = library.parameters.join("\n") + "\n\n" + &blocks::line::render(&line).unwrap();
    for file in files
        .iter()
        .filter(|file| file.path.ends_with("Demo/Main.st"))
    {
        text += &format!("\n\n{}", file.text);
    }
    let plc = Plc::load(
        &line.path,
        &Target::BrX20.sources(&files).unwrap(),
        Arithmetic::Single,
    );
    for time in times(&plc.unwrap(), &line).unwrap() {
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
    let mut line = slide_and_table();
    line.members[0].axis.travel = Travel::Unlimited;
    let plc = generated(&line);
    let at_rest = |mut block: Driver| loop {
        let outputs = block.cycle().unwrap();
        if !outputs.moving && !outputs.busy {
            break (block.positions(), refusal(&block));
        }
    };
    let mut halting = commanded(&plc, &line, &[0.0, 0.0], &[300.0, 90.0]);
    for cycle in 0..=60 {
        halting.set(Input::Halt, f64::from(cycle == 60)).unwrap();
        halting.cycle().unwrap();
        halting.set(Input::Execute, 0.0).unwrap();
    }
    halting.set(Input::Halt, 0.0).unwrap();
    let (rest, _) = at_rest(halting.clone());
    assert!(rest[0] < 100.0, "{rest:?}");

    for way in [299.0, -299.0, 301.0, -301.0] {
        let (mut block, target) = (halting.clone(), vec![rest[0] + way, 10.0]);
        block.set_all(Input::Target, &target).unwrap();
        block.set(Input::Execute, 1.0).unwrap();
        let expected = match way.abs() {
            ..300.0 => (target, [0.0, 0.0]),
            _ => (rest.clone(), [4.0, 1.0]),
        };
        assert_eq!(at_rest(block), expected);
    }
}

#[test]
fn groups_keep_their_least_budget_with_and_without_the_solver() {
    (0..4_u64).into_par_iter().for_each(|seed| {
        let mut line = random_group(&mut Rng::with_seed(seed), 1.5);
        line.path.replans = seed < 2;
        line.path.plc.timing.time_budget = Some(1e-6);
        line.path.plc.timing.time_budget = Some(least_named_for(&line));
        let verdict = before_writing(&line, &sources_with_progress(&line, SILENT).unwrap());
        verdict.unwrap_or_else(|error| panic!("seed {seed}: {error:#}"));
    });
}
