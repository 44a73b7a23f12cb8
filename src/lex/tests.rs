use super::BodyPosition::*;
use super::Topic::{self, *};
use super::identifiers;
use crate::document::Text;
use crate::standards::Standard::*;

fn topics(source: &str) -> Vec<Topic> {
    let mut statements = super::Statements::default();
    statements.read(&Text::from_source(0, 0, source), true, &|_| true);
    statements.mentions.iter().map(|mention| mention.topic).collect()
}

#[track_caller]
fn assert_topic(topic: Topic, said: &[&str], not_said: &[&str]) {
    for (sources, wanted) in [(said, true), (not_said, false)] {
        for source in sources {
            assert_eq!(topics(source).contains(&topic), wanted, "{topic:?} in {source:?}");
        }
    }
}

#[test]
fn editions_are_read_from_citations() {
    assert_topic(Cites(Rss102Issue6), &["per RSS-102, Issue 6", "Issue 6 of RSS 102"], &["RSS-102 Issue 5"]);
    assert_topic(D04, &["KDB447498 D04 v01"], &["model D04"]);
    assert_eq!(topics("revised report 162311, density 0.62479"), []);
    assert_topic(NoSuchSection("1.1310"), &["47 CFR 2.1310"], &["a gain of 2.1310"]);
}

#[test]
fn a_denial_is_no_claim() {
    assert_topic(PortableClaim, &["It is a portable device."], &["It is not used as a portable device."]);
}

#[test]
fn an_admission_is_told_from_a_quoted_rule() {
    assert_topic(
        NeedsEvaluation,
        &["The exclusion is not met, so SAR testing is required.", "See the separate SAR report."],
        &["SAR evaluation is required if the distance is under 20 cm.", "No SAR test is required."],
    );
    assert_topic(Exempt, &["SAR testing is not required.", "The device is exempt."], &["It is not exempt."]);
}

#[test]
fn simultaneous_use_is_affirmed_or_denied() {
    assert_topic(
        Together,
        &["Wi-Fi and LoRa transmit at the same time.", "LTE + BT\tYes"],
        &["LTE + BT\tNo", "They can't transmit simultaneously."],
    );
    assert_topic(
        AllTogether,
        &["All radios can transmit simultaneously."],
        &[
            "Simultaneous transmission is excluded when the sum is under 1.",
            "It must not be co-located with any other antenna.",
        ],
    );
}

#[test]
fn a_body_position_is_that_of_this_device() {
    assert_topic(
        Worn(Head),
        &["Product\tWireless earbuds", "It is worn on the head."],
        &["The limit for the head is 3.0."],
    );
    assert_topic(Worn(Implanted), &["An implantable sensor."], &["For implants the limit is 1 mW."]);
}

#[test]
fn a_separation_for_users_is_told_from_a_definition() {
    assert_topic(
        Separation,
        &["It complies at 25 cm.", "Keep 20 cm from the antenna.", "Separation distance\t5 mm"],
        &["A mobile device is one for which 20 cm is normally maintained.", "The cable is 3 m long."],
    );
}

#[test]
fn identifiers_are_the_products_own_or_a_modules() {
    let text =
        "FCC ID: 2ZZZZ-A1\nContains FCC ID: ZZZ-MOD, IC: 1234A-MOD\nFCC ID LABEL\nTest site IC: 1234A-1";
    let found: Vec<_> =
        identifiers::find(text).into_iter().map(|id| (&text[id.bytes], id.is_contained)).collect();
    assert_eq!(found, [("2ZZZZ-A1", false), ("ZZZ-MOD", true), ("1234A-MOD", true)]);
}

#[test]
fn a_negation_does_not_reach_back_over_a_comma() {
    assert_topic(
        ChainsTogether,
        &["Chain 0 and chain 1 transmit together, no beamforming.", "Both chains work at once without CDD."],
        &["Chain 0 and chain 1 do not transmit together."],
    );
}

#[test]
fn a_duty_cycle_from_habits_is_told_from_one_that_is_built_in() {
    assert_topic(
        DutyFromUsage,
        &[
            "We expect a household to watch for no more than a third of the time.",
            "A rider is expected to talk for 12 minutes an hour, or 20 %.",
        ],
        &[
            "The firmware limits the duty cycle for all users, as expected.",
            "Regulation limits the duty cycle to 1 % per hour.",
        ],
    );
}

#[test]
fn the_range_of_a_rule_is_no_separation() {
    assert_topic(
        Separation,
        &["It is worn 10 mm from the body.", "The device complies beyond 30 cm."],
        &["Beyond 20 cm, section 6.6 applies to a power within the level."],
    );
}

#[test]
fn any_distance_from_a_person_is_a_separation() {
    assert_topic(
        Separation,
        &["People stay 20 cm (8 inches) from its antenna.", "It is fixed 30 cm or more from anybody."],
        &["The sensor stands 20 cm from the wall.", "SAR applies if the user is 10 cm from it."],
    );
}

#[test]
fn radios_that_are_on_together_at_some_times_are_on_together() {
    assert_topic(
        AllTogether,
        &["All of them are on the air together whenever a ticket is sold."],
        &["When all radios can transmit together, they are added."],
    );
}

#[test]
fn nb_names_a_radio_only_as_part_of_its_name() {
    let names = |label| super::Radio::read(label).names_transmitter();
    assert_eq!([names("NB-IoT"), names("Cat NB2"), names("Model NB-X6")], [true, true, false]);
}

#[test]
fn parallel_transmission_is_simultaneous() {
    assert_topic(
        AllTogether,
        &["A parallel transmission of all modules is possible."],
        &["A parallel transmission of the radios is excluded by design, as both are switched."],
    );
}

#[test]
fn metres_may_stand_alone_under_a_distance() {
    let units = |heading| super::amounts::bare_units(heading, &[]).len();
    assert_eq!([units("Separation\nm"), units("Maximu\nm")], [1, 0]);
}

#[test]
fn training_that_is_not_needed_makes_no_workers() {
    assert_topic(
        Professional,
        &["Its users get training."],
        &["No training is needed.", "For non-professional use."],
    );
}
