//! An adapter with drives of which one can be made to misbehave. Every cycle is checked for a jump.

use std::ops::Deref;

use anyhow::{Context, Result, bail, ensure};

use crate::config::{Axis, Travel};
use crate::st::Instance;
use crate::verify::bound::at_most;
use crate::verify::{Loaded, self_test};

/// Enough for any step of the sequence that waits for no move.
const PATIENCE: u64 = 100;
/// What ACP10's `REAL` fraction may round off the differences of positions, in axis units.
const ROUNDING: f64 = 5e-7;
/// What the differences of setpoints may exceed a limit by.
const SLACK: f64 = 1.01;

/// One axis. Positions and distances are in the library's unit, but those of the drive in its own.
#[derive(Clone, Copy)]
pub struct Drive<'a> {
    axis: &'a Axis,
    /// Where the axis stands at first. A move from there crosses the wrap of an endless axis.
    pub home: f64,
    /// Of each move.
    pub distance: f64,
    pub period: Option<f64>,
    pub scale: f64,
    last_step: f64,
}

/// Its methods are about the watched axis, and name an input or output as `OcpJAxis` does.
#[derive(Clone)]
pub struct Rig<'a> {
    library: Loaded<'a>,
    block: Instance<'a>,
    drives: Vec<Drive<'a>>,
    watched: usize,
    /// Whether readers get an older position than the drive's.
    pub report_is_stale: bool,
}

impl<'a> Deref for Rig<'a> {
    type Target = Drive<'a>;

    fn deref(&self) -> &Drive<'a> {
        &self.drives[self.watched]
    }
}

impl<'a> Drive<'a> {
    fn new(axis: &'a Axis) -> Self {
        let express = |value| axis.plc.unit.express(value);
        let room = axis.travel.span().unwrap_or(axis.stroke).min(axis.stroke);
        let distance = (room / 4.0).min(500.0 * axis.plc.cycle_time * axis.limits.velocity);
        let (home, period) = match axis.travel {
            Travel::Endless { period } => (period - distance / 2.0, Some(express(period))),
            Travel::Ends { min: Some(min), .. } => (min + 0.4 * room, None),
            Travel::Ends { max: Some(max), .. } => (max - 0.6 * room, None),
            _ => (-0.3 * room, None),
        };
        Self {
            axis,
            home: express(home),
            distance: express(distance),
            period,
            scale: (1e6 / express(home.abs() + room)).clamp(1e-11, 1e11),
            last_step: 0.0,
        }
    }
}

impl<'a> Rig<'a> {
    /// After the self-test, with the drives powered and homed, and `Enable` still FALSE.
    pub fn new(library: &Loaded<'a>) -> Result<Self> {
        let mut rig = Self {
            library: library.clone(),
            block: library.instantiate(library.adapter().context("there is no adapter")?)?,
            drives: library.axes.iter().copied().map(Drive::new).collect(),
            watched: 0,
            report_is_stale: false,
        };
        rig.for_each_axis(Self::connect)?;
        if rig.has("PointCount") {
            rig.set("PointCount", 1)?;
        }

        let is_tested = rig.block.variable("SelfTest.Done")?;
        rig.block.call()?;
        for _ in 0..self_test::patience(library) {
            if rig.block.get(is_tested) != 0.0 {
                break;
            }
            rig.block.call()?;
        }
        Ok(rig)
    }

    fn connect(&mut self) -> Result<()> {
        let index = self.watched as f64;
        match self.has("Axis") {
            true => self.set("Axis", self.get("STAND_IN_ADDRESS")? + index)?,
            false => self.set("Axis.StandInIndex", index)?,
        }
        self.set("Scale", self.scale)?;
        self.set_drive("CycleTime", self.axis.plc.cycle_time)?;
        self.set_drive("IsPowered", true)?;
        self.set_drive("ReportIsValid", true)?;
        self.set_homed(true)?;
        // TwinCAT's axis never wraps, and its stand-ins know no period.
        if let Some(period) = self.period.filter(|_| !self.has("Axis.NcToPlc.SetPos")) {
            self.set_drive("Period", period * self.scale)?;
        }
        self.place(self.home)
    }

