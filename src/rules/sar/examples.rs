//! The parts that the examples of these rules are made of.

/// A report with one row of results for each argument, and then any further text.
macro_rules! example {
    ($($row:literal),+ $(; $more:expr)?) => {
        concat!(
            "SAR test report to 47 CFR 2.1093\n\n",
            "| Band | Position | Frequency (MHz) | Power (dBm) | Tune-up (dBm) | Drift (dB) | Measured 1g SAR (W/kg) | Reported 1g SAR (W/kg) |\n",
            "|---|---|---|---|---|---|---|---|",
            $("\n", $row,)+
            $("\n\n", $more)?
        )
    };
}

/// A report with one correct row, and then this text.
macro_rules! with_results {
    ($more:expr) => {
        $crate::rules::sar::examples::example!("| WCDMA V | Left cheek | 836.6 | 23.00 | 24.00 | 0.05 | 0.500 | 0.629 |"; $more)
    };
}

/// A table of system checks with one row.
macro_rules! system_check {
    ($row:literal) => {
        concat!(
            "| Date | Frequency (MHz) | Dipole S/N | Input power (mW) | Measured 1g SAR (W/kg) | Normalised 1g SAR (W/kg) | Target 1g SAR (W/kg) | Deviation (%) |\n",
            "|---|---|---|---|---|---|---|---|\n",
            $row
        )
    };
}

pub(super) use {example, system_check, with_results};
