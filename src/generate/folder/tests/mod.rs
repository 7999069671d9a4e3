mod adapters;
mod capitals;
mod killed;

use std::collections::BTreeMap;

use tempfile::TempDir;

use super::*;
use crate::config::{Axis, Generation, TableForm};
use crate::generate::Library;
use crate::generate::library::tests::{SAMPLE, axis};

const BR_LIBRARY: &str = "Logical/Libraries/OcpJ";

struct Folder(TempDir);

fn read_sources(folder: &Path, name: &str) -> Result<Vec<(Target, Vec<crate::st::Source>)>> {
    let files = read_files(folder, &(&axis(name)).into())?.into_iter();
    files
        .map(|(target, files)| Ok((target, target.sources(&files)?)))
        .collect()
}

impl Folder {
    fn with(target: Target, axis: &Axis) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.generate(target, axis).unwrap();
        folder
    }

    fn update<'a>(&'a self, target: Target, axis: &'a Axis) -> Result<Update<'a>> {
        let files = target.files(&Library::new(SAMPLE, axis)?, axis)?;
        Update::new(self.0.path(), target, axis, &files)
    }

    /// Returns the notices.
    fn generate(&self, target: Target, axis: &Axis) -> Result<String> {
        let update = self.update(target, axis)?;
        update.refuse_to_lose_edits()?;
        update.apply()?;
        Ok(update.notices().join("\n"))
    }

    fn drift(&self, target: Target, axis: &Axis) -> Option<String> {
        self.update(target, axis).unwrap().drift()
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn files(&self) -> BTreeMap<String, String> {
        let paths = files_below(self.0.path(), ".".to_owned(), 8);
        let entry = |path: String| (path[2..].to_owned(), self.read(&path));
        paths.into_iter().map(entry).collect()
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    fn edit(&self, path: &str, from: &str, to: &str) {
        assert!(self.read(path).contains(from), "{path} lacks {from}");
        self.write(path, &self.read(path).replacen(from, to, 1));
    }

    fn path_with(&self, text: &str) -> String {
        let mut files = self.files().into_iter();
        files.find(|(_, file)| file.contains(text)).unwrap().0
    }
}

/// An axis whose library has more files than that of [`axis`].
fn with_assignments(name: &str) -> Axis {
    let mut axis = axis(name);
    axis.plc.tables = TableForm::Assignments;
    axis
}

#[test]
fn line_ends_and_byte_order_marks_are_neither_drift_nor_edits() {
    for target in Target::ALL {
        for line_end in ["\n", "\r\n", " \r\r\n"] {
            let folder = Folder::with(target, &axis("OcpJ"));
            for (path, text) in folder.files() {
                let text = text.replace(['\r', '\u{feff}'], "");
                folder.write(&path, &text.trim_end().replace('\n', line_end));
            }
            assert_eq!(folder.drift(target, &axis("OcpJ")), None, "{target}");
            folder.generate(target, &with_assignments("OcpJ")).unwrap();
        }
    }
}

#[test]
fn an_edit_shows_as_drift_and_is_only_lost_by_force() {
    for target in Target::ALL {
        let axis = axis("OcpJ");
        let folder = Folder::with(target, &axis);
        let (clean, path) = (folder.files(), folder.path_with("Plan.Count := 0"));
        folder.edit(&path, "Plan.Count := 0", "Plan.Count := 1");
        let edited = folder.files();

        let drift = folder.drift(target, &axis).unwrap();
        assert!(drift.starts_with(&format!("edited   {path}\n")), "{drift}");
        let shows = |sign, text| {
            drift
                .lines()
                .any(|line| line.starts_with(sign) && line.contains(text))
        };
        assert!(
            shows('-', "Count := 1") && shows('+', "Count := 0"),
            "{drift}"
        );
        let refusal = folder.generate(target, &axis).unwrap_err().to_string();
        assert!(
            refusal.contains(&path) && refusal.contains("--force"),
            "{refusal}"
        );
        assert_eq!(folder.files(), edited);

        folder.update(target, &axis).unwrap().apply().unwrap();
        assert_eq!(folder.files(), clean);
    }
}

#[test]
fn a_file_that_was_not_generated_is_not_overwritten() {
    let folder = Folder(TempDir::new().unwrap());
    folder.write("OcpJ.st", "PROGRAM Mine END_PROGRAM");
    assert!(folder.generate(Target::Iec, &axis("OcpJ")).is_err());
    assert_eq!(folder.read("OcpJ.st"), "PROGRAM Mine END_PROGRAM");
}

#[test]
fn regenerating_gives_what_a_new_folder_gets() {
    for target in Target::ALL {
        let folder = Folder::with(target, &with_assignments("OcpJ"));
        assert!(
            folder
                .drift(target, &axis("OcpJ"))
                .unwrap()
                .contains("+\ttables = constants")
        );
        assert_eq!(folder.generate(target, &axis("OcpJ")).unwrap(), "");
        assert_eq!(folder.files(), Folder::with(target, &axis("OcpJ")).files());

        folder.generate(target, &with_assignments("OcpJ")).unwrap();
        assert_eq!(
            folder.files(),
            Folder::with(target, &with_assignments("OcpJ")).files()
        );
    }
}

#[test]
fn an_edited_stale_file_is_not_removed() {
    let folder = Folder::with(Target::BrX20, &with_assignments("OcpJ"));
    folder.edit(&format!("{BR_LIBRARY}/OcpJFill1.st"), "0.75", "0.8");
    let refusal = folder.generate(Target::BrX20, &axis("OcpJ")).unwrap_err();
    assert!(refusal.to_string().contains("OcpJFill1.st"), "{refusal}");
}

#[test]
fn a_missing_file_or_entry_is_drift_and_is_restored() {
    let axis = axis("OcpJ");
    let folder = Folder::with(Target::BrX20, &axis);
    let index = format!("{BR_LIBRARY}/IEC.lby");
    fs::remove_file(folder.path(&format!("{BR_LIBRARY}/OcpJ.typ"))).unwrap();
    folder.edit(&index, "<File>OcpJClear.st</File>", "");
    let drift = folder.drift(Target::BrX20, &axis).unwrap();
    let states = format!("missing  {BR_LIBRARY}/OcpJ.typ\noutdated {index}\n");
    assert!(drift.starts_with(&states), "{drift}");
    folder.generate(Target::BrX20, &axis).unwrap();
    assert_eq!(folder.drift(Target::BrX20, &axis), None);

    folder.edit(&index, "</Library>", "");
    assert!(folder.generate(Target::BrX20, &axis).is_err());
}

#[test]
fn the_users_files_and_entries_are_left_alone() {
    let folder = Folder::with(Target::BrX20, &with_assignments("OcpJ"));
    let index = format!("{BR_LIBRARY}/IEC.lby");
    folder.edit("Logical/Demo/Main.st", "0.0", "5.0");
    fs::remove_file(folder.path("Physical/Config1/Hardware.hwl")).unwrap();
    let original = folder.read(&format!("{BR_LIBRARY}/OcpJClear.st"));
    let copy = original.replace("OcpJClear", "Mine");
    folder.write(&format!("{BR_LIBRARY}/Mine.st"), &copy);
    folder.edit(
        &index,
        "<Files>",
        "<Files><File Description=\"a\">Mine.st</File>",
    );
    folder.edit(&index, "<Library ", "<Library Version=\"1.02.0\" ");
    assert_eq!(folder.drift(Target::BrX20, &with_assignments("OcpJ")), None);

    let users_files = || {
        let mut files = folder.files();
        files.retain(|path, _| path != &index && !path.starts_with(&format!("{BR_LIBRARY}/OcpJ")));
        files
    };
    let before = users_files();
    folder.generate(Target::BrX20, &axis("OcpJ")).unwrap();
    assert_eq!(users_files(), before);
    let index = folder.read(&index);
    assert!(index.contains("Mine.st") && index.contains("1.02.0") && !index.contains("Fill"));
}

#[test]
fn what_twincat_adds_on_saving_is_no_edit_but_a_method_is() {
    let axis = axis("OcpJ");
    let folder = Folder::with(Target::Twincat, &axis);
    let pou = "OcpJ/POUs/OcpJLookUp.TcPOU";
    folder.edit(
        pou,
        "\"1.1.0.1\"",
        "\"1.1.0.1\" ProductVersion=\"3.1.4024.15\"",
    );
    folder.edit(
        pou,
        "</POU>",
        "<LineIds>\n<LineId Id=\"9\" Count=\"2\" /></LineIds></POU>",
    );
    assert_eq!(folder.drift(Target::Twincat, &axis), None);

    folder.edit(
        pou,
        "</POU>",
        "<Method><Declaration>METHOD Mine</Declaration></Method></POU>",
    );
    assert!(folder.generate(Target::Twincat, &axis).is_err());
}

#[test]
fn a_second_axis_joins_the_first() {
    for target in Target::ALL {
        let folder = Folder::with(target, &axis("OcpJ"));
        let notices = folder.generate(target, &axis("OcpJY")).unwrap();
        assert!(notices.starts_with("OcpJY joins OcpJ in"), "{notices}");
        folder.generate(target, &with_assignments("OcpJ")).unwrap();
        assert_eq!(folder.drift(target, &axis("OcpJY")), None);
        assert_eq!(folder.drift(target, &with_assignments("OcpJ")), None);

        let refusal = folder.generate(target, &axis("OCPJ")).unwrap_err();
        assert!(
            refusal.to_string().contains("cannot tell `OCPJ`"),
            "{refusal}"
        );
    }
}

#[test]
fn a_project_that_exists_gets_only_the_library_and_its_entry() {
    let folder = Folder(TempDir::new().unwrap());
    let registry = "Logical/Libraries/Package.pkg";
    folder.write("Machine.apj", "<Project />");
    folder.write(registry, "<Package>\n  <Objects />\n</Package>");
    folder.write("Physical/Line/Hardware.hw", "<Hardware />");
    folder.write("Physical/Line/Cpu/Cpu.sw", "<SwConfiguration />");
    folder.generate(Target::BrX20, &axis("AxisX")).unwrap();
    let notices = folder.generate(Target::BrX20, &axis("AxisY")).unwrap();

    assert!(notices.contains("Cpu.sw does not list AxisY"), "{notices}");
    assert!(
        notices.contains("no task class is set to that"),
        "{notices}"
    );
    let entry = "<Object Type=\"Library\" Language=\"IEC\" Description=\"Generated by ocpj-gen\">";
    let entries = format!("    {entry}AxisX</Object>\n    {entry}AxisY</Object>");
    assert_eq!(
        folder.read(registry),
        format!("<Package>\n  <Objects>\n{entries}\n  </Objects>\n</Package>")
    );
    assert_eq!(
        folder
            .files()
            .keys()
            .filter(|path| !path.contains("/Axis"))
            .count(),
        4
    );
}

#[test]
fn targets_share_a_folder() {
    let axis = axis("OcpJ");
    let folder = Folder::with(Target::BrX20, &axis);
    for target in &Target::ALL[1..] {
        let notices = folder.generate(*target, &axis).unwrap();
        assert!(
            notices.contains("also holds OcpJ for the target br-x20"),
            "{notices}"
        );
    }
    let found = read_sources(folder.0.path(), "OcpJ").unwrap();
    assert!(found.iter().map(|(target, _)| *target).eq(Target::ALL));
    let error = read_sources(folder.0.path(), "Lift").unwrap_err();
    assert!(
        error.to_string().contains("holds the library OcpJ"),
        "{error}"
    );
}

#[test]
fn sources_name_the_true_file_and_line() {
    for target in Target::ALL {
        let folder = Folder::with(target, &axis("OcpJ"));
        let (_, sources) = read_sources(folder.0.path(), "OcpJ").unwrap().remove(0);
        for marker in [
            "Passed := LookUp",
            "Value := OCPJ_KNOT",
            "LastPlan",
            "OCPJ_STROKE",
        ] {
            let source = sources
                .iter()
                .find(|source| source.text.contains(marker))
                .unwrap();
            let offset = source
                .text
                .lines()
                .position(|line| line.contains(marker))
                .unwrap();
            let file = folder.read(&source.file);
            let line = file.lines().nth(source.first_line - 1 + offset).unwrap();
            assert!(line.contains(marker), "{target}: {marker} is not in {line}");
        }
    }
}

#[test]
fn a_task_class_that_no_longer_fits_is_named() {
    let mut axis = axis("OcpJ");
    let folder = Folder::with(Target::BrX20, &axis);
    // Class 2 has this cycle, but the program that calls the block is in class 1.
    axis.plc.cycle_time = 0.02;
    axis.plc.automation_studio.generation = Generation::As6;
    let notices = folder.generate(Target::BrX20, &axis).unwrap();
    assert!(notices.contains("cycle time of 20000 us"), "{notices}");
    assert!(notices.contains("task class 1 runs at 400 us"), "{notices}");
    assert!(
        notices.contains("stays a project of Automation Studio 4"),
        "{notices}"
    );

    folder.edit(
        "Physical/Config1/Hardware.hw",
        "1Duration\" Value=\"400",
        "1Duration\" Value=\"20000",
    );
    assert!(
        !folder
            .generate(Target::BrX20, &axis)
            .unwrap()
            .contains("cycle time")
    );
}

#[test]
fn the_example_replaces_only_itself() {
    let example = axis("OcpJ");
    let library = Library::new(SAMPLE, &example).unwrap();
    let faster = Axis {
        stroke: 0.35,
        ..example.clone()
    };
    for target in Target::ALL {
        for (present, is_allowed) in [(&example, true), (&faster, false), (&axis("Lift"), false)] {
            let folder = Folder::with(target, present);
            let outcome = folder
                .update(target, &example)
                .unwrap()
                .refuse_example(&library);
            assert_eq!(outcome.is_ok(), is_allowed, "{target}");
        }
    }
}

#[test]
fn a_failure_at_any_file_leaves_everything_as_it_was() {
    for obstacle in ["IEC.lby.ocpj-new", "OcpJ.var.ocpj-old", "IEC.lby.ocpj-old"] {
        let folder = Folder::with(Target::BrX20, &axis("OcpJ"));
        folder.write(&format!("{BR_LIBRARY}/{obstacle}/file"), "");
        let before = folder.files();
        let error = folder
            .generate(Target::BrX20, &with_assignments("OcpJ"))
            .unwrap_err();
        assert!(
            error.to_string().starts_with("nothing was changed"),
            "{error:#}"
        );
        assert_eq!(folder.files(), before);
    }

    let folder = Folder(TempDir::new().unwrap());
    folder.write("Physical", "a file where a folder must go");
    assert!(folder.generate(Target::BrX20, &axis("OcpJ")).is_err());
    assert_eq!(entries(folder.0.path()), [folder.path("Physical")]);
}

#[test]
fn a_read_only_file_is_respected() {
    let folder = Folder::with(Target::Iec, &axis("OcpJ"));
    let mut permissions = fs::metadata(folder.path("OcpJ.st")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("OcpJ.st"), permissions).unwrap();
    let error = folder
        .generate(Target::Iec, &with_assignments("OcpJ"))
        .unwrap_err();
    assert!(
        format!("{error:#}").contains("the file is read-only"),
        "{error:#}"
    );
}
