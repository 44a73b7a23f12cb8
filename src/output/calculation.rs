//! `rfaudit calc`: each route with its working, as text or JSON.

use std::fmt::Write;

use crate::arithmetic::routes::{Evaluation, Transmitter};
use crate::quantity::{Unit, significant};
use crate::standards::Tier;

fn power(milliwatts: f64) -> String {
    format!("{} mW ({:.2} dBm)", significant(milliwatts, 4), Unit::Dbm.express(milliwatts))
}

pub fn text(transmitter: Transmitter) -> String {
    let Transmitter { frequency, gain, distance, .. } = transmitter;
    let mut out = format!(
        "{} MHz at {} cm, gain {} ({:.2} dBi){}{}\ntime-averaged conducted {}, EIRP {}, ERP {}\n",
        significant(frequency, 7),
        significant(distance, 4),
        significant(gain, 4),
        Unit::Dbi.express(gain),
        if transmitter.extremity { ", at an extremity" } else { "" },
        if transmitter.tier == Tier::Occupational { ", occupational" } else { "" },
        power(transmitter.power),
        power(transmitter.eirp()),
        power(transmitter.erp()),
    );
    let evaluations = transmitter.evaluations();
    for regime in evaluations.chunk_by(|a, b| a.regime == b.regime) {
        let _ = writeln!(out, "\n{}", regime[0].regime);
        regime.iter().for_each(|evaluation| out.push_str(&route(evaluation)));
    }
    out
}

fn route(evaluation: &Evaluation) -> String {
    let Evaluation { clause, quantity, unit, value, limit, passes, .. } = evaluation;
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

pub fn json(transmitter: Transmitter) -> String {
    let answer = serde_json::json!({
        "schema": 1,
        "frequency_mhz": transmitter.frequency,
        "distance_cm": transmitter.distance,
        "gain": transmitter.gain,
        "conducted_mw": transmitter.power,
        "eirp_mw": transmitter.eirp(),
        "erp_mw": transmitter.erp(),
        "routes": transmitter.evaluations(),
    });
    format!("{answer:#}\n")
}
