//! End-to-end tests, in one binary to save link time.

// Clippy's allowance for tests does not reach their helper functions.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
// Expected values are calculated without the functions of rfaudit.
#![allow(clippy::disallowed_methods)]

mod annotate;
#[cfg(unix)]
mod browser;
mod calculator;
mod command_line;
mod configuration;
mod corpus;
mod decisions;
#[cfg(unix)]
mod desk;
#[cfg(target_os = "linux")]
mod dist;
mod explanations;
mod formats;
mod generated_docs;
mod generator;
mod layouts;
mod released;
#[cfg(unix)]
mod review_page;
mod sample;
mod sar;
mod serve;
mod submission;
mod support;
mod typeset;
mod word;
mod workers;
