//! Draws machine files and groups over every key.
//!
//! Most values suit the ones that were drawn before them, as on a real machine of any size. Now and
//! then a value comes from anywhere in its documented range, or from an end of it.

use std::f64::consts::TAU;
use std::fmt::{Display, Write};

use fastrand::Rng;

/// The share of the values that take no heed of the others.
const WILD: f64 = 0.04;

type Range = [f64; 2];
/// How a unit is written, and how many of it make the SI unit.
type Unit = (&'static str, f64);

const FREQUENCY: Range = [0.05, 5e3];
/// In Hz. A faster rope or liquid would be smaller than a machine file takes.
const FASTEST_LOAD: f64 = 7.0;
const LENGTH: Range = [1e-6, 1e4];
const LENGTHS: [Unit; 3] = [("m", 1.0), ("mm", 1e3), ("um", 1e6)];
const ANGLES: [Unit; 3] = [("rad", 1.0), ("deg", 360.0 / TAU), ("rev", 1.0 / TAU)];
const NAMES: [&str; 6] = ["X", "AxisX", "Conveyor01", "lift_2", "Demo", "Mp"];

/// A machine file and the files that it names, for one target.
pub struct Job {
    pub target: &'static str,
    /// Each name and text. The first is `ocpj.toml`.
    pub files: Vec<(String, String)>,
}

/// One file in five is a group's, and half of those are routes.
pub fn job(seed: u64) -> Job {
    let mut draw = Draw {
        random: Rng::with_seed(seed),
        text: String::new(),
    };
    let (target, adapters): (_, &[_]) = draw.one_of(&[
        ("br-x20", &["mapp-motion", "acp10"][..]),
        ("br-x20", &["mapp-motion", "acp10"]),
        ("twincat", &["twincat-nc"]),
        ("plcopen-xml", &["softmotion"]),
        ("iec", &[]),
    ]);
    let frame = draw.frame();
    let files = if seed % 5 == 4 {
        draw.group(&frame, adapters, seed % 10 == 9)
    } else {
        draw.axis(&frame, adapters);
        vec![("ocpj.toml".to_owned(), draw.text)]
    };
    Job { target, files }
}

/// What all axes of one machine share.
struct Frame {
    /// Each frequency and damping ratio, from the lowest.
    modes: Vec<[f64; 2]>,
    cycle_time: f64,
}

/// What later keys need to know of an axis.
#[derive(Clone, Copy)]
struct Size {
    units: [Unit; 3],
    /// How far a frame that is as heavy as the slider bends at full acceleration.
    deflection: f64,
}

struct Draw {
    random: Rng,
    text: String,
}

impl Draw {
    fn chance(&mut self, share: f64) -> bool {
        self.random.f64() < share
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    /// Every power of ten is as likely as any other.
    fn between(&mut self, lowest: f64, highest: f64) -> f64 {
        lowest * libm::pow(highest / lowest, self.random.f64())
    }

    /// Within `range`, and mostly `usual` times a factor within `factors`. It has three digits.
    fn value(&mut self, [lowest, highest]: Range, usual: f64, factors: Range) -> f64 {
        let anywhere = self.between(lowest, highest);
        let value = if self.chance(WILD) {
            self.one_of(&[lowest, highest, anywhere, anywhere, anywhere, anywhere])
        } else {
            (usual * self.between(factors[0], factors[1])).clamp(lowest, highest)
        };
        format!("{value:.2e}").parse().unwrap()
    }

    fn line(&mut self, line: impl Display) {
        writeln!(self.text, "{line}").unwrap();
    }

    /// Leaves the key out, but for this `share` of the files.
    fn word(&mut self, share: f64, key: &str, words: &[&str]) {
        if !words.is_empty() && self.chance(share) {
            let word = self.one_of(words);
            self.line(format!("{key} = \"{word}\""));
        }
    }

    /// In any of `units` divided by `time`.
    fn quantity(&mut self, key: &str, value: f64, units: &[Unit], time: &str) {
        let (unit, per_si_unit) = self.one_of(units);
        self.line(format!(
            "{key} = \"{:.13e} {unit}{time}\"",
            value * per_si_unit
        ));
    }

    fn frame(&mut self) -> Frame {
        let count = self.one_of(&[1, 1, 1, 1, 1, 1, 2, 2, 3, 4]);
        let mut frequency = self.value(FREQUENCY, 1.0, [0.05, 300.0]);
        let mut modes = Vec::new();
        for _ in 0..count {
            let light = self.value([1e-6, 0.7], 1.0, [1e-3, 0.2]);
            let any = (700.0 * self.random.f64()).round() / 1000.0;
            modes.push([frequency, self.one_of(&[light, light, light, any, 0.0])]);
            frequency = self.value(FREQUENCY, frequency, [1.05, 4.0]);
        }
        modes.sort_by(|a, b| a[0].total_cmp(&b[0]));
        // A task's cycle has little to do with the frame, as long as it is short enough.
        let period = 1.0 / modes[count - 1][0];
        let usual = self.one_of(&[2e-4, 4e-4, 1e-3, 2e-3, 1e-2, 1e-1, 1.0]);
        let longest = period / self.between(2.1, 100.0);
        let cycle_time = self.value([1e-5, 1.0], longest.min(usual), [1.0, 1.0]);
        Frame {
            modes,
            cycle_time: (cycle_time * 1e6).round() / 1e6,
        }
    }

    fn axis(&mut self, frame: &Frame, adapters: &[&str]) -> Size {
        self.word(0.5, "name", &NAMES);
        match frame.modes[..] {
            [mode] if self.chance(0.3) => self.two_masses(mode),
            _ => frame.modes.iter().for_each(|&mode| self.mode(mode)),
        }
        let size = self.limits(frame.modes[0][0]);
        self.line("[plc]");
        self.quantity("cycle_time", frame.cycle_time, &[("us", 1e6)], "");
        self.word(0.6, "unit", &size.units.map(|(unit, _)| unit));
        self.word(0.3, "adapter", adapters);
        self.plc();
        self.planner(frame.modes.len(), size);
        size
    }

    fn two_masses(&mut self, [frequency, damping_ratio]: [f64; 2]) {
        let slider_mass = self.value([1e-9, 1e9], 1.0, [0.01, 1e4]);
        let base_mass = self.value([1e-9, 1e9], slider_mass, [0.1, 100.0]);
        let mass = slider_mass + base_mass;
        let omega = TAU * frequency / (1.0 - damping_ratio * damping_ratio).sqrt();
        self.line("[machine]");
        self.line(format!(
            "slider_mass = {slider_mass:e}\nbase_mass = {base_mass:e}"
        ));
        self.line(format!("stiffness = {:e}", mass * omega * omega));
        self.line(format!(
            "damping = {:e}",
            2.0 * damping_ratio * mass * omega
        ));
    }

    fn mode(&mut self, [frequency, damping_ratio]: [f64; 2]) {
        self.line("[[mode]]");
        if frequency < FASTEST_LOAD && self.chance(0.3) {
            self.sized_load(TAU * frequency / (1.0 - damping_ratio * damping_ratio).sqrt());
        } else {
            self.line(format!("frequency = \"{frequency} Hz\""));
        }
        self.line(format!("damping_ratio = {damping_ratio:e}"));
        if self.chance(0.5) {
            let mass_ratio = self.value([1e-9, 1.0], 1.0, [0.005, 1.0]);
            self.line(format!("mass_ratio = {mass_ratio:e}"));
        }
    }

    /// A rope or a liquid with this undamped angular frequency.
    fn sized_load(&mut self, omega: f64) {
        let length = 9.80665 / (omega * omega);
        let (key, turn) = self.one_of(&[
            ("container_diameter", 2.0 * 1.8412),
            ("container_length", TAU / 2.0),
        ]);
        if self.chance(0.4) {
            return self.quantity("pendulum_length", length, &LENGTHS, "");
        }
        let depth_in_radians = self.between(0.7, 5.0);
        let per_radian = length * libm::tanh(depth_in_radians);
        self.quantity(key, turn * per_radian, &LENGTHS, "");
        self.quantity("fill_height", depth_in_radians * per_radian, &LENGTHS, "");
    }

    fn limits(&mut self, frequency: f64) -> Size {
        let units = self.one_of(&[LENGTHS, LENGTHS, ANGLES]);
        let acceleration = self.value([1e-5, 1e5], frequency, [0.03, 10.0]);
        let velocity = self.value([1e-6, 1e3], acceleration / frequency, [0.05, 20.0]);
        let jerk = self.value([1e-5, 1e10], acceleration * frequency, [0.05, 200.0]);
        let rise = velocity / acceleration + 1.0 / frequency;
        let stroke = self.value(LENGTH, velocity * rise, [0.05, 30.0]);
        self.line("[limits]");
        self.quantity("velocity", velocity, &units, "/s");
        self.quantity("acceleration", acceleration, &units, "/s^2");
        if self.chance(0.85) {
            self.quantity("jerk", jerk, &units, "/s^3");
        }

        let span = self.value(LENGTH, stroke, [0.5, 4.0]);
        let offset = self.value(LENGTH, span, [0.01, 1e5]);
        let lowest = self.one_of(&[0.0, offset, -offset]).min(LENGTH[1] - span);
        let (min, max) = (("min_position", lowest), ("max_position", lowest + span));
        let (stroke, period) = (("stroke", stroke), ("period", span));
        let travels: [&[_]; 8] = [
            &[stroke],
            &[stroke],
            &[min, max],
            &[stroke, min, max],
            &[stroke, min],
            &[stroke, max],
            &[period],
            &[stroke, period],
        ];
        for &(key, value) in self.one_of(&travels) {
            self.quantity(key, value, &units, "");
        }
        Size {
            units,
            deflection: acceleration / (TAU * TAU * frequency * frequency),
        }
    }

    /// The keys that a group has too.
    fn plc(&mut self) {
        if self.chance(0.15) {
            self.word(0.5, "solver", &["bisection"]);
            let iterations = self.random.u32(8..=30);
            self.line(format!("iterations = {iterations}"));
        } else {
            self.word(0.3, "solver", &["table", "bisection"]);
        }
        self.word(0.2, "time_budget", &["250 us", "0.7 ms", "2 ms", "T#20ms"]);
        self.word(0.2, "operation_time", &["0.4 ns", "12 ns", "0.059 us"]);
        self.word(0.3, "tables", &["constants", "assignments"]);
        self.word(0.3, "automation_studio", &["4", "6"]);
        self.word(0.2, "automation_studio_version", &["4.9.5.36", "6.3.1.12"]);
        self.word(0.2, "cpu", &["X20CP1686X", "X20CP3687X", "CX5140"]);
        self.word(0.2, "hardware_version", &["1.2.0.0"]);
        self.word(0.2, "runtime_version", &["E4.92", "6.3.2"]);
        self.word(0.2, "gcc_version", &["4.1.2", "11.3.0"]);
    }

    fn planner(&mut self, mode_count: usize, size: Size) {
        self.line("[planner]");
        let methods = ["optimal", "optimal", "ocpj"];
        self.word(
            0.6,
            "method",
            &methods[..if mode_count == 1 { 3 } else { 2 }],
        );
        if self.chance(0.25) {
            let replans = self.one_of(&[false, false, true]);
            self.line(format!("replanning = {replans}"));
        }
        if self.chance(0.5) {
            let any = self.random.u32(1..30);
            let percent = self.one_of(&[0, 30, any, any, any, any]);
            self.line(format!("frequency_tolerance = \"{percent} %\""));
        }
        if self.chance(0.4) {
            let residual = self.value([1e-12, 1.0], size.deflection, [1e-3, 1.0]);
            self.quantity("residual", residual, &size.units, "");
        } else if self.chance(0.3) {
            let share = self.value([1e-4, 1.0], 0.05, [0.1, 5.0]);
            self.quantity("residual", share, &[("%", 100.0)], "");
        }
    }

    /// Each axis has some of the frame's modes, and limits of its own.
    fn group(&mut self, frame: &Frame, adapters: &[&str], is_route: bool) -> Vec<(String, String)> {
        let (mut files, mut sizes) = (Vec::new(), Vec::new());
        for number in 0..self.one_of(&[2, 2, 2, 3, 3, 4, 5, 6]) {
            let modes = frame.modes.iter().skip(number % frame.modes.len());
            let own = Frame {
                modes: modes.step_by(2).copied().collect(),
                ..*frame
            };
            sizes.push(self.axis(&own, &[]));
            let text = std::mem::take(&mut self.text);
            let unnamed =
                Vec::from_iter(text.lines().filter(|line| !line.starts_with("name = "))).join("\n");
            let text = if is_route {
                format!("name = \"Axis{number}\"\n{unnamed}\n")
            } else {
                text
            };
            files.push((format!("axis{number}.toml"), text));
        }
        let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
        self.word(0.5, "name", &NAMES);
        self.line(format!("axes = {names:?}"));
        if is_route {
            self.line("motion = \"route\"\n[plc]");
            self.word(0.4, "time_budget", &["1.5 ms", "4 ms", "T#20ms"]);
            self.word(0.4, "adapter", adapters);
        } else {
            self.word(0.3, "motion", &["line"]);
            self.line("[plc]");
            self.word(0.4, "adapter", adapters);
            self.plc();
            let size = self.one_of(&sizes);
            self.planner(frame.modes.len(), size);
        }
        files.insert(0, ("ocpj.toml".to_owned(), std::mem::take(&mut self.text)));
        files
    }
}
