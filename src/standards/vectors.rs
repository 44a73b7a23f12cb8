//! Test vectors: the published tables, and hand-computed values on and beside each boundary.

use super::Standard::*;
use super::Tier::*;
use super::*;
use crate::quantity::{Dimension, Unit};

const APPENDIX_A: &str = "
      mm    5   10   15   20   25   30   35   40   45   50
     150   39   77  116  155  194  232  271  310  349  387
     300   27   55   82  110  137  164  192  219  246  274
     450   22   45   67   89  112  134  157  179  201  224
     835   16   33   49   66   82   98  115  131  148  164
     900   16   32   47   63   79   95  111  126  142  158
    1500   12   24   37   49   61   73   86   98  110  122
    1900   11   22   33   44   54   65   76   87   98  109
    2450   10   19   29   38   48   57   67   77   86   96
    3600    8   16   24   32   40   47   55   63   71   79
    5200    7   13   20   26   33   39   46   53   59   66
    5400    6   13   19   26   32   39   45   52   58   65
    5800    6   12   19   25   31   37   44   50   56   62";

const APPENDIX_B: &str = "
      mm   50   60   70   80   90  100  110  120  130  140  150  160  170  180  190
     100  474  481  487  494  501  507  514  521  527  534  541  547  554  561  567
     150  387  397  407  417  427  437  447  457  467  477  487  497  507  517  527
     300  274  294  314  334  354  374  394  414  434  454  474  494  514  534  554
     450  224  254  284  314  344  374  404  434  464  494  524  554  584  614  644
     835  164  220  275  331  387  442  498  554  609  665  721  776  832  888  943
     900  158  218  278  338  398  458  518  578  638  698  758  818  878  938  998
    1500  122  222  322  422  522  622  722  822  922 1022 1122 1222 1322 1422 1522
    1900  109  209  309  409  509  609  709  809  909 1009 1109 1209 1309 1409 1509
    2450   96  196  296  396  496  596  696  796  896  996 1096 1196 1296 1396 1496
    3600   79  179  279  379  479  579  679  779  879  979 1079 1179 1279 1379 1479
    5200   66  166  266  366  466  566  666  766  866  966 1066 1166 1266 1366 1466
    5400   65  165  265  365  465  565  665  765  865  965 1065 1165 1265 1365 1465
    5800   62  162  262  362  462  562  662  762  862  962 1062 1162 1262 1362 1462";

const APPENDIX_C: &str = "
      mm   45   50   60   70   80   90  100  110  120  130  140  150  160  170  180  190
     100  237  474  481  487  494  501  507  514  521  527  534  541  547  554  561  567
      50  308  617  625  634  643  651  660  669  677  686  695  703  712  721  729  738
      10  474  948  961  975  988 1001 1015 1028 1041 1055 1068 1081 1095 1108 1121 1135
       1  711 1422 1442 1462 1482 1502 1522 1542 1562 1582 1602 1622 1642 1662 1682 1702
     0.1  948 1896 1923 1949 1976 2003 2029 2056 2083 2109 2136 2163 2189 2216 2243 2269
    0.05 1019 2039 2067 2096 2125 2153 2182 2211 2239 2268 2297 2325 2354 2383 2411 2440
    0.01 1185 2370 2403 2437 2470 2503 2537 2570 2603 2637 2670 2703 2737 2770 2803 2837";

const D04_TABLE_B2: &str = "
      mm    5   10   15   20   25   30   35   40   45   50
     300   39   65   88  110  129  148  166  184  201  217
     450   22   44   67   89  112  135  158  180  203  226
     835    9   25   44   66   90  116  145  175  207  240
    1900    3   12   26   44   66   92  122  157  195  236
    2450    3   10   22   38   59   83  111  143  179  219
    3600    2    8   18   32   49   71   96  125  158  195
    5800    1    6   14   25   40   58   80  106  136  169";

const RSS_ISSUE_5: &str = "
      mm    5   10   15   20   25   30   35   40   45   50
     300   71  101  132  162  193  223  254  284  315  345
     450   52   70   88  106  123  141  159  177  195  213
     835   17   30   42   55   67   80   92  105  117  130
    1900    7   10   18   34   60   99  153  225  316  431
    2450    4    7   15   30   52   83  123  173  235  309
    3500    2    6   16   32   55   86  124  170  225  290
    5800    1    6   15   27   41   56   71   85   97  106";

