//! Unit expressions such as `kN·s/mm`, reduced to an exact multiple of the SI unit.

use std::f64::consts::TAU;

use super::error::Problem;

/// What a quantity measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Ratio,
    Length,
    Time,
    Mass,
    Frequency,
    Velocity,
    Acceleration,
    Jerk,
    Stiffness,
    Damping,
    Angle(AngleUnit),
    AngularVelocity(AngleUnit),
    AngularAcceleration(AngleUnit),
    AngularJerk(AngleUnit),
}

/// The unit in which people are shown an angle. Its value is in radians all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AngleUnit {
    Degree,
    Radian,
    Revolution,
}

impl AngleUnit {
    pub(super) fn per_radian(self) -> f64 {
        match self {
            Self::Degree => 360.0 / TAU,
            Self::Radian => 1.0,
            Self::Revolution => 1.0 / TAU,
        }
    }

    pub(super) fn symbol(self) -> &'static str {
        match self {
            Self::Degree => "deg",
            Self::Radian => "rad",
            Self::Revolution => "rev",
        }
    }
}

/// The powers of metre, kilogram and second.
type Powers = [i32; 3];

/// How to speak of a dimension.
pub(super) struct Description {
    pub noun: &'static str,
    pub si_unit: &'static str,
    pub example: &'static str,
    powers: Powers,
}

impl Dimension {
    pub(super) const ALL: [Self; 14] = [
        Self::Ratio,
        Self::Length,
        Self::Time,
        Self::Mass,
        Self::Frequency,
        Self::Velocity,
        Self::Acceleration,
        Self::Jerk,
        Self::Stiffness,
        Self::Damping,
        Self::Angle(AngleUnit::Radian),
        Self::AngularVelocity(AngleUnit::Radian),
        Self::AngularAcceleration(AngleUnit::Radian),
        Self::AngularJerk(AngleUnit::Radian),
    ];

    pub(super) fn angle_unit(self) -> Option<AngleUnit> {
        match self {
            Self::Angle(unit)
            | Self::AngularVelocity(unit)
            | Self::AngularAcceleration(unit)
            | Self::AngularJerk(unit) => Some(unit),
            _ => None,
        }
    }

    /// The unit of a number that is written without one.
    pub fn si_unit(self) -> &'static str {
        self.describe().si_unit
    }

    fn is_measured_in(self, unit: Unit) -> bool {
        self.describe().powers == unit.powers
            && unit.radians == i32::from(self.angle_unit().is_some())
    }

    pub(super) fn describe(self) -> Description {
        let (noun, si_unit, example, powers) = match self {
            Self::Ratio => ("a ratio", "", "2 %", [0, 0, 0]),
            Self::Length => ("a length", "m", "300 mm", [1, 0, 0]),
            Self::Time => ("a time", "s", "400 us", [0, 0, 1]),
            Self::Mass => ("a mass", "kg", "25 kg", [0, 1, 0]),
            Self::Frequency => ("a frequency", "Hz", "27 Hz", [0, 0, -1]),
            Self::Velocity => ("a velocity", "m/s", "1.5 m/s", [1, 0, -1]),
            Self::Acceleration => ("an acceleration", "m/s^2", "20 m/s^2", [1, 0, -2]),
            Self::Jerk => ("a jerk", "m/s^3", "800 m/s^3", [1, 0, -3]),
            Self::Stiffness => ("a stiffness", "N/m", "15 kN/mm", [0, 1, -2]),
            Self::Damping => ("a damping", "N*s/m", "5000 N*s/m", [0, 1, -1]),
            Self::Angle(_) => ("an angle", "rad", "90 deg", [0, 0, 0]),
            Self::AngularVelocity(_) => ("an angular velocity", "rad/s", "60 rpm", [0, 0, -1]),
            Self::AngularAcceleration(_) => (
                "an angular acceleration",
                "rad/s^2",
                "1500 deg/s^2",
                [0, 0, -2],
            ),
            Self::AngularJerk(_) => ("an angular jerk", "rad/s^3", "30000 deg/s^3", [0, 0, -3]),
        };
        Description {
            noun,
            si_unit,
            example,
            powers,
        }
    }

    /// The remedy for a quantity that cannot be read.
    pub(super) fn advice(self) -> String {
        let Description { noun, example, .. } = self.describe();
        format!("write {noun}, such as \"{example}\"")
    }
}

/// `numerator / denominator · 10^decade · (2π)^turns` SI units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unit {
    pub numerator: u64,
    pub denominator: u64,
    pub decade: i32,
    pub turns: i32,
    /// The power of the angle.
    radians: i32,
    powers: Powers,
}

const ONE: Unit = Unit::new(1, 0, [0, 0, 0]);
const RADIAN: Unit = Unit { radians: 1, ..ONE };
const GRAM: Unit = Unit::new(1, -3, [0, 1, 0]);
const STANDARD_GRAVITY: Unit = Unit::new(980_665, -5, [1, 0, -2]);

