use crate::Options;
use crate::model::{Device, Form, Role};
use crate::pipeline::{Examination, examine};

const RESULTS: &str = "Radio\tFrequency (MHz)\tPower (mW)\tGain (dBi)\tDensity at 20 cm (mW/cm2)\n\
    Wi-Fi\t2437\t100.0\t0.00\t0.01989\nWi-Fi\t5200\t50.0\t0.00\t0.00995\nBLE\t2440\t10.0\t0.00\t0.00199\n";

fn examined(text: &str) -> Examination {
    examine("", format!("RF exposure evaluation to 47 CFR 1.1310\n\n{text}").as_bytes(), &Options::default())
        .unwrap()
}

fn device(text: &str) -> Device {
    examined(text).device
}

fn roles(text: &str) -> Vec<Role> {
    examined(text).checks.report().facts.iter().map(|fact| fact.role).collect()
}

fn sets(said: &str) -> Vec<Vec<Vec<usize>>> {
    device(&format!("{RESULTS}\n{said}\n")).sets.into_iter().map(|set| set.value).collect()
}

#[test]
fn a_table_and_a_form_give_the_same_transmitter() {
    let table = "Frequency (MHz)\tPower (dBm)\tGain (dBi)\tDistance (cm)\tDensity (mW/cm2)\n2437\t20.00\t3.00\t25\t0.0254\n";
    let form =
        "Frequency: 2437 MHz\nPower: 20.00 dBm\nGain: 3.00 dBi\nDistance: 25 cm\nDensity: 0.0254 mW/cm2\n";
    for text in [table, form] {
        let [transmitter] = &device(text).transmitters[..] else { panic!("{text}") };
        let power = transmitter.power.as_ref().unwrap();
        assert_eq!((power.form, power.claim.figure.base.round()), (Form::Conducted, 100.0));
        assert_eq!(transmitter.gain.as_ref().unwrap().printed, "3.00");
        assert_eq!(transmitter.distance.as_ref().unwrap().base, 25.0);
    }
}

#[test]
fn a_wrong_intermediate_value_is_no_input() {
    let text = "Power (dBm)\tPower (mW)\tGain (dBi)\tDistance (cm)\tDensity (mW/cm2)\n30.00\t100.0\t0.00\t20\t0.01989\n";
    assert_eq!(device(text).transmitters[0].power.as_ref().unwrap().claim.figure.base.round(), 1000.0);
}

#[test]
fn an_equipment_list_gives_no_facts() {
    assert_eq!(
        roles("Instrument\tRange\tCal. due\nPower sensor\t20 dBm\t2027-03-14\nAttenuator\t2 W\t2027-03-14\n"),
        []
    );
    assert_eq!(roles("Mode\tPower (dBm)\tGain (dBi)\nBLE\t4.0\t1.0\n"), [Role::Power, Role::Gain]);
}

#[test]
fn an_equipment_list_that_touches_the_results_is_cut_off() {
    let equipment =
        "Instrument\tModel\tRange\tSerial\tCal. due\nPower sensor\t2020\t20 dBm\t1001\t2027-03-14\n";
    assert_eq!(roles(&format!("{equipment}{RESULTS}")), roles(RESULTS));
    assert_eq!(roles(&format!("{RESULTS}{equipment}")), roles(RESULTS));
}

#[test]
fn the_size_of_a_thing_is_no_distance() {
    assert_eq!(roles("The photograph shows a 30 cm ruler."), []);
    assert_eq!(roles("Keep a 30 cm separation."), [Role::Distance]);
}

#[test]
fn the_modes_of_one_radio_are_one_member_of_a_set() {
    assert_eq!(sets("Wi-Fi and BLE can transmit simultaneously."), [[vec![0, 1], vec![2]]]);
    assert!(sets("Wi-Fi and BLE cannot transmit simultaneously.").is_empty());
}