const RSS_ISSUE_6: &str = "
      mm    5   10   15   20   25   30   35   40   45   50
     300   45  116  139  163  189  216  246  280  319  362
     450   32   71   87  104  124  147  175  208  248  296
     835   21   32   41   54   72   96  129  172  228  298
    1900    6   10   18   33   57   92  138  194  257  323
    2450    3    7   16   32   56   89  128  170  209  245
    3500    2    6   15   29   50   72   94  114  134  158
    5800    1    5   13   23   32   41   54   74  102  128";

const POWER: Metric = Metric::Physical(Dimension::Power);

fn find(metric: Metric, standard: Standard, route: Route, frequency: f64, distance: f64) -> Vec<Threshold> {
    let all = thresholds(metric, frequency, distance).into_iter();
    all.filter(|found| found.standard == standard && found.route == route).collect()
}

fn power(standard: Standard, route: Route, frequency: f64, distance: f64) -> Threshold {
    find(POWER, standard, route, frequency, distance)[0]
}

#[track_caller]
fn close(actual: f64, expected: f64) {
    assert!((actual / expected - 1.0).abs() < 2e-3, "{actual} is not {expected}");
}

fn check_grid(grid: &str, cell: impl Fn(f64, f64) -> f64) {
    let numbers =
        |line: &str| line.split_whitespace().filter_map(|word| word.parse().ok()).collect::<Vec<f64>>();
    let rows: Vec<_> = grid.trim().lines().map(numbers).collect();
    for row in &rows[1..] {
        for (millimetres, expected) in rows[0].iter().zip(&row[1..]) {
            assert_eq!(
                cell(row[0], millimetres / 10.0).round(),
                *expected,
                "{} MHz, {millimetres} mm",
                row[0]
            );
        }
    }
}

#[test]
fn published_threshold_tables_are_reproduced() {
    check_grid(APPENDIX_A, |f, d| power(Kdb447498, Route::ExclusionPower, f, d).value);
    check_grid(APPENDIX_B, |f, d| kdb447498::far_threshold(f, d, false, true));
    check_grid(APPENDIX_C, |f, d| match d {
        ..5.0 => kdb447498::low_frequency_near_threshold(f, false, true),
        _ => kdb447498::low_frequency_far_threshold(f, d, false, true),
    });
    check_grid(D04_TABLE_B2, |f, d| power(FccExemption, Route::SarBased, f, d).value);
    check_grid(RSS_ISSUE_5, |f, d| power(Rss102Issue5, Route::IsedSar, f, d).value);
    check_grid(RSS_ISSUE_6, |f, d| power(Rss102Issue6, Route::IsedSar, f, d).value);
}

#[test]
fn kdb_rounding_floor_and_ranges() {
    close(kdb447498::exclusion_value(1.995, 2402.0, 0.0), 0.618);
    assert_eq!(kdb447498::rounded_exclusion_value(1.995, 2402.0, 0.5), 0.6);
    close(kdb447498::exclusion_value(9.55, 2402.0, 0.5), 2.96);
    assert_eq!(kdb447498::rounded_exclusion_value(9.55, 2402.0, 0.5), 3.1);
    assert_eq!(kdb447498::rounded_exclusion_value(0.49, 2402.0, 0.5), 0.0);
    let inside = |f, d| thresholds(Metric::ExclusionValue, f, d)[0].outside.is_none();
    assert!(inside(100.0, 5.0) && inside(6000.0, 0.5));
    assert!(!inside(99.9, 0.5) && !inside(6001.0, 0.5) && !inside(2402.0, 5.1));
    let nfc = find(POWER, Kdb447498, Route::LowFrequencyExclusion, 13.56, 2.0);
    assert!((nfc[0].value - 442.65).abs() < 0.01 && (nfc[1].value - 442.97).abs() < 0.01);
    close(nfc[2].value, 1107.4);
    close(3.0 / kdb447498::sar_divisor(false), kdb447498::distant_sar(false));
    close(7.5 / kdb447498::sar_divisor(true), 0.4);
    let splsr: Vec<_> = thresholds(Metric::Splsr, 2402.0, 0.5).iter().map(|limit| limit.value).collect();
    assert_eq!(splsr, [0.04, 0.1]);
}

