//! What happens between a program and a drive, and what the adapter must make of it.

use anyhow::{Result, ensure};

use super::Rig;

type Case = fn(&mut Rig) -> Result<()>;

pub const ALL: &[(&str, Case)] = &[
    ("all goes well", all_goes_well),
    ("the set position becomes valid late", position_is_late),
    ("the axis is not homed", axis_is_not_homed),
    ("the axis loses its home in mid-move", home_is_lost),
    ("the drive faults in mid-move", drive_faults),
    (
        "a jog or a streamed target outlasts a fault",
        commands_outlast_a_fault,
    ),
    ("another command takes the axis", axis_is_taken),
    ("one axis drops out while others move", others_halt),
    ("the machine stops the axis in mid-move", machine_stops),
    ("Enable falls in mid-move", enable_falls),
    ("Enable falls while the following starts", enable_is_brief),
    ("the task's cycle is wrong", cycle_is_wrong),
    ("the axis refuses to follow", axis_refuses),
    ("Scale is out of range", scale_is_wrong),
    ("the axis has another period, or none", period_differs),
];

/// Stands for any of the vendor's error numbers.
const VENDOR_ERROR: f64 = 17_000.0;
/// Only TwinCAT has this setting. Without it, no other command can take the axis.
const ALLOWS_COMMANDS: &str = "StandInAllowsCommands";

impl Rig<'_> {
    pub(super) fn enable(&mut self) -> Result<()> {
        self.set("Enable", true)?;
        self.run_until("Ready", true)
    }

    fn command(&mut self, target: f64) -> Result<()> {
        self.set("Execute", false)?;
        self.cycle()?;
        // The other axes go the same share of their own distances.
        let share = (target - self.home) / self.distance;
        self.for_each_axis(|rig| rig.set("Target", rig.wrapped(rig.home + share * rig.distance)))?;
        self.set("Target", self.wrapped(target))?;
        self.set("Execute", true)
    }

    pub(super) fn move_to(&mut self, target: f64) -> Result<()> {
        self.command(target)?;
        self.run_until("Done", true)?;
        self.expect_position(target)
    }

    /// Leaves `Execute` TRUE, and the axis about as fast as the move gets.
    pub(super) fn interrupt_a_move(&mut self) -> Result<()> {
        self.enable()?;
        self.command(self.home + self.distance)?;
        self.run_until("Moving", true)?;
        while self.wrapped(self.get("SetPosition")? - self.home + self.distance)
            < 1.4 * self.distance
        {
            self.cycle()?;
            self.expect_flag("Busy", true)?;
        }
        Ok(())
    }

    /// The block takes the axis at `position` with `Execute` still TRUE. Only a new edge moves it.
    pub(super) fn comes_back_at(&mut self, position: f64) -> Result<()> {
        self.stand()?;
        self.expect_flag("Ready", true)?;
        self.expect_position(position)?;
        self.move_to(self.home + self.distance / 2.0)
    }

    /// Nothing moves, and the error stays even after `mend`, until `Enable` falls.
    fn fails_with(&mut self, error: &str, mend: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        self.set("Enable", true)?;
        self.stand()?;
        self.command(self.home + self.distance)?;
        mend(self)?;
        self.stand()?;
        self.expect("State", "AXIS_FAILED")?;
        self.expect("ErrorID", error)?;
        if error != "ERROR_CYCLE_TIME" {
            self.expect_blame()?;
        }
        self.set("Enable", false)?;
        self.cycle()?;
        self.set("Enable", true)?;
        self.comes_back_at(self.home)
    }

    fn has_let_go(&mut self, state: &str) -> Result<()> {
        self.stand()?;
        self.expect("State", state)?;
        let following = self.for_each_axis(|rig| rig.drive("IsFollowing"))?;
        ensure!(!following.contains(&1.0), "an axis still follows");
        Ok(())
    }
}

fn all_goes_well(rig: &mut Rig) -> Result<()> {
    rig.has_let_go("AXIS_OFF")?;
    rig.enable()?;
    rig.move_to(rig.home + rig.distance)?;
    rig.move_to(rig.home)?;
    rig.set("Enable", false)?;
    rig.has_let_go("AXIS_OFF")
}

