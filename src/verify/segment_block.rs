//! Drives `OcpJSegment`, in SI units.

use anyhow::{Result, ensure};

use super::Plc;
use crate::motion::Profile;
use crate::st::{Instance, Variable};

pub struct SegmentBlock<'a> {
    pub(super) instance: Instance<'a>,
    per_si_unit: f64,
    acceleration: Variable,
    frequency: Variable,
    held: Variable,
    error_id: Variable,
    peak: Variable,
    /// Those of the fastest segment, and those of the held one.
    outputs: [Outputs; 2],
}

struct Outputs {
    /// Each step's time and change of jerk.
    steps: Vec<[Variable; 2]>,
    count: Variable,
    duration: Variable,
}

impl Outputs {
    fn find(instance: &Instance, prefix: &str) -> Result<Self> {
        let variable = |name: &str| instance.variable(&format!("{prefix}{name}"));
        let step = |index| {
            Some([
                variable(&format!("StepTime[{index}]")).ok()?,
                variable(&format!("JerkStep[{index}]")).ok()?,
            ])
        };
        Ok(Self {
            steps: (0..).map_while(step).collect(),
            count: variable("StepCount")?,
            duration: variable("Duration")?,
        })
    }
}

pub struct Segment {
    pub profile: Profile,
    /// As the block reports them. The peak of a held segment is its level.
    pub duration: f64,
    pub peak_acceleration: f64,
}

impl<'a> SegmentBlock<'a> {
    pub fn new(plc: &'a Plc) -> Result<Self> {
        let mut instance = plc.instantiate("Segment")?;
        // The first call may fill tables.
        instance.call()?;
        Ok(Self {
            per_si_unit: plc.per_si_unit(),
            acceleration: instance.settable("Acceleration")?,
            frequency: instance.settable("Frequency")?,
            held: instance.settable("Held")?,
            error_id: instance.variable("ErrorID")?,
            peak: instance.variable("PeakAcceleration")?,
            outputs: [
                Outputs::find(&instance, "")?,
                Outputs::find(&instance, "Held")?,
            ],
            instance,
        })
    }

    /// Asks for held segments from now on, or for the fastest.
    pub fn hold(&mut self, is_held: bool) {
        self.instance.set(self.held, f64::from(is_held));
    }

    pub(super) fn set(&mut self, acceleration: f64, frequency: f64) {
        self.instance
            .set(self.acceleration, acceleration * self.per_si_unit);
        self.instance.set(self.frequency, frequency);
    }

    /// `frequency` is 0 for the generated one.
    pub fn solve(&mut self, acceleration: f64, frequency: f64) -> Result<Segment> {
        self.set(acceleration, frequency);
        self.instance.call()?;
        let get = |variable| self.instance.get(variable);
        let is_held = get(self.held) != 0.0;
        let outputs = &self.outputs[usize::from(is_held)];
        let [error_id, count, duration] = [self.error_id, outputs.count, outputs.duration].map(get);
        ensure!(
            error_id == 0.0,
            "the block refuses it with ErrorID {error_id}"
        );
        let steps: Vec<_> = outputs
            .steps
            .iter()
            .take(count as usize)
            .map(|&[time, change]| (get(time), get(change) / self.per_si_unit))
            .collect();
        ensure!(
            steps.is_sorted_by_key(|step| step.0),
            "its steps are out of order"
        );
        ensure!(
            steps.iter().map(|step| step.1).sum::<f64>().abs()
                <= steps.first().map_or(0.0, |step| 1e-12 * step.1.abs()),
            "its jerk does not return to zero"
        );
        Ok(Segment {
            profile: Profile::from_steps(steps),
            duration,
            peak_acceleration: if is_held {
                acceleration.abs()
            } else {
                get(self.peak) / self.per_si_unit
            },
        })
    }
}