#[test]
fn exemptions_since_2021() {
    for (f, d, mw) in [
        (2402.0, 0.5, 2.788),
        (2480.0, 0.1, 2.717),
        (5800.0, 0.5, 1.376),
        (915.0, 20.0, 1866.6),
        (1500.0, 40.0, 3060.0),
    ] {
        close(power(FccExemption, Route::SarBased, f, d).value, mw);
    }
    let inside = |route, f, d| power(FccExemption, route, f, d).outside.is_none();
    assert!(inside(Route::SarBased, 300.0, 40.0) && inside(Route::SarBased, 6000.0, 0.5));
    assert!(!inside(Route::SarBased, 299.0, 1.0) && !inside(Route::SarBased, 2402.0, 40.1));
    for (f, d, watts) in [
        (1.0, 100.0, 1920.0),
        (10.0, 100.0, 34.5),
        (100.0, 100.0, 3.83),
        (444.0, 100.0, 5.6832),
        (915.0, 20.0, 0.4685),
        (2402.0, 20.0, 0.768),
    ] {
        close(power(FccExemption, Route::MpeBased, f, d).value, watts * 1e3);
    }
    assert_eq!(find(POWER, FccExemption, Route::MpeBased, 300.0, 100.0).len(), 2);
    assert!(inside(Route::MpeBased, 239.0, 20.0) && !inside(Route::MpeBased, 238.0, 20.0));
}

#[test]
fn superseded_and_low_power_exclusions() {
    close(power(FccSuperseded, Route::SixtyOverF, 2480.0, 0.5).value, 24.19);
    close(power(FccSuperseded, Route::CategoricalErp, 1500.0, 20.0).value, 1500.0);
    close(power(FccSuperseded, Route::CategoricalErp, 1501.0, 20.0).value, 3000.0);
    let values = |standard, f| {
        find(POWER, standard, Route::LowPower, f, 0.5).iter().map(|t| t.value).collect::<Vec<_>>()
    };
    assert_eq!(values(En62479, 2402.0), [20.0, 40.0, 100.0, 200.0]);
    assert_eq!(
        [values(AsNzs2772, 6000.0), values(AsNzs2772, 30_000.0), values(AsNzs2772, 30_001.0)],
        [[20.0, 100.0], [8.0, 40.0], [4.0, 20.0]]
    );
    let sar = find(Metric::Physical(Dimension::Sar), FccMpe, Route::Sar, 2402.0, 0.5);
    assert_eq!(sar.iter().map(|limit| limit.value).collect::<Vec<_>>(), [1.6, 4.0, 0.08, 8.0, 20.0, 0.4]);
}

#[test]
fn ised_exemptions() {
    for (issue, f, mw) in [
        (Rss102Issue5, 2402.0, 4.262),
        (Rss102Issue5, 2480.0, 3.943),
        (Rss102Issue6, 2402.0, 3.262),
        (Rss102Issue6, 2480.0, 2.971),
        (Rss102Issue5, 100.0, 71.0),
        (Rss102Issue5, 6001.0, 1.0),
        (Rss102Issue4, 1000.0, 200.0),
        (Rss102Issue4, 2200.0, 100.0),
        (Rss102Issue4, 3000.0, 20.0),
        (Rss102Issue4, 3001.0, 10.0),
    ] {
        close(power(issue, Route::IsedSar, f, 0.3).value, mw);
    }
    close(rss102::sar_exemption(&rss102::ISSUE_6_TABLE, 2450.0, 0.75)[1], 5.0);
    for (f, mw) in [
        (19.9, 1000.0),
        (20.0, 1004.0),
        (48.0, 600.0),
        (300.0, 645.9),
        (2402.0, 2676.42),
        (5700.0, 4830.99),
        (6000.0, 5000.0),
    ] {
        close(power(Rss102Issue5, Route::IsedEirp, f, 20.0).value, mw);
    }
    close(power(Rss102Issue4, Route::IsedEirp, 1499.0, 20.0).value, 2500.0);
    close(power(Rss102Issue4, Route::IsedEirp, 1500.0, 20.0).value, 5000.0);
}

