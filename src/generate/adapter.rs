//! The second library, whose `OcpJAxis` or `OcpJAxes` drives a vendor's axes, and the stand-ins that it runs
//! against here.

use anyhow::Result;
use sha2::{Digest, Sha256};

use super::Library;
use super::blocks::literal::Real;
use super::blocks::motion::period;
use super::layout::render;
use crate::config::{Adapter, Axis, LONGEST_NAME, Machine, TableForm};
use crate::st::Source;
use crate::st::syntax::replace_words;

/// ACP10 cannot be called without these words, which `st` refuses. It reads the second of each.
const VENDORS_WORDS: [(&str, &str); 2] = [("ADR", "AddressOf"), ("Real", "RealPart")];

macro_rules! stand_ins {
    ($($file:literal),*) => {
        &[$(($file, include_str!(concat!("../../templates/adapter/stand-ins/", $file)))),*]
    };
}

/// All that differs between adapters, beside their calls in `templates/adapter/vendors/`.
struct Vendor {
    /// Ends the library's name. Each has its own, because their dependencies differ.
    suffix: &'static str,
    /// The vendor's libraries that the adapter calls.
    needs: &'static [&'static str],
    /// Of the `VAR_IN_OUT` for the axis. With none, the axis is passed by its address.
    axis_type: Option<&'static str>,
    /// Whether the axis can tell that it is homed.
    knows_homing: bool,
    stand_ins: &'static [(&'static str, &'static str)],
}

/// One axis, as the templates name it, and its limits in the blocks' unit.
struct Link {
    /// Ends its identifiers. Empty, as is the next, if it is the only one.
    number: String,
    element: String,
    stroke: Real<f64>,
    period: Real<f64>,
    acceleration: Real<f64>,
    jerk: Real<f64>,
}

impl Link {
    fn all(axes: &[&Axis]) -> Vec<Self> {
        let link = |(number, axis): (usize, &&Axis)| {
            let (number, element) = match axes.len() {
                1 => Default::default(),
                _ => (number.to_string(), format!("[{number}]")),
            };
            let express = |value| Real(axis.plc.unit.express(value));
            Self {
                number,
                element,
                stroke: express(axis.stroke),
                period: Real(period(axis).unwrap_or(0.0)),
                acceleration: express(axis.limits.acceleration),
                jerk: express(axis.limits.jerk),
            }
        };
        (1..).zip(axes).map(link).collect()
    }
}

impl Adapter {
    fn vendor(self) -> Vendor {
        match self {
            Self::MappMotion => Vendor {
                suffix: "Mc",
                needs: &["brsystem", "McBase", "McAxis"],
                axis_type: None,
                knows_homing: true,
                stand_ins: stand_ins!("drive.st", "brsystem.st", "mapp-motion.st"),
            },
            Self::Acp10 => Vendor {
                suffix: "Ac",
                needs: &["brsystem", "Acp10_MC"],
                axis_type: None,
                knows_homing: true,
                stand_ins: stand_ins!("drive.st", "brsystem.st", "acp10.st"),
            },
            Self::TwincatNc => Vendor {
                suffix: "Nc",
                needs: &["Tc2_System", "Tc2_MC2"],
                axis_type: Some("AXIS_REF"),
                knows_homing: true,
                stand_ins: stand_ins!("drive.st", "twincat-nc.st"),
            },
            Self::Softmotion => Vendor {
                suffix: "Sm",
                needs: &["SM3_Basic"],
                axis_type: Some("AXIS_REF_SM3"),
                knows_homing: false,
                stand_ins: stand_ins!("drive.st", "softmotion.st"),
            },
        }
    }

    /// The name of its library beside the library `name`. A long one is cut, and gets three digits
    /// of a hash, so that `Conveyor01` and `Conveyor02` stay apart.
    pub(super) fn library_name(self, name: &str) -> String {
        let suffix = self.vendor().suffix;
        let room = LONGEST_NAME - suffix.len();
        if name.len() <= room {
            return format!("{name}{suffix}");
        }
        let hash = Sha256::digest(name);
        let start: String = name.chars().take(room - 3).collect();
        format!("{start}{:02x}{:x}{suffix}", hash[0], hash[1] / 16)
    }

    /// Its library, which calls the blocks of `main`.
    pub(super) fn library(self, main: &Library, machine: &Machine) -> Result<Library> {
        let (vendor, axes) = (self.vendor(), machine.axes());
        let text = render!("adapter/library.st",
            adapter: Adapter = self,
            unit: &'a str = axes[0].plc.unit.symbol(),
            units: String = Vec::from_iter(axes.iter().map(|axis| axis.plc.unit.symbol())).join(", "),
            block: &'a str = machine.block(),
            is_route: bool = matches!(machine, Machine::Route(_)),
            links: Vec<Link> = Link::all(&axes),
            is_endless: bool = axes.iter().any(|axis| period(axis).is_some()),
            axis_type: Option<&'a str> = vendor.axis_type,
            knows_homing: bool = vendor.knows_homing,
            is_homed: &'a str = if vendor.knows_homing { "Reader.IsHomed" } else { "IsHomed" },
        );
        let parameters = [&main.parameters[..], &[format!("adapter = {self}")]].concat();
        let text = respell(&text, VENDORS_WORDS);
        let mut library = Library::read(&text, &[&main.name], parameters, TableForm::Constants)?;
        for pou in &mut library.code.pous {
            pou.body = respell(
                &pou.body,
                VENDORS_WORDS.map(|(theirs, ours)| (ours, theirs)),
            );
        }
        library.name = self.library_name(&main.name);
        library.needs = vendor.needs;
        Ok(library)
    }

    /// The adapter's `sources` as the interpreter takes them, and the stand-ins for what they call.
    pub(super) fn with_stand_ins(self, mut sources: Vec<Source>) -> Vec<Source> {
        for source in &mut sources {
            source.text = respell(&source.text, VENDORS_WORDS);
        }
        let stand_ins = self.vendor().stand_ins.iter();
        sources.extend(stand_ins.map(|(file, text)| Source::stand_in(file, text)));
        sources
    }
}

fn respell(text: &str, pairs: [(&str, &str); 2]) -> String {
    replace_words(text, |word| {
        let pair = pairs.iter().find(|(old, _)| *old == word);
        pair.map(|(_, new)| (*new).to_owned())
    })
}
