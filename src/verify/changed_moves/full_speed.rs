//! Changes moves at the generated limits, in a random cycle. A late answer is measured but is no
//! fault: the running move is always safe, and on some machines most proposals fail.

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use strum::VariantArray;

use super::ChangeFigures;
use super::trip::{Trip, room};
use crate::config::{Axis, Dimension, Travel};
use crate::generate::blocks::work::USUAL_WORK_PER_MODE;
use crate::motion::{fastest, log_uniform, samples};
use crate::verify::monitor::Monitor;
use crate::verify::{Command, Input, Outputs, Plc};

/// If none of so many halts is answered by a landing or a bridge, the code that makes them is damaged.
const TELLING_CHANCES: usize = 24;
/// A shaped answer takes no more cycles.
const SHAPED_CYCLES: u64 = 2;
/// Proposals are not expected where the shaper's delay has fewer cycles.
const TELLING_DELAY_CYCLES: f64 = 10.0;

#[derive(Clone, Copy, strum::Display, VariantArray)]
enum Kind {
    Interrupt,
    Halt,
    Override,
    #[strum(to_string = "a jog")]
    Jog,
    #[strum(to_string = "ContinuousUpdate")]
    Stream,
    /// An interrupt whose `Acceleration` is too low to stop at the end of travel.
    #[strum(to_string = "Interrupt with a lower Acceleration")]
    GentleInterrupt,
    /// The same for a jog, which is a shaped motion.
    #[strum(to_string = "a lower Acceleration in a jog")]
    GentleJog,
    MinimumDuration,
}

#[derive(Clone, Copy)]
struct Case {
    kind: Kind,
    way: Command,
    /// The targets before and after the change, as shares of the way.
    first: f64,
    second: f64,
    /// The change comes after so many cycles.
    cycle: u64,
    /// Of a shaped move over the whole way.
    way_cycles: u64,
}

/// The halts that only a landing or a bridge could answer in good time.
#[derive(Default)]
struct Proposals {
    chances: usize,
    answers: usize,
}

pub fn sweep(
    plc: &Plc,
    monitor: &mut Monitor,
    cycles: u64,
    mut random: Rng,
) -> Result<ChangeFigures> {
    let axis = &plc.axis;
    let (mut figures, mut proposals) = (ChangeFigures::default(), Proposals::default());
    // Each other kind comes with an interrupt and a halt, which are the timed ones.
    let others = Kind::VARIANTS[2..].iter().cycle();
    for kind in others.flat_map(|&other| [Kind::Interrupt, Kind::Halt, other]) {
        let case = Case::new(plc, kind, cycles / 64, &mut random);
        if monitor.cycles + case.way_cycles > cycles {
            break;
        }
        let lateness = case
            .run(
                axis,
                &mut Trip::new(plc, monitor, case.way)?,
                &mut proposals,
            )
            .with_context(|| case.describe(axis))?;
        figures = figures.merge(ChangeFigures::of_one(lateness));
    }
    // A smaller budget makes a proposal take more cycles.
    let usual_work = USUAL_WORK_PER_MODE * axis.modes.len() as u64;
    let haste = (axis.plc.timing.budget()).map_or(1.0, |work| work as f64 / usual_work as f64);
    let is_telling = axis.replans
        && plc.shaper.delay() * libm::pow(haste.min(1.0), 2.0)
            >= TELLING_DELAY_CYCLES * axis.plc.cycle_time
        && proposals.chances >= TELLING_CHANCES;
    ensure!(
        proposals.answers > 0 || !is_telling,
        "none of {} halts takes over while the axis speeds up or slows down",
        proposals.chances
    );
    Ok(figures)
}

impl Case {
    /// Its way is shortened towards `wanted_cycles`, as far as that saves time.
    fn new(plc: &Plc, kind: Kind, wanted_cycles: u64, random: &mut Rng) -> Self {
        let axis = &plc.axis;
        let cycles = |distance| {
            let shaped = plc.shaper.plan(distance, &axis.limits);
            samples::cycles(shaped.duration(), axis.plc.cycle_time)
        };
        let mut distance = room(plc) * log_uniform(random, 0.003, 1.0);
        while cycles(distance) > wanted_cycles && 4 * cycles(distance / 2.0) < 3 * cycles(distance)
        {
            distance /= 2.0;
        }
        let (start, side) = match axis.travel {
            Travel::Ends { max: Some(end), .. } if random.bool() => (end, 1.0),
            Travel::Ends { min: Some(end), .. } => (end, -1.0),
            // On an endless axis, across the wrap.
            _ => {
                let side = if random.bool() { 1.0 } else { -1.0 };
                (-side * distance * random.f64(), side)
            }
        };
        let first = match kind {
            Kind::Interrupt | Kind::Stream => 0.3 + 0.7 * random.f64(),
            _ => 1.0,
        };
        let way = Command {
            start,
            ..Command::over(start + side * distance)
        };
        Self {
            kind,
            way: way.within(axis.travel),
            first,
            second: random.f64(),
            cycle: random.u64(2..=cycles(first * distance).max(2)),
            way_cycles: cycles(distance),
        }
    }

    fn describe(&self, axis: &Axis) -> String {
        let Command { start, target, .. } = self.way;
        let [from, first] = [0.0, self.first].map(|share| {
            (axis.plc.unit).format(start + share * (target - start), Dimension::Length)
        });
        format!(
            "{} in cycle {} of the move from {from} to {first}",
            self.kind, self.cycle
        )
    }

