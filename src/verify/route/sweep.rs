//! Sends a route through random lists, with something happening on the way.

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde::Serialize;
use strum::VariantArray;

use super::field::Field;
use super::judge::Judge;
use super::list::{Point, give};
use crate::generate::blocks::route::{MOST_POINTS, WIDEST_ZONE};
use crate::motion::log_uniform;
use crate::verify::cycle_kind::{Cycle, Step};
use crate::verify::in_words::numbers;
use crate::verify::inputs::{Knob, one_of};
use crate::verify::{Driver, Input, Loaded, Outputs};

/// No S-curve of one axis takes more than this share of a sweep's cycles.
const LONGEST_SHARE: f64 = 0.01;
/// No list takes this many times as long as its shaped moves with stops.
const OVERDUE: u64 = 30;
/// `OCPJ_ERROR_OVERRIDE`, and the errors for a bad position and a bad zone.
const BAD_OVERRIDE: i32 = 11;
const BAD_VALUES: [(&str, i32); 2] = [("Position", 3), ("Zone", 16)];

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct RouteFigures {
    pub lists: usize,
    /// The cycles in which two legs ran, and every axis was within its zone.
    pub overlapping_cycles: u64,
    /// The largest difference of an axis's setpoints, as a share of its limit.
    pub limit_share: f64,
}

impl RouteFigures {
    pub fn merge(self, other: Self) -> Self {
        Self {
            lists: self.lists + other.lists,
            overlapping_cycles: self.overlapping_cycles + other.overlapping_cycles,
            limit_share: self.limit_share.max(other.limit_share),
        }
    }
}

#[derive(Clone, Copy, PartialEq, strum::Display, VariantArray)]
enum Event {
    #[strum(to_string = "no change")]
    Nothing,
    Halt,
    Override,
    #[strum(to_string = "a pause")]
    Pause,
    #[strum(to_string = "a restless Override")]
    RestlessOverride,
    Stop,
    #[strum(to_string = "a correction")]
    Correction,
    #[strum(to_string = "a new list")]
    NewList,
    #[strum(to_string = "a list during a halt")]
    ListWhileHalting,
    #[strum(to_string = "a list during a stop")]
    ListWhileStopping,
    MinimumDuration,
    Frequency,
    #[strum(to_string = "a list with a bad value")]
    BadValue,
    #[strum(to_string = "a bad Override")]
    BadOverride,
}

struct Run<'a, 'b> {
    fields: Vec<Field<'a>>,
    block: Driver<'a>,
    judge: Judge<'a>,
    step: &'b mut Step<'b>,
    random: Rng,
    cycles: u64,
}

/// Gives each event at least once, and goes on for `cycles`.
pub fn sweep<'b>(
    library: &Loaded,
    cycles: u64,
    random: Rng,
    step: &'b mut Step<'b>,
) -> Result<RouteFigures> {
    let longest_time = LONGEST_SHARE * cycles as f64 * library.plc.cycle_time;
    let fields = Vec::from_iter(
        library
            .axes
            .iter()
            .map(|axis| Field::new(axis, longest_time)),
    );
    let mut block = Driver::new(library.clone())?;
    block.enable(&Vec::from_iter(
        fields.iter().map(|it| it.wrapped(it.ends[0])),
    ))?;
    let judge = Judge::new(&block, &Vec::from_iter(fields.iter().map(|it| it.delay)))?;
    let mut run = Run {
        fields,
        block,
        judge,
        step,
        random,
        cycles: 0,
    };

    let list = run.one_axis_after_the_other();
    run.try_list(list, Event::Nothing)?;
    ensure!(
        run.judge.overlaps > 0,
        "its legs do not overlap, although no zone sets a bound"
    );
    let mut lists = 1;
    while lists == 1 || run.cycles < cycles {
        for &event in Event::VARIANTS {
            let list = run.random_list();
            run.try_list(list, event)?;
            lists += 1;
        }
    }
    Ok(RouteFigures {
        lists,
        overlapping_cycles: run.judge.overlaps,
        limit_share: run.judge.limit_share(),
    })
}

impl Run<'_, '_> {
    fn one_axis_after_the_other(&self) -> Vec<Point> {
        let mut position = self.block.positions();
        let point = |(index, field): (usize, &Field)| {
            position[index] = field.beside(position[index], 1.0);
            Point {
                zone: vec![WIDEST_ZONE; position.len()],
                position: position.clone(),
            }
        };
        self.fields.iter().enumerate().map(point).collect()
    }

