//! An adapter's library beside the axis's.

use super::*;
use crate::config::Adapter;

fn with_adapter(name: &str, adapter: Adapter) -> Axis {
    let mut axis = axis(name);
    axis.plc.adapter = Some(adapter);
    axis
}

#[test]
fn an_adapter_is_added_checked_and_removed_with_its_library() {
    for (target, name) in Target::ALL
        .into_iter()
        .flat_map(|it| [(it, "X"), (it, "TenLetters")])
    {
        for &adapter in target.format().adapters() {
            let (plain, axis) = (axis(name), with_adapter(name, adapter));
            let folder = Folder::with(target, &plain);
            let before = folder.files();
            assert!(folder.drift(target, &axis).unwrap().starts_with("missing"));
            assert!(!folder.generate(target, &axis).unwrap().contains("joins"));
            assert_eq!(folder.drift(target, &axis), None);
            assert!(folder.drift(target, &plain).unwrap().starts_with("stale"));

            let path = folder.path_with("AXIS_SETTLING");
            folder.edit(&path, "AXIS_SETTLING", "AXIS_SETTLED");
            assert!(
                folder
                    .drift(target, &axis)
                    .unwrap()
                    .contains(&format!("edited   {path}"))
            );
            assert!(folder.generate(target, &axis).is_err());
            assert!(folder.generate(target, &plain).is_err());
            folder.update(target, &plain).unwrap().apply().unwrap();
            assert_eq!(folder.files(), before, "{adapter}");
        }
    }
}

#[test]
fn another_adapter_takes_the_place_of_the_first_but_not_of_the_users_files() {
    let [mapp, acp10] = [Adapter::MappMotion, Adapter::Acp10].map(|it| with_adapter("OcpJ", it));
    let folder = Folder::with(Target::BrX20, &mapp);
    let notices = folder.generate(Target::BrX20, &acp10).unwrap();
    assert!(
        notices.contains("does not list OcpJAc") && notices.contains("lists OcpJMc"),
        "{notices}"
    );
    let libraries = |folder: &Folder| {
        let mut files = folder.files();
        files.retain(|path, _| path.starts_with("Logical/Libraries"));
        files
    };
    assert_eq!(
        libraries(&folder),
        libraries(&Folder::with(Target::BrX20, &acp10))
    );

    folder.write("Logical/Libraries/OcpJAc/Mine.st", "mine");
    let notices = folder.generate(Target::BrX20, &mapp).unwrap();
    assert!(notices.contains("holds files of yours"), "{notices}");
    assert!(
        folder
            .read("Logical/Libraries/Package.pkg")
            .contains("OcpJAc")
    );
    assert_eq!(folder.read("Logical/Libraries/OcpJAc/Mine.st"), "mine");
}

#[test]
fn an_axis_with_the_name_of_an_adapters_library_loses_nothing() {
    let folder = Folder::with(Target::BrX20, &axis("OcpJMc"));
    folder.generate(Target::BrX20, &axis("OcpJ")).unwrap();
    let mapp = with_adapter("OcpJ", Adapter::MappMotion);
    assert!(folder.generate(Target::BrX20, &mapp).is_err());
    assert_eq!(folder.drift(Target::BrX20, &axis("OcpJMc")), None);
}
