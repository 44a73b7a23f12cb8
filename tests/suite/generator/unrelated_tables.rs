//! Tables that labs put in their reports and that hold no input and no result, for all their numbers and units.

use fastrand::Rng;

use super::declaration::DATE_OF_ISSUE;
use super::device::{Device, Radio};
use super::pick;
use crate::typeset::{Block, Table};

/// At least one, each under its heading.
pub fn some(rng: &mut Rng, device: &Device) -> Vec<[Block; 2]> {
    let mut tables = vec![
        (pick(rng, &["Test equipment", "List of instruments"]), equipment(rng)),
        (pick(rng, &["Revision history", "Document history"]), revisions(rng)),
        (pick(rng, &["Channel list", "Table of channels"]), channels(device)),
        (pick(rng, &["Measurement uncertainty", "Uncertainty budget"]), uncertainty(rng)),
        (pick(rng, &["Environmental conditions", "Laboratory environment"]), environment(rng)),
        (pick(rng, &["Ordering information", "Accessories"]), ordering(rng)),
    ];
    rng.shuffle(&mut tables);
    tables.truncate(rng.usize(1..=tables.len()));
    tables.into_iter().map(|(title, table)| [Block::Heading(title.to_owned()), Block::Table(table)]).collect()
}

fn cells(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

/// Every calibration is valid on the date of issue.
fn equipment(rng: &mut Rng) -> Table {
    let style = rng.u8(..4);
    let date = |year: u32, month: u32, day: u32| match style {
        0 => format!("{year}-{month:02}-{day:02}"),
        1 => format!("{year}.{month:02}.{day:02}"),
        2 => format!("{day:02}.{month:02}.{year}"),
        _ => format!("{month:02}/{day:02}/{year}"),
    };
    let instruments = [
        ("Power sensor", "PS-18", "50 MHz - 18 GHz"),
        ("Power sensor", "PS-40", "-60 to +20 dBm"),
        ("Power meter", "PM-2", "1 mW reference"),
        ("Spectrum analyser", "SA-265", "9 kHz - 26.5 GHz"),
        ("Attenuator", "AT-10", "10 dB, 2 W"),
        ("Horn antenna", "HA-118", "1 - 18 GHz"),
    ];
    let count = rng.usize(3..=instruments.len());
    let rows = instruments[..count].iter().map(|(name, model, range)| {
        let (month, day) = (rng.u32(7..=12), rng.u32(1..=28));
        let serial = rng.u32(100_000..1_000_000).to_string();
        cells(&[name, model, range, &serial, &date(2023, month, day), &date(2024, month, day)])
    });
    Table::under(&["Equipment", "Type", "Range", "Serial no.", "Last cal.", "Cal. due"], rows)
}

fn revisions(rng: &mut Rng) -> Table {
    let change = pick(rng, &["Antenna gain corrected", "Power table updated", "Photographs added"]);
    let rows = [
        ["1.0", "2024-04-22", "Initial issue", "All"],
        ["1.1", "2024-05-17", change, "3"],
        ["2.0", DATE_OF_ISSUE, "Editorial changes", "1, 2"],
    ];
    Table::under(
        &[pick(rng, &["Revision", "Version"]), "Date", "Description", "Sections"],
        rows.map(|row| cells(&row)),
    )
}

/// Stays within the channels that are evaluated: a wider list would declare a worse edge of the band.
fn channels(device: &Device) -> Table {
    let rows_of = |radio: &Radio| {
        let evaluated: Vec<_> = radio.channels.iter().map(|channel| channel.megahertz).collect();
        let (lowest, highest) = (evaluated[0], evaluated[evaluated.len() - 1]);
        let listed = radio.technology.spacing_mhz.map_or(evaluated, |spacing| {
            let steps = ((highest - lowest) / spacing).round() as u32;
            (0..=steps).map(|step| lowest + spacing * f64::from(step)).collect()
        });
        let name = radio.technology.name;
        (1..).zip(listed).map(move |(number, megahertz): (u32, f64)| {
            vec![name.to_owned(), number.to_string(), format!("{megahertz:.1}")]
        })
    };
    Table::under(&["Radio", "No.", "Frequency (MHz)"], device.radios.iter().flat_map(rows_of))
}

/// The budget adds up, so a reader that does check it has nothing to find.
fn uncertainty(rng: &mut Rng) -> Table {
    let sources = [
        ("Power sensor calibration", "Normal", 2.0),
        ("Mismatch", "U-shaped", 2_f64.sqrt()),
        ("Cable loss", "Rectangular", 3_f64.sqrt()),
        ("Repeatability", "Normal", 1.0),
    ];
    let (mut rows, mut variance) = (Vec::new(), 0.0);
    for (source, distribution, divisor) in sources {
        let bound = f64::from(rng.u8(10..=90)) / 100.0;
        let [bound_text, divisor_text, standard] =
            [bound, divisor, bound / divisor].map(|it| format!("{it:.2}"));
        rows.push(cells(&[source, &bound_text, distribution, &divisor_text, &standard]));
        variance += (bound / divisor).powi(2);
    }
    for (name, coverage) in [("Combined uncertainty", 1.0), ("Expanded uncertainty (k = 2)", 2.0)] {
        rows.push(cells(&[name, "-", "-", "-", &format!("{:.2}", coverage * f64::sqrt(variance))]));
    }
    Table::under(
        &["Source of uncertainty", "Value (dB)", "Distribution", "Divisor", "Standard uncertainty (dB)"],
        rows,
    )
}

fn environment(rng: &mut Rng) -> Table {
    let conditions = [
        ("Temperature (°C)", 200..260, "15 - 35"),
        ("Relative humidity (%)", 350..600, "20 - 75"),
        ("Air pressure (kPa)", 985..1025, "86 - 106"),
        ("Supply voltage (V)", 49..52, "4.5 - 5.5"),
    ];
    let header = ["Condition", pick(rng, &["Measured", "Actual"]), pick(rng, &["Limit", "Required range"])];
    let row =
        |(name, tenths, range)| cells(&[name, &format!("{:.1}", f64::from(rng.u32(tenths)) / 10.0), range]);
    Table::under(&header, conditions.map(row))
}

fn ordering(rng: &mut Rng) -> Table {
    let items = [
        "Mains adapter, 5 V, 10 W",
        "USB cable, 100 cm",
        "Spare battery, 3.7 V",
        "Storage box",
        "Screw set, 5 mm",
    ];
    let rows = items.map(|item| {
        let [code, quantity, weight] = [1000..10_000, 1..25, 8..400].map(|range| rng.u32(range));
        vec![format!("AC-{code}"), item.to_owned(), quantity.to_string(), weight.to_string()]
    });
    Table::under(&["Order code", "Description", "Pack quantity", "Weight (g)"], rows)
}
