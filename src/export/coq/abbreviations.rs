//! Names the long parts of a term, since Coq's parser recurses on its depth.

use super::script::Script;

/// A term of more bytes gets a name.
const SPELLED_BYTES: usize = 600;

pub struct Abbreviations<'a> {
    pub script: &'a mut Script,
    prefix: &'a str,
    sort: &'static str,
    count: usize,
}

impl<'a> Abbreviations<'a> {
    pub fn new(script: &'a mut Script, prefix: &'a str, sort: &'static str) -> Self {
        Self { script, prefix, sort, count: 0 }
    }

    fn fresh(&mut self) -> String {
        self.count += 1;
        format!("{}_part{}", self.prefix, self.count)
    }

    /// A constructor with its arguments, in brackets or by a name.
    pub fn term(&mut self, applied: String) -> String {
        if applied.len() <= SPELLED_BYTES {
            return format!("({applied})");
        }
        let name = self.fresh();
        self.script.define(&name, self.sort, applied)
    }

    pub fn list(&mut self, sort: &str, items: Vec<String>) -> String {
        let name = self.fresh();
        self.script.list(&name, sort, items)
    }
}