    pub fn watching(&self, watched: usize) -> Self {
        Self {
            watched,
            ..self.clone()
        }
    }

    /// Watches each axis in turn, and then the same one as before.
    pub fn for_each_axis<T>(
        &mut self,
        mut act: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let watched = self.watched;
        let results = (0..self.drives.len()).map(|index| {
            self.watched = index;
            act(self)
        });
        let results = results.collect();
        self.watched = watched;
        results
    }

    /// Those of all axes but the watched one.
    pub fn other_positions(&mut self) -> Result<Vec<f64>> {
        let mut positions = self.for_each_axis(|rig| rig.drive("Position"))?;
        positions.remove(self.watched);
        Ok(positions)
    }

    /// `ErrorAxis` names the watched axis, if there are several.
    pub fn expect_blame(&self) -> Result<()> {
        let is_named =
            self.drives.len() == 1 || self.get("ErrorAxis")? == (self.watched + 1) as f64;
        ensure!(is_named, "ErrorAxis names another axis");
        Ok(())
    }

    /// As the block spells it for the watched axis.
    fn path(&self, path: &str) -> String {
        let number = self.watched + 1;
        match (path, path.strip_prefix("Axis")) {
            _ if self.drives.len() == 1 => path.to_owned(),
            (_, Some(member)) => format!("Axis{number}{member}"),
            ("Target", _) if self.library.block == "Route" => {
                format!("Point[1].Position[{number}]")
            }
            (
                "Target" | "Scale" | "IsHomed" | "State" | "SetPosition" | "SetVelocity"
                | "SetAcceleration",
                _,
            ) => format!("{path}[{number}]"),
            _ => path.to_owned(),
        }
    }

    pub fn has(&self, path: &str) -> bool {
        self.block.variable(&self.path(path)).is_ok()
    }

    pub fn get(&self, path: &str) -> Result<f64> {
        Ok(self.block.get(self.block.variable(&self.path(path))?))
    }

    pub fn is(&self, path: &str) -> Result<bool> {
        Ok(self.get(path)? != 0.0)
    }

    pub fn set(&mut self, path: &str, value: impl Into<f64>) -> Result<()> {
        self.block
            .set(self.block.settable(&self.path(path))?, value.into());
        Ok(())
    }

    pub fn drive(&self, member: &str) -> Result<f64> {
        self.get(&format!("StandInDrive[{}].{member}", self.watched))
    }

    pub fn set_drive(&mut self, member: &str, value: impl Into<f64>) -> Result<()> {
        self.set(&format!("StandInDrive[{}].{member}", self.watched), value)
    }

    pub fn set_homed(&mut self, is_homed: bool) -> Result<()> {
        if self.has("IsHomed") {
            self.set("IsHomed", is_homed)?;
        }
        self.set_drive("IsHomed", is_homed)
    }

    /// Something other than the block moves the axis to `position`, and stops it there.
    pub fn place(&mut self, position: f64) -> Result<()> {
        self.drives[self.watched].last_step = 0.0;
        let wraps = self.drive("Period")? > 0.0;
        let position = if wraps {
            self.wrapped(position)
        } else {
            position
        };
        self.set_drive("Position", position * self.scale)
    }

    pub fn wrapped(&self, position: f64) -> f64 {
        self.period
            .map_or(position, |period| position.rem_euclid(period))
    }

    /// `constant` is named without the library's prefix.
    pub fn expect(&self, path: &str, constant: &str) -> Result<()> {
        let constant = format!("{}_{constant}", self.library.name.to_ascii_uppercase());
        let value = self.get(path)?;
        ensure!(
            value == self.get(&constant)?,
            "{path} is {value}, not {constant}"
        );
        Ok(())
    }

    pub fn expect_flag(&self, path: &str, expected: bool) -> Result<()> {
        ensure!(self.is(path)? == expected, "{path} is not {expected}");
        Ok(())
    }