fn position_is_late(rig: &mut Rig) -> Result<()> {
    rig.set_drive("ReportIsValid", false)?;
    rig.set("Enable", true)?;
    rig.command(rig.home + rig.distance)?;
    rig.has_let_go("AXIS_NOT_AT_REST")?;
    rig.expect("ErrorID", "ERROR_NOT_READY")?;

    // The first values that count as valid are still old ones.
    rig.report_is_stale = true;
    rig.set_drive("ReportedPosition", 0.0)?;
    rig.set_drive("ReportIsValid", true)?;
    (0..10).try_for_each(|_| rig.cycle())?;
    rig.report_is_stale = false;
    rig.comes_back_at(rig.home)
}

fn axis_is_not_homed(rig: &mut Rig) -> Result<()> {
    rig.set_homed(false)?;
    rig.set_drive("IsPowered", false)?;
    rig.set("Enable", true)?;
    rig.has_let_go("AXIS_NO_POWER")?;
    rig.set_drive("IsPowered", true)?;
    rig.command(rig.home + rig.distance)?;
    rig.has_let_go("AXIS_NOT_HOMED")?;

    let home = rig.home - rig.distance;
    rig.place(home)?;
    rig.set_homed(true)?;
    rig.comes_back_at(home)
}

fn home_is_lost(rig: &mut Rig) -> Result<()> {
    rig.interrupt_a_move()?;
    rig.set_homed(false)?;
    rig.run_until("Moving", false)?;
    rig.has_let_go("AXIS_NOT_HOMED")?;
    rig.expect_flag("CommandAborted", true)
}

fn drive_faults(rig: &mut Rig) -> Result<()> {
    let elsewhere = rig.home - rig.distance / 3.0;
    rig.interrupt_a_move()?;
    rig.set_drive("Fault", VENDOR_ERROR)?;
    rig.place(elsewhere)?;
    rig.cycle()?;
    rig.expect("ErrorID", "ERROR_DRIVE")?;
    rig.stand()?;
    rig.expect_flag("Ready", false)?;

    rig.set_drive("Fault", 0.0)?;
    rig.stand()?;
    rig.expect("ErrorID", "ERROR_DRIVE")?;
    rig.expect_blame()?;
    let number = rig.get("VendorErrorID")?;
    ensure!(number == VENDOR_ERROR, "VendorErrorID is {number}");
    rig.comes_back_at(elsewhere)
}

fn others_halt(rig: &mut Rig) -> Result<()> {
    if rig.has(ALLOWS_COMMANDS) {
        rig.set(ALLOWS_COMMANDS, true)?;
    }
    rig.interrupt_a_move()?;
    let mut halted = rig.clone();
    halted.cycle()?;
    halted.set("Halt", true)?;
    halted.run_until("Moving", false)?;
    halted.stand()?;
    [("Fault", VENDOR_ERROR), ("IsTaken", 1.0)]
        .into_iter()
        .try_for_each(|(cause, value)| {
            let mut rig = rig.clone();
            rig.set_drive(cause, value)?;
            rig.place(rig.home)?;
            rig.stand()?;
            let following = rig.for_each_axis(|rig| rig.drive("IsFollowing"))?;
            ensure!(
                rig.other_positions()? == halted.other_positions()? && !following.contains(&1.0),
                "the other axes are not let go where Halt brings them"
            );
            Ok(())
        })
}

fn commands_outlast_a_fault(rig: &mut Rig) -> Result<()> {
    // A group has neither a jog nor a stream.
    if !rig.has("JogPositive") {
        return Ok(());
    }
    rig.enable()?;
    rig.set("ContinuousUpdate", true)?;
    rig.set("Target", rig.wrapped(rig.home + rig.distance))?;
    let inputs = ["Execute", "JogPositive", "JogNegative"];
    inputs.into_iter().try_for_each(|input| {
        let mut rig = rig.clone();
        rig.set(input, true)?;
        rig.run_until("Moving", true)?;
        rig.set_drive("Fault", VENDOR_ERROR)?;
        rig.place(rig.home)?;
        rig.cycle()?;
        rig.set_drive("Fault", 0.0)?;
        rig.run_until("Ready", true)?;
        rig.set("Target", rig.wrapped(rig.home - rig.distance))?;
        rig.stand()?;

        // The other jog input, pressed and released meanwhile, does not bring it back.
        if input != "Execute" {
            for other in ["JogPositive", "JogNegative"] {
                rig.set(other, true)?;
            }
            rig.stand()?;
            for other in ["JogPositive", "JogNegative"] {
                rig.set(other, other == input)?;
            }
            rig.stand()?;
        }
        Ok(())
    })
}

