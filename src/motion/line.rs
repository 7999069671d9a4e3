//! Several axes on one straight line: one profile drives them all, each by its own factor.

use super::Limits;
use super::s_curve::Timing;

/// Shared limits are judged on moves of each axis alone, over these shares of its stroke.
const SHARES: [f64; 5] = [0.01, 0.03, 0.1, 0.3, 1.0];
/// Steps of the search between the axes' lowest and highest ratio of two limits.
const STEPS: i32 = 32;

/// The most that an axis with its `own` limits may move for each unit of a profile.
pub fn scale(own: &Limits, profile: &Limits) -> f64 {
    (own.velocity / profile.velocity)
        .min(own.acceleration / profile.acceleration)
        .min(own.jerk / profile.jerk)
}

pub fn scaled(limits: &Limits, factor: f64) -> Limits {
    Limits {
        velocity: limits.velocity * factor,
        acceleration: limits.acceleration * factor,
        jerk: limits.jerk * factor,
    }
}

/// The highest limits for a profile of length 1 that moves each axis by its way, if one moves.
pub fn limits_along(ways: impl IntoIterator<Item = (f64, Limits)>) -> Option<Limits> {
    let moving = ways.into_iter().filter(|(way, _)| *way != 0.0);
    moving
        .map(|(way, own)| scaled(&own, way.abs().recip()))
        .reduce(|a, b| Limits {
            velocity: a.velocity.min(b.velocity),
            acceleration: a.acceleration.min(b.acceleration),
            jerk: a.jerk.min(b.jerk),
        })
}

/// The limits, up to a factor, that lose the least time on axes with these limits and strokes.
/// `delay` is what leaving the frame at rest adds to each move.
pub fn shared_limits(axes: &[(Limits, f64)], delay: f64) -> Limits {
    let ratios = |of: fn(&Limits) -> f64| {
        let own: Vec<_> = axes
            .iter()
            .map(|(own, _)| of(own) / own.acceleration)
            .collect();
        let lowest = own.iter().copied().fold(f64::MAX, f64::min);
        let span = own.iter().copied().fold(lowest, f64::max) / lowest;
        let step = |index| lowest * libm::pow(span, f64::from(index) / f64::from(STEPS));
        own.into_iter()
            .chain((1..STEPS).map(step))
            .collect::<Vec<_>>()
    };
    let jerks = ratios(|own| own.jerk);
    let candidates = ratios(|own| own.velocity).into_iter().flat_map(|velocity| {
        jerks.iter().map(move |&jerk| Limits {
            velocity,
            acceleration: 1.0,
            jerk,
        })
    });
    // The mean decides between limits with nearly the same worst case.
    let cost = |shared: &Limits| {
        let (worst, sum) = losses(axes, shared, delay)
            .fold((0.0_f64, 0.0), |(worst, sum), loss| {
                (worst.max(loss), sum + loss)
            });
        worst + sum / (axes.len() * SHARES.len()) as f64
    };
    candidates
        .map(|shared| (cost(&shared), shared))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(axes[0].0, |(_, shared)| shared)
}

/// By what share moves take longer under `shared` than under an axis's own limits. No move of
/// several axes loses more than its slowest axis would alone.
pub fn losses(axes: &[(Limits, f64)], shared: &Limits, delay: f64) -> impl Iterator<Item = f64> {
    axes.iter().flat_map(move |(own, stroke)| {
        let lowered = scaled(shared, scale(own, shared));
        SHARES.map(|share| {
            let time = |limits| Timing::new(share * stroke, limits).duration() + delay;
            time(&lowered) / time(own) - 1.0
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::fixtures::LIMITS;

    fn worst_loss(axes: &[(Limits, f64)], shared: &Limits) -> f64 {
        losses(axes, shared, 0.05).fold(0.0, f64::max)
    }

    #[test]
    fn limits_in_proportion_lose_nothing() {
        let axes = [(LIMITS, 0.3), (scaled(&LIMITS, 0.37), 2.0)];
        assert!(worst_loss(&axes, &shared_limits(&axes, 0.05)) < 1e-12);
    }

    #[test]
    fn other_limits_lose_less_than_those_of_either_axis() {
        let brisk = Limits {
            velocity: LIMITS.velocity / 2.0,
            ..scaled(&LIMITS, 2.0)
        };
        let axes = [(LIMITS, 0.5), (brisk, 0.5)];
        let chosen = worst_loss(&axes, &shared_limits(&axes, 0.05));
        for (own, _) in &axes {
            assert!(chosen < 0.8 * worst_loss(&axes, own), "{chosen}");
        }
    }
}
