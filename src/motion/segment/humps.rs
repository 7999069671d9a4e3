//! Where a segment's negative sections lie: under the humps of `exp(p·φ)·sin φ`, all cut at one height.

use std::f64::consts::{FRAC_PI_2, TAU};

/// A stretch of negative jerk, in radians of the mode's oscillation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    /// How far its middle lies before the middle of the last section.
    pub offset: f64,
    pub width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// Exactly under the humps.
    Optimal,
    /// A whole period apart, as on the PLC. Only a lightly damped frame has several sections, and
    /// its humps are nearly symmetric, so this costs a few millionths of the time and no ringing.
    WholePeriods,
}

/// The last section with this width, then the earlier ones for as long as they have any width.
pub fn sections(decay: f64, last_width: f64, spacing: Spacing) -> impl Iterator<Item = Section> {
    let hump = Hump {
        skew: if spacing == Spacing::Optimal {
            decay
        } else {
            0.0
        },
    };
    let earlier = (1..).map_while(move |periods| {
        let turn = TAU * f64::from(periods);
        let depth = hump.depth(last_width) - decay * turn;
        (depth > 0.0).then(|| {
            let width = hump.width(depth);
            Section {
                offset: turn + hump.middle(last_width) - hump.middle(width),
                width,
            }
        })
    });
    std::iter::once(Section {
        offset: 0.0,
        width: last_width,
    })
    .chain(earlier)
}

/// The hump of `exp(skew·φ)·sin φ` between 0 and π.
#[derive(Clone, Copy)]
struct Hump {
    skew: f64,
}

impl Hump {
    /// Where a cut of this width begins.
    fn start(self, width: f64) -> f64 {
        let half = libm::sin(width / 2.0);
        libm::atan2(
            libm::sin(width),
            libm::expm1(-self.skew * width) + 2.0 * half * half,
        )
    }

    fn middle(self, width: f64) -> f64 {
        if self.skew == 0.0 {
            FRAC_PI_2
        } else {
            self.start(width) + width / 2.0
        }
    }

    /// The logarithm of the hump's height over the height of a cut of this width.
    fn depth(self, width: f64) -> f64 {
        if self.skew == 0.0 {
            let quarter = libm::sin(width / 4.0);
            return -libm::log1p(-2.0 * quarter * quarter);
        }
        let log_height = |angle| self.skew * angle + libm::log(libm::sin(angle));
        (log_height(FRAC_PI_2 + libm::atan(self.skew)) - log_height(self.start(width))).max(0.0)
    }

    fn width(self, depth: f64) -> f64 {
        let symmetric_width = |depth: f64| 4.0 * libm::asin((-libm::expm1(-depth) / 2.0).sqrt());
        let estimate = symmetric_width(depth);
        // Each correction gains a factor of skew², which is below 1/250 where two humps have width.
        let corrections = if self.skew == 0.0 { 0 } else { 4 };
        (0..corrections).fold(estimate, |width, _| {
            (width + estimate - symmetric_width(self.depth(width))).abs()
        })
    }
}
