//! Motion with piecewise-constant jerk, and the one checker that judges every planner.

use std::mem;

use num_complex::Complex64;

use super::Mode;

/// Sums of jerks and of accelerations that are smaller than this share of their terms are zero.
/// Left as they are, they would grow to millimetres over a long cruise.
const ROUNDING: f64 = 1e-14;
/// Below this share of its peak velocity or of its distance, a move only seems to go too far.
const NOTICEABLE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub velocity: f64,
    pub acceleration: f64,
    pub jerk: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    pub position: f64,
    pub velocity: f64,
    pub acceleration: f64,
}

impl State {
    pub fn at_rest(position: f64) -> Self {
        Self {
            position,
            ..Self::default()
        }
    }

    pub fn after(&self, time: f64, jerk: f64) -> Self {
        let Self {
            position,
            velocity,
            acceleration,
        } = *self;
        Self {
            position: position
                + time * (velocity + time * (acceleration / 2.0 + time * jerk / 6.0)),
            velocity: velocity + time * (acceleration + time * jerk / 2.0),
            acceleration: acceleration + time * jerk,
        }
    }
}

/// The extremes of a profile, its start included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peaks {
    pub lowest_position: f64,
    pub highest_position: f64,
    pub lowest_velocity: f64,
    pub highest_velocity: f64,
    /// The largest magnitude.
    pub acceleration: f64,
    /// The largest magnitude.
    pub jerk: f64,
}

impl From<State> for Peaks {
    fn from(state: State) -> Self {
        Self {
            lowest_position: state.position,
            highest_position: state.position,
            lowest_velocity: state.velocity,
            highest_velocity: state.velocity,
            acceleration: state.acceleration.abs(),
            jerk: 0.0,
        }
    }
}

impl Peaks {
    /// The largest magnitude.
    pub fn velocity(&self) -> f64 {
        self.highest_velocity.max(-self.lowest_velocity)
    }

    /// How fast a move forwards runs backwards at most; 0 if that is only rounding.
    pub fn reverse_velocity(&self) -> f64 {
        noticeable(-self.lowest_velocity, self.velocity())
    }

    /// How far a move forwards over `distance` passes its target; 0 if that is only rounding.
    pub fn overshoot(&self, distance: f64) -> f64 {
        noticeable(self.highest_position - distance, distance)
    }

    /// Whether no limit is exceeded by more than the fraction `slack`.
    pub fn within(&self, limits: &Limits, slack: f64) -> bool {
        self.velocity() <= limits.velocity * (1.0 + slack)
            && self.acceleration <= limits.acceleration * (1.0 + slack)
            && self.jerk <= limits.jerk * (1.0 + slack)
    }

    fn include(&mut self, state: State) {
        // `f64::max` would drop a NaN, and the profile would pass.
        let raise = |peak: &mut f64, value: f64| {
            if value > *peak || value.is_nan() {
                *peak = value;
            }
        };
        raise(&mut self.highest_position, state.position);
        raise(&mut self.highest_velocity, state.velocity);
        raise(&mut self.acceleration, state.acceleration.abs());
        self.lowest_position = self.lowest_position.min(state.position);
        self.lowest_velocity = self.lowest_velocity.min(state.velocity);
    }
}

fn noticeable(excess: f64, whole: f64) -> f64 {
    if excess > NOTICEABLE * whole {
        excess
    } else {
        0.0
    }
}

/// A stretch of constant jerk.
#[derive(Clone, Copy, Debug)]
struct Piece {
    time: f64,
    span: f64,
    jerk: f64,
    start: State,
}

/// The state of slider and frame at a profile's time 0. By default both rest at position 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Start {
    pub slider: State,
    /// The changes of jerk `(time, change)` up to time 0, in order. They give the frame's state in
    /// every mode, and at a wrong frequency too.
    pub earlier_steps: Vec<(f64, f64)>,
}

/// Motion from a [`Start`].
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    start: Start,
    times: Vec<f64>,
    jerks: Vec<f64>,
}

impl Profile {
    /// No motion, in no time.
    pub fn still() -> Self {
        Self {
            start: Start::default(),
            times: vec![0.0],
            jerks: Vec::new(),
        }
    }

    /// From each piece's end time and jerk. Pieces that take no time are left out.
    pub fn from_pieces(pieces: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut profile = Self::still();
        for (end, jerk) in pieces {
            let takes_no_time = (end - profile.duration()).abs() <= ROUNDING * end;
            if !takes_no_time {
                profile.times.push(end);
                profile.jerks.push(jerk);
            }
        }
        profile
    }

