//! A second command in mid-move, beside a drive with a shaper.

use rayon::prelude::*;

use super::rig::Rig;
use super::*;
use crate::generate::blocks::work::USUAL_WORK_PER_MODE;
use crate::motion::reference_tables::{CHANGED_MACHINES, Change, changes_of};
use crate::motion::samples::{SETTLING_CYCLES, Watch};
use crate::motion::{Mode, fastest, log_uniform, s_curve};

/// Where the shaper's delay has fewer cycles, the cycles of a proposal are a large part of it.
const MANY_CYCLES: f64 = 24.0;

/// The worst and the mean over a machine's cases.
#[derive(Debug, Default)]
pub struct Figures {
    /// The arrival after the drive's, in delays of its shaper.
    pub mean_lateness: f64,
    pub worst_lateness: f64,
    /// The worst ringing with a frequency up to 5 % off, as a multiple of the drive's worst.
    ringing_ratio: f64,
    /// Of all cycles from the change to the arrival.
    mean_work: u64,
}

fn band(axis: &Axis) -> Vec<Mode> {
    let modes = axis.modes.iter();
    modes.flat_map(|mode| mode.band(0.05, 10)).collect()
}

/// Gives each setpoint until the axis stands, and the work from the change on.
fn run(plc: &Plc, change: &Change) -> (Vec<f64>, u64) {
    let mut rig = Rig::heading_for(plc, change.first_target);
    let mut positions = vec![rig.position()];
    for _ in 1..change.cycles {
        rig.step();
        positions.push(rig.position());
    }
    let work_before = rig.total_cost;
    if let Some(target) = change.second_target {
        rig.execute(target);
        positions.push(rig.position());
        positions.extend(rig.rest_of_move());
        rig.arrive(target);
    } else {
        rig.step_with(Input::Halt, 1.0);
        positions.push(rig.position());
        positions.extend(rig.rest_of_move());
        rig.assert_frame_at_rest();
        let is_on_the_way = |at: &f64| (0.0..=change.first_target * (1.0 + 1e-12)).contains(at);
        assert!(positions.iter().all(is_on_the_way), "{change:?}");
    }
    let usual = USUAL_WORK_PER_MODE * plc.axis.modes.len() as u64;
    assert!(rig.highest_cost <= plc.axis.plc.timing.budget().unwrap_or(usual));
    (positions, rig.total_cost - work_before)
}

fn worst_ringing(positions: &[f64], axis: &Axis) -> f64 {
    let band = band(axis);
    let mut watch = Watch::new(0.0, axis.plc.cycle_time, &band);
    let at_rest = [positions[positions.len() - 1]; SETTLING_CYCLES];
    for &position in positions.iter().chain(&at_rest) {
        watch.push(position);
    }
    let ringing = band.iter().zip(watch.excitations());
    let ringing = ringing.map(|(mode, excitation)| excitation * mode.amplitude_per_jerk());
    ringing.fold(0.0, f64::max)
}

pub fn measure(plc: &Plc, changes: &[Change]) -> Figures {
    let axis = &plc.axis;
    let drives_worst = changes.iter().map(|change| change.shaper_residual);
    let drives_worst = drives_worst.fold(0.0, f64::max);
    let mut figures = Figures::default();
    for change in changes {
        let (positions, work) = run(plc, change);
        let time = positions.len() as f64 * axis.plc.cycle_time;
        let lateness = (time - change.shaper_time) / plc.rival.shaper.delay();
        let ringing_ratio = worst_ringing(&positions, axis) / drives_worst;
        figures.mean_lateness += lateness / changes.len() as f64;
        figures.worst_lateness = figures.worst_lateness.max(lateness);
        figures.ringing_ratio = figures.ringing_ratio.max(ringing_ratio);
        figures.mean_work += work / changes.len() as u64;
    }
    figures
}

#[test]
fn changed_moves_keep_up_with_a_drives_shaper() {
    let mut all = Vec::new();
    for machine in CHANGED_MACHINES {
        for axis in with_each_planner(test_machine(machine)) {
            let figures = measure(&generated(&axis), &changes_of(machine));
            println!("{machine}, {:?}: {figures:.2?}", axis.method);
            all.push((axis.is_bounded(), figures));
        }
    }
    for (is_bounded, figures) in all {
        // The bound on ringing costs time and work.
        let (mean, worst, ringing, work) = match is_bounded {
            true => (-0.15, 4.25, 2.0, 330_000),
            false => (-0.25, 1.5, 2.6, 210_000),
        };
        assert!(figures.mean_lateness <= mean && figures.worst_lateness <= worst);
        assert!(figures.ringing_ratio <= ringing && figures.mean_work <= work);
    }
}

/// Cases like those of the reference table, with the drive computed here.
pub fn changes_for(plc: &Plc) -> Vec<Change> {
    let (axis, filter) = (&plc.axis, &plc.rival.shaper);
    let (limits, cycle_time) = (&axis.limits, axis.plc.cycle_time);
    let band = band(axis);
    let mut changes = Vec::new();
    for first_target in [0.02, 0.15, 0.8].map(|share| share * axis.stroke) {
        let duration = s_curve::plan(first_target, limits).duration();
        for when in [0.1, 0.3, 0.5, 0.7, 0.9] {
            let cycles = (when * duration / cycle_time).round().max(2.0);
            let targets = [1.02, 0.98, 1.2, 0.5, -0.2].map(|share| Some(share * first_target));
            for second_target in targets.into_iter().chain([None]) {
                let time = cycles * cycle_time;
                let drive =
                    fastest::shaped_change(first_target, time, second_target, limits, filter);
                let residuals = band.iter().map(|mode| drive.residual(mode));
                changes.push(Change {
                    machine: String::new(),
                    first_target,
                    cycles: cycles as usize,
                    second_target,
                    shaper_time: drive.duration(),
                    shaper_residual: residuals.fold(0.0, f64::max),
                });
            }
        }
    }
    changes
}

