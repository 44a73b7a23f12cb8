use super::*;

fn found(pattern: &str, text: &str) -> Vec<String> {
    Pattern::new(pattern).find_iter(text).map(|found| found.as_str().to_owned()).collect()
}

#[test]
fn a_match_is_the_leftmost_and_its_first_alternative() {
    assert_eq!(found(r"\bsar|\bsar~test|\d+", "quasar sar test 12 3"), ["sar", "12", "3"]);
    assert_eq!(found(r"^\d", "12"), ["1"]);
    assert_eq!(found(r"a*", "ba"), ["", "a", ""]);
}

#[test]
fn a_pattern_for_the_end_of_a_text_matches_only_there() {
    let pattern = Pattern::new(r"\bband \d+$");
    assert!(
        pattern.is_match("lte band 12") && !pattern.is_match("band 12 lte") && !pattern.is_match("subband 1")
    );
}

#[test]
fn a_match_never_splits_a_character() {
    assert_eq!(found(r"\d [^\d\s]", "1 概述"), ["1 概"]);
    assert_eq!(found(r"[<≤\s]\d|日?\[", "≥1 ≤2 3 日["), ["≤2", " 3", "日["]);
}

#[test]
fn groups_and_parts_are_those_of_each_match() {
    let groups = Pattern::new(r"(\d+)~(?:(mw)|(dbm))").captures("at 3 m: 20 dbm").unwrap();
    assert_eq!([&groups[0], &groups[1], &groups[2], &groups[3]], ["20 dbm", "20", "", "dbm"]);
    assert_eq!(Pattern::new(r"\+|\band\b").split("a+band and c").collect::<Vec<_>>(), ["a", "band ", " c"]);
    assert_eq!(["1. ble", "ble 1. x"].map(|text| Pattern::new(r"\d\. ").strip(text)), ["ble", "ble 1. x"]);
}

#[test]
fn of_two_rows_that_match_at_one_place_the_first_wins() {
    let table = Table::new(&[('a', "model"), ('b', "model number|type")]);
    assert_eq!(table.find("type, model number").collect::<Vec<_>>(), [('b', 0..4), ('a', 6..11)]);
}
