//! Changes a move that is so slow that it runs through the shaper. There a change needs no proposal,
//! so on every machine it must act at once.

use anyhow::{Context, Result, ensure};

use super::ChangeFigures;
use super::trip::{Trip, room};
use crate::motion::samples;
use crate::verify::monitor::Monitor;
use crate::verify::{Command, Input, Plc};

/// Below the lowest velocity that a planner takes.
const HIGHEST_OVERRIDE: f64 = 0.005;
/// A little more than the lowest that is no pause.
const LOWEST_OVERRIDE: f64 = 1e-5;
/// The whole way takes so many beats.
const BEATS: u64 = 32;

#[derive(Clone, Copy)]
struct Pace {
    share: f64,
    /// In m/s.
    speed: f64,
    /// The cycles in which the axis can reach that speed or lose it.
    beat: u64,
}

type Case = fn(&mut Trip, Pace) -> Result<()>;

const CASES: [(&str, Case); 5] = [
    ("Interrupt", interrupt),
    ("Halt", halt),
    ("Override", lower_and_pause),
    ("a jog", jog),
    ("Relative", shorten),
];

/// Tries nothing on a machine whose beat is longer than `cycles`.
pub fn sweep(plc: &Plc, monitor: &mut Monitor, cycles: u64) -> Result<ChangeFigures> {
    let (limits, cycle_time) = (plc.axis.limits, plc.axis.plc.cycle_time);
    let highest = HIGHEST_OVERRIDE * limits.velocity;
    let ramp = highest / limits.acceleration + 2.0 * (highest / limits.jerk).sqrt();
    let beat = samples::cycles(ramp + plc.shaper.delay(), cycle_time) + 10;
    let duration = (BEATS * beat) as f64 * cycle_time;
    let speed = highest.min(room(plc) / duration);
    let share = speed / limits.velocity;
    let mut figures = ChangeFigures::default();
    if share < LOWEST_OVERRIDE || beat > cycles {
        return Ok(figures);
    }
    for ((name, case), side) in CASES.into_iter().zip([1.0, -1.0].into_iter().cycle()) {
        let way = Command::over(side * speed * duration).within(plc.axis.travel);
        let mut trip = Trip::new(plc, monitor, way)?;
        trip.set(Input::Override, share);
        case(&mut trip, Pace { share, speed, beat })
            .with_context(|| format!("{name} in a slow move, with Override {share:.3e}"))?;
        figures = figures.merge(ChangeFigures::of_one(None));
    }
    Ok(figures)
}

fn runs_at(trip: &Trip, speed: f64) -> Result<()> {
    ensure!(
        (0.5 * speed..=1.001 * speed).contains(&trip.speed()),
        "its speed is {:.4e}, and should be {speed:.4e}",
        trip.speed()
    );
    Ok(())
}

fn cruise(trip: &mut Trip, pace: Pace) -> Result<()> {
    trip.command(1.0)?;
    trip.run(pace.beat)?;
    runs_at(trip, pace.speed)
}

fn interrupt(trip: &mut Trip, pace: Pace) -> Result<()> {
    cruise(trip, pace)?;
    trip.set(Input::Interrupt, 1.0);
    trip.command(0.0)?;
    trip.arrive(0.0, 8 * pace.beat)
}

/// The distance counts from the running command's target.
fn shorten(trip: &mut Trip, pace: Pace) -> Result<()> {
    if !trip.monitor.has(Input::Relative) {
        return Ok(());
    }
    cruise(trip, pace)?;
    trip.set(Input::Interrupt, 1.0);
    trip.set(Input::Relative, 1.0);
    trip.set(Input::Target, trip.unwrapped(0.125) - trip.unwrapped(1.0));
    trip.pulse(Input::Execute)?;
    trip.come_to_rest(8 * pace.beat)?;
    let [start, target] = [0.0, 0.125].map(|share| trip.unwrapped(share));
    let outputs = trip.monitor.outputs;
    ensure!(
        outputs.done && (outputs.unwrapped - target).abs() <= 1e-3 * (target - start).abs(),
        "it does not arrive at {target}, and ends with {outputs}"
    );
    Ok(())
}

fn halt(trip: &mut Trip, pace: Pace) -> Result<()> {
    cruise(trip, pace)?;
    trip.pulse(Input::Halt)?;
    ensure!(trip.monitor.outputs.command_aborted, "it is not aborted");
    trip.come_to_rest(4 * pace.beat)
}

fn lower_and_pause(trip: &mut Trip, pace: Pace) -> Result<()> {
    cruise(trip, pace)?;
    trip.set(Input::Override, 0.25 * pace.share);
    trip.run(3 * pace.beat)?;
    runs_at(trip, 0.25 * pace.speed)?;
    trip.set(Input::Override, 0.0);
    trip.come_to_rest(8 * pace.beat)?;
    trip.run(10)?;
    let outputs = trip.monitor.outputs;
    ensure!(outputs.busy && !outputs.moving, "it does not pause");
    trip.set(Input::Override, 1.0);
    trip.arrive(1.0, BEATS * pace.beat)
}

/// The input stays high, but a halt must end the jog for good.
fn jog(trip: &mut Trip, pace: Pace) -> Result<()> {
    trip.set(trip.jog_inputs()[0], 1.0);
    trip.run(pace.beat)?;
    runs_at(trip, pace.speed)?;
    trip.pulse(Input::Halt)?;
    trip.come_to_rest(4 * pace.beat)?;
    trip.run(10)?;
    ensure!(!trip.monitor.outputs.moving, "it starts again by itself");
    Ok(())
}