#[test]
fn a_matrix_of_ticks_gives_sets() {
    let matrix = "Simultaneous transmission\n\nNo.\tWi-Fi 2.4 GHz\tWi-Fi 5 GHz\tBLE\n1\tNo\tYes\tYes\n2\tYes\tNo\tNo\n";
    assert_eq!(sets(matrix), [[vec![1], vec![2]]]);
}

#[test]
fn chains_are_added_only_if_they_are_on_together() {
    let totals = |said: &str| {
        let text = format!("Mode\tChain 0 (dBm)\tChain 1 (dBm)\n802.11n\t20.00\t20.00\n\n{said}\n");
        device(&text).chains.iter().map(|chains| chains.total.figure.base.round()).collect::<Vec<_>>()
    };
    assert_eq!(totals("Both chains transmit at the same time."), [200.0]);
    let per_chain = device("Power per chain: 20.00 dBm\n\nBoth chains transmit at the same time.\n").chains;
    assert_eq!(per_chain[0].total.figure.base.round(), 200.0);
    assert_eq!(totals("The two chains cannot transmit at the same time."), [0.0; 0]);
}

#[test]
fn a_choice_of_partners_is_one_member_of_a_set() {
    let said = "BLE can transmit simultaneously with 2.4 GHz Wi-Fi or with 5 GHz Wi-Fi.";
    assert_eq!(sets(said), [[vec![2], vec![0, 1]]]);
}

#[test]
fn the_channels_of_a_radio_without_a_known_technology_are_not_added() {
    let radios = |second: &str| {
        let rows = format!("Link\t2405\t100.0\t0.00\t0.01989\nLink\t{second}\t100.0\t0.00\t0.01989\n");
        device(&format!("{}\n{rows}", RESULTS.lines().next().unwrap())).radios.len()
    };
    assert_eq!([radios("2475"), radios("5805")], [1, 2]);
}

#[test]
fn a_density_for_a_range_of_the_rule_is_a_limit() {
    let quoted = "It is capped at 0.2 mW/cm2 from 30 to 300 MHz, f/1500 from 300 to 1500 MHz, and so on.";
    assert_eq!(roles(quoted), [Role::Limit]);
    assert_eq!(
        roles("The power density is 0.2 mW/cm2 from 2402 to 2480 MHz."),
        [Role::Density, Role::Frequency]
    );
}

#[test]
fn the_definition_of_a_unit_is_no_value() {
    assert_eq!(roles("To convert, 1 mW/cm² = 10 W/m²."), []);
    assert_eq!(roles("The limit is 1 mW/cm² = 10 W/m²."), [Role::Limit, Role::Limit]);
}

#[test]
fn the_constant_of_a_formula_is_no_declared_power() {
    assert!(device("EIRP (dBm) = E (dBµV/m) − 95.23\n").powers.is_empty());
    assert_eq!(device("EIRP (dBm) = 15.23\n").powers.len(), 1);
}

#[test]
fn ranges_in_words_make_a_table_of_limits() {
    let table = "Range\tExemption level\n20 MHz to below 48 MHz\t4.49/f^0.5 W\n300 MHz to below 6 GHz\t0.0131 f^0.6834 W\n";
    assert_eq!(roles(table), []);
    assert!(
        roles("Range\tPower\n902 MHz to 928 MHz\t0.5 W\n2402 MHz to 2480 MHz\t0.1 W\n")
            .contains(&Role::Power)
    );
}

#[test]
fn a_unit_in_a_column_of_its_own_is_not_that_of_the_frequency() {
    let table = "Authority\tFrequency (MHz)\tPower density\tLimit\tUnit\nFCC\t2412\t0.397\t1.000\tmW/cm2\n";
    assert_eq!(roles(table), [Role::Frequency, Role::Density, Role::Limit]);
}

#[test]
fn a_range_may_be_given_with_between() {
    let bands = |text: &str| {
        let report = examined(text).checks;
        report.report().facts.iter().map(|fact| (fact.extent().low, fact.extent().high)).collect::<Vec<_>>()
    };
    assert_eq!(bands("It works between 902 and 928 MHz."), [(902.0, 928.0)]);
    assert_eq!(bands("It works on 902 MHz and 928 MHz."), [(902.0, 902.0), (928.0, 928.0)]);
}

