//! How much each mode may ring while its frequency is off, and the shapers that keep that.

use super::shaper::{self, Filter, Shaper, Spectrum};
use super::{Limits, Mode, Profile, worst_residual};

/// After one change in mid-move, or one jog, the frame may ring so many times the bound.
pub const AFTER_A_CHANGE: f64 = 2.5;
/// A drive's filter counts as keeping a bound that was rounded from its own worst ringing.
const ROUNDED: f64 = 1.01;

/// The most ringing allowed while a frequency is off. If neither residual is stated, that is a
/// zero-vibration shaper's worst over the stroke.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Robustness {
    /// By what fraction a frequency may be off; 0 asks for nothing.
    pub frequency_tolerance: f64,
    /// In metres.
    pub residual: Option<f64>,
    /// As a share of the most that an S-curve leaves in each mode. A group can have both.
    pub residual_share: Option<f64>,
}

impl Robustness {
    pub const DEFAULT: Self = Self {
        frequency_tolerance: 0.05,
        residual: None,
        residual_share: None,
    };

    pub fn states_residual(&self) -> bool {
        self.residual.or(self.residual_share).is_some()
    }
}

/// A [`Robustness`] on one machine. Without a band of frequencies, nothing is bounded.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    /// Each is scaled so that it may ring with an amplitude of 1.
    pub modes: Vec<Mode>,
    pub tolerance: f64,
    limits: Limits,
    stroke: f64,
    /// For a stated bound: how many times as much a zero-vibration shaper can leave.
    plain_share: Option<f64>,
}

impl Bound {
    pub fn new(modes: &[Mode], limits: &Limits, stroke: f64, robustness: Robustness) -> Self {
        let (tolerance, is_stated) = (robustness.frequency_tolerance, robustness.states_residual());
        let (plain, mut modes) = (Shaper::zero_vibration(modes), modes.to_vec());
        let mut plain_share: f64 = 0.0;
        for mode in modes.iter_mut().filter(|_| tolerance > 0.0) {
            if robustness.residual.is_none() {
                // It would scale the ringing and its bound alike, and still change the rounding.
                mode.mass_ratio = 1.0;
            }
            let spectrum = Spectrum::of_stroke(stroke, limits, mode, tolerance);
            let by_share = (robustness.residual_share).map(|it| it * spectrum.worst_unshaped());
            let stated = robustness.residual.into_iter().chain(by_share);
            let of_plain = spectrum.worst(&plain);
            let most = stated.reduce(f64::min).unwrap_or(of_plain);
            mode.mass_ratio /= most;
            plain_share = plain_share.max(of_plain / most);
        }
        Self {
            modes,
            tolerance,
            limits: *limits,
            stroke,
            plain_share: (is_stated && tolerance > 0.0).then_some(plain_share),
        }
    }

    pub fn is_stated(&self) -> bool {
        self.plain_share.is_some()
    }

    /// How many times a stated bound a zero-vibration shaper can leave.
    pub fn plain_share(&self) -> f64 {
        self.plain_share.unwrap_or(1.0)
    }

    /// Whether it asks for less ringing than that shaper can leave. It then wins over time.
    pub fn is_strict(&self) -> bool {
        self.plain_share() > 1.0
    }

    /// How much `profile` rings in its worst mode, as a share of the bound, if the band lies around
    /// `detuning` times the generated frequencies.
    pub fn share(&self, profile: &Profile, detuning: f64) -> f64 {
        if self.tolerance == 0.0 {
            return 0.0;
        }
        let modes: Vec<_> = self.modes.iter().map(|at| at.detuned(detuning)).collect();
        worst_residual(profile, &modes, self.tolerance) / self.largest_size(detuning).max(1.0)
    }

    /// By what factor a move, and so its ringing, may grow when it runs `detuning` times as fast.
    /// The jerk limit sets that, as it does for a shaper.
    pub fn largest_size(&self, detuning: f64) -> f64 {
        let by_jerk = (detuning * detuning * detuning).recip();
        if self.is_strict() {
            by_jerk.min(1.0)
        } else {
            by_jerk
        }
    }

    /// The library's own. Through it, every S-curve within the limits keeps a stated bound, unless
    /// that would take too long a shaper.
    pub fn shaper(&self) -> Shaper {
        match self.is_stated() {
            true => shaper::shortest(&self.spectra(Spectrum::of_any_move)),
            false => Shaper::zero_vibration(&self.modes),
        }
    }

    /// The most that an S-curve within the limits rings behind `shaper`, as a share of the bound.
    pub fn shaped_share(&self, shaper: &Shaper) -> f64 {
        Spectrum::worst_of(&self.spectra(Spectrum::of_any_move), shaper)
    }

    /// Whether it is stated, and no such S-curve exceeds it.
    pub fn is_kept_by(&self, shaper: &Shaper) -> bool {
        self.is_stated() && self.shaped_share(shaper) <= 1.0
    }

    /// The multiple of it that [`AFTER_A_CHANGE`] counts from: 1, unless `shaper` exceeds a stated one.
    pub fn for_changes(&self, shaper: &Shaper) -> f64 {
        match self.is_stated() {
            true => self.shaped_share(shaper).max(1.0),
            false => 1.0,
        }
    }

    /// For a strict bound: an S-curve that accelerates by no more than this keeps it behind `shaper`.
    pub fn calm_acceleration(&self, shaper: &Shaper) -> Option<f64> {
        let spectra =
            self.spectra(|_, mode, tolerance| Spectrum::per_acceleration(mode, tolerance));
        (self.is_strict()).then(|| Spectrum::worst_of(&spectra, shaper).recip())
    }

    /// The shortest of a drive's filters that keeps it at the full limits, or else the longest.
    pub fn rival(&self) -> Filter {
        let plain = Filter::plain(&self.modes);
        if self.plain_share() <= ROUNDED {
            return plain;
        }
        let spectra = self.spectra(|limits, mode, tolerance| {
            Spectrum::of_stroke(self.stroke, limits, mode, tolerance)
        });
        let keeps = |filter: &Filter| Spectrum::worst_of(&spectra, &filter.shaper) <= ROUNDED;
        let filters = Filter::all(&self.modes).into_iter();
        let chosen = filters.reduce(|best, longer| if keeps(&best) { best } else { longer });
        let mut chosen = chosen.unwrap_or(plain);
        chosen.falls_short = !keeps(&chosen);
        chosen
    }

    fn spectra(&self, of: impl Fn(&Limits, &Mode, f64) -> Spectrum) -> Vec<Spectrum> {
        let modes = self.modes.iter().filter(|_| self.tolerance > 0.0);
        (modes.map(|mode| of(&self.limits, mode, self.tolerance))).collect()
    }
}
