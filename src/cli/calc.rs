//! `rfaudit calc`.

use super::failure::Outcome;
use crate::arithmetic::routes::Transmitter;
use crate::document::Text;
use crate::output::calculation;
use crate::quantity::{DecimalMark, Dimension, Unit, amount};
use crate::standards::Tier;

const EXAMPLES: &str = "\
Examples:
  rfaudit calc --frequency 2480MHz --power 4dBm --gain -1.5dBi --distance 5mm
  rfaudit calc --frequency 915MHz --power \"27±1 dBm\" --gain 2.5 --distance 20cm --duty 50%";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// In kHz, MHz or GHz
    #[arg(long, value_parser = frequency)]
    frequency: f64,
    /// Conducted, in dBm, mW or W; a tolerance as in "8±1 dBm" is added
    #[arg(long, allow_hyphen_values = true, value_parser = |text: &str| measure(text, Dimension::Power, "10dBm"))]
    power: f64,
    /// In dBi or dBd, or a plain number for the numeric gain
    #[arg(long, allow_hyphen_values = true, value_parser = gain)]
    gain: f64,
    /// From the body, in mm, cm or m
    #[arg(long, value_parser = |text: &str| measure(text, Dimension::Length, "20cm"))]
    distance: f64,
    /// The source-based duty cycle, such as 50%
    #[arg(long, default_value = "100%", allow_hyphen_values = true, value_parser = duty)]
    duty: f64,
    /// Use the limits for hands, wrists, feet and ankles where a rule has them
    #[arg(long)]
    extremity: bool,
    /// Use the occupational limits where a rule has them
    #[arg(long)]
    occupational: bool,
    /// What to write
    #[arg(short, long, value_enum, default_value = "text")]
    format: Format,
}

/// A positive amount in its base unit, with its tolerance added, and the unit that it was typed in.
fn typed(text: &str) -> Option<(f64, Unit)> {
    let text = Text::from_source(0, 0, text).normalized();
    let (rest, found) = amount(text.as_str().trim(), DecimalMark::Unknown).ok()?;
    let (number, unit) = (found.first.0, found.unit.unwrap_or(Unit::One));
    let tolerance = match found.tolerance {
        None => 1.0,
        Some(((tolerance, _), true)) => 1.0 + tolerance.value / 100.0,
        Some(((tolerance, _), false)) => {
            Some(Unit::Db.to_base(tolerance.value)).filter(|_| unit.is_decibel())?
        }
    };
    let value = unit.to_base(number.value) * tolerance;
    (rest.is_empty() && found.last.is_none() && !number.ambiguous && value > 0.0 && value < 1e15)
        .then_some((value, unit))
}

fn measure(text: &str, dimension: Dimension, example: &str) -> Result<f64, String> {
    let value = typed(text).filter(|(_, unit)| unit.dimension() == dimension).map(|(value, _)| value);
    let mark = if text.contains(',') { " and a point as its decimal mark" } else { "" };
    value.ok_or_else(|| format!("give one positive value with its unit{mark}, such as {example}"))
}

fn frequency(text: &str) -> Result<f64, String> {
    Some(measure(text, Dimension::Frequency, "2480MHz")?)
        .filter(|megahertz| (0.003..=300_000.0).contains(megahertz))
        .ok_or_else(|| "the rules cover 3 kHz to 300 GHz".to_owned())
}

fn gain(text: &str) -> Result<f64, String> {
    let value = typed(text).filter(|(_, unit)| matches!(unit, Unit::Dbi | Unit::Dbd | Unit::One));
    value
        .map(|(value, _)| value)
        .ok_or_else(|| "give a gain such as 2dBi, or a numeric one above 0 such as 1.58".to_owned())
}

fn duty(text: &str) -> Result<f64, String> {
    let value = typed(text)
        .filter(|(value, unit)| matches!(unit, Unit::Percent | Unit::Db | Unit::One) && *value <= 1.0);
    value
        .map(|(value, _)| value)
        .ok_or_else(|| "give a duty cycle above 0 and up to 100%, such as 50% or 0.5".to_owned())
}

pub(super) fn run(args: &Args) -> Outcome {
    let transmitter = Transmitter {
        frequency: args.frequency,
        power: args.power * args.duty,
        gain: args.gain,
        distance: args.distance,
        tier: if args.occupational { Tier::Occupational } else { Tier::General },
        extremity: args.extremity,
    };
    super::print(if args.format == Format::Json {
        calculation::json(transmitter)
    } else {
        calculation::text(transmitter)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_need_a_unit_of_their_kind() {
        assert_eq!(measure("2.4 GHz", Dimension::Frequency, ""), Ok(2400.0));
        assert_eq!(measure("9±1 dBm", Dimension::Power, "").map(f64::round), Ok(10.0));
        for text in ["2400", "20cm", "1,234 MHz", "-5MHz", "2402-2480MHz"] {
            assert!(measure(text, Dimension::Frequency, "").is_err(), "{text}");
        }
        assert!(frequency("2480GHz").is_err() && frequency("300GHz").is_ok());
        assert!(gain("0").is_err() && gain("0dBi") == Ok(1.0) && duty("150%").is_err());
    }
}
