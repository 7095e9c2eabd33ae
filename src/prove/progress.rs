//! How far long work has come. Only the command line ever draws it.

use std::borrow::Cow;

use indicatif::ProgressBar;

#[derive(Clone, Default)]
pub struct Progress(pub Option<ProgressBar>);

impl Progress {
    /// Begins a stage of work with `total` parts, or with 0 if nobody knows how many.
    pub fn stage(&self, name: impl Into<Cow<'static, str>>, total: usize) {
        if let Some(bar) = &self.0 {
            bar.set_message(name);
            bar.set_length(total as u64);
            bar.set_position(0);
        }
    }

    pub fn reach(&self, done: usize) {
        if let Some(bar) = &self.0 {
            bar.set_position(done as u64);
        }
    }

    /// Adds to what is done, from any thread.
    pub fn advance(&self, parts: usize) {
        if let Some(bar) = &self.0 {
            bar.inc(parts as u64);
        }
    }
}
