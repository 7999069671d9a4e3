//! Tells the plots what happens in each cycle of a script.

use anyhow::Result;

use crate::config::Axis;
use crate::report::{ScriptPlot, Setpoint};
use crate::verify::{Driver, Goal};

/// The rise of each of these inputs is a command.
const COMMANDS: [&str; 5] = ["Execute", "Halt", "Stop", "JogPositive", "JogNegative"];
/// So is the fall of these.
const HELD: [&str; 3] = ["Enable", "JogPositive", "JogNegative"];

pub struct Painter<'a> {
    pub plots: Vec<ScriptPlot<'a>>,
    goals: Vec<Goal>,
    /// In the last cycle.
    inputs: Vec<f64>,
    error_id: i32,
}

impl<'a> Painter<'a> {
    /// `axes` have the frames that are to be drawn.
    pub fn new(block: &Driver, axes: &'a [Axis], cycles: u64) -> Result<Self> {
        Ok(Self {
            plots: axes
                .iter()
                .map(|axis| ScriptPlot::new(axis, cycles))
                .collect(),
            goals: (1..=axes.len())
                .map(|number| Goal::find(block, number))
                .collect::<Result<_>>()?,
            inputs: block.input_values(),
            error_id: 0,
        })
    }

    /// After each call of `block`.
    pub fn paint(&mut self, block: &Driver) {
        let events = self.events(block);
        for (index, (plot, goal)) in self.plots.iter_mut().zip(&self.goals).enumerate() {
            let (axis, now) = (block.library.axes[index], &block.now[index]);
            let in_si = |value: f64| value / axis.plc.unit.per_si_unit();
            // A jog leads to the end of travel, which may be very far.
            let way = goal.way(block, axis).filter(|_| now.busy);
            let setpoint = now.valid.then(|| Setpoint {
                position: in_si(now.unwrapped),
                velocity: in_si(now.setpoint.velocity),
                target: way.map(|way| in_si(now.unwrapped + way)),
            });
            plot.push(setpoint, &events);
        }
    }

    fn events(&mut self, block: &Driver) -> Vec<String> {
        let before = std::mem::replace(&mut self.inputs, block.input_values());
        let inputs = block.inputs.iter().zip(before.iter().zip(&self.inputs));
        let changed = inputs.filter(|(_, (old, new))| old.total_cmp(new).is_ne());
        let event = |(name, value): (&str, f64)| match value {
            _ if name == "Override" || name.starts_with("Frequency") => Some(name.to_owned()),
            0.0 => HELD.contains(&name).then(|| format!("{name} off")),
            _ => COMMANDS.contains(&name).then(|| name.to_owned()),
        };
        let changed = changed.map(|(port, (_, &value))| (port.name.as_str(), value));
        let mut events: Vec<_> = changed.filter_map(event).collect();
        let error_id = block.now[0].error_id;
        if std::mem::replace(&mut self.error_id, error_id) != error_id && error_id != 0 {
            events.push(format!("ErrorID {error_id}"));
        }
        events
    }
}
