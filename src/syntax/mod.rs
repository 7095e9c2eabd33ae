//! Terms and graphs, and their parsers. Trusted: a misread subject makes a claim mean something else.

pub mod aut;
pub mod builder;
pub mod dialect;
pub mod dot;
pub mod fsm;
pub mod graph;
pub mod graph_file;
pub mod ids;
pub mod label;
pub mod lts;
pub mod mcf;
pub mod named;
pub mod passivation;
pub mod relabelling;
pub mod rx;
pub mod scanner;
pub mod sharing;
pub mod source;
pub mod term;
pub mod values;
