//! The self-test's commands to a group: a move for each axis and for each event, and the ends of
//! each axis's ranges.

use askama::Template;

use super::guards::{self, Answer};
use crate::config::{Line, Member, rounded};
use crate::generate::blocks::line::test_way;
use crate::generate::blocks::literal::{List, Real, reals};
use crate::generate::blocks::motion::period;
use crate::generate::planner::Block;
use crate::motion::shaper::Shaper;
use crate::motion::{s_curve, samples};

/// An S-curve over the path of a case takes at most so many cycles.
const MOVE_CYCLES: f64 = 300.0;
/// The shares of their ways by which the other axes move, in turn.
const OTHERS: [f64; 3] = [0.7, 1.0, 0.0];
/// The values of `Happening` in `line_case.st`.
const EVENTS: [u64; 4] = [1, 2, 3, 4];

#[derive(Template)]
#[template(path = "blocks/self_test/line_case.st", escape = "none")]
struct View {
    cases: List<u64>,
    values: List<Real<f64>>,
    axes: List<Real<f64>>,
}

pub fn render(line: &Line, planner: &Block, shaper: &Shaper) -> askama::Result<String> {
    let (path, members) = (&line.path, &line.members);
    let cycle_time = path.plc.cycle_time;
    let brief = s_curve::reach(MOVE_CYCLES * cycle_time, &path.limits);
    let length = (line.scaled_axes())
        .map(|(axis, scale)| 0.2 * axis.stroke / scale)
        .fold(brief, f64::min);
    let cycles = |duration| samples::cycles(duration, cycle_time);
    let planned = cycles((planner.profile)((length / path.stroke) as f32).duration());
    let shaped = cycles(shaper.plan(length, &path.limits).duration());
    let most_cycles = 3 * planned.max(shaped) + 2 * path.method.planner().delay(path, true) + 8;

    let ways: Vec<_> = (line.scaled_axes().enumerate())
        .map(|(index, (axis, scale))| {
            test_way(axis, if index % 2 == 0 { length } else { -length } * scale)
        })
        .collect();
    let (mut cases, mut values) = (Vec::new(), Vec::new());
    let events = members.iter().map(|_| 0).chain(EVENTS);
    for (number, event) in events.enumerate() {
        let index = number % members.len();
        let [start, way] = ways[index];
        let target =
            period(&members[index].axis).map_or(start + way, |it| (start + way).rem_euclid(it));
        let taken = Answer::Taken as u64;
        cases.extend([index as u64 + 1, taken, most_cycles, event, planned / 3 + 1]);
        values.extend([start, target, OTHERS[number % OTHERS.len()]]);
    }
    for (number, (member, [inside, _])) in (1..).zip(members.iter().zip(&ways)) {
        for guard in guards::of_places(&member.axis, *inside) {
            cases.extend([number, guard.answer as u64, 0, 0, 0]);
            values.extend([guard.values[0], guard.values[1], 0.0]);
        }
    }
    let row = |(Member { axis, .. }, [start, way]): (&Member, [f64; 2])| {
        let step = |limit: f64, order| {
            rounded(
                limit * axis.plc.unit.per_si_unit() * libm::pow(cycle_time, order),
                6,
            )
        };
        let limits = axis.limits;
        let (first, second) = (step(limits.velocity, 1.0), step(limits.acceleration, 2.0));
        let period = period(axis).unwrap_or(0.0);
        [start, way, period, first, second, step(limits.jerk, 3.0)]
    };
    View {
        cases: cases.into_iter().collect(),
        values: reals(values),
        axes: reals(members.iter().zip(ways).flat_map(row)),
    }
    .render()
}
