//! The uplink channel numbers of GSM, UMTS, LTE and NR (3GPP TS 45.005, 25.101, 36.101 and 38.101).

use super::bands::{cellular_band, cellular_bands};

/// In MHz, from one number to the next. GSM and UMTS have the same.
const GSM_STEP: f64 = 0.2;
const LTE_STEP: f64 = 0.1;

/// ARFCN and UARFCN: the first and the last number, and the first one's frequency.
/// PCS 1900 and DCS 1800 share their numbers.
#[rustfmt::skip]
const GSM_AND_UMTS: [(u32, u32, f64); 11] = [
    (128, 251, 824.2), (1, 124, 890.2), (975, 1023, 880.2), (512, 810, 1850.2), (512, 885, 1710.2),
    (9612, 9888, 1922.4), (9262, 9538, 1852.4), (937, 1288, 1712.4), (1312, 1513, 1712.4), (4132, 4233, 826.4),
    (2712, 2863, 882.4),
];

/// EARFCN: each band, and the number of its lower edge.
#[rustfmt::skip]
const LTE: [(u32, u32); 30] = [
    (1, 18_000), (2, 18_600), (3, 19_200), (4, 19_950), (5, 20_400), (7, 20_750), (8, 21_450), (12, 23_000),
    (13, 23_180), (14, 23_280), (17, 23_730), (18, 23_850), (19, 24_000), (20, 24_150), (25, 26_040), (26, 26_690),
    (28, 27_210), (30, 27_660), (34, 36_200), (38, 37_750), (39, 38_250), (40, 38_650), (41, 39_650), (42, 41_590),
    (43, 43_590), (48, 55_240), (66, 131_972), (70, 132_972), (71, 133_122), (85, 134_002),
];

/// NR-ARFCN: the first number of each raster, its frequency and the step.
const NR: [(u32, f64, f64); 2] = [(600_000, 3000.0, 0.015), (0, 0.0, 0.005)];

/// Each uplink frequency, in MHz, that a channel number may stand for, the commonest first.
pub fn uplink_frequencies(channel: u32) -> Vec<f64> {
    let above = |first: u32, frequency: f64, step: f64| {
        Some(frequency + step * f64::from(channel.checked_sub(first)?))
    };
    let old = GSM_AND_UMTS.iter().filter(|(_, last, _)| channel <= *last);
    let old = old.filter_map(|(first, _, frequency)| above(*first, *frequency, GSM_STEP));
    let lte = LTE.iter().filter_map(|(band, first)| {
        let [uplink, _] = cellular_band(*band)?;
        above(*first, uplink.low, LTE_STEP).filter(|frequency| *frequency < uplink.high)
    });
    let nr = NR.iter().find_map(|(first, frequency, step)| above(*first, *frequency, *step));
    old.chain(lte).chain(nr.filter(|frequency| is_uplink(*frequency))).collect()
}

pub fn is_uplink(megahertz: f64) -> bool {
    cellular_bands().any(|[uplink, _]| uplink.contains(megahertz))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_test_channels_have_their_frequencies() {
        #[rustfmt::skip]
        let channels = [
            (190, 836.6), (251, 848.8), (661, 1880.0), (975, 880.2), (9400, 1880.0), (4233, 846.6), (1413, 1732.6),
            (18_900, 1880.0), (20_175, 1732.5), (23_095, 707.5), (23_230, 782.0), (40_620, 2593.0),
            (132_322, 1745.0), (376_000, 1880.0), (650_000, 3750.0),
        ];
        for (channel, megahertz) in channels {
            assert!((uplink_frequencies(channel)[0] - megahertz).abs() < 1e-6, "{channel}");
        }
    }

    #[test]
    fn the_frequencies_of_other_radios_are_no_channel_numbers() {
        assert!([433, 915, 2412, 5180].into_iter().all(|number| uplink_frequencies(number).is_empty()));
    }
}
