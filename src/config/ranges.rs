//! The sizes that the generator takes: far beyond real machines, and within what a PLC's
//! arithmetic can plan.

use super::error::Problem;
use super::position_unit::PositionUnit;
use super::quantity::{format_quantity, without_noise};
use super::range::{Range, SLACK};
use super::units::Dimension;
use crate::motion::{Limits, Mode};

pub const MASS: Range = Range::new(Dimension::Mass, 1e-9, 1e9);
pub const STIFFNESS: Range = Range::new(Dimension::Stiffness, 1e-6, 1e15);
pub const DAMPING: Range = Range::new(Dimension::Damping, 0.0, 1e15);
pub const FREQUENCY: Range = Range::new(Dimension::Frequency, 0.05, 5e3).usually_below(500.0);
pub const DAMPING_RATIO: Range = Range::new(Dimension::Ratio, 0.0, 0.7)
    .usually_below(0.3)
    .or_else_in("%");
pub const MASS_RATIO: Range = Range::new(Dimension::Ratio, 1e-9, 1.0);
pub const PENDULUM_LENGTH: Range = Range::new(Dimension::Length, 1e-3, 1e3)
    .usually_below(50.0)
    .or_else_in("mm");
pub const CONTAINER_SIZE: Range = Range::new(Dimension::Length, 1e-3, 1e3)
    .usually_below(5.0)
    .or_else_in("mm");
pub const VELOCITY: Range = Range::new(Dimension::Velocity, 1e-6, 1e3)
    .usually_below(20.0)
    .or_else_in("mm/s");
pub const ACCELERATION: Range = Range::new(Dimension::Acceleration, 1e-5, 1e5)
    .usually_below(300.0)
    .or_else_in("mm/s^2");
pub const JERK: Range = Range::new(Dimension::Jerk, 1e-5, 1e10)
    .usually_below(2e4)
    .or_else_in("mm/s^3");
pub const STROKE: Range = Range::new(Dimension::Length, 1e-6, 1e4)
    .usually_below(20.0)
    .or_else_in("mm");
pub const POSITION: Range = Range::new(Dimension::Length, -1e4, 1e4)
    .usually_below(20.0)
    .or_else_in("mm");
pub const CYCLE_TIME: Range = Range::new(Dimension::Time, 1e-5, 1.0)
    .usually_below(0.1)
    .or_else_in("ms");
pub const TIME_BUDGET: Range = Range::new(Dimension::Time, 1e-7, 10.0)
    .usually_below(0.1)
    .or_else_in("ms");
pub const OPERATION_TIME: Range = Range::new(Dimension::Time, 1e-11, 1e-5).usually_below(1e-6);
pub const WIDEST_TOLERANCE: f64 = 0.3;
pub const FREQUENCY_TOLERANCE: Range = Range::new(Dimension::Ratio, 0.0, WIDEST_TOLERANCE);
pub const RESIDUAL: Range = Range::new(Dimension::Length, 1e-12, 1.0)
    .usually_below(0.005)
    .or_else_in("mm");
/// The optimal planner can resolve every such share.
pub const RESIDUAL_SHARE: Range = Range::new(Dimension::Ratio, 1e-4, 1.0);

pub const MOST_MODES: usize = 4;
pub const ITERATIONS: std::ops::RangeInclusive<u32> = 8..=30;

/// How many periods of a mode the ramp to full acceleration may last.
const RAMP_PERIODS: (f64, f64) = (1e-5, 1e3);
/// How many of its ramps a move over the whole stroke may last, before time loses them in rounding.
const RAMPS_PER_STROKE: f64 = 1e9;
/// The segment table is the default while segments differ over at most so many periods. Without
/// damping it then takes so many bytes, and it grows with this power of the periods.
const TABLE_PERIODS: f64 = 100.0;
const TABLE_BYTES: f64 = 190e3;
const TABLE_GROWTH: f64 = 0.6;
/// Setpoints cannot describe an oscillation with fewer samples than this.
const FEWEST_CYCLES_PER_PERIOD: f64 = 2.0;

pub fn hertz(mode: &Mode) -> String {
    format_quantity(mode.frequency(), Dimension::Frequency)
}

