//! `rfaudit calc`: the answer under the rules in force, then each route with its working.

use super::answer;
use crate::compliance::survey::{self, Worked};
use crate::compliance::{self, Answer, Inputs};
use crate::model::{Device, written};
use crate::quantity::{Unit, significant};
use crate::standards::Tier;

fn power(milliwatts: Option<f64>) -> String {
    milliwatts
        .map(|power| format!("{} mW ({:.2} dBm)", significant(power, 4), Unit::Dbm.express(power)))
        .unwrap_or_default()
}

pub fn text(device: &Device) -> String {
    let answers = compliance::in_force(device);
    let mut out: String = answers.iter().map(|own| answer::line(&own.summary(device)) + "\n").collect();
    if answers.iter().any(Answer::misses_exemption) {
        out += "A device that fails an exemption or an exclusion may still comply, but its exposure must be measured or evaluated.\n";
    }
    for (transmitter, inputs) in device.transmitters.iter().zip(survey::inputs(device)) {
        let gain = inputs.gain.unwrap_or(1.0);
        out += &format!(
            "\n{}: {} at {}, gain {} ({:.2} dBi){}{}\ntime-averaged conducted {}, EIRP {}, ERP {}\n",
            transmitter.name,
            transmitter.frequency.as_ref().map_or("", |frequency| &frequency.shown),
            written(Unit::Centimetre, inputs.distance.unwrap_or(0.0)),
            significant(gain, 4),
            Unit::Dbi.express(gain),
            if inputs.is_at_limb { ", at an extremity" } else { "" },
            if inputs.tier == Tier::Occupational { ", occupational" } else { "" },
            power(inputs.conducted()),
            power(inputs.eirp()),
            power(inputs.erp()),
        );
        for regime in survey::routes(&inputs).chunk_by(|a, b| a.regime == b.regime) {
            out += &format!("\n{}\n", regime[0].regime);
            out.extend(regime.iter().map(route));
        }
    }
    out
}

fn route(evaluation: &Worked) -> String {
    let Worked { clause, quantity, unit, value, limit, passes, .. } = evaluation;
    let verdict = match (evaluation.is_exemption, passes) {
        (true, true) => "exempt",
        (true, false) => "NOT EXEMPT",
        (false, true) => "complies",
        (false, false) => "EXCEEDS",
    };
    let comparison = format!(
        "{} {} {} {unit}",
        significant(*value, 4),
        if *passes { '≤' } else { '>' },
        significant(*limit, 4)
    );
    let caveat = if evaluation.confirmed { "" } else { " (unconfirmed figure)" };
    let working: String = evaluation.working.iter().map(|line| format!("{:14}{line}\n", "")).collect();
    format!("  {verdict:<12}{quantity} {}: {clause}{caveat}\n{working}", comparison.trim_end())
}

pub fn json(device: &Device) -> String {
    let radio = |inputs: &Inputs| {
        serde_json::json!({
            "frequency_mhz": inputs.bands.first().map(|band| band.high),
            "distance_cm": inputs.distance,
            "gain": inputs.gain.unwrap_or(1.0),
            "conducted_mw": inputs.conducted(),
            "eirp_mw": inputs.eirp(),
            "erp_mw": inputs.erp(),
            "routes": survey::routes(inputs),
        })
    };
    let radios: Vec<_> = survey::inputs(device).iter().map(radio).collect();
    // The first radio's fields stand at the top too, as schema 1 has them.
    let mut answer = serde_json::Map::from_iter([("schema".to_owned(), 1.into())]);
    answer.extend(radios.first().and_then(|first| first.as_object()).cloned().unwrap_or_default());
    let summaries: Vec<_> = compliance::in_force(device).iter().map(|own| own.summary(device)).collect();
    answer.insert("compliance".to_owned(), serde_json::json!(summaries));
    answer.insert("radios".to_owned(), radios.into());
    format!("{:#}\n", serde_json::Value::Object(answer))
}