    /// The drive stands at `position`, give or take whole periods.
    pub fn expect_position(&self, position: f64) -> Result<()> {
        let period = self.period.unwrap_or(0.0) * self.scale;
        let error = shortest(self.drive("Position")? - position * self.scale, period);
        at_most(
            "the axis's distance from where it should be",
            error.abs(),
            ROUNDING,
        )
        .map(drop)
    }

    pub fn run_until(&mut self, path: &str, value: bool) -> Result<()> {
        let mut idle_cycles = 0;
        for _ in 0..self_test::patience(&self.library) {
            self.cycle()?;
            if self.is(path)? == value {
                return Ok(());
            }
            idle_cycles += u64::from(!self.is("Busy")? && !self.is("Moving")?);
            if idle_cycles > PATIENCE {
                break;
            }
        }
        bail!(
            "{path} does not become {value}; State is {}",
            self.get("State")?
        )
    }

    /// Lets the sequence go on for a while, in which the axis must not move. Others may come to rest.
    pub fn stand(&mut self) -> Result<()> {
        let (before, mut cycles) = (self.drive("Position")?, 0);
        while cycles < PATIENCE {
            self.cycle()?;
            let step = shortest(self.drive("Position")? - before, self.drive("Period")?);
            at_most("a move that nobody asked for", step.abs(), ROUNDING)?;
            cycles += u64::from(!self.is("Moving")? || self.is("Ready")?);
        }
        Ok(())
    }

    pub fn cycle(&mut self) -> Result<()> {
        let stale = self.report_is_stale.then_some(self.watched);
        let before = self.for_each_axis(|rig| {
            let position = rig.drive("Position")?;
            if stale != Some(rig.watched) {
                rig.set_drive("ReportedPosition", position)?;
            }
            Ok(position)
        })?;
        self.block.call()?;
        let results = ["Busy", "Done", "CommandAborted", "Error"].map(|flag| self.get(flag));
        let shown: f64 = results.into_iter().sum::<Result<_>>()?;
        ensure!(shown <= 1.0, "it shows more than one result at a time");
        self.for_each_axis(|rig| rig.check_drive(before[rig.watched]))
            .map(drop)
    }

    /// It was at `before` in the last cycle.
    fn check_drive(&mut self, before: f64) -> Result<()> {
        self.check_step(shortest(
            self.drive("Position")? - before,
            self.drive("Period")?,
        ))?;
        if self.is("Ready")? {
            ensure!(
                self.drive("IsFollowing")? != 0.0,
                "it is Ready, but the axis does not follow"
            );
            self.expect_position(self.get("SetPosition")?)?;
            for derivative in ["Velocity", "Acceleration"] {
                let wanted = self.get(&format!("Set{derivative}"))? * self.scale;
                let is_sent = self.drive("HasFeedForward")? != 0.0;
                ensure!(
                    !is_sent || self.drive(derivative)? == wanted,
                    "the axis gets another {derivative} than the setpoints have"
                );
            }
        }
        Ok(())
    }

    /// Letting go of a moving axis shows here too, as a step that ends at once.
    fn check_step(&mut self, step: f64) -> Result<()> {
        let (limits, cycle_time) = (self.axis.limits, self.axis.plc.cycle_time);
        let factor = SLACK * self.axis.plc.unit.per_si_unit() * self.scale * cycle_time;
        at_most(
            "the axis's step",
            step.abs(),
            factor * limits.velocity + ROUNDING,
        )?;
        at_most(
            "the change of the axis's step",
            (step - self.last_step).abs(),
            factor * cycle_time * limits.acceleration + ROUNDING,
        )?;
        self.drives[self.watched].last_step = step;
        Ok(())
    }
}

/// `step` without whole periods. A `period` of 0 is none.
fn shortest(step: f64, period: f64) -> f64 {
    if period > 0.0 {
        step - (step / period).round() * period
    } else {
        step
    }
}
