//! The longest move on a grid, as a second-order cone program.
//!
//! The velocity is a spline. The unknowns are its control point in each piece, over the peak of a
//! similar S-curve, and each step group's share of the bound on ringing.

use std::ops::Range;

use num_complex::Complex64;

use super::grid::{CELLS, Grid};
use super::probes::Probes;
use super::{Problem, row};
use crate::motion::Mode;
use crate::motion::conic::{Conic, Linear};
use crate::motion::s_curve::{self, Timing};

/// By how many units rounding may move an acceleration.
const ROUNDING_UNITS: f64 = 4.0;
/// A dip in mid-piece stays this share of the peak velocity above zero, clear of the solver's error.
const CLEARANCE: f64 = 2e-7;

/// The acceleration at each knot, unchecked, while the probes get `share` of the bound.
/// `None` if the solver finds no move.
pub fn solve(problem: &Problem, grid: &Grid, probes: &Probes, share: f64) -> Option<Vec<f64>> {
    let mut program = Program::new(problem, grid);
    program.limit_jerk_and_acceleration();
    program.limit_velocity();
    program.end_at_rest();
    program.bound_ringing(probes, share);
    let distance = program.distance();
    let solution = program.conic.maximise(&distance, &problem.work)?;
    let accelerations = program.accelerations.iter();
    Some(accelerations.map(|at| at.value(&solution)).collect())
}

struct Program<'a> {
    problem: &'a Problem,
    grid: &'a Grid,
    conic: Conic,
    /// At each knot, in SI units.
    accelerations: Vec<Linear>,
    velocities: Vec<Linear>,
    /// Of the piece that follows each knot.
    control_points: Vec<Linear>,
    usual_acceleration: f64,
    usual_velocity: f64,
}

impl<'a> Program<'a> {
    fn new(problem: &'a Problem, grid: &'a Grid) -> Self {
        let limits = &problem.limits;
        let timing = Timing::new(s_curve::reach(grid.s_curve_duration, limits), limits);
        let usual_acceleration = limits.jerk * timing.ramp;
        let usual_velocity = usual_acceleration * timing.push;
        let mut conic = Conic::default();
        let last_free = (0..grid.knots.len()).rfind(|&knot| grid.is_free(knot));
        let mut accelerations = Vec::new();
        let mut velocities = Vec::new();
        let mut control_points: Vec<Linear> = Vec::new();
        for knot in 0..grid.knots.len() {
            let before = control_points.last().cloned().unwrap_or_default();
            if !grid.is_free(knot) {
                accelerations.push(Linear::default());
                velocities.push(before.clone());
                control_points.push(before);
                continue;
            }
            let control_point = if Some(knot) == last_free {
                Linear::default()
            } else {
                conic.unknown() * usual_velocity
            };
            let (left, right) = (grid.span(knot - 1), grid.span(knot));
            let acceleration = (control_point.clone() - before.clone()) * (2.0 / (left + right));
            velocities.push(before + acceleration.clone() * (left / 2.0));
            accelerations.push(acceleration);
            control_points.push(control_point);
        }
        Self {
            problem,
            grid,
            conic,
            accelerations,
            velocities,
            control_points,
            usual_acceleration,
            usual_velocity,
        }
    }

    fn pieces(&self) -> Range<usize> {
        0..self.grid.knots.len() - 1
    }

    fn jerk(&self, piece: usize) -> Linear {
        let rise = self.accelerations[piece + 1].clone() - self.accelerations[piece].clone();
        rise / self.grid.span(piece)
    }

    /// The velocity `from` seconds into a piece, carried on along its tangent halfway to `to`.
    /// Between the two times, the velocity lies between its values there and this control point.
    fn control_point(&self, piece: usize, from: f64, to: f64) -> Linear {
        let span = self.grid.span(piece);
        let (early, late) = (from / span, to / span);
        self.velocities[piece].clone() * ((1.0 - early) * (1.0 - late))
            + self.control_points[piece].clone() * (early * (1.0 - late) + late * (1.0 - early))
            + self.velocities[piece + 1].clone() * (early * late)
    }

    /// In units of a move that holds the usual velocity throughout. A cruise counts as long.
    fn distance(&self) -> Linear {
        let travelled = self.pieces().map(|piece| {
            let span = self.grid.span(piece);
            let ends = self.velocities[piece].clone() + self.velocities[piece + 1].clone();
            (ends + self.control_point(piece, 0.0, span)) * (span / 3.0)
        });
        let cruise = self.grid.cruise().map(|knot| self.velocities[knot].clone());
        (travelled.sum::<Linear>() / self.grid.duration() + cruise.unwrap_or_default() * 10.0)
            / self.usual_velocity
    }