    /// In each leg some axes stand still, and at each point some zones are 0 and some set no bound.
    fn random_list(&mut self) -> Vec<Point> {
        let random = &mut self.random;
        let count = match random.u8(..16) {
            0 => MOST_POINTS,
            _ => random.usize(1..=4),
        };
        let mut position = self.block.positions();
        let mut point = || {
            let (mut zone, is_stop) = (Vec::new(), random.u8(..8) == 0);
            for (field, position) in self.fields.iter().zip(&mut position) {
                let share = one_of([log_uniform(random, 1e-6, 1.0), random.f64(), 1.0], random);
                if random.bool() {
                    *position = field.beside(*position, one_of([share, -share], random));
                }
                let part = field.longest_way * log_uniform(random, 0.01, 1.0);
                let zones = [
                    0.0,
                    part,
                    part,
                    part,
                    part,
                    WIDEST_ZONE,
                    WIDEST_ZONE,
                    WIDEST_ZONE,
                ];
                zone.push(if is_stop { 0.0 } else { one_of(zones, random) });
            }
            Point {
                position: position.clone(),
                zone,
            }
        };
        (0..count).map(|_| point()).collect()
    }

    /// The points of `list` that are still ahead, some of them moved a little.
    fn corrected(&mut self, list: &[Point]) -> Result<Vec<Point>> {
        let passed = self.block.get("PointsPassed")? as usize;
        let mut rest = list[passed.min(list.len() - 1)..].to_vec();
        for point in &mut rest {
            for (field, position) in self.fields.iter().zip(&mut point.position) {
                if self.random.bool() {
                    *position = field.beside(*position, 0.4 * (self.random.f64() - 0.5));
                }
            }
        }
        Ok(rest)
    }

    /// With a stop at every point.
    fn usual_cycles(&self, list: &[Point]) -> u64 {
        let mut from = self.block.positions();
        let leg = |point: &Point| {
            let from = std::mem::replace(&mut from, point.position.clone());
            let moves = self.fields.iter().zip(from).zip(&point.position);
            moves
                .map(|((field, from), &to)| field.cycles(from, to))
                .max()
                .unwrap_or(0)
                + 1
        };
        list.iter().map(leg).sum()
    }

    fn cycle(&mut self, kind: Cycle) -> Result<Outputs> {
        self.cycles += 1;
        let now = (self.step)(&mut self.block, kind)?;
        self.judge.observe(&self.block).map(|()| now)
    }

    fn give(&mut self, list: Vec<Point>) -> Result<()> {
        give(&mut self.block, &list)?;
        self.judge.newest = list;
        Ok(())
    }

    fn try_list(&mut self, list: Vec<Point>, event: Event) -> Result<()> {
        let positions = Vec::from_iter(list.iter().map(|it| numbers(&it.position)));
        self.follow(&list, event)
            .with_context(|| format!("the route through {} with {event}", positions.join(", ")))
    }

