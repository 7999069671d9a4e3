//! Where the data of a file begins, and what its columns are.

use super::dialect::Dialect;
use super::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeUnit {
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
            "s" | "sec" | "secs" | "sek" | "second" | "seconds" => Some(Self::Second),
            "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Some(Self::Millisecond),
            "us" | "usec" | "micros" | "microsecond" | "microseconds" => Some(Self::Microsecond),
            "ns" | "nsec" | "nanos" | "nanosecond" | "nanoseconds" => Some(Self::Nanosecond),
            _ => None,
        }
    }

    pub fn per_second(self) -> f64 {
        match self {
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
    /// A step in seconds, stated in the header or by the user.
    Step(f64),
    Unknown,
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

impl Layout {
    /// The channel with this name or column number, or the only one.
    pub fn channel(&self, wanted: Option<&str>) -> Result<&Channel, Error> {
        let all = || self.channels.iter();
        let Some(wanted) = wanted.map(str::trim) else {
            return match self.channels.as_slice() {
                [only] => Ok(only),
                _ => Err(Error::SeveralColumns {
                    choices: list(all()),
                }),
            };
        };
        let is_wanted = |name: &str| name.to_lowercase() == wanted.to_lowercase();
        let tests: [&dyn Fn(&Channel) -> bool; 3] = [
            &|channel| channel.heading == wanted,
            &|channel| is_wanted(&channel.heading) || is_wanted(split_unit(&channel.heading).0),
            &|channel| wanted.parse() == Ok(channel.index + 1),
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

/// The unit of time that ends a heading such as `time/ms`, `t_us` or `Time [s]`.
pub fn time_unit_in(heading: &str) -> Option<TimeUnit> {
    TimeUnit::from_symbol(words(heading).last()?)
}
