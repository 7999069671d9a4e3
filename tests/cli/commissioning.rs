//! The commands of the commissioning page, run as they stand there.

use crate::identify::{mode, trace};
use crate::support::{Folder, repository_path};

#[test]
fn the_page_leads_from_a_trace_to_a_library() {
    let folder = Folder::empty();
    folder.write("trace.csv", trace(|time| mode(24.0, time)));
    let page = std::fs::read_to_string(repository_path("docs/commissioning.md")).unwrap();
    for command in page
        .lines()
        .filter_map(|line| line.strip_prefix("ocpj-gen "))
    {
        folder
            .run(&command.split(' ').collect::<Vec<_>>())
            .succeeds();
    }

    assert!(folder.read("fit.svg").contains("<svg"));
    assert!(folder.read("ocpj-report.html").contains("<svg"));
    let constants = folder.read("plc_project/Logical/Libraries/OcpJ/OcpJ.var");
    let (_, rest) = constants.split_once("OCPJ_FREQUENCY : LREAL := ").unwrap();
    let frequency: f64 = rest.split(';').next().unwrap().parse().unwrap();
    assert!((frequency - 24.0).abs() < 0.1, "{frequency}");
}
