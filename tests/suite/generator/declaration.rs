//! What a report says of its device outside the calculation.

use fastrand::Rng;

use super::calculation::Calculation;
use super::device::Device;
use super::excess::Excess;
use super::figure::Quantity::*;
use super::pick;
use super::regime::{Position, Regime, TOUCHING_CM};
use crate::typeset::{Block, Table};

/// Every edition that is cited was in force on this day, both issues of RSS-102 included.
pub const DATE_OF_ISSUE: &str = "2024-06-14";

/// Further away, a device is not worn.
const THICKEST_HOLSTER_CM: f64 = 2.5;
/// Above this gain, an antenna is an outdoor one.
const GREATEST_BUILT_IN_DBI: f64 = 6.0;

pub fn general(rng: &mut Rng, device: &Device, calculation: &Calculation) -> Vec<String> {
    let excess = calculation.excess;
    // The other rules have one limit for head and trunk, or are cited with the mass that they apply to.
    let needs_position = calculation.regime == Regime::EuLowPower || excess == Some(Excess::BodyPosition);
    let states_position = device.distance_cm <= THICKEST_HOLSTER_CM && (needs_position || rng.u8(..4) > 0);
    let (product, position) = if states_position { Some(wearable(rng, device)) } else { None }.unzip();
    let mut lines = vec![
        format!("Product: {}", product.unwrap_or("Example device")),
        "Model: EX-1".to_owned(),
        format!("Date of issue: {DATE_OF_ISSUE}"),
    ];
    lines.extend(position.map(str::to_owned));
    if excess == Some(Excess::GeneralPublic) || rng.u8(..4) == 0 {
        lines.push(
            pick(rng, &["Intended users: general public", "The device is a consumer product."]).to_owned(),
        );
    }
    // Beside a bare "maximum power", a tolerance would leave open whether that includes it.
    if excess == Some(Excess::Tolerance) || (calculation.has(Target) && rng.u8(..4) == 0) {
        let tolerance = calculation.notation.figure(PowerDbm, device.tolerance_db).printed();
        let lead = pick(
            rng,
            &["Tune-up tolerance: ±", "Output power tolerance: +/- ", "The tune-up tolerance is ±"],
        );
        let stop = if lead.contains(':') { "" } else { "." };
        lines.push(format!("{lead}{tolerance} dB{stop}"));
    }
    lines
}

/// A product, and a line on where it is used.
fn wearable(rng: &mut Rng, device: &Device) -> (&'static str, &'static str) {
    let products: &[_] = match device.position {
        Position::Head => &[
            ("Example headset", "The device is worn on the head."),
            ("Example handset", "In normal use the device is held against the head."),
            ("Example helmet intercom", "Exposure position: head"),
        ],
        Position::Body if device.distance_cm > TOUCHING_CM => &[
            ("Example tracker", "The device is worn on the body in the supplied holster."),
            ("Example terminal", "Exposure position: body-worn, with belt clip"),
        ],
        Position::Body => &[
            ("Example tracker", "The device is worn on the body, clipped to a belt."),
            ("Example badge", "In normal use the device is worn on the chest."),
            ("Example pendant", "Exposure position: body-worn"),
        ],
        Position::Limb => &[
            ("Example wristband", "The device is worn on the wrist only."),
            ("Example ankle tag", "In normal use the device is worn on the ankle."),
            ("Example hand scanner", "Exposure position: extremity (hand-held only)"),
        ],
    };
    pick(rng, products)
}

/// The list of antennas, if there is a choice of them.
pub fn antennas(rng: &mut Rng, device: &Device, calculation: &Calculation) -> Vec<Block> {
    let mut options = Vec::new();
    for radio in &device.radios {
        let Some(lesser_gain_dbi) = radio.lesser_gain_dbi else { return Vec::new() };
        let kinds: [&[_]; 2] = if radio.gain_dbi > GREATEST_BUILT_IN_DBI {
            [&["Collinear", "Sector"], &["Panel", "Yagi"]]
        } else {
            [&["PCB", "Chip"], &["Patch", "Whip"]]
        };
        let mut pair = [(pick(rng, kinds[0]), lesser_gain_dbi), (pick(rng, kinds[1]), radio.gain_dbi)];
        rng.shuffle(&mut pair);
        options.extend(pair.map(|(kind, gain_dbi)| {
            (radio.technology.name, kind, calculation.notation.figure(GainDbi, gain_dbi))
        }));
    }
    let lead = pick(
        rng,
        &["The device is sold with any of these antennas.", "The following antennas are approved for use."],
    );
    if rng.u8(..3) == 0 {
        let lines = options
            .iter()
            .map(|(radio, kind, gain)| format!("{kind} antenna for {radio}: {}", gain.with_unit()));
        return vec![Block::Lines([lead.to_owned()].into_iter().chain(lines).collect())];
    }
    let heading = ["Antenna", "Type", "Radio", pick(rng, &["Gain (dBi)", "Peak gain (dBi)"])];
    let rows = options.iter().zip('A'..).map(|((radio, kind, gain), letter)| {
        vec![format!("ANT-{letter}"), kind.to_string(), radio.to_string(), gain.printed()]
    });
    vec![Block::Lines(vec![lead.to_owned()]), Block::Table(Table::under(&heading, rows))]
}

/// What a reader needs to know to follow the calculation.
pub fn remarks(rng: &mut Rng, calculation: &Calculation) -> Vec<String> {
    let mut remarks = Vec::new();
    if calculation.has(Chain(0)) {
        // Correlated signals would add an array gain.
        let lead =
            pick(rng, &["Both chains transmit at the same time", "The device uses 2x2 MIMO on both chains"]);
        remarks.push(format!("{lead}, with uncorrelated signals and antennas of equal gain."));
    }
    if let Some(duty) = calculation.rows[0].get(Duty) {
        let hours = 24.0 * duty.value / duty.unit.1;
        let reasons = if calculation.excess == Some(Excess::UsageDuty) {
            [
                format!(
                    "The duty cycle reflects typical use of {hours} hours a day. The device can transmit continuously."
                ),
                format!("The duty cycle assumes that the user operates the device for {hours} hours a day."),
            ]
        } else {
            [
                "The duty cycle is source-based: the protocol fixes it, and the user cannot change it."
                    .to_owned(),
                "The duty cycle is inherent in the frame structure and is enforced by the firmware."
                    .to_owned(),
            ]
        };
        remarks.extend(rng.choice(reasons));
    }
    if calculation.regime == Regime::FccPth && calculation.has(Ratio) {
        remarks
            .push("The ratio is the higher of conducted power and ERP, divided by the threshold.".to_owned());
    }
    remarks
}

pub fn conclusion(rng: &mut Rng, device: &Device, calculation: &Calculation) -> String {
    // A failing report that prints a safe distance could otherwise mean that users must keep it.
    let needs_distance =
        calculation.excess.is_some_and(|it| it == Excess::ConcludedDistance || calculation.has(SafeDistance));
    if !needs_distance && (!calculation.has(Distance) || rng.bool()) {
        return "The device complies with the requirement.".to_owned();
    }
    let distance = calculation.notation.figure(Distance, device.distance_cm).with_unit();
    let conclusions = [
        format!("The device complies with the requirement at a separation distance of {distance}."),
        format!("The device complies when it is kept at least {distance} from the user."),
        format!("The device complies. The user manual specifies a minimum separation of {distance}."),
    ];
    rng.choice(conclusions).unwrap()
}
