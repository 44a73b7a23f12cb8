//! One channel's calculation as sentences and equations.

use fastrand::Rng;

use super::calculation::Row;
use super::figure::Quantity::*;
use super::pick;
use super::regime::Regime;

pub fn passage(rng: &mut Rng, row: &Row, regime: Regime) -> Vec<String> {
    let shown = |quantity| row.get(quantity).unwrap().with_unit();
    let operand = |quantity| row.get(quantity).unwrap().right();
    let has = |quantity| row.get(quantity).is_some();
    let times = pick(rng, &["×", "*", "x"]);
    let pi = pick(rng, &["π", "3.14", "3.1416"]);

    let opening = pick(rng, &["The transmitter operates at", "The channel frequency is"]);
    let mut sentences = vec![format!("{opening} {}.", shown(Frequency))];
    if has(Target) {
        sentences.push(format!("The declared tune-up power is {}.", shown(Target)));
    }
    let also = |quantity, before| {
        if has(quantity) { format!(" ({before}{})", shown(quantity)) } else { String::new() }
    };
    let power = if has(Target) { "maximum tune-up power" } else { "maximum output power" };
    sentences.push(format!("The {power} is {}{}.", shown(PowerDbm), also(Power, "")));
    if has(GainDbi) {
        sentences.push(format!("The antenna gain is {}{}.", shown(GainDbi), also(Gain, "numeric gain ")));
    }
    if has(Distance) {
        sentences.push(format!("The separation distance is {}.", shown(Distance)));
    }

    let plus_gain = || format!("{} dBm + {} dBi", operand(PowerDbm), operand(GainDbi)).replace("+ -", "- ");
    let product = || format!("{} {times} {}", operand(Power), operand(Gain));
    let result = regime.result_quantity();
    let equation = match result {
        Density => format!("S = {} / (4 {times} {pi} {times} {}²)", product(), operand(Distance)),
        Field => format!("E = √(30 {times} {}) / {}", product(), operand(Distance)),
        Exclusion => {
            let frequency = row.get(Frequency).unwrap();
            let gigahertz = (frequency.value / frequency.unit.1 * 10.0).round() / 1e4;
            format!("Exclusion value = ({} / {}) {times} √{gigahertz}", operand(Power), operand(Distance))
        }
        Eirp => format!("EIRP = {} = {}", plus_gain(), shown(EirpDbm)),
        _ => format!("ERP = {} - 2.15 dB = {}", plus_gain(), shown(ErpDbm)),
    };

    let mut lines = vec![sentences.join(" "), format!("{equation} = {}", shown(result))];
    let limit = pick(rng, &["The limit is", "This is below the limit of", "The applicable limit is"]);
    // Comparing the ERP alone would be a fault where the conducted power is higher.
    let both = "Both the output power and the ERP are below the threshold of";
    let limit = if regime == Regime::FccPth { both } else { limit };
    lines.push(format!("{limit} {}.", shown(Limit)));
    if has(Ratio) {
        lines.push(format!("Exposure ratio = {} / {} = {}", operand(Density), operand(Limit), shown(Ratio)));
    }
    if has(SafeDistance) {
        lines.push(format!("The minimum safe distance is {}.", shown(SafeDistance)));
    }
    lines
}
