//! A bar on a terminal while the optimal planner's ladder is solved.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

const TEMPLATE: &str = "Optimising moves [{bar:30}] {pos}/{len}";

/// Takes how many rows are done, and of how many. It draws nothing before its first call or unless
/// standard error is a terminal, and leaves no trace.
pub fn bar() -> impl Fn(usize, usize) + Send + Sync + 'static {
    let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr())
        .with_style(style.progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear);
    move |done, total| {
        bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
        if done == total {
            bar.finish_and_clear();
        }
    }
}
