//! End-to-end tests, in one binary to save link time.

// Clippy's allowance for tests does not reach their helper functions.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod formats;
mod generated_docs;
mod support;
