//! Where the user's project no longer fits the library. Files that cannot be read are passed over:
//! they are Automation Studio's to judge.

use std::fs;
use std::path::{Path, PathBuf};

use roxmltree::{Document, Node};

use super::timing::Timing;
use super::{BrX20, Format, INDEX, cpu};
use crate::config::{Adapter, Generation, Machine};
use crate::generate::file::decode;
use crate::generate::folder::entries;
use crate::generate::parts;
use crate::generate::targets::xml;

/// The POWERLINK channel in which ACP10 sends cyclic positions.
const BROADCAST_CHANNEL: &str = "ACP10_MC_BROADCAST";

pub fn project_file(folder: &Path) -> Option<PathBuf> {
    with_extension(folder, "apj").next()
}

pub fn all(folder: &Path, machine: &Machine) -> Vec<String> {
    let mut notices = Vec::from_iter(cpu::doubt(&machine.plc().automation_studio));
    notices.extend(other_generation(folder, machine));
    notices.extend(no_broadcast_channel(folder, machine));
    for configuration in entries(&folder.join("Physical")) {
        for cpu in entries(&configuration) {
            notices.extend(about_cpu(folder, &cpu, machine).unwrap_or_default());
        }
    }
    notices
}

fn other_generation(folder: &Path, machine: &Machine) -> Option<String> {
    let path = project_file(folder)?;
    // Only this way round: 4 is the default, and the library is the same for both.
    let is_behind = machine.plc().automation_studio.generation == Generation::As6
        && read(&path)?.contains("WorkingVersion=\"4.");
    is_behind.then(|| {
        format!(
            "{} stays a project of Automation Studio 4. The library fits both generations; for a \
             new project of Automation Studio 6, generate into an empty folder.",
            path.display()
        )
    })
}

fn no_broadcast_channel(folder: &Path, machine: &Machine) -> Option<String> {
    let configurations = entries(&folder.join("Physical"));
    let mut hardware = (configurations.iter()).filter_map(|it| read(&it.join("Hardware.hw")));
    let is_missing = machine.plc().adapter == Some(Adapter::Acp10)
        && !hardware.any(|text| text.contains(&format!("\"{BROADCAST_CHANNEL}\"")));
    is_missing.then(|| {
        format!(
            "ACP10 sends the setpoints in a broadcast channel named {BROADCAST_CHANNEL}, and the \
             project in {} has none. Add it in the configuration of the axis's POWERLINK \
             interface; without it, {}{} gives VendorErrorID 29298.",
            folder.display(),
            machine.name(),
            machine.adapter_block()
        )
    })
}

fn about_cpu(folder: &Path, cpu: &Path, machine: &Machine) -> Option<Vec<String>> {
    let (software_path, hardware_path) = (cpu.join("Cpu.sw"), cpu.with_file_name("Hardware.hw"));
    let (software, hardware) = (read(&software_path)?, read(&hardware_path)?);
    let (software, hardware) = (
        Document::parse(&software).ok()?,
        Document::parse(&hardware).ok()?,
    );
    let (name, cycle) = (
        machine.name(),
        Timing::new(machine.plc().cycle_time).ok()?.cycle,
    );
    let mut notices = Vec::new();

    let is_listed = |name: &str| {
        let libraries = xml::all(software.root(), "LibraryObject");
        libraries
            .filter_map(|it| it.attribute("Name"))
            .any(|it| it.eq_ignore_ascii_case(name))
    };
    let shown = software_path.display();
    let parts = parts(machine);
    let libraries = parts.iter().flat_map(|part| {
        let (name, wanted) = (part.name(), part.plc().adapter);
        let adapters = BrX20.adapters().iter();
        let adapters = adapters.map(move |&it| (it.library_name(name), wanted == Some(it)));
        [(name.to_owned(), true)].into_iter().chain(adapters)
    });
    for (library, is_wanted) in libraries {
        match (is_wanted, is_listed(&library)) {
            (true, false) => notices.push(format!(
                "{shown} does not list {library}. In Automation Studio, drag the library from the \
                 Logical View to the CPU's library objects."
            )),
            (false, true) if !folder.join(BrX20.home(&library)).join(INDEX).exists() => {
                notices.push(format!(
                    "{shown} lists {library}, an adapter that the machine file does not name. In \
                     Automation Studio, delete it from the CPU's library objects."
                ));
            }
            _ => {}
        }
    }

    let cycle_of = |class: &str| {
        let id = format!("Cyclic{class}Duration");
        let mut parameters = xml::all(hardware.root(), "Parameter");
        let parameter = parameters.find(|parameter| parameter.attribute("ID") == Some(&id))?;
        parameter.attribute("Value")?.parse::<u64>().ok()
    };
    let calls_block = |task: Node| {
        let blocks = [machine.block(), "Move", machine.adapter_block()]
            .map(|block| format!("{name}{block}"));
        blocks.iter().any(|block| declares(folder, task, block))
    };
    let classes: Vec<_> = xml::all(software.root(), "TaskClass")
        .filter_map(|class| {
            let number = class.attribute("Name")?.strip_prefix("Cyclic#")?;
            Some((
                number,
                cycle_of(number),
                xml::all(class, "Task").any(calls_block),
            ))
        })
        .collect();
    let mut misfits: Vec<_> = classes
        .iter()
        .filter(|(_, actual, calls_block)| *calls_block && *actual != Some(cycle))
        .map(|(number, actual, _)| match actual {
            Some(actual) => format!("task class {number} runs at {actual} us"),
            None => format!("task class {number} runs at its default cycle"),
        })
        .collect();
    if misfits.is_empty() && classes.iter().all(|(_, actual, _)| *actual != Some(cycle)) {
        misfits.push("no task class is set to that".to_owned());
    }
    // An adapter measures the cycle.
    let input = match machine.plc().adapter {
        Some(_) => "",
        None => " and the block's CycleTime input",
    };
    notices.extend(misfits.iter().map(|misfit| {
        format!(
            "{name} is generated for a cycle time of {cycle} us, but in {} {misfit}. Change the \
             task class{input}, or `cycle_time` in the machine file.",
            hardware_path.display()
        )
    }));
    Some(notices)
}

/// Whether the program of `task` has a variable of the type `block`.
fn declares(folder: &Path, task: Node, block: &str) -> bool {
    let source = task.attribute("Source").unwrap_or_default();
    let packages = source.trim_end_matches(".prg").split('.');
    let program = packages.fold(folder.join("Logical"), |path, package| path.join(package));
    with_extension(&program, "var")
        .filter_map(|path| read(&path))
        .any(|text| {
            text.split([' ', '\t', ':', ';'])
                .any(|word| word.eq_ignore_ascii_case(block))
        })
}

fn with_extension(folder: &Path, extension: &str) -> impl Iterator<Item = PathBuf> {
    let has_extension = move |path: &PathBuf| {
        path.extension()
            .is_some_and(|own| own.eq_ignore_ascii_case(extension))
    };
    entries(folder).into_iter().filter(has_extension)
}

fn read(path: &Path) -> Option<String> {
    fs::read(path).ok().map(|bytes| decode(&bytes))
}
