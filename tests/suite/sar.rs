//! Reports of measured SAR: what passes, what fails, and what is named as not checked.

use rfaudit::{Audit, Options, Status, ValueStatus, Verdict, check_bytes};

use crate::support::{Folder, assert_contains};

const PHONE: &str = include_str!("../../corpus/sar-phone-right.md");
const WATCH: &str = include_str!("../../corpus/sar-watch-right.md");
const COLUMNS: &str = "Position\tFrequency (MHz)\tPower (dBm)\tTune-up (dBm)\tDrift (dB)\tMeasured 1g SAR (W/kg)\tReported 1g SAR (W/kg)";

fn audit(text: &str) -> Audit {
    check_bytes("report.md", text.as_bytes(), &Options::default())
}

fn edited(report: &str, from: &str, to: &str) -> Audit {
    assert_contains(report, from);
    audit(&report.replace(from, to))
}

fn with_results(opening: &str, rows: &str) -> Audit {
    audit(&format!("SAR test report to RSS-102. {opening}\n\n{COLUMNS}\n{rows}\n"))
}

fn rules(audit: &Audit) -> Vec<&str> {
    audit.findings.iter().map(|finding| finding.rule.as_str()).collect()
}

fn verdict(audit: &Audit) -> Verdict {
    audit.compliance[0].verdict
}

/// The rules that a further table draws, and how many more values it has verified.
fn with_table(table: &str) -> (Vec<String>, usize) {
    let (plain, more) = (audit(PHONE), audit(&format!("{PHONE}\n## 9 Annex\n\n{table}\n")));
    assert!(!more.incomplete, "{:?}", more.remarks);
    (
        more.findings.iter().map(|finding| finding.rule.clone()).collect(),
        more.count(ValueStatus::Verified) - plain.count(ValueStatus::Verified),
    )
}

#[test]
fn a_sum_above_the_limit_passes_only_with_a_low_splsr() {
    assert_eq!(verdict(&audit(PHONE)), Verdict::Pass);
    // 1.743^1.5 / 40.1 mm is 0.057, whatever the report prints.
    let near = edited(PHONE, "125.1", "40.1");
    assert_eq!(verdict(&near), Verdict::Fail);
    assert!(rules(&near).contains(&"sar-sum"));
    let (start, end) = (PHONE.find("The sum at the back").unwrap(), PHONE.find("## 8").unwrap());
    let uncleared = edited(PHONE, &PHONE[start..end], "");
    assert_eq!((verdict(&uncleared), rules(&uncleared)), (Verdict::Fail, vec!["non-compliance"]));
}

#[test]
fn the_limit_for_limbs_holds_for_limbs_only() {
    assert!((audit(WATCH).compliance[0].share.unwrap() - 3.84 / 4.0).abs() < 1e-9);
    assert_eq!(verdict(&edited(WATCH, "On the wrist", "Body-worn")), Verdict::Fail);
}

#[test]
fn a_push_to_talk_radio_is_judged_by_its_tier_at_half_its_duty() {
    // 8.00 × 10^0.05 × 0.5 = 4.49
    let of = |tier: &str| {
        verdict(&with_results(
            &format!("A push-to-talk radio. {tier}"),
            "Back\t450\t36.5\t37.0\t0.01\t8.00\t4.49",
        ))
    };
    assert_eq!(of("Exposure category: occupational."), Verdict::Pass);
    assert_eq!(of("Exposure category: general population."), Verdict::Fail);
    assert_eq!(of(""), Verdict::Undetermined);
}

#[test]
fn a_slip_in_every_row_is_one_finding() {
    let rows: Vec<_> =
        (100..900).map(|sar| format!("Back\t1880\t23.00\t24.00\t0.01\t0.{sar}\t0.{sar}")).collect();
    let audit = with_results("", &rows.join("\n"));
    let [finding] = &audit.findings[..] else { panic!("{:?}", rules(&audit)) };
    assert_eq!(finding.cause.as_deref(), Some("the measured SAR is not scaled"));
    assert_eq!(audit.count(ValueStatus::Mismatch), 800);
}

#[test]
fn a_column_that_fits_nowhere_accuses_nobody() {
    let rows = ["0.200\t0.911", "0.300\t0.122", "0.400\t0.733"]
        .map(|sar| format!("Back\t1880\t23.00\t24.00\t0.01\t{sar}"));
    let audit = with_results("", &rows.join("\n"));
    assert_eq!((audit.status, rules(&audit), audit.remarks.len()), (Status::Incomplete, vec![], 1));
}

#[test]
fn what_is_not_checked_is_named() {
    let cases = [
        ("Position\tFrequency (MHz)\tpsPD (W/m2)\nBack\t6505\t4.21", "power density"),
        ("## 9 Time-averaging validation", "time averaging"),
        ("Lage\tWert A\tWert B\tWert C\nBack\t0.512\t1.259\t0.645", "SAR table"),
        ("Back 836.6 23.21 24.00 0.871 1.045", "row of results"),
    ];
    for (more, named) in cases {
        let audit = audit(&format!("{PHONE}\n{more}\n"));
        assert_eq!(audit.status, Status::Incomplete, "{more}");
        assert_contains(&audit.remarks.join("\n"), named);
    }
}

