use super::*;
use crate::config::{Adapter, Axis, Line, Machine, TableForm, test_machine};
use crate::generate::blocks::work::of_adapter;
use crate::generate::{self, File, SILENT, Target};
use crate::st::outline::SectionKind;
use crate::st::syntax::words;
use crate::st::{Arithmetic, Assumptions, Program, Source};
use crate::verify::tests::groups::{line_of, route_of, slide_and_table};

const TARGETS: [(Adapter, Target); 4] = [
    (Adapter::MappMotion, Target::BrX20),
    (Adapter::Acp10, Target::BrX20),
    (Adapter::TwincatNc, Target::Twincat),
    (Adapter::Softmotion, Target::PlcopenXml),
];

/// What is set in the demo, and which variable must then take which value.
type DemoStep<'a> = (&'a [(&'a str, f64)], &'a str, f64);

/// The files with one adapter.
struct Delivery {
    adapter: Adapter,
    target: Target,
    machine: Machine,
    files: Vec<File>,
}

impl Delivery {
    fn each(machine: impl Into<Machine>) -> [Self; 4] {
        let machine = machine.into();
        let library = generate::library(&machine, SILENT).unwrap();
        TARGETS.map(|(adapter, target)| {
            let mut machine = machine.clone();
            match &mut machine {
                Machine::Axis(axis) | Machine::Line(Line { path: axis, .. }) => {
                    axis.plc.adapter = Some(adapter)
                }
                Machine::Route(route) => route.plc.adapter = Some(adapter),
            }
            let files = target.files(&library, &machine).unwrap();
            Self {
                adapter,
                target,
                machine,
                files,
            }
        })
    }

    fn sources(&self) -> Vec<Source> {
        self.target.sources(&self.files).unwrap()
    }

    fn load(&self, sources: &[Source]) -> Program {
        Program::compile(sources, Arithmetic::Single).unwrap()
    }

    fn loaded<'a>(&'a self, program: &'a Program) -> Loaded<'a> {
        Loaded::new(&self.machine, program)
    }

    fn run_demo(&self, steps: &[DemoStep]) {
        let mut sources = self.sources();
        sources.push(generate::demo_program(&self.files));
        let program = self.load(&sources);
        let mut demo = program.instantiate("Demo").unwrap();
        for &(settings, until, value) in steps {
            for (path, value) in settings {
                demo.set(demo.settable(path).unwrap(), *value);
            }
            let until = demo.variable(until).unwrap();
            let arrives = |_| demo.call().map(|_| demo.get(until) == value).unwrap();
            assert!((0..1_000_000).any(arrives), "{settings:?}");
        }
    }

    /// `None` if the adapter has no such text.
    fn with_fault(&self, sources: &[Source], old: &str, new: &str) -> Option<Program> {
        let mut sources = sources.to_vec();
        let source = sources
            .iter_mut()
            .find(|source| source.text.contains(old))?;
        source.text = source.text.replace(old, new);
        Some(self.load(&sources))
    }
}

/// `check` gets a rig for each adapter.
fn with_each(axis: &Axis, check: impl Fn(&mut Rig, Adapter) -> Result<()>) {
    for delivery in Delivery::each(axis) {
        let program = delivery.load(&delivery.sources());
        let outcome = Rig::new(&delivery.loaded(&program))
            .and_then(|mut rig| check(&mut rig, delivery.adapter));
        outcome.unwrap_or_else(|error| panic!("{}: {error:#}", delivery.adapter));
    }
}

#[test]
fn every_adapter_passes_every_case_on_a_linear_and_an_endless_axis() {
    let mut filled = Axis {
        name: "TenLetters".to_owned(),
        ..test_machine("lab-rig")
    };
    filled.plc.tables = TableForm::Assignments;
    for axis in [filled, test_machine("indexing-table")] {
        for delivery in Delivery::each(&axis) {
            let passed = run(&delivery.loaded(&delivery.load(&delivery.sources())));
            let passed = passed.unwrap_or_else(|error| panic!("{}: {error:#}", delivery.adapter));
            assert_eq!(passed, Some(cases::ALL.len()));
        }
    }
}

#[test]
fn an_endless_axis_jogs_through_many_turns_either_way() {
    with_each(&test_machine("indexing-table"), |rig, adapter| {
        let period = rig.period.unwrap() * rig.scale;
        for (jog, sign) in [("JogPositive", 1.0), ("JogNegative", -1.0)] {
            let mut rig = rig.clone();
            // Both kinds of axis: one that wraps, and one that counts on.
            if adapter == Adapter::Acp10 {
                rig.set_drive("Period", 0.0)?;
            }
            rig.enable()?;
            rig.set(jog, true)?;
            let (start, mut wraps) = (rig.drive("Position")?, 0);
            rig.run_until("Moving", true)?;
            while wraps < 12 {
                let before = rig.get("SetPosition")?;
                rig.cycle()?;
                rig.expect_flag("Moving", true)?;
                wraps += u32::from(sign * (rig.get("SetPosition")? - before) < -180.0);
            }
            let turns = sign * (rig.drive("Position")? - start) / period;
            assert_eq!(
                turns > 11.0,
                rig.drive("Period")? == 0.0,
                "{adapter}: {turns}"
            );
        }
        Ok(())
    });
}

#[test]
fn a_failed_self_test_keeps_the_axis_free() {
    for delivery in Delivery::each(&test_machine("pick-and-place")) {
        let program = delivery.with_fault(&delivery.sources(), "Value <= Highest", "TRUE");
        let program = program.unwrap();
        let mut rig = Rig::new(&delivery.loaded(&program)).unwrap();
        for input in ["Enable", "Execute"] {
            rig.set(input, true).unwrap();
            rig.stand().unwrap();
            rig.expect("State", "AXIS_FAILED").unwrap();
            rig.expect("ErrorID", "ERROR_SELF_TEST").unwrap();
            assert!(rig.is("FailedCase").unwrap());
            assert_eq!(rig.drive("IsFollowing").unwrap(), 0.0);
        }
    }
}

#[test]
fn an_axis_that_never_answers_or_is_not_there_gives_an_error() {
    with_each(&test_machine("crane"), |rig, _| {
        if rig.has("Axis") {
            let mut rig = rig.clone();
            rig.set("Axis", 0.0)?;
            rig.set("Enable", true)?;
            rig.stand()?;
            rig.expect("ErrorID", "ERROR_DRIVE")?;
            assert_eq!(rig.get("VendorErrorID")?, rig.get("STAND_IN_BAD_AXIS")?);
        }
        rig.set_drive("IsDeaf", true)?;
        rig.set("Enable", true)?;
        let seconds = 100.0 * rig.drive("CycleTime")?;
        (0..(6.0 / seconds) as u32).try_for_each(|_| rig.stand())?;
        rig.expect("State", "AXIS_FAILED")?;
        rig.expect("ErrorID", "ERROR_NO_FOLLOWING")
    });
}

#[test]
fn acp10_halts_before_its_position_outgrows_a_dint() {
    with_each(&test_machine("pick-and-place"), |rig, adapter| {
        if adapter != Adapter::Acp10 {
            return Ok(());
        }
        let edge = 2e9 / rig.scale;
        rig.place(edge - 1.0)?;
        rig.enable()?;
        rig.set("Target", edge + 200.0)?;
        rig.set("Execute", true)?;
        rig.run_until("Error", true)?;
        rig.run_until("Moving", false)?;
        rig.stand()?;
        assert!(rig.get("SetPosition")? < edge + 100.0);
        rig.expect("ErrorID", "ERROR_AXIS_REACH")
    });
}

#[test]
fn an_axis_that_loses_power_for_one_cycle_does_not_jump_back_to_its_move() {
    with_each(&test_machine("pick-and-place"), |rig, _| {
        rig.interrupt_a_move()?;
        rig.set_drive("IsPowered", false)?;
        rig.place(rig.home)?;
        rig.cycle()?;
        rig.set_drive("IsPowered", true)?;
        rig.comes_back_at(rig.home)
    });
}

#[test]
fn acp10_without_its_broadcast_channel_gives_the_vendors_number() {
    with_each(&test_machine("pick-and-place"), |rig, adapter| {
        if adapter != Adapter::Acp10 {
            return Ok(());
        }
        rig.set("StandInHasNoChannel", true)?;
        rig.set("Enable", true)?;
        rig.stand()?;
        rig.expect("State", "AXIS_FAILED")?;
        assert_eq!(rig.get("VendorErrorID")?, 29298.0);
        rig.expect("ErrorID", "ERROR_DRIVE")
    });
}

/// The text before and after. Each fault must show with at least one adapter.
#[rustfmt::skip]
const FAULTS: &[(&str, &str)] = &[
    ("Execute := ExecuteGate.Passes", "Execute := Execute AND Ready"),
    ("JogNegative AND (PositiveGate.Passes OR NegativeGate.Passes)", "JogNegative AND Ready"),
    ("Stop := Stop,\n", "Stop := Stop OR NOT IsOpen,\n"),
    ("ELSIF RestingCycles < OCPJ_AXIS_SETTLING", "ELSIF RestingCycles < 2"),
    ("AND ReadPosition.Valid;", ";"),
    ("IF RestingCycles >= OCPJ_AXIS_SETTLING", "IF TRUE"),
    ("ELSIF NOT Reader.IsHomed", "ELSIF FALSE"),
    ("ELSIF NOT CycleTimeFits", "ELSIF FALSE"),
    ("Position := Position / Scale", "Position := 0.0"),
    ("Whole := Whole - 1", "Whole := Whole"),
    ("SEL(Heading = 0, Heading, LastHeading)", "LastHeading"),
    ("SetVelocity * Mapping.Scale", "SetVelocity"),
    ("FedPosition := Axis.NcToPlc.SetPos", "FedPosition := FedPosition"),
    ("Execute := NOT Follow AND", "Execute := FALSE AND"),
];

#[test]
fn verification_notices_each_planted_fault() {
    let deliveries = Delivery::each(&test_machine("pick-and-place")).map(|it| (it.sources(), it));
    for (sources, delivery) in &deliveries {
        run(&delivery.loaded(&delivery.load(sources))).unwrap();
    }
    for (old, new) in FAULTS {
        let is_noticed = deliveries.iter().any(|(sources, it)| {
            let damaged = it.with_fault(sources, old, new);
            damaged.is_some_and(|program| run(&it.loaded(&program)).is_err())
        });
        assert!(is_noticed, "`{new}` for `{old}` passes, or was not planted");
    }
}

#[test]
fn the_block_has_the_inputs_and_outputs_of_the_move_block() {
    let axis = test_machine("pick-and-place");
    let library = generate::library(&axis, SILENT).unwrap();
    let mover = library.code.pous.iter().find(|pou| pou.name == "OcpJMove");
    let public =
        [SectionKind::Input, SectionKind::Output].map(|it| mover.unwrap().variables_in(it));
    let names = public.into_iter().flatten().map(|it| it.name.as_str());
    let own = ["Enable", "StartPosition", "CycleTime", "Valid"];
    let names: Vec<_> = names.filter(|name| !own.contains(name)).collect();
    with_each(&axis, |rig, _| {
        rig.enable()?;
        rig.move_to(rig.home + rig.distance)?;
        let compare = |rig: &Rig| {
            for name in &names {
                assert_eq!(rig.get(name)?, rig.get(&format!("Mover.{name}"))?, "{name}");
            }
            anyhow::Ok(())
        };
        compare(rig)?;
        for name in &names {
            let mut rig = rig.clone();
            rig.set(name, f64::from(!rig.is(name)?))?;
            rig.cycle()?;
            compare(&rig)?;
        }
        Ok(())
    });
}

#[test]
fn the_example_program_powers_homes_and_moves_its_axis() {
    for delivery in &Delivery::each(&test_machine("pick-and-place"))[..2] {
        let switch_on = [
            (
                "StandInDrive[0].CycleTime",
                delivery.machine.plc().cycle_time,
            ),
            ("StandInDrive[0].ReportIsValid", 1.0),
            ("AxisAddress", 4096.0),
            ("SwitchOn", 1.0),
        ];
        delivery.run_demo(&[
            (&switch_on, "Mover.State", 3.0),
            (&[("Home", 1.0)], "Mover.Ready", 1.0),
            (&[("Target", 50.0), ("Execute", 1.0)], "Execute", 0.0),
            (&[], "StandInDrive[0].Position", 50.0),
            (&[("Target", 300.0), ("Execute", 1.0)], "Mover.Moving", 1.0),
            (&[("SwitchOn", 0.0)], "Mover.State", 0.0),
            (&[], "Mover.VendorErrorID", 0.0),
        ]);
    }
}

/// A line and a route of a slide and an endless table.
fn groups() -> [Machine; 2] {
    [
        Machine::Line(line_of(slide_and_table())),
        Machine::Route(route_of(slide_and_table())),
    ]
}

#[test]
fn every_adapter_passes_every_case_with_each_axis_of_a_line_and_a_route() {
    for delivery in groups().iter().flat_map(Delivery::each) {
        let passed = run(&delivery.loaded(&delivery.load(&delivery.sources())));
        let passed = passed.unwrap_or_else(|error| panic!("{}: {error:#}", delivery.adapter));
        assert_eq!(passed, Some(2 * cases::ALL.len()));
    }
}

#[test]
fn verification_notices_a_group_that_does_not_halt_or_lets_go_too_soon() {
    let [delivery, ..] = Delivery::each(&line_of(slide_and_table()));
    let sources = delivery.sources();
    for (old, new) in [
        ("Halt := Halt OR NOT IsOpen", "Halt := Halt OR NOT Enable"),
        ("Link1.NeedsSetpoints OR", "Link1.NeedsSetpoints AND"),
        ("Link1.IsHeld AND", "Link1.IsHeld OR"),
        ("Link1.IsPrepared AND Link2.IsPrepared", "Link1.IsPrepared"),
        ("Link2(Axis := Axis2", "Link2(Axis := Axis1"),
        ("Scale := Scale[2]", "Scale := Scale[1]"),
    ] {
        let program = delivery.with_fault(&sources, old, new).expect(old);
        assert!(run(&delivery.loaded(&program)).is_err(), "{new}");
    }
}

#[test]
fn the_example_program_of_a_group_powers_homes_and_moves_its_axes() {
    for (machine, target) in groups()
        .iter()
        .zip(["Mover.Target[2]", "Mover.Point[1].Position[2]"])
    {
        for delivery in &Delivery::each(machine)[..2] {
            let cycle_time = machine.plc().cycle_time;
            let switch_on = [
                ("StandInDrive[0].CycleTime", cycle_time),
                ("StandInDrive[1].CycleTime", cycle_time),
                ("StandInDrive[0].ReportIsValid", 1.0),
                ("StandInDrive[1].ReportIsValid", 1.0),
                ("AxisAddress1", 4096.0),
                ("AxisAddress2", 4097.0),
                ("SwitchOn", 1.0),
                ("Home[1]", 1.0),
            ];
            let mut command = vec![(target, 50.0), ("Execute", 1.0)];
            command.extend((machine.block() == "Route").then_some(("Mover.PointCount", 1.0)));
            delivery.run_demo(&[
                (&switch_on, "Mover.State[1]", 10.0),
                (&[("Home[2]", 1.0)], "Mover.Ready", 1.0),
                (&command, "StandInDrive[1].Position", 50.0),
                (&[("SwitchOn", 0.0)], "Mover.State[2]", 0.0),
            ]);
        }
    }
}

#[test]
fn no_adapter_adds_more_work_than_the_budget_keeps_for_it() {
    let [table, slide] = ["indexing-table", "lab-rig"].map(|it| Machine::Axis(test_machine(it)));
    let six_tables = Machine::Route(route_of(vec![test_machine("indexing-table"); 6]));
    for delivery in [table, slide, six_tables]
        .iter()
        .chain(&groups())
        .flat_map(Delivery::each)
    {
        let (sources, machine) = (delivery.sources(), &delivery.machine);
        let stand_ins = sources.iter().filter(|source| source.is_stand_in());
        let vendors = Vec::from_iter(stand_ins.flat_map(|source| words(&source.text)));
        let [mover, test, block] = [machine.block(), "SelfTest", machine.adapter_block()]
            .map(|it| format!("{}{it}", machine.name()));
        let others = vendors.into_iter().chain([mover.as_str(), &test]);
        let assumptions = Assumptions {
            passes: &|_| Vec::new(),
            costs: &Vec::from_iter(others.map(|name| (name, 0))),
            surcharge: 0,
        };
        let program = delivery.load(&sources);
        let own = program.bounds(&block, assumptions).unwrap();
        // Beside the self-test, it calls a block that is disabled.
        let idle = program.instantiate(&mover).unwrap().call().unwrap().cost();
        let work = own.of_call(&block).unwrap() + idle;
        assert!(work <= of_adapter(machine), "{block}: {work}");
    }
}