    /// Far more than any sound answer takes.
    fn patience(&self) -> u64 {
        20 * self.way_cycles + 500
    }

    /// Gives the lateness of a kind that is timed.
    fn run(&self, axis: &Axis, trip: &mut Trip, proposals: &mut Proposals) -> Result<Option<f64>> {
        let gentle = 0.25 * axis.plc.unit.express(axis.limits.acceleration);
        match self.kind {
            Kind::MinimumDuration => return self.take_longer(axis, trip).map(|()| None),
            Kind::GentleJog => return self.soften_a_jog(trip, gentle).map(|()| None),
            _ => {}
        }
        trip.set(Input::Interrupt, 1.0);
        trip.command(self.first)?;
        trip.run(self.cycle - 1)?;
        if !trip.monitor.outputs.moving {
            return Ok(None);
        }
        match self.kind {
            Kind::Interrupt | Kind::Halt => return self.race(axis, trip, proposals).map(Some),
            Kind::Override => {
                trip.set(Input::Override, 0.3 + 0.7 * self.second);
                trip.arrive(self.first, self.patience())?;
            }
            Kind::Jog => {
                let back = trip.jog_inputs()[1];
                trip.set(back, 1.0);
                trip.run(self.cycle)?;
                trip.set(back, 0.0);
                trip.come_to_rest(self.patience())?;
            }
            Kind::Stream => {
                trip.set(Input::ContinuousUpdate, 1.0);
                trip.set(Input::Execute, 1.0);
                for left in (0..self.way_cycles).rev() {
                    let share = (self.first - self.second) * left as f64 / self.way_cycles as f64;
                    trip.set(Input::Target, trip.place(self.second + share));
                    trip.run(1)?;
                }
                trip.arrive(self.second, self.patience())?;
            }
            Kind::MinimumDuration | Kind::GentleJog => unreachable!("they change no running move"),
            Kind::GentleInterrupt => {
                trip.set(Input::Acceleration, gentle);
                trip.command(self.first)?;
                trip.arrive(self.first, self.patience())?;
            }
        }
        Ok(None)
    }

    /// Interrupts or halts, and gives the lateness.
    fn race(&self, axis: &Axis, trip: &mut Trip, proposals: &mut Proposals) -> Result<f64> {
        let (cycle_time, filter) = (axis.plc.cycle_time, &trip.plc.rival.shaper);
        let second = matches!(self.kind, Kind::Interrupt).then_some(self.second);
        let before = trip.monitor.outputs;
        match second {
            Some(share) => trip.command(share)?,
            None => trip.pulse(Input::Halt)?,
        }

        if second.is_none() {
            self.wait_for_halt(axis, trip, before, proposals)?;
        }
        match second {
            Some(share) => trip.arrive(share, self.patience())?,
            None => trip.come_to_rest(self.patience())?,
        }

        let distance = (self.way.target - self.way.start).abs();
        let drive = fastest::shaped_change(
            self.first * distance,
            self.cycle as f64 * cycle_time,
            second.map(|share| share * distance),
            &axis.limits,
            filter,
        );
        let drives_cycles = samples::cycles(drive.duration(), cycle_time);
        Ok((trip.cycles() as f64 - drives_cycles as f64) * cycle_time / filter.delay())
    }

    /// Notes whether a halt is answered late and outside a cruise, as only a landing or a bridge is.
    fn wait_for_halt(
        &self,
        axis: &Axis,
        trip: &mut Trip,
        given: Outputs,
        proposals: &mut Proposals,
    ) -> Result<()> {
        let (mut before, first_cycle) = (given, trip.cycles());
        while trip.monitor.outputs.end_position == given.end_position
            && trip.monitor.outputs.moving
            && trip.cycles() < self.patience()
        {
            before = trip.monitor.outputs;
            trip.run(1)?;
        }
        if trip.cycles() - first_cycle > SHAPED_CYCLES {
            let good_time = 2.0 * trip.plc.shaper.delay() + 20.0 * axis.plc.cycle_time;
            let is_answered = trip.monitor.outputs.end_position != given.end_position;
            let is_chance = given.remaining_time > good_time && given.setpoint.acceleration != 0.0;
            proposals.chances += usize::from(is_chance);
            proposals.answers += usize::from(is_answered && before.setpoint.acceleration != 0.0);
        }
        Ok(())
    }

    fn soften_a_jog(&self, trip: &mut Trip, acceleration: f64) -> Result<()> {
        let [along, _] = trip.jog_inputs();
        trip.set(along, 1.0);
        trip.run(self.cycle)?;
        trip.set(Input::Acceleration, acceleration);
        trip.run(self.way_cycles.saturating_sub(self.cycle))?;
        trip.set(along, 0.0);
        trip.come_to_rest(self.patience())
    }

    fn take_longer(&self, axis: &Axis, trip: &mut Trip) -> Result<()> {
        let asked = self.way_cycles + self.cycle + 1;
        trip.set(Input::MinimumDuration, asked as f64 * axis.plc.cycle_time);
        trip.command(self.first)?;
        trip.arrive(self.first, self.patience())?;
        // Version 0.2 counts the cycle of the edge as one of them.
        let taken = trip.cycles() - u64::from(trip.plc.keeps_the_rules());
        ensure!(taken == asked, "it takes {taken} cycles for {asked}");
        Ok(())
    }
}