#[test]
fn frame_averages_follow_the_slots() {
    let table = |average| {
        format!(
            "Mode\tBurst power (dBm)\tFrame power (dBm)\nGPRS 1 Tx slot\t32.50\t23.47\nGPRS 2 Tx slots\t31.00\t{average}"
        )
    };
    assert_eq!(with_table(&table("24.98")), (vec![], 2));
    assert_eq!(with_table(&table("21.97")).0, ["power-conversion"]);
}

#[test]
fn an_estimated_sar_follows_the_power_and_the_distance() {
    // 10 mW / 10 mm × √2.48 / 7.5 = 0.210
    let table = |sar| {
        format!(
            "Mode\tFrequency (MHz)\tPower (dBm)\tDistance (mm)\tEstimated SAR (W/kg)\nBluetooth\t2480\t10.0\t10\t{sar}"
        )
    };
    assert_eq!(with_table(&table("0.210")), (vec![], 1));
    assert_eq!(with_table(&table("0.105")).0, ["estimated-sar"]);
}

#[test]
fn the_distance_between_peaks_follows_their_coordinates() {
    let table = |distance| {
        format!(
            "Position\tWWAN SAR (W/kg)\tWLAN SAR (W/kg)\tX\tY\tZ\tX\tY\tZ\tDistance (mm)\tSPLSR\n\
             Back\t1.045\t0.698\t10.0\t-60.0\t1.0\t-40.0\t60.0\t1.0\t{distance}\t0.02"
        )
    };
    assert_eq!(with_table(&table("130.0")), (vec![], 4));
    assert_eq!(with_table(&table("120.0")).0, ["sar-sum"]);
}

#[test]
fn a_liquid_is_held_to_the_report_s_own_tolerance() {
    let with_limit =
        |limit| edited(PHONE, "0.921 | 0.90 | 2.33 | 5", &format!("0.963 | 0.90 | 7.00 | {limit}"));
    assert_eq!(rules(&with_limit(5)), ["sar-tolerance"]);
    assert_eq!(rules(&with_limit(10)), [""; 0]);
}

#[test]
fn a_plot_needs_a_system_check_on_its_day() {
    let on = |day| edited(PHONE, "Date: 2026-03-02", &format!("Date: {day}"));
    assert_eq!(rules(&on("2026-03-03")), [""; 0]);
    assert_eq!(rules(&on("2026-03-06")), ["missing-system-check"]);
}

#[test]
fn the_tables_of_dasy8_and_opensar_are_tied_to_their_rows() {
    let printouts = [
        "Measurement Report for Device\n\nFrequency [MHz], Channel Number\tTSL Conductivity [S/m]\tTSL Permittivity\n2437.0, 6\t1.83\t38.7\n\n\
         Measurement Results\n\nScan\tArea Scan\tZoom Scan\npsSAR1g [W/kg]\t0.577\tVALUE\nPower Drift [dB]\t0.03\t-0.12",
        "Type: Phone measurement\n\nFrequency (MHz)\t2437.000000\nRelative permittivity (real part)\t38.700000\n\n\
         Results\n\nSAR 10g (W/Kg)\t0.301000\nSAR 1g (W/Kg)\tVALUE",
    ];
    for printout in printouts {
        let (rules, verified) = with_table(&printout.replace("VALUE", "0.602"));
        assert!(rules.is_empty() && verified > 0, "{rules:?} {printout}");
        assert_eq!(with_table(&printout.replace("VALUE", "0.702")).0, ["sar-plot"]);
    }
}

#[test]
fn a_submission_joins_plots_that_were_filed_apart() {
    let (report, plots) = PHONE.split_once("## 8 Plot").unwrap();
    let filed = |sar: &str| {
        let plots = format!("SAR plots from DASY, flat phantom\n{}", plots.replace("0.871", sar));
        Folder::new()
            .with("filing/report.md", report)
            .with("filing/plots.txt", plots)
            .run("submission --format json filing")
            .json()
    };
    assert_eq!(filed("0.871")["reports"][0]["status"], "clean");
    let finding = &filed("0.971")["reports"][0]["findings"][0];
    assert_eq!((&finding["rule"], &finding["related"][0]["printed"]), (&"sar-plot".into(), &"0.971".into()));
    assert_contains(finding["related"][0]["location"]["path"].as_str().unwrap(), "plots.txt");
}

#[test]
fn the_review_page_has_a_grid_that_leads_to_the_rows() {
    let page = Folder::new().with("phone.md", PHONE).run("check --format html phone.md").stdout;
    let grid = page.split("<section class=\"sar-grid\">").nth(1).unwrap().split("</section>").next().unwrap();
    let cell = grid.split("<button").find(|cell| cell.contains("WCDMA V, Body-worn, Back")).unwrap();
    let mark = cell.split("data-target=\"").nth(1).unwrap().split('"').next().unwrap();
    let marked = page.split(&format!("data-mark=\"{mark}\"")).nth(1).unwrap();
    assert_contains(marked.split("</span>").next().unwrap(), ">1.045");
}