#[test]
fn an_isotropic_power_is_an_eirp() {
    assert_eq!(roles("The isotropic power is 3.28 W."), [Role::Eirp]);
    assert_eq!(roles("The output power is 3.28 W."), [Role::Power]);
}

#[test]
fn the_bandwidth_of_lora_is_no_frequency() {
    assert_eq!(roles("The worst mode is LoRa 125 kHz."), []);
    assert_eq!(roles("The reader works at 125 kHz."), [Role::Frequency]);
}

#[test]
fn a_measured_power_is_no_limit() {
    // 6.02 dBm is 4 mW, the limit of RSS-102 Issue 5 at 2450 MHz and 5 mm.
    let table = |heading: &str| {
        roles(&format!(
            "RSS-102 Issue 5\n\nFrequency (MHz)\tDistance (mm)\tTune-up (dBm)\t{heading} (dBm)\n2450\t5\t7.00\t6.02\n"
        ))
    };
    assert_eq!([table("Measured")[3], table("Exemption limit")[3]], [Role::Power, Role::Limit]);
}

#[test]
fn bands_that_a_sum_adds_are_separate_radios() {
    let said = "All radios can transmit simultaneously.";
    assert_eq!(sets(said), [[vec![0, 1], vec![2]]]);
    assert_eq!(sets(&format!("{said}\n\nSum: 0.01989 + 0.00995 = 0.0298")), [[vec![0], vec![1], vec![2]]]);
}

#[test]
fn a_heading_alone_in_the_first_row_heads_its_columns() {
    let table = "<table><tr><td></td><td colspan=2>Power (dBm)</td></tr><tr><td>Mode</td><td>Low</td><td>High</td><td>Numeric</td></tr>\
        <tr><td>BLE</td><td>4.03</td><td>4.11</td><td>1.26</td></tr></table>";
    let page = format!("<html><body><p>RF exposure evaluation</p>{table}</body></html>");
    let checks = examine("", page.as_bytes(), &Options::default()).unwrap().checks;
    assert_eq!(
        checks.report().facts.iter().map(|fact| fact.role).collect::<Vec<_>>(),
        [Role::Power, Role::Power, Role::Gain]
    );
}

#[test]
fn a_column_of_plus_or_minus_is_a_tolerance() {
    let role = |cell: &str| roles(&format!("Mode\tPower (dBm)\tSpread (dB)\nBLE\t4.0\t{cell}\n"))[1];
    assert_eq!([role("±2"), role("2.0")], [Role::Tolerance, Role::Unknown]);
}

#[test]
fn the_number_of_a_table_and_the_threshold_of_a_rule_are_no_results() {
    assert_eq!(roles("It is found by linear interpolation of Table 1."), []);
    assert_eq!(roles("No test is needed where (mW / mm) × √GHz is 3.0 or less."), [Role::Limit]);
    assert_eq!(roles("Exclusion value: 2.6"), [Role::Exclusion]);
}

#[test]
fn three_distances_with_their_unit_make_a_table_of_thresholds() {
    assert_eq!(roles("Frequency (MHz)\t5 mm\t10 mm\t15 mm\n1900\t7\t10\t18\n2450\t4\t7\t15\n"), []);
    assert!(!roles("Mode\tDistance\tDistance\tDistance\nBLE\t5 mm\t10 mm\t15 mm\n").is_empty());
}

#[test]
fn the_number_of_an_antenna_is_no_gain() {
    let gains = device("Antenna\tGain (dBi)\nAnt. 3\t0.50\n").gains;
    assert_eq!(gains.iter().map(|gain| &gain.claim.figure.printed).collect::<Vec<_>>(), ["0.50"]);
}

