//! When an edition of a rule stopped being accepted.

use super::Standard;
use crate::quantity::Date;

/// Each edition, the one that replaced it, and the first day on which only that one was accepted.
pub const WITHDRAWN: [(Standard, Standard, Date); 2] = [
    // Issue 5 came out in March 2015, with 180 days for existing products.
    (Standard::Rss102Issue4, Standard::Rss102Issue5, Date { year: 2015, month: 10, day: 1 }),
    (Standard::Rss102Issue5, Standard::Rss102Issue6, Date { year: 2024, month: 12, day: 15 }),
];

/// KDB 447498 D01 v06 came out in October 2015. The month is not confirmed, so the next year counts.
pub const KDB_447498_V06: Date = Date { year: 2016, month: 1, day: 1 };