    /// From each piece's length of time and jerk.
    pub fn from_spans(pieces: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::from_pieces(pieces.into_iter().scan(0.0, |end, (span, jerk)| {
            *end += span;
            Some((*end, jerk))
        }))
    }

    /// From changes of jerk `(time, change)` in any order, which must add up to zero.
    pub fn from_steps(steps: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut steps: Vec<_> = steps.into_iter().collect();
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let noise = ROUNDING * steps.iter().map(|step| step.1.abs()).sum::<f64>();
        let mut jerk = 0.0;
        Self::from_pieces(steps.into_iter().map(|(time, change)| {
            let piece = (time, jerk);
            jerk += change;
            if jerk.abs() <= noise {
                jerk = 0.0;
            }
            piece
        }))
    }

    /// The same jerks from another start.
    pub fn starting_from(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Where a profile starts that takes over from this one at `time`.
    pub fn start_at(&self, time: f64) -> Start {
        let so_far = self.steps().take_while(|step| step.0 <= time);
        Start {
            slider: self.at(time).0,
            earlier_steps: so_far.map(|(at, change)| (at - time, change)).collect(),
        }
    }

    /// 0, each time at which the jerk changes, and the duration.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The jerk between each two times.
    pub fn jerks(&self) -> &[f64] {
        &self.jerks
    }

    pub fn duration(&self) -> f64 {
        self.times[self.jerks.len()]
    }

    /// The changes of jerk `(time, change)`, from zero and back to zero, the earlier ones included.
    pub fn steps(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        let earlier = self.start.earlier_steps.iter().copied();
        let mut jerk: f64 = earlier.clone().map(|step| step.1).sum();
        let own = self.times.iter().zip(self.jerks.iter().chain(&[0.0]));
        earlier.chain(own.map(move |(&time, &next)| (time, next - mem::replace(&mut jerk, next))))
    }

    /// The same timing with `factor` times the start and the jerk, and so `factor` times the distance.
    pub fn scaled(&self, factor: f64) -> Self {
        let mut scaled = self.clone();
        let Start {
            slider,
            earlier_steps,
        } = &mut scaled.start;
        let values = [
            &mut slider.position,
            &mut slider.velocity,
            &mut slider.acceleration,
        ];
        let changes = earlier_steps.iter_mut().map(|step| &mut step.1);
        for value in changes.chain(values).chain(&mut scaled.jerks) {
            // Adding zero turns −0 into 0.
            *value = *value * factor + 0.0;
        }
        scaled
    }

    pub fn end(&self) -> State {
        self.pieces().last().map_or(self.start.slider, |last| {
            last.start.after(last.span, last.jerk)
        })
    }

    /// The state and the jerk at `time`. After the end, the end state holds.
    pub fn at(&self, time: f64) -> (State, f64) {
        match self.pieces().find(|piece| time < piece.time + piece.span) {
            Some(piece) => (piece.start.after(time - piece.time, piece.jerk), piece.jerk),
            None => (self.end(), 0.0),
        }
    }

    pub fn peaks(&self) -> Peaks {
        let mut peaks = Peaks::from(self.start.slider);
        for Piece {
            span, jerk, start, ..
        } in self.pieces()
        {
            peaks.jerk = peaks.jerk.max(jerk.abs());
            peaks.include(start.after(span, jerk));
            for turn in turning_times(start, jerk) {
                if turn > 0.0 && turn < span {
                    peaks.include(start.after(turn, jerk));
                }
            }
        }
        peaks
    }

    /// `|Σ Jᵢ·exp(λ(T − tᵢ))|`: the one jerk step that would leave as much ringing.
    pub fn excitation(&self, mode: &Mode) -> f64 {
        let end = self.duration();
        let sum: Complex64 = self
            .steps()
            .map(|(time, change)| mode.phasor(end - time) * change)
            .sum();
        sum.norm_sqr().sqrt()
    }

    /// The amplitude in metres with which the mode rings at the end.
    pub fn residual(&self, mode: &Mode) -> f64 {
        self.excitation(mode) * mode.amplitude_per_jerk()
    }

    /// That of the mode which rings most.
    pub fn residual_of_any(&self, modes: &[Mode]) -> f64 {
        let residuals = modes.iter().map(|mode| self.residual(mode));
        residuals.fold(0.0, f64::max)
    }

    fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        let steepest = self
            .jerks
            .iter()
            .fold(0.0, |peak: f64, jerk| peak.max(jerk.abs()));
        let (mut state, mut fastest) = (self.start.slider, 0.0_f64);
        self.times
            .windows(2)
            .zip(&self.jerks)
            .map(move |(ends, &jerk)| {
                fastest = fastest.max(state.velocity.abs());
                if jerk == 0.0 && state.acceleration.abs() <= ROUNDING * steepest * ends[0] {
                    state.acceleration = 0.0;
                    if state.velocity.abs() <= ROUNDING * fastest {
                        state.velocity = 0.0;
                    }
                }
                let piece = Piece {
                    time: ends[0],
                    span: ends[1] - ends[0],
                    jerk,
                    start: state,
                };
                state = state.after(piece.span, jerk);
                piece
            })
    }
}

