//! Decides whether two processes behave alike, and proves it.
//!
//! Every answer, true or false, comes as a [`Certificate`]. A [`Checker`] confirms its [`Claim`]
//! without trusting whoever made it. With `default-features = false` only the checker is compiled.
//!
//! ```
//! # #[cfg(feature = "prover")] {
//! use bisimcert::{Certificate, Checker, Encoding, Kind, Question, Verdict, prove};
//!
//! let question = Question::new(Kind::Equiv, ["rx:a.(b + c)", "rx:a.b + a.c"]);
//! let bytes = prove(&question)?.to_bytes(Encoding::Json);
//!
//! // Elsewhere, with no prover:
//! let certificate = Certificate::from_bytes(&bytes)?;
//! Checker::default().check(&certificate, ".")?;
//! assert_eq!(certificate.claim().verdict(), Verdict::Fails);
//! assert_eq!(
//!     certificate.claim().to_string(),
//!     "`rx:a.(b + c)` and `rx:a.b + a.c` are not strongly bisimilar",
//! );
//! # }
//! # Ok::<(), bisimcert::Error>(())
//! ```

// Trusted.
mod cert;
mod check;
mod error;
mod limits;
mod syntax;

// Untrusted.
#[cfg(feature = "prover")]
mod ask;
#[cfg(feature = "prover")]
mod cli;
#[cfg(feature = "prover")]
mod explain;
#[cfg(feature = "prover")]
mod export;
#[cfg(feature = "prover")]
mod print;
#[cfg(feature = "prover")]
mod prove;

#[cfg(feature = "prover")]
pub use self::ask::{FragmentOptions, Question, ReadAs, TestOptions, prove};
pub use self::cert::claim::{Claim, Equivalence, Kind, Preorder, System, Verdict};
pub use self::cert::{Certificate, Encoding};
pub use self::check::Checker;
#[doc(hidden)]
pub use self::check::command::main as check_main;
#[cfg(feature = "prover")]
#[doc(hidden)]
pub use self::cli::main;
pub use self::error::{Error, ErrorKind};
pub use self::limits::Limits;
