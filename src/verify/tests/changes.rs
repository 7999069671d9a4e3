//! A second command in mid-move, beside a drive with a shaper.

use super::rig::{Rig, Status};
use super::*;
use crate::generate::blocks::motion::MOST_WORK_PER_MODE;
use crate::motion::reference_tables::{Change, changes_of};
use crate::motion::{Mode, fastest, s_curve};

/// The worst and the mean over a machine's cases.
#[derive(Debug, Default)]
struct Figures {
    /// The arrival after the drive's, in delays of its shaper.
    mean_lateness: f64,
    worst_lateness: f64,
    /// The worst ringing with a frequency up to 5 % off, as a multiple of the drive's worst.
    ringing_ratio: f64,
    cost: u64,
}

/// Gives the time until the axis stands, and the most ringing of the modes in `band`.
fn run(plc: &Plc, change: &Change, band: &[Mode], figures: &mut Figures) -> (f64, f64) {
    let mut rig = Rig::at(plc, 0.0);
    let mut watch = crate::motion::samples::Watch::new(0.0, plc.axis.plc.cycle_time, band);
    let mut positions = Vec::new();
    rig.set(Input::Interrupt, 1.0);
    rig.set(Input::Target, change.first_target * plc.per_si_unit());
    for cycle in 0..change.cycles {
        rig.step_with(Input::Execute, f64::from(cycle == 0));
        positions.push(rig.position());
    }
    match change.second_target {
        Some(target) => rig.execute(target),
        None => rig.step_with(Input::Halt, 1.0),
    };
    positions.push(rig.position());
    positions.extend(rig.rest_of_move());
    if change.second_target.is_some() {
        assert_eq!(rig.status(), Status::Done, "{change:?}");
    } else {
        let is_on_the_way = |at: &f64| (0.0..=change.first_target * (1.0 + 1e-12)).contains(at);
        assert!(positions.iter().all(is_on_the_way), "{change:?}");
    }
    match change.second_target {
        Some(target) => rig.assert_clean(target),
        None => rig.assert_frame_at_rest(),
    }
    figures.cost = figures.cost.max(rig.highest_cost);

    let time = positions.len() as f64 * plc.axis.plc.cycle_time;
    positions.extend([rig.position(); 4]);
    positions.into_iter().for_each(|at| watch.push(at));
    let ringing = band.iter().zip(watch.excitations());
    let ringing = ringing.map(|(mode, excitation)| excitation * mode.amplitude_per_jerk());
    (time, ringing.fold(0.0, f64::max))
}

fn measure(plc: &Plc, changes: &[Change]) -> Figures {
    let modes = &plc.axis.modes;
    let band: Vec<Mode> = modes.iter().flat_map(|mode| mode.band(0.05, 10)).collect();
    let drives_worst = changes.iter().map(|change| change.shaper_residual);
    let drives_worst = drives_worst.fold(0.0, f64::max);
    let mut figures = Figures::default();
    for change in changes {
        let (time, ringing) = run(plc, change, &band, &mut figures);
        let lateness = (time - change.shaper_time) / shaper::delay(modes);
        figures.mean_lateness += lateness / changes.len() as f64;
        figures.worst_lateness = figures.worst_lateness.max(lateness);
        figures.ringing_ratio = figures.ringing_ratio.max(ringing / drives_worst);
    }
    figures
}

#[test]
fn changed_moves_keep_up_with_a_drives_shaper() {
    for machine in ["pick-and-place", "lab-rig", "two-modes", "crane"] {
        for (method, most_ringing) in [(Method::Ocpj, 3.0), (Method::Optimal, 2.5)] {
            let axis = Axis {
                method,
                ..test_machine(machine)
            };
            if method == Method::Ocpj && axis.modes.len() > 1 {
                continue;
            }
            let figures = measure(&generated(&axis), &changes_of(machine));
            println!("{machine}, {method:?}: {figures:.3?}");
            assert!(figures.mean_lateness <= 0.15 && figures.worst_lateness <= 2.5);
            assert!(figures.ringing_ratio <= most_ringing);
            assert!(figures.cost <= MOST_WORK_PER_MODE * axis.modes.len() as u64);
        }
    }
}

/// Cases like those of the reference table, with the drive computed here.
fn changes_for(axis: &Axis) -> Vec<Change> {
    let (limits, modes, cycle_time) = (&axis.limits, &axis.modes, axis.plc.cycle_time);
    let mut changes = Vec::new();
    for first_target in [0.02, 0.15, 0.8].map(|share| share * axis.stroke) {
        let duration = s_curve::plan(first_target, limits).duration();
        for when in [0.1, 0.3, 0.5, 0.7, 0.9] {
            let cycles = (when * duration / cycle_time).round().max(2.0);
            let targets = [1.02, 0.98, 1.2, 0.5, -0.2].map(|share| Some(share * first_target));
            for second_target in targets.into_iter().chain([None]) {
                let time = cycles * cycle_time;
                let drive =
                    fastest::shaped_change(first_target, time, second_target, limits, modes);
                let band = modes.iter().flat_map(|mode| mode.band(0.05, 10));
                changes.push(Change {
                    machine: String::new(),
                    first_target,
                    cycles: cycles as usize,
                    second_target,
                    shaper_time: drive.duration(),
                    shaper_residual: band.map(|mode| drive.residual(&mode)).fold(0.0, f64::max),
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
#[ignore = "takes a minute"]
fn soak_changes_on_other_machines() {
    for (name, frequencies, [damping, velocity, acceleration, jerk, stroke, cycle]) in
        OTHER_MACHINES
    {
        let mut axis = rig::with_limits(velocity, acceleration, jerk);
        let mode = |&frequency: &f64| Mode::measured(frequency, damping, 1.0);
        axis.modes = frequencies.iter().map(mode).collect();
        (axis.stroke, axis.plc.cycle_time) = (stroke, cycle);
        axis.method = Method::default_for(axis.modes.len());
        let figures = measure(&generated(&axis), &changes_for(&axis));
        println!("{name}: {figures:.2?}");
        assert!(figures.mean_lateness <= 0.15, "{name}");
    }
}
