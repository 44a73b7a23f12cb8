//! The calculator's inputs, which `rfaudit calc` and the desk share, and the device that they describe.

use crate::document::Text;
use crate::model::{
    Declared, Detector, Device, Evaluation, Figure, Form, Power, RadioProfile, Stated, Transmitter, Usage,
};
use crate::output::calculation;
use crate::quantity::Portable;
use crate::quantity::{DecimalMark, Dimension, Interval, Unit, amount};
use crate::standards::physics::FIELD_TO_POWER;

/// In MHz.
const COVERED_FREQUENCIES: std::ops::RangeInclusive<f64> = 0.003..=300_000.0;
/// In any base unit.
const LARGEST: f64 = 1e12;

#[derive(clap::Args)]
pub(crate) struct Inputs {
    /// One frequency or a band, in kHz, MHz or GHz
    #[arg(long, value_parser = frequency, required_unless_present = "radio")]
    frequency: Option<Interval>,
    /// Conducted, in dBm, mW or W; a tolerance as in "8±1 dBm" is added
    #[arg(long, allow_hyphen_values = true, value_parser = |text: &str| measure(text, Dimension::Power, "10dBm"))]
    #[arg(required_unless_present_any = ["field", "radio"], requires_all = ["frequency", "gain"])]
    power: Option<f64>,
    /// In place of the power: the field strength on a test site, in dBµV/m or V/m
    #[arg(long, conflicts_with = "power", requires = "frequency", value_parser = |text: &str| measure(text, Dimension::Electric, "95dBuV/m"))]
    field: Option<f64>,
    /// The distance at which the field strength was measured
    #[arg(long, default_value = "3m", value_parser = |text: &str| measure(text, Dimension::Length, "3m"))]
    field_distance: f64,
    /// In dBi or dBd, or a plain number for the numeric gain
    #[arg(long, allow_hyphen_values = true, value_parser = gain)]
    gain: Option<f64>,
    /// From the body, in mm, cm or m
    #[arg(long, value_parser = distance)]
    distance: f64,
    /// The source-based duty cycle, such as 50%
    #[arg(long, default_value = "100%", allow_hyphen_values = true, value_parser = duty)]
    duty: f64,
    /// A radio as NAME,FREQUENCY,POWER,GAIN[,DUTY]. Repeat it for radios that transmit together
    #[arg(long, value_parser = radio)]
    radio: Vec<Radio>,
    /// Use the limits for hands, wrists, feet and ankles where a rule has them
    #[arg(long)]
    extremity: bool,
    /// Use the occupational limits where a rule has them
    #[arg(long)]
    occupational: bool,
}

#[derive(Clone)]
struct Radio {
    name: String,
    band: Interval,
    power: (f64, Form),
    gain: Option<f64>,
    duty: f64,
}

/// An amount or a range in its base unit, with its tolerance added, and the unit that it was typed in.
fn typed(text: &str) -> Option<(Interval, Unit)> {
    let text = Text::from_source(0, 0, text).normalized();
    let (rest, found) = amount(text.as_str().trim(), DecimalMark::Unknown).ok()?;
    let (first, unit) = (found.first.0, found.unit.unwrap_or(Unit::One));
    let last = found.last.as_ref().map_or(first, |(last, _)| *last);
    let extent =
        Interval::between(first.value, last.value).map(|end| unit.to_base(end) * found.tolerance_factor());
    // A tolerance without a percent sign is in decibels.
    let is_tolerance_clear =
        found.tolerance.as_ref().is_none_or(|(_, in_percent)| *in_percent || unit.is_decibel());
    (rest.is_empty() && is_tolerance_clear && !first.ambiguous && extent.low >= 0.0 && extent.high < LARGEST)
        .then_some((extent, unit))
}

fn single(text: &str, is_wanted: impl Fn(Unit) -> bool) -> Option<f64> {
    typed(text)
        .filter(|(extent, unit)| extent.low == extent.high && is_wanted(*unit))
        .map(|(extent, _)| extent.high)
}

fn hint(text: &str, example: &str) -> String {
    let mark = if text.contains(',') { " and a point as its decimal mark" } else { "" };
    format!("give one positive value with its unit{mark}, such as {example}")
}

fn measure(text: &str, dimension: Dimension, example: &str) -> Result<f64, String> {
    single(text, |unit| unit.dimension() == dimension)
        .filter(|value| *value > 0.0)
        .ok_or_else(|| hint(text, example))
}

fn distance(text: &str) -> Result<f64, String> {
    single(text, |unit| unit.dimension() == Dimension::Length).ok_or_else(|| hint(text, "20cm"))
}

fn frequency(text: &str) -> Result<Interval, String> {
    let (band, _) = typed(text)
        .filter(|(_, unit)| unit.dimension() == Dimension::Frequency)
        .ok_or_else(|| hint(text, "2480MHz, or a band such as 2402-2480MHz"))?;
    let is_covered = COVERED_FREQUENCIES.contains(&band.low) && COVERED_FREQUENCIES.contains(&band.high);
    is_covered.then_some(band).ok_or_else(|| "the rules cover 3 kHz to 300 GHz".to_owned())
}

fn gain(text: &str) -> Result<f64, String> {
    let gain =
        single(text, |unit| matches!(unit, Unit::Dbi | Unit::Dbd | Unit::One)).filter(|gain| *gain > 0.0);
    gain.ok_or_else(|| "give a gain such as 2dBi, or a numeric one above 0 such as 1.58".to_owned())
}

