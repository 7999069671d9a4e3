//! Two other ways to a level of acceleration that leave the frame at rest, for comparison.
//! Each function gives the time that it takes to a level above zero, within a jerk limit.

use super::{Mode, bisect};

/// At which the jerk of the flatness-based segment is compared with the limit.
const JERK_SAMPLES: u32 = 256;

/// The jerk `J₀·exp(−δt)` over whole periods, which is what a damped FIR filter makes of a step.
/// `None` if the jerk fades before the level is reached.
pub fn damped_jerk(level: f64, jerk: f64, mode: &Mode) -> Option<f64> {
    let ramp = level / jerk;
    let at_full_jerk = if mode.decay == 0.0 {
        ramp
    } else {
        -libm::log1p(-mode.decay * ramp) / mode.decay
    };
    // Rounding must not add a period to a ramp of whole periods.
    let periods = (at_full_jerk * mode.frequency() * (1.0 - 1e-12)).ceil();
    periods.is_finite().then(|| periods / mode.frequency())
}

/// The frame follows a quintic to its new deflection, and the slider does what that takes.
pub fn flatness(level: f64, jerk: f64, mode: &Mode) -> f64 {
    let is_too_short = |duration| level * peak_jerk_per_level(duration, mode) > jerk;
    let (mut short, mut long) = (0.0, level / jerk);
    while is_too_short(long) {
        (short, long) = (long, 2.0 * long);
    }
    let [_, long_enough] = bisect([short, long], 30, is_too_short);
    long_enough
}

/// Of `(y''' + 2δ·y'' + ω0²·y')/ω0²`, where `y = 10s³ − 15s⁴ + 6s⁵` and `s` is the share of `duration`.
fn peak_jerk_per_level(duration: f64, mode: &Mode) -> f64 {
    let jerk = |share: f64| {
        let bump = share * (1.0 - share);
        let first = 30.0 * bump * bump / duration;
        let second = 60.0 * bump * (1.0 - 2.0 * share) / (duration * duration);
        let third = 60.0 * (1.0 - 6.0 * bump) / (duration * duration * duration);
        first + (third + 2.0 * mode.decay * second) / mode.undamped_omega_squared()
    };
    (0..=JERK_SAMPLES)
        .map(|index| jerk(f64::from(index) / f64::from(JERK_SAMPLES)).abs())
        .fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::fixtures::integrate;
    use crate::motion::segment;

    const JERK: f64 = 800.0;

    fn assert_ends_at_rest(
        mode: &Mode,
        level: f64,
        duration: f64,
        acceleration: impl Fn(f64) -> f64,
    ) {
        let (place, speed) = integrate(mode, duration, acceleration);
        let deflection = -level / mode.undamped_omega_squared();
        assert!(
            (place / deflection - 1.0).abs() < 1e-5,
            "{mode:?} to {level}"
        );
        assert!(
            (speed / mode.omega / deflection).abs() < 1e-5,
            "{mode:?} to {level}"
        );
        assert!(duration > segment::plan(level, JERK, mode).duration());
    }

    #[test]
    fn damped_jerk_takes_the_fewest_periods_within_the_limit_and_ends_at_rest() {
        let mode = Mode::measured(27.0, 0.03, 1.0);
        for level in [0.1, 26.0, 28.0, 140.0] {
            let duration = damped_jerk(level, JERK, &mode).unwrap();
            let per_first_jerk = |time: f64| (1.0 - libm::exp(-mode.decay * time)) / mode.decay;
            let first_jerk = level / per_first_jerk(duration);
            assert!(first_jerk <= JERK);
            assert!(JERK * per_first_jerk(duration - 1.0 / 27.0) < level);
            assert_ends_at_rest(&mode, level, duration, |time| {
                first_jerk * per_first_jerk(time)
            });
        }
        assert_eq!(damped_jerk(1.001 * JERK / mode.decay, JERK, &mode), None);
    }

    #[test]
    fn without_damping_a_ramp_of_whole_periods_stays_as_it_is() {
        let duration = damped_jerk(3.0 * JERK / 27.0, JERK, &Mode::measured(27.0, 0.0, 1.0));
        assert!((duration.unwrap() - 3.0 / 27.0).abs() < 1e-15);
    }

    #[test]
    fn flatness_is_as_short_as_the_jerk_allows_and_ends_at_rest() {
        for damping_ratio in [0.0, 0.03, 0.7] {
            let mode = Mode::measured(27.0, damping_ratio, 1.0);
            for level in [0.01, 5.0, 20.0, 26.0, 30.0, 200.0] {
                let acceleration = |duration: f64, time: f64| {
                    let s = time / duration;
                    let y = s * s * s * (10.0 - 15.0 * s + 6.0 * s * s);
                    let rate = s * s * (30.0 - 60.0 * s + 30.0 * s * s) / duration;
                    let bend = s * (60.0 - 180.0 * s + 120.0 * s * s) / (duration * duration);
                    level * (y + (bend + 2.0 * mode.decay * rate) / mode.undamped_omega_squared())
                };
                let steepest = |duration: f64| {
                    let step = duration / 5000.0;
                    let at = |index| acceleration(duration, f64::from(index) * step);
                    let slopes = (0..5000).map(|index| (at(index + 1) - at(index)).abs() / step);
                    slopes.fold(0.0, f64::max)
                };
                let duration = flatness(level, JERK, &mode);
                assert!(
                    (steepest(duration) / JERK - 1.0).abs() < 1e-3,
                    "{damping_ratio}, {level}"
                );
                assert!((1..50).all(|share| steepest(duration * f64::from(share) / 50.0) > JERK));
                assert_ends_at_rest(&mode, level, duration, |time| acceleration(duration, time));
            }
        }
    }
}