/// Spellings, the prefixes that they take, and their value. Prefixes that no machine needs are left
/// out, so that `MM` or `Ms` has only one meaning.
const SYMBOLS: &[(&[&str], &str, Unit)] = &[
    (&["m"], "pnumcdk", Unit::new(1, 0, [1, 0, 0])),
    (&["in", "inch"], "", Unit::new(254, -4, [1, 0, 0])),
    (&["ft"], "", Unit::new(3048, -4, [1, 0, 0])),
    (&["s", "sec"], "num", Unit::new(1, 0, [0, 0, 1])),
    (&["min"], "", Unit::new(60, 0, [0, 0, 1])),
    (&["h"], "", Unit::new(3600, 0, [0, 0, 1])),
    (&["g"], "umk", GRAM),
    (&["t"], "", Unit::new(1, 3, [0, 1, 0])),
    (&["lb"], "", Unit::new(45_359_237, -8, [0, 1, 0])),
    (&["N"], "mkMG", Unit::new(1, 0, [1, 1, -2])),
    (&["Ns"], "mkM", Unit::new(1, 0, [1, 1, -1])),
    (&["lbf"], "", Unit::new(44_482_216_152_605, -13, [1, 1, -2])),
    (&["Hz", "hz"], "mk", Unit::new(1, 0, [0, 0, -1])),
    (&["rad"], "um", RADIAN),
    (&["rev", "r"], "", Unit::turn_in(1, [0, 0, 0])),
    (
        &["deg", "degree", "degrees"],
        "m",
        Unit::turn_in(360, [0, 0, 0]),
    ),
    (&["arcmin"], "", Unit::turn_in(360 * 60, [0, 0, 0])),
    (&["arcsec"], "", Unit::turn_in(360 * 3600, [0, 0, 0])),
    (&["rpm"], "", Unit::turn_in(60, [0, 0, -1])),
    (&["rps"], "", Unit::turn_in(1, [0, 0, -1])),
    (&["%"], "", Unit::new(1, -2, [0, 0, 0])),
];

const PREFIXES: [(char, i32); 9] = [
    ('p', -12),
    ('n', -9),
    ('u', -6),
    ('m', -3),
    ('c', -2),
    ('d', -1),
    ('k', 3),
    ('M', 6),
    ('G', 9),
];

/// People use these with the prefix mega too, so only the capitals tell it from milli.
const ALSO_IN_MEGA: [&str; 5] = ["g", "N", "Ns", "Hz", "hz"];

/// A symbol, with or without a prefix.
#[derive(Clone, Copy)]
struct Spelling {
    prefix: Option<char>,
    decade: i32,
    symbol: &'static str,
    unit: Unit,
}

impl Spelling {
    fn is(&self, word: &str, are_equal: fn(&str, &str) -> bool) -> bool {
        let own: String = self.prefix.into_iter().chain(self.symbol.chars()).collect();
        are_equal(&own, word)
    }
}

fn spellings() -> impl Iterator<Item = Spelling> {
    SYMBOLS.iter().flat_map(|&(symbols, allowed, unit)| {
        let prefixes = PREFIXES
            .iter()
            .filter(move |(prefix, _)| allowed.contains(*prefix));
        let prefixes = prefixes
            .map(|&(prefix, decade)| (Some(prefix), decade))
            .chain([(None, 0)]);
        prefixes.flat_map(move |(prefix, decade)| {
            symbols.iter().map(move |&symbol| Spelling {
                prefix,
                decade,
                symbol,
                unit,
            })
        })
    })
}

impl Unit {
    const fn new(numerator: u64, decade: i32, powers: Powers) -> Self {
        Self {
            numerator,
            denominator: 1,
            decade,
            turns: 0,
            radians: 0,
            powers,
        }
    }

    /// One of so many parts of a whole turn.
    const fn turn_in(parts: u64, powers: Powers) -> Self {
        Self {
            denominator: parts,
            turns: 1,
            powers,
            ..RADIAN
        }
    }

    /// Reads the unit of a quantity that must be a `dimension`. No text is the SI unit.
    pub fn parse(text: &str, dimension: Dimension) -> Result<Self, Problem> {
        let wanted = dimension.describe();
        if text.is_empty() {
            return Ok(Self::new(1, 0, wanted.powers));
        }
        let spelling = ascii_spelling(text);
        let mut reader = Reader {
            rest: &spelling,
            has_mass: wanted.powers[1] != 0,
            ambiguous: None,
            depth: 0,
        };
        let unit = reader.product().filter(|_| reader.rest.is_empty());
        let refuse = |cause| Err(Problem::new(cause, dimension.advice()));
        if let Some(symbol) = reader.ambiguous {
            return Err(Problem::new(
                format!("capitals matter in {text:?}: m is milli and M is mega"),
                format!("write the unit with its proper capitals, such as m{symbol} or k{symbol}"),
            ));
        }
        let Some(unit) = unit else {
            return refuse(format!("{text:?} is not a known unit"));
        };
        if dimension.is_measured_in(unit) {
            return Ok(unit);
        }
        if dimension == Dimension::Frequency && unit.powers == wanted.powers && unit.radians == 1 {
            // A period is one turn.
            let turns = unit.turns - 1;
            return Ok(Self { turns, ..unit });
        }
        let found = Dimension::ALL
            .into_iter()
            .find(|found| found.is_measured_in(unit));
        refuse(match found.map(Dimension::describe) {
            Some(found) => format!("{text:?} measures {}, not {}", found.noun, wanted.noun),
            None => format!("{text:?} does not measure {}", wanted.noun),
        })
    }