fn axis_is_taken(rig: &mut Rig) -> Result<()> {
    let elsewhere = rig.home - rig.distance / 3.0;
    if rig.has(ALLOWS_COMMANDS) {
        rig.set(ALLOWS_COMMANDS, true)?;
    }
    rig.interrupt_a_move()?;
    rig.set_drive("IsTaken", true)?;
    rig.place(elsewhere)?;
    rig.has_let_go("AXIS_NOT_AT_REST")?;
    rig.expect_flag("CommandAborted", true)?;
    rig.set_drive("IsTaken", false)?;
    rig.comes_back_at(elsewhere)
}

/// The block's own `Stop` works with every vendor, also where the vendor's `MC_Stop` does not.
fn machine_stops(rig: &mut Rig) -> Result<()> {
    rig.interrupt_a_move()?;
    let mut stopped = rig.clone();
    if rig.has(ALLOWS_COMMANDS) {
        rig.set_drive("IsTaken", true)?;
        rig.run_until("Done", true)?;
        rig.expect_position(rig.home + rig.distance)?;
        let is_refused = rig.get("StandInCommandError")? == rig.get("STAND_IN_PROTECTED")?;
        ensure!(is_refused, "the NC takes MC_Stop");
    }
    stopped.set("Stop", true)?;
    stopped.run_until("Moving", false)?;
    stopped.expect_flag("CommandAborted", true)?;
    stopped.set("Stop", false)?;
    stopped.comes_back_at(stopped.get("SetPosition")?)
}

fn enable_falls(rig: &mut Rig) -> Result<()> {
    rig.interrupt_a_move()?;
    let mut halted = rig.clone();
    halted.set("Halt", true)?;
    halted.run_until("Moving", false)?;

    rig.set("Enable", false)?;
    rig.cycle()?;
    rig.expect("State", "AXIS_HALTING")?;
    rig.run_until("Moving", false)?;
    rig.has_let_go("AXIS_OFF")?;
    rig.expect_flag("CommandAborted", true)?;
    rig.set("Enable", true)?;
    rig.comes_back_at(halted.get("SetPosition")?)
}

fn enable_is_brief(rig: &mut Rig) -> Result<()> {
    (1..35).try_for_each(|cycles| {
        let mut rig = rig.clone();
        rig.set("Enable", true)?;
        (0..cycles).try_for_each(|_| rig.cycle())?;
        rig.set("Enable", false)?;
        rig.has_let_go("AXIS_OFF")
    })
}

fn cycle_is_wrong(rig: &mut Rig) -> Result<()> {
    let right = rig.drive("CycleTime")?;
    [0.0, 0.5, 2.0].into_iter().try_for_each(|factor| {
        let mut rig = rig.clone();
        let set = |rig: &mut Rig, time: f64| {
            rig.for_each_axis(|rig| rig.set_drive("CycleTime", time))
                .map(drop)
        };
        set(&mut rig, factor * right)?;
        rig.fails_with("ERROR_CYCLE_TIME", |rig| set(rig, right))
    })
}

fn axis_refuses(rig: &mut Rig) -> Result<()> {
    rig.set_drive("Refusal", VENDOR_ERROR)?;
    rig.fails_with("ERROR_DRIVE", |rig| rig.set_drive("Refusal", 0.0))
}

fn scale_is_wrong(rig: &mut Rig) -> Result<()> {
    [0.0, -1.0, f64::NAN].into_iter().try_for_each(|scale| {
        let mut rig = rig.clone();
        rig.set("Scale", scale)?;
        rig.fails_with("ERROR_SCALE", |rig| rig.set("Scale", rig.scale))
    })
}

fn period_differs(rig: &mut Rig) -> Result<()> {
    let right = rig.drive("Period")?;
    if right > 0.0 {
        let mut rig = rig.clone();
        rig.set_drive("Period", 1.001 * right)?;
        rig.fails_with("ERROR_AXIS_PERIOD", |rig| rig.set_drive("Period", right))?;
    }
    // An axis that does not wrap counts on from any turn.
    rig.set_drive("Period", 0.0)?;
    rig.place(rig.home - 3.0 * rig.period.unwrap_or(0.0))?;
    all_goes_well(rig)
}