    fn limit_jerk_and_acceleration(&mut self) {
        let limits = self.problem.limits;
        for piece in self.pieces() {
            let rounding = ROUNDING_UNITS * row::unit(&limits) / self.grid.span(piece);
            let jerk = self.jerk(piece) / (limits.jerk - rounding).max(limits.jerk / 2.0);
            self.conic.at_most(jerk.clone(), 1.0);
            self.conic.at_most(jerk * -1.0, 1.0);
            if limits.jerk * self.time_from_an_end(self.grid.knots[piece]) > limits.acceleration {
                let acceleration = self.accelerations[piece].clone() / limits.acceleration;
                self.conic.at_most(acceleration.clone(), 1.0);
                self.conic.at_most(acceleration * -1.0, 1.0);
            }
        }
    }

    fn limit_velocity(&mut self) {
        let (grid, limits) = (self.grid, self.problem.limits);
        let rounding = ROUNDING_UNITS * row::unit(&limits) * grid.duration();
        let clearance = (CLEARANCE + rounding / self.usual_velocity).min(1e-3);
        let mut cells = [grid.knots.as_slice(), &grid.checkpoints].concat();
        cells.sort_unstable();
        cells.dedup();
        // The first and the last control point are zero whatever the move.
        for ends in cells[1..cells.len() - 1].windows(2) {
            let piece = grid.knots.partition_point(|&knot| knot <= ends[0]) - 1;
            let [from, to] = [ends[0], ends[1]].map(|cell| grid.time(cell - grid.knots[piece]));
            let velocity = self.control_point(piece, from, to) / self.usual_velocity;
            let time = self.time_from_an_end(ends[0]) + (to - from);
            let reachable = (limits.jerk * time / 2.0).min(limits.acceleration) * time;
            if reachable > limits.velocity {
                let limit = limits.velocity / self.usual_velocity;
                self.conic.at_most(velocity.clone(), limit);
            }
            // Rounding itself keeps the control point of a whole piece from falling below zero.
            let is_whole = ends == &grid.knots[piece..=piece + 1];
            let near_an_end = 1e-4 * reachable / self.usual_velocity;
            let least = if is_whole {
                0.0
            } else {
                clearance.min(near_an_end)
            };
            self.conic.at_most(velocity * -1.0, -least);
        }
    }

    fn time_from_an_end(&self, cell: i32) -> f64 {
        self.grid.time(cell.min(CELLS - cell))
    }

    fn end_at_rest(&mut self) {
        let mut stretches = vec![(0..CELLS + 1, CELLS)];
        if let Some(cruise) = self.grid.cruise() {
            let stop = self.grid.knots[cruise + 1];
            stretches = vec![(0..stop, stop), (stop..CELLS + 1, CELLS)];
        }
        for mode in &self.problem.modes {
            let usual_jerk = self.usual_acceleration * mode.omega;
            for (cells, end) in &stretches {
                for component in self.excitation(mode, cells, *end) {
                    self.conic.zero(component / usual_jerk);
                }
            }
        }
    }

    fn bound_ringing(&mut self, probes: &Probes, share_of_bound: f64) {
        for groups in &probes.0 {
            let mut shares = Linear::default();
            for group in groups.iter().filter(|group| !group.probes.is_empty()) {
                let share = self.conic.unknown();
                for probe in &group.probes {
                    let scale = probe.amplitude_per_jerk();
                    let [real, imaginary] = self.excitation(probe, &group.cells, CELLS);
                    self.conic
                        .within_circle([real * scale, imaginary * scale], share.clone());
                }
                shares = shares + share;
            }
            self.conic.at_most(shares, share_of_bound);
        }
    }

    /// Both components of `Σ Jᵢ·exp(λ(end − tᵢ))` over the steps of jerk within `cells`.
    fn excitation(&self, mode: &Mode, cells: &Range<i32>, end: i32) -> [Linear; 2] {
        let phasor = |knot: &i32| {
            if cells.contains(knot) {
                mode.phasor(self.grid.time(end - knot))
            } else {
                Complex64::ZERO
            }
        };
        let phasors: Vec<_> = self.grid.knots.iter().map(phasor).collect();
        let per_rise = |piece: usize| (phasors[piece] - phasors[piece + 1]) / self.grid.span(piece);
        let (mut real, mut imaginary) = (Linear::default(), Linear::default());
        for knot in self.pieces().skip(1) {
            let weight = per_rise(knot - 1) - per_rise(knot);
            // What has faded by the end would only fill the matrix.
            if weight.l1_norm() > 1e-13 * mode.omega {
                real = real + self.accelerations[knot].clone() * weight.re;
                imaginary = imaginary + self.accelerations[knot].clone() * weight.im;
            }
        }
        [real, imaginary]
    }
}