/// Standard, tier, MHz, then V/m, A/m and W/m²; 0 where the table has no level.
#[rustfmt::skip]
const LEVELS: &[(Standard, Tier, f64, [f64; 3])] = &[
    (FccMpe, General, 0.3, [614.0, 1.63, 1000.0]), (FccMpe, General, 10.0, [82.4, 0.219, 18.0]),
    (FccMpe, General, 30.0, [27.5, 0.073, 2.0]), (FccMpe, General, 900.0, [0.0, 0.0, 6.0]), (FccMpe, General, 1e5, [0.0, 0.0, 10.0]),
    (FccMpe, Occupational, 3.0, [614.0, 1.63, 1000.0]), (FccMpe, Occupational, 10.0, [184.2, 0.489, 90.0]),
    (FccMpe, Occupational, 300.0, [61.4, 0.163, 10.0]), (FccMpe, Occupational, 900.0, [0.0, 0.0, 30.0]), (FccMpe, Occupational, 1500.0, [0.0, 0.0, 50.0]),
    (Kdb680106, General, 0.05, [83.0, 90.0, 0.0]), (Kdb680106, General, 0.1, [614.0, 1.63, 0.0]), (Kdb680106, General, 0.128, [307.0, 0.815, 0.0]),
    (Rss102Issue5, General, 0.003, [83.0, 90.0, 0.0]), (Rss102Issue5, General, 4.0, [43.5, 0.1825, 0.0]), (Rss102Issue5, General, 15.0, [27.46, 0.0728, 2.0]),
    (Rss102Issue5, General, 36.0, [23.707, 0.06287, 1.4907]), (Rss102Issue5, General, 100.0, [22.06, 0.05852, 1.291]),
    (Rss102Issue5, General, 2437.0, [45.13, 0.11973, 5.404]), (Rss102Issue6, General, 6000.0, [61.4, 0.163, 10.0]), (Rss102Issue6, General, 2.5e5, [79.0, 0.2105, 16.675]),
    (Rss102Issue5, Occupational, 0.05, [170.0, 180.0, 0.0]), (Rss102Issue5, Occupational, 4.0, [96.5, 0.4, 0.0]), (Rss102Issue5, Occupational, 15.0, [61.4, 0.163, 10.0]),
    (Rss102Issue5, Occupational, 36.0, [52.99, 0.1406, 7.453]), (Rss102Issue5, Occupational, 60.0, [49.33, 0.1309, 6.455]),
    (Rss102Issue5, Occupational, 625.0, [78.0, 0.2069, 16.1375]), (Rss102Issue5, Occupational, 1e4, [137.0, 0.364, 50.0]), (Rss102Issue5, Occupational, 2.5e5, [177.0, 0.47, 83.25]),
    (Rss102Issue4, General, 100.0, [0.0, 0.0, 2.0]), (Rss102Issue4, General, 900.0, [0.0, 0.0, 6.0]), (Rss102Issue4, General, 2400.0, [0.0, 0.0, 10.0]),
    (Rss102Issue4, Occupational, 100.0, [0.0, 0.0, 10.0]), (Rss102Issue4, Occupational, 900.0, [0.0, 0.0, 30.0]), (Rss102Issue4, Occupational, 2400.0, [0.0, 0.0, 50.0]),
    (En62311, General, 0.1, [87.0, 5.0, 0.0]), (En62311, General, 0.5, [87.0, 1.46, 0.0]), (En62311, General, 4.0, [43.5, 0.1825, 0.0]),
    (En62311, General, 400.0, [28.0, 0.073, 2.0]), (En62311, General, 400.0, [27.5, 0.074, 2.0]), (En62311, General, 900.0, [41.25, 0.111, 4.5]), (En62311, General, 2000.0, [61.0, 0.16, 10.0]),
    (Icnirp1998, Occupational, 0.5, [610.0, 3.2, 0.0]), (Icnirp1998, Occupational, 4.0, [152.5, 0.4, 0.0]), (Icnirp1998, Occupational, 100.0, [61.0, 0.16, 10.0]),
    (Icnirp1998, Occupational, 900.0, [90.0, 0.24, 22.5]), (Icnirp1998, Occupational, 2400.0, [137.0, 0.36, 50.0]), (En62311, Occupational, 2400.0, [140.0, 0.0, 50.0]),
    (Icnirp2020, General, 10.0, [59.86, 0.22, 0.0]), (Icnirp2020, General, 100.0, [27.7, 0.073, 2.0]), (Icnirp2020, General, 900.0, [41.25, 0.111, 4.5]), (Icnirp2020, General, 2400.0, [0.0, 0.0, 10.0]),
    (Icnirp2020, Occupational, 10.0, [131.69, 0.49, 0.0]), (Icnirp2020, Occupational, 100.0, [61.0, 0.16, 10.0]), (Icnirp2020, Occupational, 900.0, [90.0, 0.24, 22.5]), (Icnirp2020, Occupational, 2400.0, [0.0, 0.0, 50.0]),
    (Icnirp2020, General, 10.0, [133.88, 0.49, 0.0]), (Icnirp2020, General, 100.0, [62.0, 0.163, 10.0]), (Icnirp2020, General, 1000.0, [92.03, 0.2398, 22.05]), (Icnirp2020, General, 6000.0, [0.0, 0.0, 40.0]), (Icnirp2020, General, 1e4, [0.0, 0.0, 36.59]),
    (Icnirp2020, Occupational, 10.0, [300.09, 1.08, 0.0]), (Icnirp2020, Occupational, 100.0, [139.0, 0.36, 50.0]), (Icnirp2020, Occupational, 1000.0, [206.29, 0.5343, 110.25]), (Icnirp2020, Occupational, 6000.0, [0.0, 0.0, 200.0]), (Icnirp2020, Occupational, 1e4, [0.0, 0.0, 182.95]),
    (AsNzs2772, General, 100.0, [27.4, 0.0729, 2.0]), (AsNzs2772, General, 900.0, [41.1, 0.1092, 4.5]), (AsNzs2772, General, 2400.0, [61.4, 0.163, 10.0]),
];

