//! How a machine file says that the frame rings: `[machine]`, or each `[[mode]]`.

use super::error::{Error, Problem};
use super::quantity::format_quantity;
use super::range::SLACK;
use super::ranges;
use super::sized_load::SizedLoad;
use super::table::Table;
use super::units::Dimension;
use crate::motion::Mode;

/// The modes by rising frequency.
pub fn read_frame(root: &Table, machine: &Table, measured: &[Table]) -> Result<Vec<Mode>, Error> {
    let refuse = |key, cause: &str, remedy: &str| Err(root.error(key, Problem::new(cause, remedy)));
    match (root.has("machine"), measured.len()) {
        (true, 0) => Ok(vec![read_two_masses(machine)?]),
        (false, 1..=ranges::MOST_MODES) => read_modes(measured),
        (false, 0) => {
            let remedy = "add a [machine] table or a [[mode]]; `ocpj-gen init` writes an example";
            refuse("machine", "nothing says how the frame rings", remedy)
        }
        (true, _) => {
            let cause = "[machine] and [[mode]] both describe the frame";
            refuse("mode", cause, "remove one of the two")
        }
        (false, count) => {
            let remedy = format!("keep the {} that ring most", ranges::MOST_MODES);
            refuse("mode", &format!("{count} modes are too many"), &remedy)
        }
    }
}

fn read_two_masses(table: &Table) -> Result<Mode, Error> {
    let slider_mass = table.quantity("slider_mass", ranges::MASS)?;
    let mass = slider_mass + table.quantity("base_mass", ranges::MASS)?;
    let stiffness = table.quantity("stiffness", ranges::STIFFNESS)?;
    let damping = table.quantity("damping", ranges::DAMPING)?;

    let critical_damping = 2.0 * (stiffness * mass).sqrt();
    let damping_ratio = damping / critical_damping;
    if !ranges::DAMPING_RATIO.contains(damping_ratio) {
        let state = if damping_ratio < 1.0 {
            "damped too heavily"
        } else {
            "overdamped"
        };
        let ratio = format_quantity(damping_ratio, Dimension::Ratio);
        let critical = format_quantity(critical_damping, Dimension::Damping);
        let problem = Problem::new(
            format!("the frame is {state}, with a damping ratio of {ratio}"),
            format!(
                "check the value and its unit; it may be {} of the critical {critical}",
                ranges::DAMPING_RATIO
            ),
        );
        return Err(table.error("damping", problem));
    }

    let decay = damping / (2.0 * mass);
    let mode = Mode {
        omega: (stiffness / mass - decay * decay).sqrt(),
        decay,
        mass_ratio: slider_mass / mass,
    };
    if !ranges::FREQUENCY.contains(mode.frequency()) {
        let frequency = format_quantity(mode.frequency(), Dimension::Frequency);
        let problem = Problem::new(
            format!("with these masses the frame rings at {frequency}"),
            format!(
                "check the values and their units; the frequency may be {}",
                ranges::FREQUENCY
            ),
        );
        return Err(table.error("stiffness", problem));
    }
    Ok(mode)
}

fn read_modes(tables: &[Table]) -> Result<Vec<Mode>, Error> {
    let mut modes: Vec<Mode> = Vec::new();
    for table in tables {
        let (mode, key) = read_mode(table)?;
        let is_same =
            |other: &Mode| mode.omega.max(other.omega) <= mode.omega.min(other.omega) * SLACK;
        if modes.iter().any(is_same) {
            let problem = Problem::new(
                "an earlier mode has the same frequency",
                "give each mode once",
            );
            return Err(table.error(key, problem));
        }
        modes.push(mode);
    }
    modes.sort_by(|a, b| a.omega.total_cmp(&b.omega));
    Ok(modes)
}

/// The mode, and the key that sets its frequency.
fn read_mode(table: &Table) -> Result<(Mode, &'static str), Error> {
    let load = read_sized_load(table)?;
    let (frequency, damping_ratio) = match load {
        Some(load) => {
            let stated = table.optional_quantity("damping_ratio", ranges::DAMPING_RATIO)?;
            let damping_ratio = stated.unwrap_or(load.usual_damping_ratio());
            (load.frequency(damping_ratio), damping_ratio)
        }
        None => (
            table.quantity("frequency", ranges::FREQUENCY)?,
            table.quantity("damping_ratio", ranges::DAMPING_RATIO)?,
        ),
    };
    let key = load.map_or("frequency", SizedLoad::key);
    if !ranges::FREQUENCY.contains(frequency) {
        let problem = Problem::new(
            format!(
                "a load of this size swings at {}",
                format_quantity(frequency, Dimension::Frequency)
            ),
            format!(
                "check the lengths and their units; the frequency may be {}",
                ranges::FREQUENCY
            ),
        );
        return Err(table.error(key, problem));
    }
    let mass_ratio = table.optional_quantity("mass_ratio", ranges::MASS_RATIO)?;
    Ok((
        Mode::measured(frequency, damping_ratio, mass_ratio.unwrap_or(1.0)),
        key,
    ))
}

/// `None` if the table gives no size. Sizes are lengths on a rotary axis too.
fn read_sized_load(table: &Table) -> Result<Option<SizedLoad>, Error> {
    let rope = table.optional_quantity("pendulum_length", ranges::PENDULUM_LENGTH)?;
    let fill = table.optional_quantity("fill_height", ranges::CONTAINER_SIZE)?;
    let diameter = table.optional_quantity("container_diameter", ranges::CONTAINER_SIZE)?;
    let length = table.optional_quantity("container_length", ranges::CONTAINER_SIZE)?;
    let refuse =
        |key, cause: &str, remedy: &str| Err(table.error(key, Problem::new(cause, remedy)));

    let given = |keys: &[&'static str]| keys.iter().copied().find(|key| table.has(key));
    let liquid = given(&["fill_height", "container_diameter", "container_length"]);
    let mut ways = [given(&["frequency"]), given(&["pendulum_length"]), liquid]
        .into_iter()
        .flatten();
    if let (Some(first), Some(second)) = (ways.next(), ways.next()) {
        let cause = format!("`{first}` and `{second}` both set this mode's frequency");
        return refuse(
            second,
            &cause,
            "remove one of the two, or give each its own [[mode]]",
        );
    }
    match (fill, diameter, length) {
        (None, None, None) => Ok(rope.map(|length| SizedLoad::Rope { length })),
        (Some(fill_height), Some(diameter), None) => Ok(Some(SizedLoad::Cylinder {
            diameter,
            fill_height,
        })),
        (Some(fill_height), None, Some(length)) => Ok(Some(SizedLoad::Box {
            length,
            fill_height,
        })),
        (_, Some(_), Some(_)) => refuse(
            "container_length",
            "a container is either round or a box, but `container_diameter` is given too",
            "remove one of the two",
        ),
        (Some(_), None, None) => refuse(
            "fill_height",
            "the size of the container is missing",
            "add `container_diameter` for an upright cylinder, or `container_length` for a box",
        ),
        (None, ..) => refuse(
            "fill_height",
            "this key is missing",
            "add the depth of the liquid under [[mode]], such as fill_height = \"80 mm\"",
        ),
    }
}
