use std::sync::LazyLock;

use super::script::{Row, layout, rows};
use crate::cli::sheet::Layout;
use crate::config::{PositionUnit, test_machine};
use crate::verify::{Driver, Input, Plc};

fn layout_in(unit: PositionUnit) -> Layout {
    static PLC: LazyLock<Plc> =
        LazyLock::new(|| Plc::generate(&test_machine("pick-and-place")).unwrap());
    let (mut axis, mut library) = (PLC.axis.clone(), PLC.loaded());
    axis.plc.unit = unit;
    library.axes = vec![&axis];
    layout(&Driver::new(library).unwrap())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Row>, String> {
    let rows = rows(
        bytes.as_ref(),
        "s.csv".to_owned(),
        layout_in(PositionUnit::Millimetre),
    );
    rows.and_then(Iterator::collect)
        .map_err(|error| format!("{error:#}"))
}

#[test]
fn scripts_from_editors_and_spreadsheets_read_like_a_clean_one() {
    let expected = [
        Row {
            cycle: 0,
            changes: vec![(Input::Enable as usize, 1.0)],
        },
        Row {
            cycle: 1000,
            changes: vec![
                (Input::Enable as usize, 0.0),
                (Input::Target as usize, -14.5),
            ],
        },
    ];
    for text in [
        "cycle,Enable,Target\n0,1,\n1000,0,-14.5\n",
        "\u{feff}cycle,Enable,Target\r\n0,1,\r\n1000,0,-14.5",
        "Axis X, test 3\nMade on;2026-01-05\n\ncycle,Enable,Target\n0,1,\n1000,0,-14.5\n",
        "cycle,Enable,Target\n[-],BOOL,[mm]\n0,1,\n1000,0,-14.5\n",
        "cycle,Enable,Target [mm],Notes\n0,1,,12\n1000,0,-14.5,back, slowly\n",
        "Why;cycle;Enable;Target\npower on;0;1;\n\"a; b\";1000;0;-14,5;go back\n",
        "cycle,Enable,Target\r0,1\r1000,0,-14.5\r",
        "sep=;\r\nCycle;ENABLE;target;;\r\n0;WAHR;;;\r\n;;;;\r\n1,00E+03;FALSCH;-14,5;;\r\n",
        "cycle\tEnable\tTarget\n0\tTRUE\t\n1000\tfalse\t-14,5\n",
        "# A test\n\n cycle , Enable , Target \n 0 , 1.0 , \n\n 1000 , 0 , -1.45e1 \n\u{1a}",
        "\"Enable\",\"cycle\",\"Target\"\n\"1\",\"0\",\"\"\n\"0\",\"1000\",\"-14.5\"\n",
    ] {
        let little_endian: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(text).unwrap(), expected, "{text:?}");
        assert_eq!(read(little_endian).unwrap(), expected, "{text:?}");
    }
}

#[test]
fn not_a_number_and_the_infinities_are_values() {
    let rows = read("cycle,Target,Velocity,Frequency\n0,NaN,inf,-Infinity").unwrap();
    let values: Vec<_> = rows[0].changes.iter().map(|change| change.1).collect();
    assert!(values[0].is_nan());
    assert_eq!(values[1..], [f64::INFINITY, f64::NEG_INFINITY]);
}

#[test]
fn a_fault_is_told_with_its_line_and_a_remedy() {
    for (text, expected) in [
        ("\r\n", "s.csv is empty"),
        (
            "cycle,Halt\n#NOTE!\n0,0\n#DIV/0!,1",
            "s.csv:4: \"#DIV/0!\" is not a cycle",
        ),
        (
            "PK\u{3}\u{4}\u{14}\0\u{6}\0[Content_Types].xml",
            "not a text file",
        ),
        ("cycle,Exectue", "did you mean \"Execute\"?"),
        ("cycle,start_position", "did you mean \"StartPosition\"?"),
        ("cycle,SetVelocity", "any of cycle, Enable,"),
        ("cycle Enable", "between commas"),
        ("0,1,1", "s.csv:1: there is no column \"cycle\""),
        (
            "cycle,Speed\n0,5",
            "s.csv:2: the block has no input \"Speed\"",
        ),
        (
            "cycle,Target\n-,m\n0,5",
            "s.csv:2: the block does not take m",
        ),
        (
            "cycle,CycleTime [ms]",
            "s.csv:1: the block does not take ms",
        ),
        ("cycle,Target\nms,mm", "counts cycles, not ms"),
        ("Enable,Target", "s.csv:1: there is no column \"cycle\""),
        ("cycle,Stop,stop", "s.csv:1: there are two columns"),
        (
            "cycle\r\n5\r\n\r\n4",
            "s.csv:4: cycle 4 comes after cycle 5",
        ),
        ("cycle\n-1", "s.csv:2: \"-1\" is not a cycle"),
        ("cycle\n1.5", "s.csv:2: \"1.5\" is not a cycle"),
        ("cycle\nNaN", "s.csv:2: \"NaN\" is not a cycle"),
        ("cycle,Stop\n,1", "s.csv:2: the row has no cycle"),
        ("cycle,Stop\n0,2", "s.csv:2: Stop: \"2\" is not a BOOL"),
        ("cycle,Direction\n0,0.5", "\"0.5\" is not a whole number"),
        ("cycle,Direction\n0,NaN", "\"NaN\" is not a whole number"),
        ("cycle,Override [%]", "the block does not take %"),
        ("cycle,Target\n0,5 mm", "Target: \"5 mm\" is not a number"),
        ("cycle,Target\n0,\"1,500\"", "\"1,500\" is not a number"),
        ("cycle;Target\n0;1.000,5", "\"1.000,5\" is not a number"),
        ("cycle,Target\n0,14,5", "s.csv:2: \"5\" stands in column 3"),
    ] {
        let message = read(text).unwrap_err();
        assert!(
            message.contains(expected) && message.contains("help: "),
            "{message}"
        );
    }
}

#[test]
fn a_column_in_angles_fits_only_an_axis_in_those_angles() {
    let [_, millimetre, _, degree, radian, _] = PositionUnit::ALL;
    for (heading, unit, fits) in [
        ("Target [°]", degree, true),
        ("Velocity [deg/s]", degree, true),
        ("Velocity [rad/s]", radian, true),
        ("Acceleration [mm/s²]", millimetre, true),
        ("Target [mm]", degree, false),
        ("Target [deg]", millimetre, false),
        ("Target [rad]", degree, false),
        ("Velocity [rpm]", degree, false),
        ("Frequency [rad/s]", radian, false),
        ("Acceleration [m/s²]", millimetre, false),
    ] {
        let header = format!("cycle,{heading}");
        let rows = rows(header.as_bytes(), "s.csv".to_owned(), layout_in(unit));
        assert_eq!(rows.is_ok(), fits, "{heading} in {unit:?}");
    }
}
