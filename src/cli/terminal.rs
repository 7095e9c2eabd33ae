//! The progress bar. It shows only on a terminal, and only once work has taken a while.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use crate::prove::progress::Progress;

const DELAY: Duration = Duration::from_millis(600);
const TICK: Duration = Duration::from_millis(120);
const WIDTH: usize = 30;

/// The cells of the bar that are filled. Where nobody knows how much is left, they move to and fro.
fn filled(done: u64, total: u64, elapsed: Duration) -> std::ops::Range<usize> {
    const MOVING: usize = 4;
    if let Some(cells) = (WIDTH as u64 * done.min(total)).checked_div(total) {
        return 0..cells as usize;
    }
    let (ticks, way) = ((elapsed.as_millis() / TICK.as_millis()) as usize, WIDTH - MOVING);
    let first = way.abs_diff(ticks % (2 * way));
    first..first + MOVING
}

fn style() -> ProgressStyle {
    let draw = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        let filled = filled(state.pos(), state.len().unwrap_or(0), state.elapsed());
        let cells = (0..WIDTH).map(|cell| if filled.contains(&cell) { '█' } else { '░' });
        _ = out.write_str(&cells.collect::<String>());
    };
    let style = ProgressStyle::with_template("{spinner} {msg:14} {cells} {elapsed}");
    style.map_or_else(|_| ProgressStyle::default_bar(), |style| style.with_key("cells", draw))
}

pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work(&Progress::default());
    }
    let bar = ProgressBar::hidden().with_style(style());
    let (working, done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let shown = bar.clone();
        scope.spawn(move || {
            if done.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    shown.tick();
                }
                shown.finish_and_clear();
            }
        });
        let _working = working;
        work(&Progress(Some(bar)))
    })
}
