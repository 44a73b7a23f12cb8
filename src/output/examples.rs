//! Hand-built audits for the tests of the formats.

use crate::audit::{
    Audit, Effect, Exposure, Finding, Location, Related, Severity, Status, Value, ValueStatus,
};

const ROW: &str = "BLE\t2402\t1.32\t0.004674\t1.0";

pub(crate) fn at(page: u32, line: u32, text: &str, value: &str) -> Location {
    let column = text[..text.find(value).unwrap()].chars().count() as u32 + 1;
    let length = value.chars().count() as u32;
    Location {
        page: Some(page),
        line,
        column,
        length,
        excerpt: text.into(),
        excerpt_column: 1,
        ..Location::default()
    }
}

/// 1.32 mW × 1.78 / (4π × 20²) is 0.000467 mW/cm², printed ten times too high.
pub(crate) fn tenfold_density() -> Audit {
    let related = |label: &str, line, text, printed: &str| Related {
        printed: printed.into(),
        label: label.into(),
        location: at(2, line, text, printed),
    };
    let inputs =
        vec![related("power", 14, ROW, "1.32"), related("antenna gain", 17, "Antenna gain: 2.5 dBi", "2.5")];
    let location = at(2, 14, ROW, "0.004674");
    let working = Some("1.32 mW × 1.78 / (4π × (20 cm)²) = 0.000467 mW/cm²".to_owned());
    let value = |printed: &str, quantity: &str, status, recomputed| Value {
        printed: printed.into(),
        unit: "mW/cm²".into(),
        quantity: quantity.into(),
        status,
        recomputed: Some(recomputed),
        location: at(2, 14, ROW, printed),
        ..Value::default()
    };
    let density = value("0.004674", "power-density", ValueStatus::Mismatch, 0.000467);
    Audit {
        path: "report.pdf".into(),
        status: Status::Findings,
        values: vec![
            Value { working: working.clone(), inputs: inputs.clone(), ..density },
            value("1.0", "limit", ValueStatus::Verified, 1.0),
        ],
        findings: vec![Finding {
            rule: "power-density".into(),
            severity: Severity::Error,
            effect: Effect::Overstates,
            message: "power density is printed as 0.004674 mW/cm², but its inputs give 0.000467".into(),
            printed: "0.004674".into(),
            unit: "mW/cm²".into(),
            expected: Some(0.000467),
            location: location.clone(),
            related: inputs,
            working,
            clause: Some("47 CFR 1.1310".into()),
            cause: Some("a factor of 10".into()),
            ..Finding::default()
        }],
        exposures: vec![Exposure {
            sar: None,
            label: "BLE".into(),
            authority: Some("fcc".into()),
            quantity: "power-density".into(),
            unit: "mW/cm²".into(),
            printed: 0.004674,
            recomputed: 0.000467,
            printed_limit: Some(1.0),
            limit: 1.0,
            location,
        }],
        ..Audit::default()
    }
}

/// What a format writes for these audits.
pub(crate) fn written(format: super::Format, audits: &[Audit]) -> String {
    let mut writer = format.writer(super::Presentation::default());
    let (mut out, mut summary) = (Vec::new(), super::Summary::default());
    writer.start(&mut out).unwrap();
    for audit in audits {
        summary.add(audit);
        writer.report(&mut out, &audit.clone().into()).unwrap();
    }
    writer.finish(&mut out, &summary).unwrap();
    String::from_utf8(out).unwrap()
}
