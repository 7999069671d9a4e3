//! What generating says of a vendor's rules. None of it keeps a library from being written.

use crate::support::{Folder, Run};

fn generate(target: &str, top: &str, plc: &str) -> (Folder, Run) {
    let folder = Folder::with_machine("lab-rig");
    folder.write("ocpj.toml", format!("{top}\n{}", folder.read("ocpj.toml")));
    folder.edit(
        "ocpj.toml",
        "[plc]",
        &format!("[plc]\ntime_budget = '0.2 ms'\noperation_time = '10 ns'\n{plc}"),
    );
    let run = folder.run(&["--target", target]).succeeds();
    (folder, run)
}

#[test]
fn a_clash_with_the_vendors_names_is_named() {
    let (_, run) = generate("br-x20", "name = 'Mc'", "adapter = 'mapp-motion'");
    run.says("the library declares McAxis and McFrameType.");
    let (_, run) = generate("br-x20", "name = 'Mp'", "");
    run.says("the library declares MpScale.");
    let (_, run) = generate("br-x20", "name = 'M'", "adapter = 'mapp-motion'");
    assert_eq!(run.stderr, "");
}

#[test]
fn twincat_gets_told_how_to_stop_the_axis() {
    let (folder, run) = generate("twincat", "", "adapter = 'twincat-nc'");
    run.says("refuses MC_Stop").says("Stop or Halt of OcpJAxis");
    let block = folder.read("plc_project/OcpJNc/POUs/OcpJAxis.TcPOU");
    assert!(block.contains("the NC refuses MC_Stop"));
}

#[test]
fn acp10_asks_for_its_broadcast_channel_until_the_project_has_it() {
    let (folder, run) = generate("br-x20", "", "adapter = 'acp10'");
    run.says("ACP10_MC_BROADCAST").says("29298");
    folder.edit(
        "plc_project/Physical/Config1/Hardware.hw",
        "</Connector>",
        "<Parameter ID=\"ChannelID1\" Value=\"ACP10_MC_BROADCAST\" /></Connector>",
    );
    let run = folder.run_line("--target br-x20 --check").succeeds();
    assert_eq!(run.stderr, "");
}

#[test]
fn a_cpu_has_its_own_hardware_version_or_a_warning() {
    #[rustfmt::skip]
    let cases = [
        ("cpu = 'X20CP1686X'", "1.9.0.0", ""),
        ("cpu = 'X20CP3687X'\nhardware_version = '1.4.0.0'", "1.4.0.0", ""),
        ("cpu = 'X20CP3687X'", "1.0.0.0", "plc.hardware_version is not given"),
        ("cpu = 'CX5140'", "1.0.0.0", "not the order number of a B&R CPU"),
        ("cpu = 'x20cp1585'", "1.0.0.0", "such as \"X20CP1585\""),
        ("cpu = 'X20CP1585'\nautomation_studio = 6", "1.10.0.0", "no longer takes"),
    ];
    for (keys, version, warning) in cases {
        let (folder, run) = generate("br-x20", "", keys);
        assert_eq!(run.stderr.is_empty(), warning.is_empty(), "{}", run.stderr);
        run.says(warning);
        let hardware = folder.read("plc_project/Physical/Config1/Hardware.hw");
        assert!(
            hardware.contains(&format!("Version=\"{version}\">")),
            "{keys}"
        );
    }
}
