//! `rfaudit calc`.

use super::failure::Outcome;
use crate::calculator::Inputs;
use crate::output::calculation;

const EXAMPLES: &str = "\
Examples:
  rfaudit calc --frequency 2402-2480MHz --power 4dBm --gain -1.5dBi --distance 5mm
  rfaudit calc --frequency 915MHz --power \"27±1 dBm\" --gain 2.5 --distance 20cm --duty 50%
  rfaudit calc --frequency 433.92MHz --field 80dBuV/m --distance 0mm
  rfaudit calc --distance 20cm --radio Wi-Fi,2412-2462MHz,20dBm,3dBi --radio LoRa,902-928MHz,27dBm,2dBi,10%";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// What to write
    #[arg(short, long, value_enum, default_value = "text")]
    format: Format,
}

pub(super) fn run(args: &Args) -> Outcome {
    let device = args.inputs.device()?;
    super::print(if args.format == Format::Json {
        calculation::json(&device)
    } else {
        calculation::text(&device)
    })
}
