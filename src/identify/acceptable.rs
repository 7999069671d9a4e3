//! Whether a fit shows a decay at all.

use super::by_products::source;
use super::finding::{CONVINCING_ENERGY, Finding, Kind};
use super::fit::Fit;

/// The standard deviation of the frequency, as a share of it.
const CONVINCING_PRECISION: f64 = 0.012;
/// Beyond this share the model does not describe the signal.
const WORST_MISFIT: f64 = 0.4;

impl Fit {
    /// Whether the stretch, taken alone, looks like a free decay.
    pub fn is_acceptable(&self) -> bool {
        let duration = self.samples.duration;
        // Each further part of the model may have soaked up noise, which then seems lower than it is.
        let convinces = |mode: &Finding| {
            mode.significance > CONVINCING_ENERGY * self.complexity()
                && mode.deviation.im < CONVINCING_PRECISION * mode.wave.omega()
        };
        let main = self.main();
        let outweighs = |finding: &Finding| match finding.kind {
            Kind::Mode => false,
            Kind::Growing | Kind::Gliding => finding.energy > 0.5 * main.energy,
            // A tone that wavers has faint companions, and those that fade slowly are among them.
            Kind::Steady => {
                finding.energy > main.energy
                    && (main.wave.fade(duration) > 0.3
                        || main.wave.amplitude() < 0.2 * finding.wave.amplitude())
            }
        };
        self.modes().any(convinces)
            && !self.findings.iter().any(outweighs)
            && source(main, self).is_none_or(|source| source.kind == Kind::Mode)
            && self.misfit() < WORST_MISFIT * WORST_MISFIT * self.ringing
    }
}
