//! A move as a drive sees it: one position in each cycle. Judged without the closed form.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Limits, Mode, Profile};

/// A move that ends less than this share of a cycle after a sample ends with that sample.
pub const END_TOLERANCE: f64 = 1e-6;
/// Cycles at rest after which the fourth difference is zero.
pub const SETTLING_CYCLES: usize = 4;
/// The share that a move may leave ringing of the frame's deflection at the acceleration limit, or
/// of what one step of jerk sets ringing if that is more.
pub const MOST_RINGING: f64 = 1e-4;
/// What the steps of jerk of a plan that is made in mid-move add up to at most, in jerk limits.
pub const STEPS_PER_PLAN: f64 = 60.0;
/// The relative error of a position, as it shows in its differences.
const POSITION_ROUNDING: f64 = 1e-14;

/// How many setpoints a move gives, the one on target included.
pub fn cycles(duration: f64, cycle_time: f64) -> u64 {
    (duration / cycle_time - END_TOLERANCE).ceil() as u64
}

/// The most that a move may leave of [`Profile::excitation`].
pub fn allowed_excitation(mode: &Mode, limits: &Limits) -> f64 {
    MOST_RINGING * limits.jerk.max(mode.omega * limits.acceleration)
}

/// What sampling can add to the excitation of `mode` by a move that stays within `reach` of zero:
/// the aliases of its jerk steps, which matter below some 30 cycles a period, and rounding.
pub fn sampling_error(profile: &Profile, mode: &Mode, cycle_time: f64, reach: f64) -> f64 {
    let steps: f64 = profile.steps().map(|(_, change)| change.abs()).sum();
    sampling_error_of_steps(steps, mode, cycle_time, reach)
}

/// The same for any motion whose steps of jerk have magnitudes that add up to `steps`.
pub fn sampling_error_of_steps(steps: f64, mode: &Mode, cycle_time: f64, reach: f64) -> f64 {
    let pole = mode.undamped_omega_squared().sqrt();
    let nearest_alias = pole / (TAU / cycle_time - mode.omega).max(pole);
    2.2 * steps * libm::pow(nearest_alias, 4.0) + POSITION_ROUNDING * reach * pole * pole * pole
}

/// The amplitude with which `mode` rings after a move from rest, if the drive joins its setpoints
/// with straight lines. This is what [`Frame`] gives, in closed form.
pub fn residual(profile: &Profile, mode: &Mode, cycle_time: f64) -> f64 {
    let end = cycles(profile.duration(), cycle_time) as f64;
    // A step of jerk shows in four fourth differences, as the values of a cubic B-spline.
    let spline = |age: f64| {
        let cube = |base: f64| base.max(0.0) * base * base;
        let off_centre = (age - 2.0).abs();
        (cube(2.0 - off_centre) - 4.0 * cube(1.0 - off_centre)) / 6.0
    };
    let mut sum = Complex64::ZERO;
    for (time, change) in profile.steps() {
        let at = time / cycle_time;
        for cycle in [1.0, 2.0, 3.0, 4.0].map(|later| at.floor() + later) {
            sum += mode.phasor((end + 1.0 - cycle) * cycle_time) * change * spline(cycle - at);
        }
    }
    // From fourth differences to second ones. Both vanish where a cycle is a whole period.
    let angle = mode.omega * cycle_time;
    let divisor = (1.0 - mode.phasor(-cycle_time))
        .norm_sqr()
        .max(1e-6 * angle * angle);
    mode.mass_ratio * sum.norm_sqr().sqrt() * cycle_time * cycle_time / (mode.omega * divisor)
}

/// By how much [`residual`] exceeds the ringing of the plan itself.
pub fn added_ringing(profile: &Profile, mode: &Mode, cycle_time: f64) -> f64 {
    (residual(profile, mode, cycle_time) - profile.residual(mode)).max(0.0)
}

