//! `OcpJAxis` with a drive that can be made to misbehave. Every cycle is checked for a jump.

use anyhow::{Result, bail, ensure};

use crate::config::{Axis, Travel};
use crate::st::Instance;
use crate::verify::bound::at_most;
use crate::verify::{Plc, self_test};

/// Enough for any step of the sequence that waits for no move.
const PATIENCE: u64 = 100;
/// What ACP10's `REAL` fraction may round off the differences of positions, in axis units.
const ROUNDING: f64 = 5e-7;
/// What the differences of setpoints may exceed a limit by.
const SLACK: f64 = 1.01;

/// Positions and distances are in the library's unit, but those of the drive in the axis's own.
#[derive(Clone)]
pub struct Rig<'a> {
    axis: &'a Axis,
    block: Instance<'a>,
    /// Where the axis stands at first. A move from there crosses the wrap of an endless axis.
    pub home: f64,
    /// Of each move.
    pub distance: f64,
    pub period: Option<f64>,
    pub scale: f64,
    /// Whether readers get an older position than the drive's.
    pub report_is_stale: bool,
    last_step: f64,
    patience: u64,
}

impl<'a> Rig<'a> {
    /// After the self-test, with the drive powered and homed, and `Enable` still FALSE.
    pub fn new(plc: &'a Plc) -> Result<Self> {
        let axis = &plc.axis;
        let express = |value| axis.plc.unit.express(value);
        let room = axis.travel.span().unwrap_or(axis.stroke).min(axis.stroke);
        let distance = (room / 4.0).min(500.0 * axis.plc.cycle_time * axis.limits.velocity);
        let (home, period) = match axis.travel {
            Travel::Endless { period } => (period - distance / 2.0, Some(express(period))),
            Travel::Ends { min: Some(min), .. } => (min + 0.4 * room, None),
            Travel::Ends { max: Some(max), .. } => (max - 0.6 * room, None),
            _ => (-0.3 * room, None),
        };
        let mut rig = Self {
            axis,
            block: plc.instantiate("Axis")?,
            home: express(home),
            distance: express(distance),
            period,
            scale: (1e6 / express(home.abs() + room)).clamp(1e-11, 1e11),
            report_is_stale: false,
            last_step: 0.0,
            patience: self_test::patience(&plc.loaded()),
        };
        if rig.has("Axis") {
            rig.set("Axis", rig.get("STAND_IN_ADDRESS")?)?;
        }
        rig.set("Scale", rig.scale)?;
        rig.set_drive("CycleTime", axis.plc.cycle_time)?;
        rig.set_drive("IsPowered", true)?;
        rig.set_drive("ReportIsValid", true)?;
        rig.set_homed(true)?;
        // TwinCAT's axis never wraps, and its stand-ins know no period.
        if let Some(period) = period.filter(|_| !rig.has("Axis.NcToPlc.SetPos")) {
            rig.set_drive("Period", period * rig.scale)?;
        }
        rig.place(rig.home)?;

        let is_tested = rig.block.variable("SelfTest.Done")?;
        for _ in 0..rig.patience {
            rig.block.call()?;
            if rig.block.get(is_tested) != 0.0 {
                break;
            }
        }
        Ok(rig)
    }

    pub fn has(&self, path: &str) -> bool {
        self.block.variable(path).is_ok()
    }

    pub fn get(&self, path: &str) -> Result<f64> {
        Ok(self.block.get(self.block.variable(path)?))
    }

    pub fn is(&self, path: &str) -> Result<bool> {
        Ok(self.get(path)? != 0.0)
    }

    pub fn set(&mut self, path: &str, value: impl Into<f64>) -> Result<()> {
        self.block.set(self.block.settable(path)?, value.into());
        Ok(())
    }

    pub fn drive(&self, member: &str) -> Result<f64> {
        self.get(&format!("StandInDrive.{member}"))
    }

    pub fn set_drive(&mut self, member: &str, value: impl Into<f64>) -> Result<()> {
        self.set(&format!("StandInDrive.{member}"), value)
    }

    pub fn set_homed(&mut self, is_homed: bool) -> Result<()> {
        if self.has("IsHomed") {
            self.set("IsHomed", is_homed)?;
        }
        self.set_drive("IsHomed", is_homed)
    }

    /// Something other than the block moves the axis to `position`, and stops it there.
    pub fn place(&mut self, position: f64) -> Result<()> {
        self.last_step = 0.0;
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
        let constant = format!("{}_{constant}", self.axis.name.to_ascii_uppercase());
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
        for _ in 0..self.patience {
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

    /// Lets the sequence go on for a while, in which the axis must not move.
    pub fn stand(&mut self) -> Result<()> {
        let before = self.drive("Position")?;
        (0..PATIENCE).try_for_each(|_| {
            self.cycle()?;
            let step = shortest(self.drive("Position")? - before, self.drive("Period")?);
            at_most("a move that nobody asked for", step.abs(), ROUNDING).map(drop)
        })
    }

    pub fn cycle(&mut self) -> Result<()> {
        let before = self.drive("Position")?;
        if !self.report_is_stale {
            self.set_drive("ReportedPosition", before)?;
        }
        self.block.call()?;
        let step = shortest(self.drive("Position")? - before, self.drive("Period")?);
        self.check_step(step)?;

        let results = ["Busy", "Done", "CommandAborted", "Error"].map(|flag| self.get(flag));
        let shown: f64 = results.into_iter().sum::<Result<_>>()?;
        ensure!(shown <= 1.0, "it shows more than one result at a time");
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
        self.last_step = step;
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
