//! The keys that only some targets read. What they mean is up to those targets.

use super::error::Error;
use super::name::check_token;
use super::table::Table;

/// The motion library that `OcpJAxis` drives its axis with. It displays as in a machine file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Adapter {
    MappMotion,
    Acp10,
    TwincatNc,
    Softmotion,
}

impl Adapter {
    pub const ALL: [Self; 4] = [
        Self::MappMotion,
        Self::Acp10,
        Self::TwincatNc,
        Self::Softmotion,
    ];
}

/// The Automation Studio project to write. What is `None` takes the generation's default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AutomationStudio {
    pub generation: Generation,
    pub version: Option<String>,
    pub cpu: Option<String>,
    pub hardware_version: Option<String>,
    pub runtime_version: Option<String>,
    pub gcc_version: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Generation {
    #[default]
    As4,
    As6,
}

pub(super) fn read_automation_studio(table: &Table) -> Result<AutomationStudio, Error> {
    let generations = [("4", Generation::As4), ("6", Generation::As6)];
    let token = |key, example| {
        table.read(key, |text| {
            check_token(text, example).map(|()| text.to_owned())
        })
    };
    Ok(AutomationStudio {
        generation: table
            .choice("automation_studio", &generations)?
            .unwrap_or_default(),
        version: token("automation_studio_version", "4.12.2.93")?,
        cpu: token("cpu", "X20CP1585")?,
        hardware_version: token("hardware_version", "1.10.0.0")?,
        runtime_version: token("runtime_version", "B4.93")?,
        gcc_version: token("gcc_version", "6.3.0")?,
    })
}
