//! What a program reads from schema 1 of the JSON is still there. The samples are frozen.

use rfaudit::Audit;
use serde_json::Value;

use crate::support::Folder;

const AUDIT: &str = include_str!("../fixtures/audit-v1.jsonl");

/// The places of the old document that the new one lacks, or where `is_alike` fails.
fn lost(old: &Value, new: &Value, place: &str, is_alike: fn(&Value, &Value) -> bool) -> Vec<String> {
    match old {
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, old)| lost(old, &new[key], &format!("{place}.{key}"), is_alike))
            .collect(),
        Value::Array(items) => (0..)
            .zip(items)
            .flat_map(|(index, old)| lost(old, &new[index], &format!("{place}[{index}]"), is_alike))
            .collect(),
        _ => Vec::from_iter((!is_alike(old, new)).then(|| place.to_owned())),
    }
}

fn has_same_type(old: &Value, new: &Value) -> bool {
    std::mem::discriminant(old) == std::mem::discriminant(new)
}

#[test]
fn a_stored_audit_opens_whole() {
    let audit: Audit = serde_json::from_str(AUDIT).unwrap();
    let (mut old, new): (Value, _) =
        (serde_json::from_str(AUDIT).unwrap(), serde_json::to_value(audit).unwrap());
    old.as_object_mut().unwrap().remove("schema");
    let is_equal = |old: &Value, new: &Value| {
        old == new || old.as_f64().zip(new.as_f64()).is_some_and(|(old, new)| (old / new - 1.0).abs() < 1e-6)
    };
    assert_eq!(lost(&old, &new, "", is_equal), [""; 0]);
}

#[test]
fn an_audit_has_every_released_field() {
    let folder = Folder::new().with("fcc-mpe-wrong.pdf", include_bytes!("../../corpus/fcc-mpe-wrong.pdf"));
    let new = folder.run("check --format jsonl fcc-mpe-wrong.pdf").json();
    assert_eq!(lost(&serde_json::from_str(AUDIT).unwrap(), &new, "", has_same_type), [""; 0]);
}

#[test]
fn the_calculator_has_every_released_field() {
    let mut old: Value = serde_json::from_str(include_str!("../fixtures/calc-v1.json")).unwrap();
    let new = Folder::new()
        .run("calc --frequency 2480MHz --power 4dBm --gain 1dBi --distance 5mm --format json")
        .json();
    for route in old["routes"].take().as_array().unwrap() {
        let is_same =
            |other: &&Value| ["regime", "clause", "unit"].iter().all(|key| other[key] == route[key]);
        let same = new["routes"].as_array().unwrap().iter().find(is_same).unwrap_or(&Value::Null);
        assert_eq!(lost(route, same, "", has_same_type), [""; 0], "{route}");
        assert_eq!(route["passes"], same["passes"], "{route}");
    }
    old.as_object_mut().unwrap().remove("routes");
    assert_eq!(lost(&old, &new, "", has_same_type), [""; 0]);
}