/// When the acceleration or the velocity passes zero. What never happens is NaN or infinite.
fn turning_times(start: State, jerk: f64) -> [f64; 3] {
    let State {
        velocity,
        acceleration,
        ..
    } = start;
    let root = (acceleration * acceleration - 2.0 * jerk * velocity).sqrt();
    let sum = -(acceleration + root.copysign(acceleration));
    [-acceleration / jerk, sum / jerk, 2.0 * velocity / sum]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn to_and_fro_jerk() -> Profile {
        Profile::from_steps([(3.0, 2.0), (0.0, 1.0), (4.0, -1.0), (1.0, -2.0)])
    }

    #[test]
    fn end_state_and_peaks_follow_in_closed_form() {
        let profile = to_and_fro_jerk();
        assert_eq!(profile.times(), [0.0, 1.0, 3.0, 4.0]);
        assert_eq!(profile.jerks(), [1.0, -1.0, 1.0]);
        let end = profile.end();
        assert!((end.position - 2.0).abs() < 1e-15);
        assert_eq!((end.velocity, end.acceleration), (0.0, 0.0));
        let peaks = profile.peaks();
        assert_eq!(
            (peaks.velocity(), peaks.acceleration, peaks.jerk),
            (1.0, 1.0, 1.0)
        );
    }

    #[test]
    fn the_rest_of_a_profile_is_judged_from_where_it_takes_over() {
        let whole = to_and_fro_jerk().scaled(-2.0);
        let rest = Profile::from_pieces([(0.5, -1.0), (1.5, 1.0)]);
        let rest = rest
            .starting_from(to_and_fro_jerk().start_at(2.5))
            .scaled(-2.0);
        assert!((rest.end().position + 4.0).abs() < 1e-14);
        assert_eq!(
            (rest.peaks().velocity(), rest.peaks().acceleration),
            (1.75, 2.0)
        );
        for mode in Mode::measured(0.3, 0.1, 1.0).band(0.2, 1) {
            assert!((rest.residual(&mode) / whole.residual(&mode) - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn a_position_peak_inside_a_piece_is_found() {
        // The velocity is 1/2 + t − t²/2 in the second piece, and passes zero at t = 1 + √2.
        let peaks = Profile::from_pieces([(1.0, 1.0), (5.0, -1.0)]).peaks();
        assert!((peaks.highest_position - (1.0 + 2.0 * 2f64.sqrt() / 3.0)).abs() < 1e-14);
    }

    #[test]
    fn a_ramp_of_a_whole_period_leaves_no_ringing_and_half_a_period_the_most() {
        let mode = Mode::measured(1.0, 0.0, 1.0);
        assert!(Profile::from_pieces([(1.0, 1.0)]).residual(&mode) < 1e-17);
        let half = Profile::from_pieces([(0.5, 1.0)]).residual(&mode);
        assert!((half - 2.0 / (TAU * TAU * TAU)).abs() < 1e-17);
    }

    #[test]
    fn not_a_number_is_within_no_limit() {
        let limits = Limits {
            velocity: 9.0,
            acceleration: 9.0,
            jerk: 9.0,
        };
        assert!(to_and_fro_jerk().peaks().within(&limits, 0.0));
        assert!(
            !to_and_fro_jerk()
                .scaled(f64::NAN)
                .peaks()
                .within(&limits, 0.0)
        );
        assert!(
            !Profile::from_pieces([(f64::NAN, 1.0)])
                .peaks()
                .within(&limits, 0.0)
        );
    }
}
