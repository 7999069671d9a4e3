//! When the legs of a route start, under the rule for zones, if the moves of all axes are known.

use super::Profile;

/// The move of one axis in one leg, forwards, and its zone at the point where that leg ends.
pub struct Part {
    pub profile: Profile,
    pub zone: f64,
}

/// When a move that never turns round has covered `distance`, or its end if it is shorter.
fn time_to(profile: &Profile, distance: f64) -> f64 {
    let (mut early, mut late) = (0.0, profile.duration());
    if distance <= 0.0 || distance >= profile.end().position {
        return if distance > 0.0 { late } else { early };
    }
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = 0.5 * (early + late);
        match profile.at(middle).0.position < distance {
            true => early = middle,
            false => late = middle,
        }
    }
    late
}

/// From the start of the first leg to the end of the last. Each leg has a part for each axis.
pub fn duration(legs: &[Vec<Part>]) -> f64 {
    let mut arrivals = vec![0.0; legs.first().map_or(0, Vec::len)];
    let (mut opening, mut end) = (0.0, 0.0);
    for (index, leg) in legs.iter().enumerate() {
        // At most two legs run at a time.
        let mut next_opening = f64::max(opening, end);
        for (Part { profile, zone }, arrival) in leg.iter().zip(&mut arrivals) {
            let way = profile.end().position;
            if way > 0.0 {
                let start = opening.max(*arrival);
                *arrival = start + profile.duration();
                end = end.max(*arrival);
                next_opening = next_opening.max(start + time_to(profile, way - zone));
            }
        }
        let next = legs.get(index + 1).into_iter().flatten();
        for ((next, Part { zone, .. }), arrival) in next.zip(leg).zip(&arrivals) {
            let latest = end - time_to(&next.profile, *zone);
            if next.profile.end().position > *zone && *arrival < latest {
                next_opening = next_opening.max(latest);
            }
        }
        opening = next_opening;
    }
    end
}

#[test]
fn a_leg_starts_once_the_last_is_near_and_ends_before_it_leaves() {
    // It takes 4 s for 2 m, and is halfway after 2 s.
    let moving = || Profile::from_spans([(1.0, 1.0), (2.0, -1.0), (1.0, 1.0)]);
    let of = |zones: [f64; 2]| {
        let leg = |profiles: [Profile; 2]| {
            let part = |(profile, zone)| Part { profile, zone };
            profiles.into_iter().zip(zones).map(part).collect()
        };
        duration(&[
            leg([moving(), Profile::still()]),
            leg([Profile::still(), moving()]),
        ])
    };
    for (zones, expected) in [
        ([0.0, 9.0], 8.0),
        ([9.0, 0.0], 8.0),
        ([1.0, 9.0], 6.0),
        ([9.0, 1.0], 6.0),
        ([9.0, 9.0], 4.0),
    ] {
        assert!((of(zones) - expected).abs() < 1e-9, "{zones:?}");
    }
}