/// Checks that the ramp to full acceleration is neither a mere instant nor endless for `mode`.
pub fn check_ramp(limits: &Limits, mode: &Mode, unit: PositionUnit) -> Result<(), Problem> {
    let (fewest, most) = RAMP_PERIODS;
    let one_period_jerk = limits.acceleration * mode.frequency();
    let jerks = Range::new(
        unit.dimension(Dimension::Jerk),
        one_period_jerk / most,
        one_period_jerk / fewest,
    );
    if jerks.contains(limits.jerk) {
        return Ok(());
    }
    Err(Problem::new(
        format!(
            "the ramp to full acceleration would last {:.3e} periods of the {} mode; \
             the planner takes {fewest:e} to {most}",
            one_period_jerk / limits.jerk,
            hertz(mode)
        ),
        format!("give a jerk from {jerks}, or change the acceleration"),
    ))
}

/// The way from end to end must be a possible stroke.
pub fn check_ends(min: f64, max: f64, unit: PositionUnit) -> Result<(), Problem> {
    let length = |value| unit.format(value, Dimension::Length);
    let span = without_noise(max - min, max.abs().max(min.abs()));
    let (cause, remedy) = match span {
        _ if STROKE.contains(span) => return Ok(()),
        ..=0.0 => (
            format!(
                "{} is not above `min_position`, which is {}",
                length(max),
                length(min)
            ),
            "give the lower end as `min_position`, and the upper one as `max_position`".to_owned(),
        ),
        _ => (
            format!("it lies {} from `min_position`", length(span)),
            format!(
                "check both values and their units; the ends may be {} apart",
                STROKE.along(unit)
            ),
        ),
    };
    Err(Problem::new(cause, remedy))
}

pub fn check_stroke(stroke: f64, limits: &Limits, unit: PositionUnit) -> Result<(), Problem> {
    let ramp = (limits.acceleration / limits.jerk).min((limits.velocity / limits.jerk).sqrt());
    let longest = RAMPS_PER_STROKE * ramp * limits.velocity;
    if stroke <= longest * SLACK {
        return Ok(());
    }
    let time = |seconds| format_quantity(seconds, Dimension::Time);
    Err(Problem::new(
        format!(
            "the stroke takes {} at full speed, more than {RAMPS_PER_STROKE:e} times a ramp of {}",
            time(stroke / limits.velocity),
            time(ramp)
        ),
        format!(
            "give a stroke of at most {}, a higher velocity or a lower jerk",
            unit.format(longest, Dimension::Length)
        ),
    ))
}

/// About how many bytes the segment table would take, if that is too many for a default.
pub fn oversized_table(limits: &Limits, mode: &Mode) -> Option<f64> {
    // Twice the acceleration at twice the frequency, or until damping has evened the segments out.
    let periods = (4.0 * mode.frequency() * limits.acceleration / limits.jerk)
        .min(0.6 / mode.damping_ratio());
    (periods > TABLE_PERIODS)
        .then(|| TABLE_BYTES * libm::pow(periods / TABLE_PERIODS, TABLE_GROWTH))
}

pub fn check_cycle(cycle_time: f64, mode: &Mode) -> Result<(), Problem> {
    slow_cycle(cycle_time, mode, FEWEST_CYCLES_PER_PERIOD).map_or(Ok(()), |(cause, longest)| {
        Err(Problem::new(
            format!("the cycle is too slow: {cause}"),
            format!("use a task with a cycle of at most {longest}, and better a quarter of that"),
        ))
    })
}

/// If a period has fewer than `wanted` cycles: that fact in words, and the longest cycle that would do.
pub fn slow_cycle(cycle_time: f64, mode: &Mode, wanted: f64) -> Option<(String, String)> {
    let period = 1.0 / mode.frequency();
    let cycles = period / cycle_time * SLACK;
    let time = |seconds| format_quantity(seconds, Dimension::Time);
    (cycles < wanted).then(|| {
        let cause = format!(
            "a period of the {} mode lasts only {} cycles of {}",
            hertz(mode),
            (cycles * 100.0).floor() / 100.0,
            time(cycle_time)
        );
        (cause, time(period / wanted))
    })
}