    fn follow(&mut self, list: &[Point], event: Event) -> Result<()> {
        use Input::{Execute, Halt, Interrupt, MinimumDuration, Override, Stop};
        for input in [Execute, Stop, Halt, Override, MinimumDuration] {
            self.block.set(input, input.initial())?;
        }
        let mut now = self.cycle(Cycle::Other)?;
        let usual = self.usual_cycles(list);
        let random = &mut self.random;
        let latest = one_of([usual, usual, usual / 2 + 1, 5], random);
        let moment = random.u64(1..=latest);
        let (share, due) = (log_uniform(random, 0.1, 1.0), random.u64(1..=2 * usual));
        let mut knob = Knob::new(random.fork(), usual);
        let bad_value = one_of([f64::NAN, f64::INFINITY, -1e300], random);
        let frequency =
            |field: &Field| field.axis.modes[0].frequency() * log_uniform(random, 0.7, 1.4);
        let frequencies = self
            .fields
            .iter()
            .map(frequency)
            .map(|it| it * f64::from(event == Event::Frequency));
        self.block
            .set_all(Input::Frequency, &Vec::from_iter(frequencies))?;
        if event == Event::MinimumDuration {
            self.block.set(
                MinimumDuration,
                due as f64 * self.block.library.plc.cycle_time,
            )?;
        }
        self.give(list.to_vec())?;

        let slowest_plan = self
            .fields
            .iter()
            .map(|it| it.axis.method.planner().delay(it.axis, true))
            .max();
        let planning = slowest_plan.unwrap_or(0) + MOST_POINTS as u64;
        let (mut patience, mut cycles) = (OVERDUE * usual + planning * MOST_POINTS as u64, 0);
        let (mut was_busy, mut refusal) = (true, None);
        while now.busy
            || now.moving
            || cycles == 0
            || (event != Event::MinimumDuration && cycles <= moment + 1)
        {
            match (event, cycles.checked_sub(moment)) {
                (Event::Nothing | Event::MinimumDuration | Event::Frequency, _) | (_, None) => {}
                (Event::Halt | Event::Stop, Some(since)) => {
                    was_busy &= since > 0 || now.busy;
                    self.block.set(
                        if event == Event::Halt { Halt } else { Stop },
                        f64::from(since == 0),
                    )?;
                }
                (Event::Override, Some(since)) => self
                    .block
                    .set(Override, if since < usual { share } else { 1.0 })?,
                (Event::Pause, Some(since)) => self.block.set(Override, f64::from(since > due))?,
                (Event::RestlessOverride, Some(since)) => self
                    .block
                    .set(Override, if since < usual { knob.turn() } else { 1.0 })?,
                (Event::BadOverride, _) => self.block.set(Override, bad_value)?,
                (_, Some(0)) => {
                    self.block.set(Execute, 0.0)?;
                    self.block
                        .set(Halt, f64::from(event == Event::ListWhileHalting))?;
                    self.block
                        .set(Stop, f64::from(event == Event::ListWhileStopping))?;
                }
                (_, Some(1)) => {
                    let next = match event {
                        Event::Correction => self.corrected(list)?,
                        _ => self.random_list(),
                    };
                    patience += OVERDUE * self.usual_cycles(&next);
                    self.block.set(
                        Interrupt,
                        f64::from(event == Event::Correction || self.random.bool()),
                    )?;
                    [Halt, Stop]
                        .into_iter()
                        .try_for_each(|input| self.block.set(input, 0.0))?;
                    match event {
                        // A list that is still being checked would give way to the bad one.
                        Event::BadValue if cycles <= MOST_POINTS as u64 => {}
                        Event::BadValue => refusal = Some(self.give_with(&next, bad_value)?),
                        _ => self.give(next)?,
                    }
                }
                _ => {}
            }
            let kind = match event {
                Event::Nothing if list.len() == 1 && cycles >= planning => Cycle::Setpoint,
                Event::Nothing => Cycle::Start,
                Event::Halt
                | Event::Override
                | Event::Pause
                | Event::RestlessOverride
                | Event::Correction => Cycle::Change,
                _ => Cycle::Other,
            };
            now = self
                .cycle(kind)
                .with_context(|| format!("in cycle {cycles}"))?;
            cycles += 1;
            ensure!(cycles <= patience, "it does not end: {now}");
        }
        let is_right = match (event, refusal) {
            (_, Some(named)) => {
                // The first list goes on, and nothing but its count tells of it.
                while self.block.get("PointsPassed")? < list.len() as f64 && cycles <= patience {
                    (now, cycles) = (self.cycle(Cycle::Other)?, cycles + 1);
                }
                let told = [
                    now.error_id.into(),
                    self.block.get("ErrorPoint")?,
                    self.block.get("ErrorAxis")?,
                ];
                told == named && self.block.positions() == list[list.len() - 1].position
            }
            (Event::BadValue, None) => self.block.positions() == list[list.len() - 1].position,
            (Event::Halt | Event::Stop, _) if was_busy => now.command_aborted,
            (Event::BadOverride, _) => now.error_id == BAD_OVERRIDE,
            (Event::MinimumDuration, _) => now.done && cycles > due,
            _ => now.done,
        };
        ensure!(is_right, "it ends with {now}");
        Ok(())
    }

    /// Gives `list` with one `bad` value, and returns the `ErrorID`, `ErrorPoint` and `ErrorAxis` for that.
    fn give_with(&mut self, list: &[Point], bad: f64) -> Result<[f64; 3]> {
        give(&mut self.block, list)?;
        let (point, axis) = (
            self.random.usize(1..=list.len()),
            self.random.usize(1..=self.fields.len()),
        );
        let (member, error) = one_of(BAD_VALUES, &mut self.random);
        self.block
            .set(format_args!("Point[{point}].{member}[{axis}]"), bad)?;
        Ok([error.into(), point as f64, axis as f64])
    }
}