fn duty(text: &str) -> Result<f64, String> {
    let duty = single(text, |unit| matches!(unit, Unit::Percent | Unit::Db | Unit::One))
        .filter(|duty| *duty > 0.0 && *duty <= 1.0);
    duty.ok_or_else(|| "give a duty cycle above 0 and up to 100%, such as 50% or 0.5".to_owned())
}

fn radio(text: &str) -> Result<Radio, String> {
    let parts: Vec<_> = text.split(',').map(str::trim).collect();
    let ([name, band, power, antenna], share @ ([] | [_])) = parts.split_first_chunk().ok_or(RADIO_FORM)?
    else {
        return Err(RADIO_FORM.to_owned());
    };
    let power = (measure(power, Dimension::Power, "10dBm")?, Form::Conducted);
    Ok(Radio {
        name: (*name).to_owned(),
        band: frequency(band)?,
        power,
        gain: Some(gain(antenna)?),
        duty: share.first().map_or(Ok(1.0), |share| duty(share))?,
    })
}

const RADIO_FORM: &str = "give a name, a frequency, a power, a gain and, if there is one, a duty cycle, such as BLE,2402-2480MHz,4dBm,1dBi";

impl Inputs {
    fn transmitter(&self, Radio { name, band, power: (power, form), gain, duty }: Radio) -> Transmitter {
        let claim = Declared::new(Figure::implied(power, Unit::Milliwatt), RadioProfile::default());
        let frequency = Figure::implied(band.high, Unit::Megahertz)
            .starting_at(Some(band.low).filter(|low| *low < band.high));
        Transmitter {
            power: Some(Power { claim, form, detector: Detector::Unstated, channel: None }),
            gain: gain.map(|gain| Figure::implied(gain, Unit::Dbi)),
            gain_counts: true,
            duty,
            frequency: Some(frequency),
            distance: Some(Figure::implied(self.distance, Unit::Centimetre)),
            evaluations: vec![Evaluation {
                is_for_limbs: self.extremity,
                is_for_workers: self.occupational,
                ..Evaluation::default()
            }],
            ..Transmitter::new(name, RadioProfile::default().at([band]), Figure::implied(0.0, Unit::One))
        }
    }

    pub fn device(&self) -> Result<Device, String> {
        let radiated = self
            .field
            .map(|field| ((field * self.field_distance).raised(2.0) * FIELD_TO_POWER.0, Form::Eirp));
        let power = self.power.map(|power| (power, Form::Conducted)).or(radiated);
        if self.frequency.is_some() && power.is_none() {
            return Err("--frequency needs --power or --field".to_owned());
        }
        let first = self.frequency.zip(power).map(|(band, power)| Radio {
            name: "the radio".to_owned(),
            band,
            power,
            gain: self.gain,
            duty: self.duty,
        });
        let transmitters: Vec<_> =
            first.into_iter().chain(self.radio.clone()).map(|radio| self.transmitter(radio)).collect();
        let all = (0..transmitters.len()).map(|index| vec![index]).collect();
        let usage = Usage { is_for_workers: self.occupational, ..Usage::default() };
        Ok(Device {
            transmitters,
            sets: vec![Stated::at(all, "", Default::default())],
            usage,
            ..Device::default()
        })
    }
}

/// For the desk's calculator, whose fields are named after the flags. A flag that takes no value has an empty one.
pub(crate) fn text_for(options: &[(String, String)]) -> Result<String, String> {
    use clap::{Args as _, FromArgMatches};
    let flag = |(name, value): &(String, String)| {
        if value.is_empty() { format!("--{name}") } else { format!("--{name}={value}") }
    };
    // The field shows an example in dBi, so a plain number would be meant in dBi and taken as numeric.
    if options.iter().any(|(name, value)| name == "gain" && value.trim().parse::<f64>().is_ok()) {
        return Err("gain: give it with its unit, such as 2 dBi or 0 dBd".to_owned());
    }
    let command = Inputs::augment_args(clap::Command::new("calc").no_binary_name(true));
    let args = command
        .try_get_matches_from(options.iter().map(flag))
        .and_then(|found| Inputs::from_arg_matches(&found));
    let args = args.map_err(|error| {
        let field =
            error.get(clap::error::ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
        let field = field.trim_start_matches('-').split(' ').next().unwrap_or("").to_owned();
        let cause =
            std::error::Error::source(&error).map_or_else(|| error.kind().to_string(), ToString::to_string);
        format!("{field}: {cause}")
    })?;
    Ok(calculation::text(&args.device()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_need_a_unit_of_their_kind() {
        assert_eq!(frequency("2.4 GHz"), Ok(Interval::point(2400.0)));
        assert_eq!(frequency("2402-2480MHz"), Ok(Interval::between(2402.0, 2480.0)));
        assert_eq!(measure("9±1 dBm", Dimension::Power, "").map(f64::round), Ok(10.0));
        for text in ["2400", "20cm", "1,234 MHz", "-5MHz", "2480GHz"] {
            assert!(frequency(text).is_err(), "{text}");
        }
        assert!(gain("0").is_err() && gain("0dBi") == Ok(1.0) && duty("150%").is_err());
        assert!(distance("0mm") == Ok(0.0) && distance("-1mm").is_err());
        assert!(radio("BLE,2480MHz,4dBm,1dBi,50%").is_ok() && radio("BLE,2480MHz,4dBm").is_err());
    }
}
