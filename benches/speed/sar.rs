//! The rows for reports of measured SAR.

use std::path::Path;

use crate::Result;
use crate::measure::{Call, side_by_side};
use crate::rows::{audit, call, row};

const EXAMPLE: &str = "corpus/sar-phone-right.pdf";
/// About as many as a phone's report has.
const ROWS: usize = 800;

pub fn print_rows(report: Option<&str>, scratch: &Path) -> Result<()> {
    let path = report.unwrap_or(EXAMPLE);
    let calls =
        [audit(&["--ocr", "never", "--format", "jsonl", path]), call(&["pdftotext", "-layout", path, "-"])];
    let [ours, poppler] = side_by_side(7, [&calls[..1], &calls[1..]])?;
    let from = format!("{:.3} s and {:.3} s", ours.cpu, poppler.cpu);
    row(
        "CPU time of a SAR report over `pdftotext -layout`",
        "≤ 1",
        format!("{:.2}", ours.cpu / poppler.cpu),
        from,
    );
    row(
        "Peak memory on that report",
        "≤ 150 MiB",
        format!("{:.1} MiB", ours.memory),
        "the largest process".to_owned(),
    );

    let [few, many] = side_by_side(3, [&results(ROWS, scratch)?, &results(10 * ROWS, scratch)?])?;
    let from = format!("{:.3} s for {} and {:.3} s for {ROWS}", many.wall, 10 * ROWS, few.wall);
    row("Time for ten times the rows of SAR results", "≤ 12×", format!("{:.1}×", many.wall / few.wall), from);
    Ok(())
}

/// A report with this many results, and a sum for every tenth.
fn results(rows: usize, scratch: &Path) -> Result<[Call; 1]> {
    let mut text = "SAR test report to 47 CFR 2.1093\n\nBand\tPosition\tFrequency (MHz)\tPower (dBm)\tTune-up limit (dBm)\t\
                    Scaling factor\tDrift (dB)\tMeasured 1g SAR (W/kg)\tReported 1g SAR (W/kg)\n"
        .to_owned();
    let mut sums =
        "\nSimultaneous transmission\n\nPosition\tWWAN SAR (W/kg)\tBluetooth SAR (W/kg)\tSum (W/kg)\n"
            .to_owned();
    for index in 0..rows {
        let (power, measured) = (22.5 + (index % 149) as f64 / 100.0, 0.05 + (index % 499) as f64 / 1000.0);
        let factor = 10_f64.powf((24.0 - power) / 10.0);
        let (side, reported) = (["Front", "Back", "Top", "Bottom"][index % 4], measured * factor);
        let band = 1 + index / 4 % 20;
        text += &format!(
            "LTE Band {band}\t{side}\t1880\t{power:.2}\t24.00\t{factor:.3}\t0.02\t{measured:.3}\t{reported:.3}\n"
        );
        if index % 10 == 0 {
            sums += &format!("{side}\t{reported:.3}\t0.400\t{:.3}\n", reported + 0.4);
        }
    }
    let path = scratch.join(format!("sar-{rows}.txt"));
    std::fs::write(&path, text + &sums)?;
    Ok([audit(&["--format", "jsonl", &path.to_string_lossy()])])
}
