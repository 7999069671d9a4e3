//! Linear expressions and their constraints, put into the form that Clarabel solves.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Sub};
use std::sync::atomic::{AtomicU64, Ordering};

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

/// An iteration without dense rows takes as long as this many of them add.
const SPARSE_WIDTH: usize = 80;

/// A sum of `(unknown, coefficient)` terms, in which an unknown may come more than once.
#[derive(Clone, Debug, Default)]
pub struct Linear(Vec<(usize, f64)>);

impl Linear {
    pub fn value(&self, solution: &[f64]) -> f64 {
        let terms = self.0.iter();
        terms.map(|&(unknown, by)| solution[unknown] * by).sum()
    }
}

impl Add for Linear {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl Sub for Linear {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Linear {
    type Output = Self;
    fn mul(mut self, factor: f64) -> Self {
        self.0.iter_mut().for_each(|term| term.1 *= factor);
        self.0.retain(|term| term.1 != 0.0);
        self
    }
}

impl Div<f64> for Linear {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        self.mul(divisor.recip())
    }
}

impl Sum for Linear {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

#[derive(Debug, Default)]
pub struct Conic {
    unknowns: usize,
    zeros: Vec<Linear>,
    ceilings: Vec<(Linear, f64)>,
    /// A radius and the two coordinates of a point.
    circles: Vec<[Linear; 3]>,
}

impl Conic {
    pub fn unknown(&mut self) -> Linear {
        self.unknowns += 1;
        Linear(vec![(self.unknowns - 1, 1.0)])
    }

    pub fn zero(&mut self, value: Linear) {
        if !value.0.is_empty() {
            self.zeros.push(value);
        }
    }

    pub fn at_most(&mut self, value: Linear, ceiling: f64) {
        if !value.0.is_empty() {
            self.ceilings.push((value, ceiling));
        }
    }

    pub fn within_circle(&mut self, [x, y]: [Linear; 2], radius: Linear) {
        // Clarabel puts `b − A·x` into the cone.
        self.circles.push([radius * -1.0, x, y]);
    }

    /// The unknowns at the maximum, or as near to it as the solver came: the caller checks them.
    /// Adds about the number of its multiplications to `work`.
    pub fn maximise(&self, objective: &Linear, work: &AtomicU64) -> Option<Vec<f64>> {
        // Clarabel panics on an empty problem.
        if self.unknowns == 0 {
            return None;
        }
        let zeros = self.zeros.iter().map(|row| (row, 0.0));
        let ceilings = self.ceilings.iter().map(|(row, ceiling)| (row, *ceiling));
        let circles = self.circles.iter().flatten().map(|row| (row, 0.0));
        let (rows, sides): (Vec<_>, Vec<_>) = zeros.chain(ceilings).chain(circles).unzip();
        let mut cones = vec![
            SupportedConeT::ZeroConeT(self.zeros.len()),
            SupportedConeT::NonnegativeConeT(self.ceilings.len()),
        ];
        cones.resize(2 + self.circles.len(), SupportedConeT::SecondOrderConeT(3));
        let mut costs = vec![0.0; self.unknowns];
        for &(unknown, gain) in &objective.0 {
            costs[unknown] -= gain;
        }
        let settings = DefaultSettings {
            verbose: false,
            max_iter: 60,
            // Refinement takes time and adds digits that no row needs.
            iterative_refinement_enable: false,
            ..DefaultSettings::default()
        };
        let no_squares = CscMatrix::zeros((self.unknowns, self.unknowns));
        let matrix = self.matrix(&rows);
        let mut solver =
            DefaultSolver::new(&no_squares, &costs, &matrix, &sides, &cones, settings).ok()?;
        solver.solve();
        // Each iteration factors a matrix, in which a circle has two dense rows.
        let width = SPARSE_WIDTH + self.unknowns.min(2 * self.circles.len());
        let each = solver.info.linsolver.nnzL * width / 2;
        work.fetch_add(
            u64::from(solver.info.iterations) * each as u64,
            Ordering::Relaxed,
        );
        let has_no_move = matches!(
            solver.solution.status,
            SolverStatus::PrimalInfeasible
                | SolverStatus::DualInfeasible
                | SolverStatus::AlmostPrimalInfeasible
                | SolverStatus::AlmostDualInfeasible
        );
        let solution = solver.solution.x;
        (!has_no_move && solution.iter().all(|value| value.is_finite())).then_some(solution)
    }

    fn matrix(&self, rows: &[&Linear]) -> CscMatrix<f64> {
        let mut columns: Vec<Vec<(usize, f64)>> = vec![Vec::new(); self.unknowns];
        for (index, row) in rows.iter().enumerate() {
            for &(unknown, coefficient) in &row.0 {
                match columns[unknown].last_mut() {
                    Some(entry) if entry.0 == index => entry.1 += coefficient,
                    _ => columns[unknown].push((index, coefficient)),
                }
            }
        }
        let mut starts = vec![0];
        for column in &columns {
            starts.push(starts[starts.len() - 1] + column.len());
        }
        let (indices, values) = columns.into_iter().flatten().unzip();
        CscMatrix::new(rows.len(), self.unknowns, starts, indices, values)
    }
}
