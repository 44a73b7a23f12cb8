//! One channel's calculation as sentences and equations.

use fastrand::Rng;

use super::calculation::{Calculation, Row};
use super::excess::Excess;
use super::figure::Quantity::*;
use super::pick;
use super::regime::{Position, Regime};

pub fn passage(rng: &mut Rng, row: &Row, calculation: &Calculation) -> Vec<String> {
    let &Calculation { regime, position, excess, .. } = calculation;
    let shown = |quantity| row.get(quantity).unwrap().with_unit();
    let operand = |quantity| row.get(quantity).unwrap().right();
    let has = |quantity| row.get(quantity).is_some();
    let times = pick(rng, &["×", "*", "x"]);
    let point = if row.figures[0].has_decimal_comma { "," } else { "." };
    let pi = pick(rng, &["π", "3.14", "3.1416"]).replace('.', point);

    let opening = pick(rng, &["The transmitter operates at", "The channel frequency is"]);
    let mut sentences = vec![format!("{opening} {}.", shown(Frequency))];
    if has(Target) {
        sentences.push(format!("The declared tune-up power is {}.", shown(Target)));
    }
    let also = |quantity, before| {
        if has(quantity) { format!(" ({before}{})", shown(quantity)) } else { String::new() }
    };
    if has(Chain(0)) {
        let (first, second) = (shown(Chain(0)), shown(Chain(1)));
        sentences.push(format!("The maximum power is {first} on chain 0 and {second} on chain 1."));
    }
    let power = match excess {
        Some(Excess::Tolerance) => "nominal output power",
        Some(Excess::SecondChain) => "power of the stronger chain",
        _ if has(Chain(0)) => "total power",
        _ if has(Target) => "maximum tune-up power",
        _ => "maximum output power",
    };
    sentences.push(format!("The {power} is {}{}.", shown(PowerDbm), also(Power, "")));
    if has(Duty) {
        let (duty, average) = (shown(Duty), shown(AverageDbm) + &also(Average, ""));
        sentences.push(format!("The duty cycle is {duty}, so the time-averaged power is {average}."));
    }
    if has(GainDbi) {
        sentences.push(format!("The antenna gain is {}{}.", shown(GainDbi), also(Gain, "numeric gain ")));
    }
    if has(Distance) {
        sentences.push(format!("The separation distance is {}.", shown(Distance)));
    }

    let (power_dbm, power) = if has(Duty) { (AverageDbm, Average) } else { (PowerDbm, Power) };
    let plus_gain = || format!("{} dBm + {} dBi", operand(power_dbm), operand(GainDbi)).replace("+ -", "- ");
    let product = || format!("{} {times} {}", operand(power), operand(Gain));
    let result = regime.result_quantity();
    let equation = match result {
        Density => format!("S = {} / (4 {times} {pi} {times} {}²)", product(), operand(Distance)),
        Field => format!("E = √(30 {times} {}) / {}", product(), operand(Distance)),
        Exclusion => {
            let frequency = row.get(Frequency).unwrap();
            let gigahertz = (frequency.value / frequency.unit.1 * 10.0).round() / 1e4;
            format!("Exclusion value = ({} / {}) {times} √{gigahertz}", operand(power), operand(Distance))
        }
        Eirp => format!("EIRP = {} = {}", plus_gain(), shown(EirpDbm)),
        _ => format!("ERP = {} - 2.15 dB = {}", plus_gain(), shown(ErpDbm)),
    };

    let mut lines = vec![sentences.join(" "), format!("{equation} = {}", shown(result))];
    let limit = pick(rng, &["The limit is", "This is below the limit of", "The applicable limit is"]);
    // Comparing the ERP alone would be a fault where the conducted power is higher.
    let both = "Both the conducted power and the ERP are below the threshold of";
    let limit = if regime == Regime::FccPth && excess != Some(Excess::ConductedPower) { both } else { limit };
    lines.push(format!("{limit} {}.", shown(Limit)));
    if has(Ratio) {
        let value = |quantity| row.get(quantity).unwrap().value;
        let compared = if regime == Regime::FccPth && value(power) > value(result) { power } else { result };
        let quotient = format!("{} / {}", operand(compared), operand(Limit));
        let ratio = if result == Field { format!("({quotient})²") } else { quotient };
        lines.push(format!("Exposure ratio = {ratio} = {}", shown(Ratio)));
    }
    if has(EstimatedSar) {
        let divisor = if position == Position::Limb { "18.75" } else { "7.5" };
        lines.push(format!("Estimated SAR = {} / {divisor} = {}", operand(Exclusion), shown(EstimatedSar)));
    }
    if has(SafeDistance) {
        lines.push(format!("The minimum safe distance is {}.", shown(SafeDistance)));
    }
    lines
}