    /// `self · other^power`, or `None` on overflow.
    fn times(self, other: Self, power: i32) -> Option<Self> {
        let (above, below) = if power < 0 {
            (other.denominator, other.numerator)
        } else {
            (other.numerator, other.denominator)
        };
        let scale = |own: u64, by: u64| own.checked_mul(by.checked_pow(power.unsigned_abs())?);
        let add = |own: i32, by: i32| own.checked_add(by.checked_mul(power)?);
        let add_power = |index: usize| add(self.powers[index], other.powers[index]);
        Some(Self {
            numerator: scale(self.numerator, above)?,
            denominator: scale(self.denominator, below)?,
            decade: add(self.decade, other.decade)?,
            turns: add(self.turns, other.turns)?,
            radians: add(self.radians, other.radians)?,
            powers: [add_power(0)?, add_power(1)?, add_power(2)?],
        })
    }
}

fn ascii_spelling(text: &str) -> String {
    text.replace("**", "^")
        .replace(['°', 'º'], "deg")
        .chars()
        .map(|character| match character {
            '\u{b5}' | '\u{3bc}' => 'u',
            '·' | '⋅' | '×' | '•' => '*',
            '⁻' => '-',
            '¹' => '1',
            '²' => '2',
            '³' => '3',
            other => other,
        })
        .collect()
}

/// Recursive descent over a unit expression. `None` is anything that it cannot read.
struct Reader<'a> {
    rest: &'a str,
    /// Only in quantities that involve a mass is `g` the gram, and `NS` no nanosecond.
    has_mass: bool,
    /// The symbol before which an `m` or `M` could be milli or mega.
    ambiguous: Option<&'static str>,
    depth: u32,
}

impl Reader<'_> {
    const MOST_BRACKETS: u32 = 4;

    /// Factors joined by `*`, `/` or a space, from left to right.
    fn product(&mut self) -> Option<Unit> {
        let mut product = if self.rest.starts_with('/') || self.take("1") {
            ONE
        } else {
            self.factor()?
        };
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Some(product);
            }
            let divides = !self.take("*") && self.take("/");
            product = product.times(self.factor()?, if divides { -1 } else { 1 })?;
        }
    }

    fn factor(&mut self) -> Option<Unit> {
        self.rest = self.rest.trim_start();
        let base = if self.depth < Self::MOST_BRACKETS && self.take("(") {
            self.depth += 1;
            let inner = self.product()?;
            self.depth -= 1;
            self.take(")").then_some(inner)?
        } else {
            self.symbol()?
        };
        ONE.times(base, self.exponent()?)
    }

    /// `^2`, `2`, `^-1`, `-1` or nothing.
    fn exponent(&mut self) -> Option<i32> {
        let has_caret = self.take("^");
        let sign = if self.take("-") { -1 } else { 1 };
        let Some(digit @ 1..) = self.rest.chars().next().and_then(|c| c.to_digit(10)) else {
            return (!has_caret && sign > 0).then_some(1);
        };
        self.rest = &self.rest[1..];
        Some(sign * digit.cast_signed())
    }

    fn symbol(&mut self) -> Option<Unit> {
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '%';
        let length = self.rest.find(|c| !is_letter(c)).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;

        let exact = spellings().find(|spelling| spelling.is(word, str::eq));
        let Spelling { unit, decade, .. } = exact.or_else(|| self.in_other_capitals(word))?;
        let is_gravity = unit == GRAM && !self.has_mass && decade != 3;
        let unit = if is_gravity { STANDARD_GRAVITY } else { unit };
        Some(Unit {
            decade: unit.decade + decade,
            ..unit
        })
    }

    fn in_other_capitals(&mut self, word: &str) -> Option<Spelling> {
        let alike = spellings().filter(|spelling| spelling.is(word, str::eq_ignore_ascii_case));
        let spelling =
            alike.min_by_key(|spelling| (spelling.unit.powers[1] != 0) != self.has_mass)?;
        let is_in_doubt =
            matches!(spelling.prefix, Some('m' | 'M')) && ALSO_IN_MEGA.contains(&spelling.symbol);
        if is_in_doubt {
            self.ambiguous = Some(spelling.symbol);
        }
        Some(spelling)
    }

    fn take(&mut self, token: &str) -> bool {
        let rest = self.rest.strip_prefix(token);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }
}