#[test]
fn every_row_of_the_reference_levels() {
    for (standard, tier, frequency, levels) in LEVELS {
        for (unit, level) in [Unit::VoltPerMetre, Unit::AmperePerMetre, Unit::WattPerM2].iter().zip(levels) {
            let all = thresholds(Metric::Physical(unit.dimension()), *frequency, 20.0);
            let mut own = all.iter().filter(|found| found.standard == *standard && found.tier == *tier);
            let present = own.any(|found| (unit.express(found.value) / level - 1.0).abs() < 1e-3);
            assert!(
                present || *level == 0.0,
                "{standard:?} {tier:?} {frequency} MHz: {level} {}",
                unit.symbol()
            );
        }
    }
    assert!(
        find(Metric::Physical(Dimension::Density), FccMpe, Route::ReferenceLevel, 100_001.0, 20.0).is_empty()
    );
    assert!(
        find(Metric::Physical(Dimension::Electric), Icnirp2020, Route::ReferenceLevel, 2001.0, 20.0)
            .is_empty()
    );
}

#[test]
fn far_field_and_directional_gain() {
    let linear = |decibels: f64| 10f64.powf(decibels / 10.0);
    close(physics::power_density(linear(22.37), 20.0), 0.034_334);
    close(physics::safe_distance(972.75 * 39.81, 1.0), 55.51);
    close(
        physics::plane_wave(Dimension::Electric, physics::power_density(1.41, 300.0)),
        10f64.powf((96.72 - 120.0) / 20.0),
    );
    close(physics::power_density(1.5e6 * linear(2.2), 3048.0) * physics::REFLECTIONS[0], 0.0546);
    close(physics::correlated_gain(&[linear(3.0), linear(5.0)]), linear(7.07));
    close(physics::uncorrelated_gain(&[linear(3.0), linear(5.0)]), linear(4.11));
}

#[test]
fn grantee_codes_have_two_forms() {
    for id in ["ZZZ-EXAMPLE", "2ZZZZEX1", "Z1Z1"] {
        assert!(clauses::is_valid_fcc_id(id), "{id}");
    }
    for id in ["1ZZZZEX1", "0ZZEX1", "2ZZ-EXAMPLE", "ZZ-EXAMPLE", "ZZZ", "ZZZ123456789012345"] {
        assert!(!clauses::is_valid_fcc_id(id), "{id}");
    }
}
