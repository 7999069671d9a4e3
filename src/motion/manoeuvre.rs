//! A landing or a bridge as a convex program: the reference for the solver in the move block.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use num_complex::Complex64;

use super::State;

/// Cells of equal time and constant jerk.
pub struct Manoeuvre {
    pub start: State,
    pub cell_time: f64,
    /// A jerk for each cell. The solution is the nearest to these that keeps all the rest.
    pub guess: Vec<f64>,
    /// For the jerk, the acceleration, and the spline's control points of velocity and position.
    pub ranges: [[f64; 2]; 4],
    pub probes: Vec<Probe>,
    pub end: End,
}

/// A mode at its own frequency or at a wrong one.
pub struct Probe {
    /// Its ringing goes with `exp(rate * time)`.
    pub rate: Complex64,
    /// At the start, as the sum of all steps of the jerk, each turned and faded since.
    pub ringing: Complex64,
    /// At the end, along each of eight directions.
    pub most: f64,
}

#[derive(Clone, Copy)]
pub enum End {
    Target(f64),
    Halt,
    /// With the last acceleration, the velocity must also be in range at these times from the end.
    Bridge([f64; 2]),
}

/// Values that must be zero, and values that must not be above it.
type Rows = [Vec<f64>; 2];

impl Manoeuvre {
    /// The jerks, or `None` if none keep every row.
    pub fn solve(&self) -> Option<Vec<f64>> {
        let (count, unit) = (self.guess.len(), self.ranges[0][1]);
        let rows = |cell: usize| {
            let jerks: Vec<_> = (0..count)
                .map(|other| unit * f64::from(other == cell))
                .collect();
            self.rows(&jerks)
        };
        // Each row is linear, so one jerk at a time shows its weights.
        let sizes = rows(count).map(|kind| kind.len());
        let (free, columns) = (
            rows(count).concat(),
            (0..count).map(|cell| rows(cell).concat()),
        );
        let columns: Vec<_> = columns.collect();
        let scaled = |(row, free): (usize, &f64)| {
            let weights: Vec<_> = columns.iter().map(|column| column[row] - free).collect();
            let size = weights
                .iter()
                .fold(0.0, |most: f64, weight| most.max(weight.abs()));
            let weights: Vec<_> = weights.iter().map(|weight| weight / size).collect();
            (weights, -free / size)
        };
        let (weights, bounds): (Vec<_>, Vec<_>) = free.iter().enumerate().map(scaled).unzip();
        let pull: Vec<_> = self.guess.iter().map(|jerk| -jerk / unit).collect();
        let cones = [
            SupportedConeT::ZeroConeT(sizes[0]),
            SupportedConeT::NonnegativeConeT(sizes[1]),
        ];
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: 1e-10,
            tol_gap_rel: 1e-10,
            ..DefaultSettings::default()
        };
        let (identity, weights) = (CscMatrix::identity(count), CscMatrix::from(&weights));
        let mut solver =
            DefaultSolver::new(&identity, &pull, &weights, &bounds, &cones, settings).unwrap();
        solver.solve();
        match solver.solution.status {
            SolverStatus::Solved | SolverStatus::AlmostSolved => {
                Some(solver.solution.x.iter().map(|share| share * unit).collect())
            }
            SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => None,
            status => panic!("the convex solver ends with {status:?}"),
        }
    }

    fn rows(&self, jerks: &[f64]) -> Rows {
        let ([mut zero, mut negative], time) = (Rows::default(), self.cell_time);
        let mut keep = |sum: usize, value: f64| {
            let [low, high] = self.ranges[sum];
            negative.extend([low - value, value - high]);
        };
        let State {
            mut position,
            mut velocity,
            mut acceleration,
        } = self.start;
        for &jerk in jerks {
            position += time * (velocity + time * (acceleration / 2.0 + time * jerk / 6.0));
            velocity += time * (acceleration + time * jerk / 2.0);
            acceleration += time * jerk;
            keep(0, jerk);
            keep(1, acceleration);
            keep(2, velocity + time * acceleration / 2.0);
            keep(3, position + time * (velocity + time * acceleration / 3.0));
        }
        match self.end {
            End::Target(target) => zero.extend([acceleration, velocity, position - target]),
            End::Halt => zero.extend([acceleration, velocity]),
            End::Bridge(times) => times
                .iter()
                .for_each(|time| keep(2, velocity + time * acceleration)),
        }
        for probe in &self.probes {
            let turn = (probe.rate * time).exp();
            let ringing = (jerks.iter()).fold(probe.ringing, |ringing, jerk| {
                (ringing + jerk) * turn - jerk
            });
            if probe.most == 0.0 {
                zero.extend([ringing.re, ringing.im]);
                continue;
            }
            let along =
                |eighth| ringing * Complex64::cis(f64::from(eighth) * std::f64::consts::FRAC_PI_4);
            negative.extend((0..8).map(|eighth| along(eighth).re - probe.most));
        }
        [zero, negative]
    }
}
