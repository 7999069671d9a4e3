//! What surrounds the library in a new project: a demo program and a CPU that runs it.

use anyhow::Result;

use super::timing::Timing;
use super::{LIBRARIES, cpu};
use crate::config::{Adapter, AutomationStudio, Generation, Machine};
use crate::generate::blocks::line::longest_move;
use crate::generate::blocks::literal::Real;
use crate::generate::file::{File, Role};
use crate::generate::layout::render;
use crate::generate::library::Library;

const CONFIGURATION: &str = "Config1";

/// The values that the project's templates lay out.
struct Project<'a> {
    library: &'a Library,
    /// With those of a route's axes, and the adapters'.
    libraries: &'a [&'a Library],
    /// The one that gives the setpoints, without the library's name.
    block: &'a str,
    /// The library whose benchmark the demo runs.
    benchmarked: &'a str,
    /// Homes an axis as it is configured.
    homing_mode: &'a str,
    /// For each axis of a group, both ends of its move.
    ends: Vec<[Real<f64>; 2]>,
    name: String,
    program: &'a str,
    configuration: &'a str,
    cpu: &'a str,
    hardware_version: &'a str,
    timing: Timing,
    versions: Versions<'a>,
}

impl Project<'_> {
    fn has_adapter(&self) -> bool {
        let is_own_adapter = |it: &&Library| it.is_adapter() && it.prefix == self.library.name;
        self.libraries.iter().any(is_own_adapter)
    }

    fn is_route(&self) -> bool {
        !self.library.inner.is_empty()
    }
}

/// Of the tools.
struct Versions<'a> {
    is_as4: bool,
    studio: &'a str,
    runtime: &'a str,
    gcc: &'a str,
    /// The project's own first version. Automation Studio 4 insists on two digits in the middle.
    project: &'a str,
}

const AS4: Versions = Versions {
    is_as4: true,
    studio: "4.12.2.93",
    runtime: "B4.93",
    gcc: "6.3.0",
    project: "1.00.0",
};

const AS6: Versions = Versions {
    is_as4: false,
    studio: "6.5.1.7",
    runtime: "6.5.1",
    gcc: "11.3.0",
    project: "1.0.0",
};

impl<'a> Versions<'a> {
    fn new(settings: &'a AutomationStudio) -> Self {
        let usual = match settings.generation {
            Generation::As4 => AS4,
            Generation::As6 => AS6,
        };
        Self {
            studio: settings.version.as_deref().unwrap_or(usual.studio),
            runtime: settings.runtime_version.as_deref().unwrap_or(usual.runtime),
            gcc: settings.gcc_version.as_deref().unwrap_or(usual.gcc),
            ..usual
        }
    }

    /// The first two numbers of Automation Studio's version.
    fn working(&self) -> String {
        self.studio.split('.').take(2).collect::<Vec<_>>().join(".")
    }
}

pub fn files(library: &Library, libraries: &[&Library], machine: &Machine) -> Result<Vec<File>> {
    let plc = machine.plc();
    // A task and a library cannot share a name on the CPU.
    let program = if libraries
        .iter()
        .any(|it| it.name.eq_ignore_ascii_case("Demo"))
    {
        "DemoTask"
    } else {
        "Demo"
    };
    let project = &Project {
        library,
        libraries,
        homing_mode: match plc.adapter {
            Some(Adapter::Acp10) => "mcHOME_DEFAULT",
            _ => "mcHOMING_DEFAULT",
        },
        block: machine.block(),
        benchmarked: &libraries[0].name,
        ends: (machine.members().iter())
            .map(|member| longest_move(&member.axis).map(Real))
            .collect(),
        name: format!("{}Demo", library.name),
        program,
        configuration: CONFIGURATION,
        cpu: cpu::name(&plc.automation_studio),
        hardware_version: cpu::hardware_version(&plc.automation_studio),
        timing: Timing::new(plc.cycle_time)?,
        versions: Versions::new(&plc.automation_studio),
    };
    let (name, cpu) = (&project.name, project.cpu);

    macro_rules! files {
        ($($role:expr, $path:literal, $template:literal;)*) => {
            vec![$(File::new(
                format!($path),
                $role,
                render!($template, project: &'a Project<'a> = project),
            )),*]
        };
    }
    let (own, registry) = (Role::Project, Role::Registry { entry: "Object" });
    let example = match (project.has_adapter(), project.ends.is_empty()) {
        (true, true) => files![
            own, "Logical/{program}/Main.st", "br-x20/project/AxisMain.st";
            own, "Logical/{program}/Variables.var", "br-x20/project/AxisVariables.var";
        ],
        (true, false) => files![
            own, "Logical/{program}/Main.st", "br-x20/project/AxesMain.st";
            own, "Logical/{program}/Variables.var", "br-x20/project/AxesVariables.var";
        ],
        (false, false) => files![
            own, "Logical/{program}/Main.st", "br-x20/project/GroupMain.st";
            own, "Logical/{program}/Variables.var", "br-x20/project/GroupVariables.var";
        ],
        (false, true) => files![
            own, "Logical/{program}/Main.st", "br-x20/project/Main.st";
            own, "Logical/{program}/Variables.var", "br-x20/project/Variables.var";
        ],
    };
    let logical = files![
        own, "{name}.apj", "br-x20/project/Project.apj";
        own, "Logical/Package.pkg", "br-x20/project/Logical.pkg";
        registry, "{LIBRARIES}/Package.pkg", "br-x20/project/Libraries.pkg";
        own, "Logical/{program}/IEC.prg", "br-x20/project/IEC.prg";
    ];
    let physical = files![
        own, "Physical/Physical.pkg", "br-x20/project/Physical.pkg";
        own, "Physical/{CONFIGURATION}/Config.pkg", "br-x20/project/Config.pkg";
        own, "Physical/{CONFIGURATION}/Hardware.hw", "br-x20/project/Hardware.hw";
        own, "Physical/{CONFIGURATION}/Hardware.hwl", "br-x20/project/Hardware.hwl";
        own, "Physical/{CONFIGURATION}/{cpu}/Cpu.pkg", "br-x20/project/Cpu.pkg";
        own, "Physical/{CONFIGURATION}/{cpu}/Cpu.sw", "br-x20/project/Cpu.sw";
    ];
    Ok([logical, example, physical].concat())
}
