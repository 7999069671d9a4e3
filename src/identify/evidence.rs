//! Whether what looks like a free decay is one, judged by the rest of the recording.
//!
//! Any long recording of noise or of a driven frame holds stretches that fade by chance. But they
//! merge into what surrounds them, while a free decay goes on until it has died out or something
//! strikes the frame.

use super::fit::{Fit, MODEL_ERROR};
use super::samples::{Samples, quantile};
use super::signal::Signal;
use super::spectrum::Swing;

/// A decay has died out at this share of its first amplitude.
pub const FADED: f64 = 0.2;
/// Of the first amplitude over the usual one in the recording. Narrow-band noise reaches 4.
const PROMINENT: f64 = 6.0;
pub const FEWEST_PERIODS: f64 = 2.4;

/// Whether the decay lasts until it has died out, the recording ends or something disturbs it.
/// One that loses little must also begin that clearly.
pub fn ends_freely(signal: Signal, fit: &Fit) -> bool {
    let wave = fit.main().wave;
    let left = fit.left();
    let is_lost_in_noise = left * wave.amplitude() < 2.0 * (fit.residual - fit.misfit()).sqrt();
    let ends = left < FADED || is_lost_in_noise && left < 0.5 || is_cut_off(signal, fit, 1.0);
    ends && (left < 0.5 || is_cut_off(signal, fit, -1.0))
}

/// Whether the recording ends, or leaves the fit abruptly, in the `direction` 1 or −1 of time.
fn is_cut_off(signal: Signal, fit: &Fit, direction: f64) -> bool {
    let period = fit.main().wave.period();
    let (edge, end) = if direction > 0.0 {
        (fit.to(), signal.times[signal.len() - 1])
    } else {
        (fit.from(), signal.times[0])
    };
    if (end - edge).abs() < period.max(0.05 * fit.samples.duration) {
        return true;
    }
    let departs_within = |periods: f64| {
        let other = edge + direction * periods * period;
        let window = signal.index_at(edge.min(other))..signal.index_at(edge.max(other));
        let errors =
            window.map(|index| (signal.values[index] - fit.model.value(signal.times[index])).abs());
        let least = (0.25 * fit.envelope(edge)).max(5.0 * fit.residual.sqrt());
        quantile(errors, 0.8) > periods * least
    };
    [1.0, 2.0, 4.0].into_iter().any(departs_within) && !bends_on(signal, fit, direction)
}

/// Whether the main mode, if it may bend, follows the signal well beyond the window.
fn bends_on(signal: Signal, fit: &Fit, direction: f64) -> bool {
    let main = fit.main().wave;
    let reach = direction * 4.0 * main.period();
    let window =
        signal.index_at(fit.from() + reach.min(0.0))..signal.index_at(fit.to() + reach.max(0.0));
    let samples = Samples::pick(signal, window, 2 * fit.samples.len());
    let mut model = fit.model.moved_to(&samples);
    for wave in model.waves.iter_mut().filter(|wave| wave.rate == main.rate) {
        *wave = wave.rebent(samples.duration);
    }
    let residual = samples.mean_square(model.fitted_to(&samples).residuals(&samples));
    residual < 2.0 * fit.residual + MODEL_ERROR * MODEL_ERROR * fit.ringing
}

/// Whether `decays`, each of which ends freely, are more than chance.
pub fn are_free_decays(signal: Signal, decays: &[Fit]) -> bool {
    let first = &decays[0];
    let prominence = first_swing(signal, first) / usual_amplitude(signal, decays);
    let is_close =
        |fit: &Fit| fit.is_plain() && fit.main().significance > 3000.0 * fit.complexity();
    let is_exact = |fit: &&Fit| {
        let ratio = fit.main().wave.omega() / first.main().wave.omega();
        is_close(fit) && fit.whiteness() > 0.5 && (ratio - 1.0).abs() < 0.03
    };
    let exact_periods: f64 = decays.iter().filter(is_exact).map(Fit::periods).sum();
    let needed = match (first.left() < FADED, first.is_plain()) {
        (true, true) if is_close(first) || first.whiteness() > 0.5 => PROMINENT,
        (true, true) => 2.0 * PROMINENT,
        (true, false) if is_struck(signal, first) || first.whiteness() > 0.8 => 3.0 * PROMINENT,
        (false, _) if is_close(first) || first.whiteness() > 0.8 => PROMINENT,
        _ => f64::INFINITY,
    };
    prominence > needed && first.periods() > FEWEST_PERIODS || exact_periods > FEWEST_PERIODS
}

/// Measured as elsewhere in the recording, since a fit can give a single bump any amplitude.
fn first_swing(signal: Signal, fit: &Fit) -> f64 {
    let wave = fit.main().wave;
    let window = signal.index_at(fit.from())..signal.index_at(fit.from() + 2.0 * wave.period());
    let own = |index: usize| wave.value(signal.times[index] - fit.from());
    Swing::of(signal.times, window, wave.omega(), own).amplitude
}

/// Whether the main mode was at rest, or the recording had not begun, shortly before the decay.
fn is_struck(signal: Signal, fit: &Fit) -> bool {
    let wave = fit.main().wave;
    let lead = (4.0 * wave.period()).max(0.2 / wave.decay());
    let (time, span) = (
        (fit.from() - lead).max(signal.times[0]),
        2.0 * wave.period(),
    );
    fit.from() < time + span
        || signal.swing(time, span, wave.omega()).amplitude < FADED * first_swing(signal, fit)
}

/// The median amplitude, at the main frequency, of what the decays do not explain.
fn usual_amplitude(signal: Signal, decays: &[Fit]) -> f64 {
    const PLACES: usize = 200;
    let wave = decays[0].main().wave;
    let span = 2.0 * wave.period();
    let amplitude = |place: usize| {
        let time = signal.times[0] + (signal.duration() - span) * place as f64 / PLACES as f64;
        let holds = |fit: &&Fit| fit.from() <= time && time + span <= fit.to();
        let decay = decays.iter().find(holds);
        let unexplained = |index: usize| {
            signal.values[index] - decay.map_or(0.0, |fit| fit.model.value(signal.times[index]))
        };
        let window = signal.index_at(time)..signal.index_at(time + span);
        Swing::of(signal.times, window, wave.omega(), unexplained).amplitude
    };
    quantile((0..=PLACES).map(amplitude), 0.5)
}
