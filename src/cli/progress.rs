//! A bar on a terminal while the optimal planner's table is solved.

use std::sync::LazyLock;

use indicatif::{ProgressBar, ProgressStyle};

/// It draws on standard error, and only if that is a terminal.
static BAR: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style = ProgressStyle::with_template("Optimising moves [{bar:30}] {pos}/{len}");
    let style = style.expect("the template is valid").progress_chars("=> ");
    ProgressBar::no_length().with_style(style)
});

/// Shows how many rows are done. The last one clears the line.
pub fn show(done: usize, total: usize) {
    BAR.set_length(total as u64);
    if done == 0 {
        BAR.reset();
    }
    BAR.set_position(done as u64);
    if done == total {
        BAR.finish_and_clear();
    }
}
