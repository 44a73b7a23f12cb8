use proptest::prelude::*;

use super::*;
use crate::audit::Status;
use crate::output::examples::{at, tenfold_density};

fn dismissed(audit: &Audit) -> Decisions {
    let finding = Key::of_all(&audit.findings).remove(0);
    let decided = Decided {
        finding,
        decision: Decision::Dismissed,
        reason: "Conservative".into(),
        wording: String::new(),
    };
    Decisions { findings: vec![decided], ..Decisions::none_yet(audit) }
}

#[test]
fn a_dismissal_covers_one_finding_and_not_its_twin() {
    let mut audit = tenfold_density();
    audit.findings.push(audit.findings[0].clone());
    Decisions::parse(&dismissed(&audit).to_text()).unwrap().apply(&mut audit);
    let waivers: Vec<_> = audit.findings.iter().map(|finding| finding.waiver.as_deref()).collect();
    assert_eq!((waivers, audit.status), (vec![Some("Conservative"), None], Status::Findings));
}

#[test]
fn a_decision_follows_its_finding_to_a_revision_unless_the_figures_changed() {
    let (earlier, mut revised) = (tenfold_density(), tenfold_density());
    revised.findings[0].location = at(5, 3, "BLE | 2402 | 1.32 | 0.004674 | 1.0 | Pass", "0.004674");
    let carried =
        |audit: &Audit| Decisions::none_yet(audit).carry_over(audit, (&earlier, &dismissed(&earlier)));
    assert_eq!(carried(&revised), 1);
    revised.findings[0].expected = Some(0.02);
    assert_eq!(carried(&revised), 0);
}

#[test]
fn mistakes_in_the_file_name_themselves() {
    let with = |rest: &str| format!(r#"{{"rfaudit_decisions": 1, {rest}}}"#);
    let input = r#""corrections": [{"kind": "input", "quantity": "distance", "value": "20"}]"#;
    for (text, message) in [
        ("[]".to_owned(), "not a decisions file"),
        (r#"{"rfaudit_decisions": 2, "future": 1}"#.to_owned(), "newer rfaudit"),
        (with(r#""finding": []"#), "unknown field `finding`"),
        (with(input), "such as 20 cm"),
        (dismissed(&tenfold_density()).to_text().replace("Conservative", " "), "give a reason"),
    ] {
        let error = Decisions::parse(&text).unwrap_err();
        assert!(error.contains(message), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(crate::read::testing::seeded())]

    #[test]
    fn a_damaged_file_is_refused_or_survives_being_saved(at in any::<prop::sample::Index>(), byte in 32_u8..127) {
        let mut bytes = include_bytes!("../../tests/fixtures/decisions-v1.json").to_vec();
        *at.get_mut(&mut bytes) = byte;
        if let Ok(decisions) = Decisions::parse(&String::from_utf8_lossy(&bytes)) {
            decisions.apply(&mut tenfold_density());
            prop_assert_eq!(Decisions::parse(&decisions.to_text()), Ok(decisions));
        }
    }
}