/// The most that `mode` rings as the slider ends these `steps`, one in each cycle, while its
/// frequency is off by up to the fraction `tolerance`.
pub fn worst_residual(steps: &[f64], mode: &Mode, tolerance: f64, cycle_time: f64) -> f64 {
    // So many on each side for each period that the motion gains across it, and within this range.
    const PER_SWELL: f64 = 16.0;
    const COUNTS: (f64, f64) = (20.0, 400.0);
    let swells = tolerance * mode.frequency() * steps.len() as f64 * cycle_time;
    let band = mode.band(
        tolerance,
        (PER_SWELL * swells).clamp(COUNTS.0, COUNTS.1) as i32,
    );
    let mut frames: Vec<_> = band.map(|actual| Frame::new(actual, cycle_time)).collect();
    for &step in steps {
        frames.iter_mut().for_each(|frame| frame.push(step));
    }
    frames.into_iter().map(Frame::residual).fold(0.0, f64::max)
}

/// One mode, from rest, under a drive that joins its setpoints with straight lines.
pub struct Frame {
    mode: Mode,
    cycle_time: f64,
    /// What a cycle does to the ringing.
    turn: Complex64,
    last_step: f64,
    /// As the last cycle began. The displacement is its imaginary part.
    ringing: Complex64,
}

impl Frame {
    pub fn new(mode: Mode, cycle_time: f64) -> Self {
        Self {
            mode,
            cycle_time,
            turn: mode.phasor(cycle_time),
            last_step: 0.0,
            ringing: Complex64::ZERO,
        }
    }

    /// One more cycle, in which the slider moves by `step`.
    pub fn push(&mut self, step: f64) {
        let kick = (step - std::mem::replace(&mut self.last_step, step)) / self.cycle_time;
        self.ringing = self.ringing * self.turn - self.mode.mass_ratio * kick / self.mode.omega;
    }

    /// When this `share` of the last cycle had passed.
    pub fn displacement(&self, share: f64) -> f64 {
        (self.ringing * self.mode.phasor(share * self.cycle_time)).im
    }

    /// The amplitude that is left if the slider stands from now on.
    pub fn residual(mut self) -> f64 {
        self.push(0.0);
        self.ringing.norm_sqr().sqrt()
    }
}

/// Follows a stream of positions from rest.
#[derive(Clone)]
pub struct Watch {
    cycle_time: f64,
    /// The last position and its first three differences.
    earlier: [f64; 4],
    /// The largest magnitude of each.
    peaks: [f64; 4],
    /// For each mode, what a cycle does to its ringing, and that ringing.
    responses: Vec<(Complex64, Complex64)>,
}

impl Watch {
    pub fn new(position: f64, cycle_time: f64, modes: &[Mode]) -> Self {
        let mut watch = Self {
            cycle_time,
            earlier: [position, 0.0, 0.0, 0.0],
            peaks: [position.abs(), 0.0, 0.0, 0.0],
            responses: Vec::new(),
        };
        watch.follow_instead(modes);
        watch
    }

    /// From now on it follows `modes`, which are at rest.
    pub fn follow_instead(&mut self, modes: &[Mode]) {
        let at_rest = |mode: &Mode| (mode.phasor(self.cycle_time), Complex64::ZERO);
        self.responses = modes.iter().map(at_rest).collect();
    }

    /// For positions that were wrapped into `period`, which rounds them as coarsely as that.
    pub fn wrapped_into(mut self, period: f64) -> Self {
        self.peaks[0] = self.peaks[0].max(period);
        self
    }

    pub fn push(&mut self, position: f64) {
        let mut difference = position;
        for (earlier, peak) in self.earlier.iter_mut().zip(&mut self.peaks) {
            if difference.abs() > *peak || difference.is_nan() {
                *peak = difference.abs();
            }
            difference -= std::mem::replace(earlier, difference);
        }
        // The fourth difference is this cycle's step of jerk.
        for (turn, ringing) in &mut self.responses {
            *ringing = *ringing * *turn + difference;
        }
    }

    /// The farthest position from zero, or the period if that is more.
    pub fn reach(&self) -> f64 {
        self.peaks[0]
    }

    /// The largest share of its limit that a difference has reached, beyond the rounding of positions.
    pub fn limit_share(&self, limits: &Limits) -> f64 {
        let mut span = 1.0;
        let shares = [limits.velocity, limits.acceleration, limits.jerk]
            .into_iter()
            .zip(&self.peaks[1..])
            .map(|(limit, peak)| {
                span *= self.cycle_time;
                (peak - POSITION_ROUNDING * self.reach()) / (limit * span)
            });
        shares.fold(0.0, |worst, share| {
            if share > worst || share.is_nan() {
                share
            } else {
                worst
            }
        })
    }