#[test]
fn the_constants_of_a_formula_are_no_declared_gains() {
    assert!(device("Directional gain = 10*log[(10^(G0/20) + 10^(G1/20))^2 / 2] dBi\n").gains.is_empty());
    assert_eq!(device("Directional gain = 10 dBi\n").gains.len(), 1);
}

#[test]
fn a_word_that_opens_the_next_label_is_no_unit() {
    let unit = |text: &str| examined(text).checks.report().facts[0].unit;
    assert_eq!(unit("Limit (mW/cm2): 0.602\nPercent of limit: 79.3").symbol(), "mW/cm²");
    assert_eq!(unit("Duty cycle: 50 percent of the time").symbol(), "%");
}

#[test]
fn a_permitted_value_is_a_limit_and_a_radiated_power_may_be_an_erp() {
    let role = |heading: &str| roles(&format!("Mode\tPower (dBm)\t{heading}\nLink\t20.0\t9.6\n"))[1];
    assert_eq!(
        [role("Permitted (W)"), role("Radiated power e.r.p. (dBm)"), role("Radiated power (dBm)")],
        [Role::Limit, Role::Erp, Role::Eirp]
    );
}

#[test]
fn a_power_with_the_gain_in_it_is_not_declared_as_conducted() {
    let is_declared = |level: &str| {
        let text = format!(
            "Power: 5.75 mW\nGain: 3.40 dBi\n\nMode\tFrequency (MHz)\tOutput power (mW)\nBLE\t2450\t{level}\n"
        );
        device(&format!("{text}\n{RESULTS}")).powers.iter().any(|power| power.claim.figure.printed == level)
    };
    assert_eq!([is_declared("12.58"), is_declared("14.00")], [false, true]);
}

#[test]
fn the_lines_of_a_form_above_its_first_number_are_statements() {
    let form = "Sample\tProduct\tRadio\nSample\tModel\tEX\nSample\tMaker\tExample\nSample\tUse\tWorn on the head\n\
                Sample\tAntenna gain\t1.2 dBi\n";
    assert_eq!(device(form).usage.positions.len(), 1);
    assert!(device("Mode\tGain when worn on the head (dBi)\nBLE\t1.2\n").usage.positions.is_empty());
}

#[test]
fn a_number_in_a_name_or_a_heading_is_no_input() {
    assert_eq!(roles("We claim the 1 mW exemption."), [Role::Limit]);
    assert_eq!(roles("The output power is 1 mW."), [Role::Power]);
    assert_eq!(roles("Antenna gain: 9.00 dBi\n[2] Prediction"), [Role::Gain]);
    assert_eq!(roles("Fraction of threshold: 0.780"), [Role::Ratio]);
}

#[test]
fn lengths_and_limits_in_running_text_have_their_roles() {
    assert_eq!(roles("The housing holds it 2.0 cm from the body."), [Role::Distance]);
    assert_eq!(roles("At 450 MHz, λ/2π is\n0.106 m."), [Role::Frequency, Role::NearField]);
    let compared = |next: &str| {
        examined(&format!("The power is 13.18 mW. {next} less than 20 mW.")).checks.report().comparisons.len()
    };
    assert_eq!([compared("That too is"), compared("A charger takes")], [1, 0]);
}

#[test]
fn a_second_unit_belongs_to_the_name_over_the_first() {
    let table = "<table><tr><td><td><td><td><td colspan=2>ERP<tr><td>Radio<td>Conducted power<br>dBm<td>mW<td>Gain (dBi)<td>dBm<td>mW\
                 <tr><td>BLE<td>2.00<td>1.58<td>-1.00<td>-1.15<td>0.77</table>";
    let report =
        examine("", format!("<html><p>RF exposure evaluation</p>{table}").as_bytes(), &Options::default())
            .unwrap()
            .checks;
    let roles: Vec<_> = report.report().facts.iter().map(|fact| fact.role).collect();
    assert_eq!(roles, [Role::Power, Role::Power, Role::Gain, Role::Erp, Role::Erp]);
}
