//! Whether the other planner would serve an axis better.

use std::fmt;

use crate::config::{Axis, Method};
use crate::generate::SILENT;
use crate::motion::optimal;
use crate::motion::{Profile, samples};

/// The planners are compared on these shares of the stroke.
const SHARES: [f64; 5] = [0.01, 0.03, 0.1, 0.3, 1.0];
/// The mean share of OCP-J's time that is worth the optimal planner's larger tables.
const WORTH_A_TABLE: f64 = 0.03;
/// And one that is not: the comparison is no more exact than this.
const NOT_WORTH_A_TABLE: f64 = 0.01;

/// From this multiple of the optimal planner's bound, OCP-J's ringing is a reason against it.
const NOTABLY_MORE: f64 = 1.25;
/// That ringing comes and goes with the distance, so it is tried at so many in each of three decades.
const DISTANCES_PER_DECADE: i32 = 20;

/// A reason to take one planner. It displays as a sentence for an axis that has the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Advice {
    /// OCP-J rings this many times the stated `residual`.
    OptimalKeepsResidual(f64),
    /// By this mean share of OCP-J's time.
    OptimalIsFaster(f64),
    /// It is as fast, and at a wrong frequency OCP-J rings this many times as much.
    OptimalRingsLess(f64),
    /// With that multiple, if it is notable. OCP-J is then the faster one.
    OcpjIsAsFast(Option<f64>),
}

impl Advice {
    /// `None` if the axis has the better planner, or the only one that can serve it.
    pub fn for_axis(axis: &Axis) -> Option<Self> {
        Self::best_for(axis).filter(|advice| advice.method() != axis.method)
    }

    /// The planner that it speaks for.
    pub fn method(self) -> Method {
        match self {
            Self::OptimalKeepsResidual(_)
            | Self::OptimalIsFaster(_)
            | Self::OptimalRingsLess(_) => Method::Optimal,
            Self::OcpjIsAsFast(_) => Method::Ocpj,
        }
    }

    /// `None` if only one planner can serve the axis. A close call goes to the one that it has.
    pub fn best_for(axis: &Axis) -> Option<Self> {
        if !Method::Ocpj.cancels(axis.modes.len()) {
            return None;
        }
        let distances = SHARES.map(|share| share * axis.stroke);
        let ocpj = Method::Ocpj.planner();
        let plan = ocpj
            .reference(axis, axis.limits, &axis.modes, SILENT)
            .ok()?;
        let moves = distances.map(|distance| plan(distance).0);
        let optimal = optimal::least_durations(&axis.request(), &distances).ok()?;

        let cycles = |duration| samples::cycles(duration, axis.plc.cycle_time).max(1) as f64;
        let pairs = moves.iter().map(Profile::duration).zip(optimal);
        let savings = pairs.map(|(ocpj, optimal)| 1.0 - cycles(optimal) / cycles(ocpj));
        let saved = savings.sum::<f64>() / SHARES.len() as f64;
        let bound = axis.request().bound();
        let steps = -3 * DISTANCES_PER_DECADE..=0;
        let distances = steps.map(|step| {
            axis.stroke * libm::exp10(f64::from(step) / f64::from(DISTANCES_PER_DECADE))
        });
        let excess =
            (distances.map(|distance| bound.share(&plan(distance).0, 1.0))).fold(0.0, f64::max);
        let notable = (excess >= NOTABLY_MORE).then_some(excess);
        let least = match axis.method {
            Method::Ocpj => WORTH_A_TABLE,
            Method::Optimal => NOT_WORTH_A_TABLE,
        };
        // Whoever has chosen the bound on ringing is not talked out of it for a little time.
        let is_as_fast = saved > -NOT_WORTH_A_TABLE || axis.method == Method::Optimal;
        Some(match notable {
            _ if bound.is_stated() && excess > 1.0 => Self::OptimalKeepsResidual(excess),
            _ if saved >= least => Self::OptimalIsFaster(saved),
            Some(excess) if is_as_fast => Self::OptimalRingsLess(excess),
            _ => Self::OcpjIsAsFast(notable),
        })
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OptimalKeepsResidual(excess) => write!(
                out,
                "With [planner] method = \"optimal\", moves would keep the stated residual; those of OCP-J \
                 ring up to {excess:.1} times as much."
            ),
            Self::OptimalIsFaster(saved) => write!(
                out,
                "With [planner] method = \"optimal\", moves would take about {:.0} % less time, \
                 for larger tables.",
                100.0 * saved
            ),
            Self::OptimalRingsLess(excess) => write!(
                out,
                "With [planner] method = \"optimal\", moves would be as fast, for larger tables. If the \
                 frequency is a little wrong, those of OCP-J ring up to {excess:.1} times as much."
            ),
            Self::OcpjIsAsFast(_) => out.write_str(
                "With [planner] method = \"ocpj\", moves would be as fast with smaller tables, \
                 though OCP-J sets no bound on the ringing at a wrong frequency.",
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::test_machine;
    use crate::motion::Mode;

    fn for_both(axis: &Axis) -> [Option<Advice>; 2] {
        [Method::Ocpj, Method::Optimal].map(|method| {
            Advice::for_axis(&Axis {
                method,
                ..axis.clone()
            })
        })
    }

    #[test]
    fn a_crane_is_sent_to_the_optimal_planner_for_its_time() {
        let [with_ocpj, with_optimal] = for_both(&test_machine("crane"));
        assert!(matches!(with_ocpj, Some(Advice::OptimalIsFaster(saved)) if saved < 0.3));
        assert_eq!(with_optimal, None);
    }

    #[test]
    fn between_planners_that_are_as_fast_the_ringing_decides() {
        let [with_ocpj, with_optimal] = for_both(&test_machine("pick-and-place"));
        assert!(
            matches!(with_ocpj, Some(Advice::OptimalRingsLess(times)) if (1.8..2.3).contains(&times))
        );
        assert_eq!(with_optimal, None);

        let mut stiff = test_machine("pick-and-place");
        stiff.modes = vec![Mode::measured(400.0, 0.02, 0.1)];
        stiff.robustness.frequency_tolerance = 0.0;
        assert_eq!(for_both(&stiff), [None, Some(Advice::OcpjIsAsFast(None))]);
    }

    #[test]
    fn a_residual_that_ocpj_exceeds_decides_before_time() {
        let mut axis = test_machine("pick-and-place");
        axis.robustness.residual = Some(1e-6);
        let [with_ocpj, with_optimal] = for_both(&axis);
        assert!(matches!(with_ocpj, Some(Advice::OptimalKeepsResidual(times)) if times > 2.0));
        assert_eq!(with_optimal, None);
    }

    #[test]
    fn a_planner_that_cannot_serve_the_axis_is_not_named() {
        assert_eq!(Advice::for_axis(&test_machine("two-modes")), None);
        let mut axis = test_machine("pick-and-place");
        axis.robustness.residual = Some(1e-12);
        assert_eq!(Advice::for_axis(&axis), None);
    }
}