    /// Each mode's [`Profile::excitation`], once the positions have been at rest for [`SETTLING_CYCLES`].
    pub fn excitations(&self) -> impl Iterator<Item = f64> + '_ {
        let cubed = self.cycle_time * self.cycle_time * self.cycle_time;
        self.responses
            .iter()
            .map(move |(_, ringing)| ringing.norm_sqr().sqrt() / cubed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::response::Response;
    use crate::motion::{s_curve, shaper};

    const LIMITS: Limits = Limits {
        velocity: 0.5,
        acceleration: 5.0,
        jerk: 100.0,
    };

    fn watch(profile: &Profile, mode: Mode, cycle_time: f64) -> Watch {
        let mut watch = Watch::new(0.0, cycle_time, &[mode]);
        for cycle in 1..=cycles(profile.duration(), cycle_time) + SETTLING_CYCLES as u64 {
            watch.push(profile.at(cycle as f64 * cycle_time).0.position);
        }
        watch
    }

    #[test]
    fn samples_show_the_limits_and_the_ringing_of_the_closed_form() {
        let mode = Mode::measured(13.0, 0.0, 1.0);
        let profile = s_curve::plan(0.3, &LIMITS);
        let watch = watch(&profile, mode, 1e-3);
        assert!((watch.limit_share(&LIMITS) - 1.0).abs() < 1e-6);
        assert!(
            (watch.limit_share(&Limits {
                jerk: 50.0,
                ..LIMITS
            }) - 2.0)
                .abs()
                < 1e-6
        );
        assert!(
            (watch.excitations().next().unwrap() / profile.excitation(&mode) - 1.0).abs() < 2e-3
        );
    }

    #[test]
    fn a_coarse_cycle_rings_no_more_than_its_aliases() {
        let mode = Mode::measured(13.0, 0.02, 1.0);
        let profile = shaper::plan(0.0123, &LIMITS, &[mode]);
        for cycle_time in [1e-3, 7e-3, 0.03] {
            let excitation = watch(&profile, mode, cycle_time)
                .excitations()
                .next()
                .unwrap();
            assert!(
                excitation < sampling_error(&profile, &mode, cycle_time, 0.0123),
                "{cycle_time}"
            );
        }
    }

    fn frame(profile: &Profile, mode: Mode, cycle_time: f64, cycles: u64) -> Frame {
        let position = |cycle| profile.at(cycle as f64 * cycle_time).0.position;
        let mut frame = Frame::new(mode, cycle_time);
        (0..cycles).for_each(|cycle| frame.push(position(cycle + 1) - position(cycle)));
        frame
    }

    #[test]
    fn under_a_fine_cycle_the_frame_moves_as_under_the_plan() {
        let (mode, profile) = (
            Mode::measured(13.0, 0.05, 0.2),
            s_curve::plan(0.03, &LIMITS),
        );
        let found = frame(&profile, mode, 1e-4, 1234).displacement(0.5);
        let expected = Response::at(0.12335, &profile, &mode).displacement();
        assert!((found / expected - 1.0).abs() < 1e-3, "{found}, {expected}");
    }

    #[test]
    fn the_ringing_from_the_cycle_is_the_same_in_closed_form() {
        for damping_ratio in [0.0, 0.02, 0.3] {
            let mode = Mode::measured(13.0, damping_ratio, 0.2);
            let profile = shaper::plan(0.0123, &LIMITS, &[mode]);
            for cycle_time in [4e-3, 0.011, 0.03] {
                let cycles = cycles(profile.duration(), cycle_time);
                let expected = frame(&profile, mode, cycle_time, cycles).residual();
                let found = added_ringing(&profile, &mode, cycle_time);
                assert!((found / expected - 1.0).abs() < 1e-5, "{found}, {expected}");
            }
        }
    }

    #[test]
    fn not_a_number_is_within_no_limit() {
        let mut watch = Watch::new(0.0, 1e-3, &[]);
        for position in [f64::NAN, 0.0, 0.0, 0.0, 0.0, 0.0] {
            watch.push(position);
        }
        assert!(watch.limit_share(&LIMITS).is_nan());
    }
}
