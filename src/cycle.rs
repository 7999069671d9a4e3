//! A machine's whole cycle as a route runs it: its setpoints, and its time beside the alternatives.

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::config::{Axis, Machine, Route};
use crate::generate::Progress;
use crate::generate::blocks::line::longest_move;
use crate::generate::blocks::motion::way;
use crate::generate::blocks::route::{MOST_POINTS, WIDEST_ZONE};
use crate::motion::route::{self, Part};
use crate::motion::{Profile, samples};
use crate::st::{Arithmetic, Program};
use crate::verify::route::{Point, give};
use crate::verify::{Driver, Loaded, Outputs, sources_with_progress};

/// A point of the cycle. The first is its start.
#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    pub point: Point,
    /// For so long the axes stand there, in seconds.
    pub dwell: f64,
}

/// The setpoints of one PLC cycle, in SI units.
pub struct Sample {
    /// They hold until the next sample.
    pub cycle: u64,
    pub positions: Vec<f64>,
    /// Counted on past the period of an endless axis.
    pub unwrapped: Vec<f64>,
}

#[derive(Serialize)]
pub struct Times {
    pub duration: f64,
    pub cycles_per_minute: f64,
    /// With an S-curve through each drive's own filter, under the same rule for zones.
    pub shaper_duration: f64,
    /// The name of each axis's filter.
    pub shapers: Vec<String>,
    /// With a stop at every point.
    pub stopping_duration: f64,
}

pub struct Cycle {
    pub stations: Vec<Station>,
    /// From the start to the end of the last dwell.
    pub samples: Vec<Sample>,
    pub times: Times,
}

impl Station {
    fn is_stop(&self) -> bool {
        self.dwell > 0.0 || self.point.zone.iter().all(|&zone| zone == 0.0)
    }

    fn stop(&mut self) {
        self.point.zone.fill(0.0);
    }
}

/// Gives zones of 0 to the ends, to each station with a dwell, and to each at which a list is full.
/// Returns the indices of the last kind.
pub fn settle_stops(stations: &mut [Station]) -> Vec<usize> {
    let (last, mut last_stop, mut forced) = (stations.len() - 1, 0, Vec::new());
    for (index, station) in stations.iter_mut().enumerate() {
        let is_wanted = index == 0 || index == last || station.is_stop();
        if is_wanted || index - last_stop == MOST_POINTS {
            station.stop();
            last_stop = index;
            forced.extend((!is_wanted).then_some(index));
        }
    }
    forced
}

/// For a report without points: the last axis lifts, the others traverse, and it lowers again.
pub fn example(route: &Route) -> Vec<Station> {
    let lift = route.members.len() - 1;
    let station = |is_up: bool, has_crossed: bool| {
        let of_axis = |(index, axis)| match longest_move(axis) {
            [low, high] if index == lift => (
                low + 0.2 * f64::from(is_up) * (high - low),
                0.08 * (high - low),
            ),
            [low, high] => (
                low + 0.4 * f64::from(has_crossed) * (high - low),
                WIDEST_ZONE,
            ),
        };
        let (position, zone) = route.axes().enumerate().map(of_axis).unzip();
        Station {
            point: Point { position, zone },
            dwell: 0.0,
        }
    };
    let mut stations =
        [(false, false), (true, false), (true, true), (false, true)].map(|(a, b)| station(a, b));
    settle_stops(&mut stations);
    stations.into()
}

impl Cycle {
    /// Generates the route's libraries, and runs `stations`, whose stops are [settled](settle_stops).
    pub fn new(route: &Route, stations: Vec<Station>, progress: Progress) -> Result<Self> {
        let machine = Machine::from(route);
        let program = Program::compile(
            &sources_with_progress(&machine, progress)?,
            Arithmetic::Single,
        )?;
        Self::run(Driver::new(Loaded::new(&machine, &program))?, stations)
    }

    pub fn run(mut block: Driver, stations: Vec<Station>) -> Result<Self> {
        let mut stopping = stations.clone();
        stopping.iter_mut().for_each(Station::stop);
        let (samples, stopping) = (play(&mut block, &stations)?, play(&mut block, &stopping)?);
        let time = |samples: &[Sample]| {
            samples.last().map_or(0, |last| last.cycle) as f64 * block.library.plc.cycle_time
        };
        let (shaper_duration, shapers) = with_filters(&block.library.axes, &stations);
        let times = Times {
            duration: time(&samples),
            cycles_per_minute: 60.0 / time(&samples),
            stopping_duration: time(&stopping),
            shaper_duration,
            shapers,
        };
        Ok(Self {
            stations,
            samples,
            times,
        })
    }
}

/// As a program would: each list follows in the cycle after the last is done and its dwell is over.
fn play(block: &mut Driver, stations: &[Station]) -> Result<Vec<Sample>> {
    let sample = |block: &Driver, cycle| {
        let axes = block.library.axes.iter().zip(&block.now);
        let in_si = |(axis, now): (&&Axis, &Outputs)| {
            let per_si_unit = axis.plc.unit.per_si_unit();
            (
                now.setpoint.position / per_si_unit,
                now.unwrapped / per_si_unit,
            )
        };
        let (positions, unwrapped) = axes.map(in_si).unzip();
        Sample {
            cycle,
            positions,
            unwrapped,
        }
    };
    block.enable(&stations[0].point.position)?;
    let (mut samples, mut cycle) = (vec![sample(block, 0)], 0);
    for (index, list) in stations.split_inclusive(Station::is_stop).enumerate() {
        let mut is_busy = index > 0;
        if is_busy {
            give(
                block,
                &Vec::from_iter(list.iter().map(|it| it.point.clone())),
            )?;
        }
        while is_busy {
            let now = block.cycle()?;
            ensure!(
                !now.error,
                "the route refuses a point with ErrorID {}",
                now.error_id
            );
            (cycle, is_busy) = (cycle + 1, now.busy);
            samples.push(sample(block, cycle));
        }
        // A program would have cleared it on the way, so this cycle does not count.
        block.set("Execute", 0.0)?;
        block.cycle()?;
        let dwell = samples::cycles(list[list.len() - 1].dwell, block.library.plc.cycle_time);
        if dwell > 0 {
            cycle += dwell;
            samples.push(sample(block, cycle));
        }
    }
    Ok(samples)
}

/// The time if each drive filters its own S-curves, and the names of those filters.
fn with_filters(axes: &[&Axis], stations: &[Station]) -> (f64, Vec<String>) {
    let rivals = Vec::from_iter(axes.iter().map(|axis| axis.rival()));
    let leg = |ends: &[Station]| {
        let part = |(index, axis): (usize, &&Axis)| {
            let [from, to] = [&ends[0].point, &ends[1].point];
            let per_si_unit = axis.plc.unit.per_si_unit();
            let profile = match way(axis, from.position[index], to.position[index]).abs() {
                0.0 => Profile::still(),
                way => rivals[index].shaper.plan(way / per_si_unit, &axis.limits),
            };
            Part {
                profile,
                zone: to.zone[index] / per_si_unit,
            }
        };
        axes.iter().enumerate().map(part).collect()
    };
    let moving = route::duration(&Vec::from_iter(stations.windows(2).map(leg)));
    let dwells: f64 = stations.iter().map(|station| station.dwell).sum();
    (
        moving + dwells,
        rivals.iter().map(ToString::to_string).collect(),
    )
}
