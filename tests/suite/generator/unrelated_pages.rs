//! Pages of text that say nothing of exposure: no power, gain, frequency, separation or body position.

use fastrand::Rng;

use super::pick;
use crate::typeset::Block;

/// As many as fill a page without overrunning it.
const LINES: std::ops::RangeInclusive<usize> = 31..=42;

pub fn page(rng: &mut Rng, number: usize) -> [Block; 2] {
    let (title, line): (_, fn(&mut Rng, String) -> String) = match rng.u8(..4) {
        0 => ("Terms and conditions", term),
        1 => ("Inspection of the samples", inspection),
        _ => (pick(rng, &["Photographs of the sample", "External and internal photographs"]), caption),
    };
    let lines = (1..=rng.usize(LINES)).map(|item| line(rng, format!("{number}-{item}"))).collect();
    [Block::Heading(format!("Attachment {number}: {title}")), Block::Lines(lines)]
}

const PARTS: [&str; 10] = [
    "enclosure",
    "main board",
    "battery cover",
    "power supply",
    "USB connector",
    "shield can",
    "rating label",
    "display",
    "antenna connector",
    "packaging",
];

fn caption(rng: &mut Rng, number: String) -> String {
    let view = pick(rng, &["Front view", "Rear view", "Top view", "Left side", "Right side", "Close-up"]);
    let detail =
        pick(rng, &["", "", ", cover removed", ", as received", ", turned by 90°", ", beside a 30 cm ruler"]);
    format!("Photograph {number}: {view} of the {}{detail}", pick(rng, &PARTS))
}

fn inspection(rng: &mut Rng, number: String) -> String {
    let state =
        pick(rng, &["showed no damage", "matched its drawing", "had a light scratch", "was clean and dry"]);
    format!("Item {number}: the {} of sample {} {state}.", pick(rng, &PARTS), rng.u8(1..=4))
}

fn term(rng: &mut Rng, number: String) -> String {
    let terms = [
        "This document may be reproduced only in full.",
        "The results relate only to the samples that were received.",
        "Samples are kept for 90 days and are then returned or recycled.",
        "Objections must reach the laboratory within 15 days.",
        "Invoices are due within 30 days, after which interest of 1.5 % a month is charged.",
        "The laboratory is not responsible for information that the customer supplied.",
        "Records are retained for 10 years.",
        "Liability is limited to the fee for the work.",
    ];
    format!("Term {number}: {}", pick(rng, &terms))
}
