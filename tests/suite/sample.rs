//! One small report, right and wrong, for the tests of the command line and its outputs.
//!
//! 2.5 dBi is 1.778, and 4π(20 cm)² is 5026.5 cm². So 50.12 mW gives 0.0177 mW/cm² and 31.62 mW gives
//! 0.0112, which the wrong report prints ten times too high.

use crate::typeset::{Canvas, Font, pdf_file};

pub const RIGHT: &str = "\
RF exposure evaluation (example)
Maximum permissible exposure under 47 CFR 1.1310, general population
Antenna gain: 2.5 dBi
Separation distance: 20 cm

Mode\tFrequency (MHz)\tPower (dBm)\tPower (mW)\tPower density (mW/cm2)\tLimit (mW/cm2)
802.11b\t2412\t17.00\t50.12\t0.0177\t1.0
802.11g\t2437\t15.00\t31.62\t0.0112\t1.0
";

/// Stands for a page with a picture and no text.
pub const SCAN: &str = "scan";

pub fn wrong() -> String {
    RIGHT.replace("0.0112", "0.1119")
}

/// A PDF with one page per text. Lines with tabs become the rows of a ruled table.
pub fn pdf(pages: &[&str]) -> Vec<u8> {
    pdf_file(pages.iter().copied().map(page).collect())
}

/// Line n has its baseline 60 + 20 n points from the top, and cell m its text 44 + 90 m from the left.
fn page(text: &str) -> Canvas {
    let mut page = Canvas::default();
    if text == SCAN {
        page.picture(100.0, 332.0, 240.0, 60.0);
        return page;
    }
    for (line, baseline) in text.lines().zip((80_u16..).step_by(20).map(f32::from)) {
        for (cell, left) in line.split('\t').zip((40_u16..).step_by(90).map(f32::from)) {
            page.text(left + 4.0, baseline, Font::regular(7.0), cell);
            if line.contains('\t') {
                page.frame(left, baseline - 13.0, 90.0, 20.0);
            }
        }
    }
    page
}

/// A report with a cover, two faults, and a third in a table that is only for information.
pub fn with_three_findings() -> String {
    format!("FCC ID: 2ABCD-SENSOR1\nModel: Sensor One\nReport No.: LAB-2026-041\n{THREE_FINDINGS}")
}

const THREE_FINDINGS: &str = "\
RF exposure evaluation under 47 CFR 1.1310, general population
Antenna gain: 2.5 dBi
Separation distance: 20 cm
Each power is the maximum with its tune-up tolerance.

Table 2: Results
Mode\tFrequency (MHz)\tPower (dBm)\tPower (mW)\tPower density (mW/cm2)\tLimit (mW/cm2)
802.11b\t2412\t17.00\t50.12\t0.0177\t1.0
802.11g\t2437\t15.00\t31.62\t0.1119\t1.0
802.11n\t2462\t14.00\t52.12\t0.0184\t1.0

Table 3: An earlier design, for information
Mode\tFrequency (MHz)\tEIRP (mW)\tPower density (mW/cm2)\tLimit (mW/cm2)
802.11b\t2412\t100.0\t0.0050\t1.0
";