/// Each has its frequencies, damping ratio, velocity, acceleration, jerk, stroke and cycle time.
#[rustfmt::skip]
const OTHER_MACHINES: [(&str, &[f64], [f64; 6]); 10] = [
    ("field cases",  &[13.0],                  [0.02,  0.5, 5.0,  100.0,  1.0, 1e-3]),
    ("short ramps",  &[8.0],                   [0.01,  1.0, 4.0,  2000.0, 1.0, 1e-3]),
    ("well damped",  &[10.0],                  [0.2,   1.0, 10.0, 200.0,  0.6, 2e-3]),
    ("liquid",       &[2.0],                   [0.005, 0.8, 2.0,  30.0,   2.0, 2e-3]),
    ("slow",         &[5.0],                   [0.0,   0.1, 3.0,  100.0,  0.2, 1e-3]),
    ("stiff",        &[60.0],                  [0.03,  1.0, 10.0, 100.0,  0.5, 4e-4]),
    ("coarse cycle", &[25.0],                  [0.02,  1.0, 10.0, 400.0,  0.5, 2e-3]),
    ("far apart",    &[6.0, 55.0],             [0.02,  1.0, 6.0,  200.0,  0.8, 1e-3]),
    ("three modes",  &[11.0, 23.0, 41.0],      [0.02,  1.0, 8.0,  250.0,  0.5, 1e-3]),
    ("four modes",   &[8.0, 15.0, 27.0, 44.0], [0.02,  1.0, 8.0,  250.0,  0.5, 1e-3]),
];

#[test]
fn on_other_machines_they_keep_up_where_the_delay_has_many_cycles() {
    let try_machine = |(name, frequencies, figures): (&str, &[f64], [f64; 6])| {
        let [damping, velocity, acceleration, jerk, stroke, cycle] = figures;
        let mut axis = rig::with_limits(velocity, acceleration, jerk);
        let mode = |&frequency: &f64| Mode::measured(frequency, damping, 1.0);
        axis.modes = frequencies.iter().map(mode).collect();
        (axis.stroke, axis.plc.cycle_time) = (stroke, cycle);
        for axis in with_each_planner(axis) {
            let plc = generated(&axis);
            let figures = measure(&plc, &changes_for(&plc));
            println!("{name}, {:?}: {figures:.2?}", axis.method);
            let [mean, worst, ringing] = match shaper::delay(&axis.modes) < MANY_CYCLES * cycle {
                true => [1.1, 17.0, 3.4],
                false if axis.modes.len() == 4 => [0.7, 5.75, 2.5],
                false if axis.is_bounded() => [0.25, 6.25, 2.5],
                false => [0.15, 4.25, 2.5],
            };
            assert!(figures.mean_lateness <= mean && figures.worst_lateness <= worst);
            assert!(figures.ringing_ratio <= ringing);
        }
    };
    OTHER_MACHINES.into_par_iter().for_each(try_machine);
}

/// With one to three modes from 2 to 35 Hz up, and 25 or more cycles in the shaper's delay.
pub fn usual_machine(seed: u64) -> Axis {
    let random = &mut Rng::with_seed(seed);
    let mode_count = [1, 1, 1, 2, 1, 1, 2, 1, 1, 3][seed as usize % 10];
    let mut frequency = log_uniform(random, 2.0, 35.0);
    let damping_ratio = log_uniform(random, 0.004, 0.1);
    let mut modes = Vec::new();
    for _ in 0..mode_count {
        modes.push(Mode::measured(frequency, damping_ratio, 1.0));
        frequency *= log_uniform(random, 1.6, 3.2);
    }
    let delay = shaper::delay(&modes);
    let ramp = delay * log_uniform(random, 0.15, 3.0);
    let acceleration = log_uniform(random, 2.0, 25.0);
    let rise = (ramp + delay) * log_uniform(random, 0.9, 4.0);
    let mut axis = rig::with_limits(acceleration * rise, acceleration, acceleration / ramp);
    axis.stroke = axis.limits.velocity * (rise + ramp) * log_uniform(random, 1.5, 8.0);
    let longest_cycle = 1.0 / (16.0 * modes[mode_count - 1].frequency());
    axis.plc.cycle_time = (delay / log_uniform(random, 25.0, 160.0)).min(longest_cycle);
    axis.modes = modes;
    if mode_count > 1 || seed % 2 == 1 {
        axis.method = Method::Optimal;
    }
    axis
}

#[test]
#[ignore = "takes minutes"]
fn soak_changes_beside_a_drive() {
    let try_seed = |seed: u32| {
        let plc = generated(&usual_machine(seed.into()));
        measure(&plc, &changes_for(&plc))
    };
    let all: Vec<_> = (0..100).into_par_iter().map(try_seed).collect();
    let spread = |figure: fn(&Figures) -> f64| {
        let mut values: Vec<_> = all.iter().map(figure).collect();
        values.sort_by(f64::total_cmp);
        [0, values.len() / 2, values.len() - 1].map(|index| values[index])
    };
    let means = spread(|figures| figures.mean_lateness);
    println!("least, median and most of the mean lateness: {means:.2?}");
    println!(
        "of the worst: {:.2?}",
        spread(|figures| figures.worst_lateness)
    );
    println!(
        "of the ringing: {:.2?}",
        spread(|figures| figures.ringing_ratio)
    );
    assert!(means[1] < 0.0 && means[2] < 3.0);
}
