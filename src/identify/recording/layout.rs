//! Where the data of a file begins, and what its columns are.

use super::dialect::Dialect;
use super::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeUnit {
    Hour,
    Minute,
    Second,
    Millisecond,
    Microsecond,
    Nanosecond,
}

impl TimeUnit {
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        match symbol
            .trim()
            .to_lowercase()
            .replace(['\u{b5}', '\u{3bc}'], "u")
            .as_str()
        {
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" => Some(Self::Hour),
            "min" | "mins" | "minute" | "minutes" | "minuten" => Some(Self::Minute),
            "s" | "sec" | "secs" | "sek" | "second" | "seconds" | "sekunden" => Some(Self::Second),
            "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Some(Self::Millisecond),
            "us" | "usec" | "micros" | "microsecond" | "microseconds" => Some(Self::Microsecond),
            "ns" | "nsec" | "nanos" | "nanosecond" | "nanoseconds" => Some(Self::Nanosecond),
            _ => None,
        }
    }

    pub fn per_second(self) -> f64 {
        match self {
            Self::Hour => 1.0 / 3600.0,
            Self::Minute => 1.0 / 60.0,
            Self::Second => 1.0,
            Self::Millisecond => 1e3,
            Self::Microsecond => 1e6,
            Self::Nanosecond => 1e9,
        }
    }
}

/// Where a channel's times come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    Column {
        index: usize,
        unit: Option<TimeUnit>,
    },
    /// In seconds, stated in the header or by the user.
    Steps { start: f64, step: f64 },
    /// Unless a line below the data gives the number of rows in a second.
    Unknown,
}

impl Timing {
    pub fn steps(step: f64) -> Self {
        if step.is_normal() && step > 0.0 {
            Self::Steps { start: 0.0, step }
        } else {
            Self::Unknown
        }
    }
}

/// A column that may hold the signal.
#[derive(Clone, Debug)]
pub struct Channel {
    pub index: usize,
    /// The heading, with any unit in it.
    pub heading: String,
    /// From a row of its own.
    pub unit: String,
    pub timing: Timing,
}

pub struct Layout {
    pub dialect: Dialect,
    /// The index of the first line of data.
    pub first_row: usize,
    pub channels: Vec<Channel>,
    /// The header may come again between blocks of data.
    pub repeats_header: bool,
}

/// The channel with this name or column number, or the only one.
pub fn choose<'a>(channels: &'a [Channel], wanted: Option<&str>) -> Result<&'a Channel, Error> {
    let all = || channels.iter();
    let Some(wanted) = wanted.map(str::trim) else {
        return match channels {
            [only] => Ok(only),
            _ => Err(Error::SeveralColumns {
                choices: list(all()),
            }),
        };
    };
    let is_wanted = |name: &str| name.to_lowercase() == wanted.to_lowercase();
    let tests: [&dyn Fn(&Channel) -> bool; 4] = [
        &|channel| channel.heading == wanted,
        &|channel| is_wanted(&channel.heading) || is_wanted(split_unit(&channel.heading).0),
        &|channel| wanted.parse() == Ok(channel.index + 1),
        // `LagX` for `Gantry.LagX`.
        &|channel| {
            split_unit(&channel.heading)
                .0
                .rsplit('.')
                .next()
                .is_some_and(is_wanted)
        },
    ];
    for test in tests {
        match all()
            .filter(|channel| test(channel))
            .collect::<Vec<_>>()
            .as_slice()
        {
            [] => {}
            [only] => return Ok(only),
            several => {
                return Err(Error::SeveralColumns {
                    choices: list(several.iter().copied()),
                });
            }
        }
    }
    Err(Error::NoSuchColumn {
        wanted: wanted.into(),
        choices: list(all()),
    })
}

fn list<'a>(channels: impl Iterator<Item = &'a Channel>) -> String {
    let entry = |channel: &Channel| match channel.heading.as_str() {
        "" => format!("{}", channel.index + 1),
        heading => format!("{} {heading:?}", channel.index + 1),
    };
    channels.map(entry).collect::<Vec<_>>().join(", ")
}

/// `Position [mm]` and `Position (mm)` as name and unit.
pub fn split_unit(heading: &str) -> (&str, &str) {
    let opened = heading.strip_suffix([']', ')', '）']);
    match opened.and_then(|opened| opened.rsplit_once(['[', '(', '（'])) {
        // `Axis[1]` is an element of an array.
        Some((name, unit)) if unit.parse::<u32>().is_err() => (name.trim(), unit.trim()),
        _ => (heading, ""),
    }
}

/// The words of a heading in lower case, also from `camelCase`.
pub fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in heading.chars() {
        // `mS` is one word.
        let is_prefix = spaced
            .rsplit(' ')
            .next()
            .is_some_and(|word| ["m", "u", "µ", "n"].contains(&word));
        if character.is_uppercase() && previous.is_lowercase() && !is_prefix {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphabetic() {
            character
        } else {
            ' '
        });
        previous = character;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// The unit of time in a heading such as `time/ms`, `t_us` or `X(ms) [3 February]`.
pub fn time_unit_in(heading: &str) -> Option<TimeUnit> {
    let last_word = || TimeUnit::from_symbol(words(heading).last()?);
    // In `mm/s` and `km/h` the time is only a part of the unit.
    let is_compound = split_unit(heading).1.contains('/');
    bracketed_time_unit(heading).or_else(|| last_word().filter(|_| !is_compound))
}

pub fn bracketed_time_unit(heading: &str) -> Option<TimeUnit> {
    let mut opened = heading.split(['[', '(', '（']).skip(1);
    opened.find_map(|rest| TimeUnit::from_symbol(rest.split([']', ')', '）']).next()?))
}
