//! `--write`: puts the modes into the machine file, and says what follows from that.

use std::io;
use std::path::Path;

use anyhow::{Context, anyhow};

use super::summary::{RESIDUAL_ADVICE, hertz};
use crate::cli::{CheckFailed, output};
use crate::config::{self, Axis, MeasuredMode, Method, rounded};
use crate::identify::Identification;

pub fn read_machine_file(path: &Path) -> anyhow::Result<Vec<u8>> {
    let name = path.display();
    config::read_file(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => anyhow!(
            "there is no {name} to write the modes into\n  help: create it with `ocpj-gen init` \
             and enter your limits, or name your machine file with --config"
        ),
        _ => anyhow!("cannot read {name}: {error}"),
    })
}

pub fn modes(path: &Path, old: &[u8], found: &Identification) -> anyhow::Result<()> {
    let name = path.display().to_string();
    if found.doubt.is_some() {
        return Err(CheckFailed(format!(
            "{name} is unchanged, because the modes are in doubt\n  \
             help: record again or, if you are sure of them, enter them as [[mode]] yourself"
        ))
        .into());
    }
    let modes: Vec<_> = found
        .modes
        .iter()
        .map(|mode| MeasuredMode {
            frequency: mode.frequency,
            damping_ratio: mode.damping_ratio,
        })
        .collect();
    let edited = config::with_modes(old, &name, &modes).with_context(|| {
        format!("{name} is unchanged, because with these modes it would not load")
    })?;
    output::file(path, &edited.bytes)?;

    let change = |(mode, replaced): (&MeasuredMode, &Option<f64>)| match *replaced {
        Some(old) => format!("{} replaces {}", hertz(mode.frequency), hertz(old)),
        None => format!("{} is new", hertz(mode.frequency)),
    };
    let changes = Vec::from_iter(modes.iter().zip(&edited.replaced).map(change));
    output::note(format_args!(
        "updated {name}: {}. Generate the library again to use it.",
        changes.join(", ")
    ));
    for &frequency in &edited.retired {
        output::warning(format_args!(
            "the recording does not show the mode at {}, so it is now a comment and moves will no \
             longer cancel it; restore it if the sensor could not see it",
            hertz(frequency)
        ));
    }
    for &frequency in &edited.kept {
        output::note(format_args!(
            "the recording does not show the rope or liquid at {}, which stays in the file; \
             remove its [[mode]] if a measured one takes its place",
            hertz(frequency)
        ));
    }
    let old_count = edited.replaced.iter().flatten().count() + edited.retired.len();
    let before = config::parse(&config::decode(old), &name);
    let old_method = before.map_or(Method::default_for(old_count.max(1)), |axis| axis.method);
    remark_on_planner(old_method, &edited.axis, found);
    remark_on_mass_ratios(&edited.axis);
    for warning in config::warnings(&edited.axis) {
        output::warning(format_args!("{name}: {warning}"));
    }
    Ok(())
}

fn remark_on_planner(before: Method, axis: &Axis, found: &Identification) {
    match (before.takes_tolerance(), axis.method.takes_tolerance()) {
        (false, true) => output::warning(
            "the planner changes from \"ocpj\" to \"optimal\", because only that cancels several \
             modes. Moves get other durations, and generating takes longer; `ocpj-gen report` \
             shows the result. To stay with \"ocpj\", repeat this with --modes 1",
        ),
        (true, false) => output::warning(
            "the planner changes from \"optimal\" to \"ocpj\", the default for one mode, on which \
             frequency_tolerance does not act. To stay with \"optimal\", set method in [planner]",
        ),
        _ => {}
    }
    // OCP-J cancels one frequency, and leaves little within this share of it.
    const HARMLESS_SPREAD: f64 = 0.02;
    let (covered, method) = if axis.method.takes_tolerance() {
        (axis.robustness.frequency_tolerance, "")
    } else {
        (HARMLESS_SPREAD, "method = \"optimal\" and ")
    };
    if found.frequency_tolerance > covered {
        output::warning(format_args!(
            "the frequency varies more than the planner allows for; set {method}\
             frequency_tolerance = \"{:.0} %\" or more in [planner]\n  help: {RESIDUAL_ADVICE}",
            100.0 * found.frequency_tolerance
        ));
    }
}

fn remark_on_mass_ratios(axis: &Axis) {
    let ratios =
        |axis: &Axis| Vec::from_iter(axis.modes.iter().map(|mode| rounded(mode.mass_ratio, 4)));
    let mut kept = ratios(axis);
    kept.dedup();
    let example = config::parse(config::FIRST_FILE, "");
    if example.is_ok_and(|example| ratios(&example) == kept) {
        output::warning(format_args!(
            "mass_ratio is still the example's {}, because a recording does not show it. It \
             scales the predicted ringing\n  help: enter the moving mass divided by the total mass, \
             or remove the line to get an upper bound",
            kept[0]
        ));
    } else if kept == [1.0] {
        output::note(
            "a ring-down does not show a mass_ratio; until you add it, predicted amplitudes are upper bounds",
        );
    } else {
        let kept = Vec::from_iter(kept.iter().map(f64::to_string));
        output::note(format_args!(
            "a ring-down does not show a mass_ratio, so each mode has that of the nearest old \
             one: {}. Predicted amplitudes scale with it",
            kept.join(", ")
        ));
    }
}
