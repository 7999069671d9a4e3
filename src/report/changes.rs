//! A changed target and a halt: the generated block beside a drive with a shaper.

use anyhow::{Result, ensure};

use super::drawing::{self, PERIODS_AFTER};
use super::trace::{self, Trace};
use crate::config::Axis;
use crate::generate::planner::AnyPlanner;
use crate::motion::samples;
use crate::motion::{fastest, s_curve};
use crate::plot::{Panel, Pen};
use crate::verify::{Command, Input, MoveBlock, Plc};

/// The first move is the stroke, or as much of it as an S-curve covers in this many cycles.
const MOST_CYCLES: f64 = 20_000.0;
/// The second command comes after this share of the S-curve's time.
const WHEN: f64 = 0.4;
/// The second target, as a share of the first.
const WHERE: f64 = 0.5;

pub struct Changes {
    /// From the start, in SI units.
    pub first_target: f64,
    pub second_target: f64,
    /// Of the second command.
    pub time: f64,
    pub redirected: Case,
    pub halted: Case,
}

pub struct Case {
    pub runs: Vec<Run>,
    /// As HTML.
    pub picture: String,
}

/// One way to serve the second command.
pub struct Run {
    pub label: &'static str,
    pen: Pen,
    /// From the start at 0, one in each cycle until the axis stands.
    positions: Vec<f64>,
    /// From the start of the first move, in whole cycles.
    pub duration: f64,
    pub end: f64,
    /// The most that a mode rings at the end, while its frequency is off by up to the tolerance.
    pub ringing: f64,
}

struct Trial<'a> {
    plc: &'a Plc,
    first: Command,
    /// How many setpoints come before the second command.
    cycles: usize,
    frequency_tolerance: f64,
}

impl Changes {
    pub fn new(plc: &Plc, frequency_tolerance: f64) -> Result<Self> {
        let axis = &plc.axis;
        let cycle_time = axis.plc.cycle_time;
        let reach = s_curve::reach(MOST_CYCLES * cycle_time, &axis.limits);
        let first = Command::over(axis.stroke.min(reach)).within(axis.travel);
        let first_target = first.target - first.start;
        let duration = s_curve::plan(first_target, &axis.limits).duration();
        let cycles = samples::cycles(WHEN * duration, cycle_time).max(2) as usize;
        let trial = Trial {
            plc,
            first,
            cycles,
            frequency_tolerance,
        };

        let second_target = WHERE * first_target;
        let second = Command {
            target: first.start + second_target,
            ..first
        };
        let own = AnyPlanner::Generated(axis.method).pen();
        let redirect = |block: &mut MoveBlock| {
            block.command(&second);
            block.set(Input::Interrupt, 1.0);
            // An endless axis must not go round once more.
            block.set(Input::Direction, 0.0);
        };
        let redirected = vec![
            trial.by_block("Interrupt", own, redirect)?,
            trial.by_drive(Some(second_target)),
        ];
        let halted = vec![
            trial.by_block("Halt", own, |block| block.set(Input::Halt, 1.0))?,
            trial.by_drive(None),
            trial.by_block("Stop", AnyPlanner::SCurve.pen(), |block| {
                block.set(Input::Stop, 1.0)
            })?,
        ];
        Ok(Self {
            first_target,
            second_target,
            time: cycles as f64 * cycle_time,
            redirected: trial.case("A new target in mid-move", redirected)?,
            halted: trial.case("A halt in mid-move", halted)?,
        })
    }

    pub fn cases(&self) -> [(&'static str, &Case); 2] {
        [("A new target", &self.redirected), ("A halt", &self.halted)]
    }
}

impl Trial<'_> {
    fn by_block(
        &self,
        label: &'static str,
        pen: Pen,
        give_second: impl Fn(&mut MoveBlock),
    ) -> Result<Run> {
        let delay_cycles = self.plc.shaper.delay() / self.plc.axis.plc.cycle_time;
        let longest = 10.0 * (MOST_CYCLES + delay_cycles);
        let mut block = MoveBlock::new(self.plc)?;
        let plan = block.start(&self.first)?;
        let mut outputs = plan.calls[plan.calls.len() - 1];
        block.set(Input::Execute, 0.0);
        let mut positions = vec![0.0];
        loop {
            positions.push(outputs.unwrapped / self.plc.per_si_unit() - self.first.start);
            let given = positions.len() - 1;
            if given == self.cycles {
                give_second(&mut block);
            } else if given > self.cycles && !outputs.moving && !outputs.busy {
                return Ok(self.run(label, pen, positions));
            }
            outputs = block.cycle()?;
            ensure!(!outputs.error, "{label} gives ErrorID {}", outputs.error_id);
            ensure!(
                (given as f64) < longest,
                "the axis does not come to rest after {label}"
            );
        }
    }

    fn by_drive(&self, second_target: Option<f64>) -> Run {
        let Axis { limits, plc, .. } = &self.plc.axis;
        let time = |cycles: u64| cycles as f64 * plc.cycle_time;
        let first_target = self.first.target - self.first.start;
        let plan = fastest::shaped_change(
            first_target,
            time(self.cycles as u64),
            second_target,
            limits,
            &self.plc.rival.shaper,
        );
        let cycles = 0..=samples::cycles(plan.duration(), plc.cycle_time);
        let positions = cycles.map(|cycle| plan.at(time(cycle)).0.position);
        self.run(
            "Drive's shaper",
            AnyPlanner::Shaper.pen(),
            positions.collect(),
        )
    }

    fn run(&self, label: &'static str, pen: Pen, positions: Vec<f64>) -> Run {
        let Axis { modes, plc, .. } = &self.plc.axis;
        let steps: Vec<_> = positions.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let ringing =
            |mode| samples::worst_residual(&steps, mode, self.frequency_tolerance, plc.cycle_time);
        let last = positions.len() - 1;
        Run {
            label,
            pen,
            duration: last as f64 * plc.cycle_time,
            end: positions[last],
            ringing: modes.iter().map(ringing).fold(0.0, f64::max),
            positions,
        }
    }

    fn case(&self, title: &str, runs: Vec<Run>) -> Result<Case> {
        let axis = &self.plc.axis;
        let longest = runs.iter().map(|run| run.duration).fold(0.0, f64::max);
        let end = longest + PERIODS_AFTER / axis.modes[0].frequency();
        let cycles = samples::cycles(end, axis.plc.cycle_time);
        let follow = |run: &Run| {
            let mut trace = Trace::new(axis, cycles);
            let positions = run
                .positions
                .iter()
                .copied()
                .chain(std::iter::repeat(run.end));
            positions
                .take(cycles as usize)
                .for_each(|position| trace.push(Some(position)));
            trace
        };
        let traces: Vec<_> = runs.iter().map(follow).collect();
        let lines = runs.iter().zip(&traces);
        let lines: Vec<_> = lines
            .map(|(run, trace)| (run.label, run.pen, trace))
            .collect();
        let dot = (
            self.cycles as f64 * axis.plc.cycle_time,
            runs[0].positions[self.cycles],
        );
        let charts = trace::charts(axis, title.to_owned(), &lines, Some(dot));
        Ok(Case {
            picture: drawing::for_any_screen(&charts, Panel::of_height(150))?,
            runs,
        })
    }
}
