//! Names that differ only in their capitals, which Windows takes as the same.

use super::*;

#[test]
fn other_capitals_name_the_same_files() {
    let example = axis("OcpJ");
    for target in Target::ALL {
        let in_capitals = |axis: &Axis| {
            let folder = Folder(TempDir::new().unwrap());
            for (path, text) in Folder::with(target, axis).files() {
                folder.write(&path.to_uppercase(), &text);
            }
            folder
        };
        let folder = in_capitals(&with_assignments("OcpJ"));
        assert_eq!(folder.drift(target, &with_assignments("OcpJ")), None);
        read_sources(folder.0.path(), "OcpJ").unwrap();
        let update = folder.update(target, &example).unwrap();
        let library = Library::new(SAMPLE, &example).unwrap();
        assert!(update.refuse_example(&library).is_err(), "{target}");

        folder.generate(target, &example).unwrap();
        assert_eq!(folder.files(), in_capitals(&example).files(), "{target}");
    }
}

#[test]
fn a_project_file_in_capitals_still_marks_a_project() {
    let folder = Folder(TempDir::new().unwrap());
    folder.write("MACHINE.APJ", "<Project />");
    folder.generate(Target::BrX20, &axis("OcpJ")).unwrap();
    assert!(!folder.path("Physical").exists());
}
