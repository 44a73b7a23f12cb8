//! A table for Excel: UTF-8 with a byte order mark, CRLF, and no cell that could be taken for a formula.

use std::io::{self, Write};

use super::wording::{Named, compared, grade, printable, uncompared, value_counts};
use super::{Report, Summary, Writer};
use crate::audit::{Audit, Comparison, ExhibitRecord, Finding, Location, Uncompared, Value};

const COLUMNS: [&str; 21] = [
    "file",
    "record",
    "status",
    "rule",
    "quantity",
    "page",
    "line",
    "sheet",
    "cell",
    "printed",
    "recomputed",
    "unit",
    "effect",
    "message",
    "working",
    "cause",
    "consequence",
    "clause",
    "assumptions",
    "waiver",
    "sha256",
];

/// Cells by column name. Those left out are empty.
type Row = Vec<(&'static str, String)>;

pub(super) struct Csv {
    pub with_values: bool,
}

impl Writer for Csv {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "\u{feff}{}\r\n", COLUMNS.join(","))
    }

    fn report(&mut self, out: &mut dyn Write, Report { audit, .. }: &Report) -> io::Result<()> {
        let rows = std::iter::once(report_row(audit))
            .chain(audit.findings.iter().map(finding_row))
            .chain(audit.comparisons.iter().map(comparison_row))
            .chain(audit.uncompared.iter().map(uncompared_row))
            .chain(audit.exhibits.iter().map(exhibit_row))
            .chain(audit.values.iter().filter(|_| self.with_values).map(value_row));
        let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
        for mut row in rows {
            row.push(("file", audit.path.clone()));
            let cell = |column| row.iter().find(|(name, _)| *name == column).map_or("", |(_, text)| text);
            table.write_record(COLUMNS.map(|column| inert(cell(column))))?;
        }
        out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
    }
}

/// Every file has a row of its own, so that one without findings is not mistaken for a clean one.
fn report_row(audit: &Audit) -> Row {
    let answers = audit.compliance.iter().map(super::answer::line).collect();
    let message =
        [answers, vec![value_counts(&Summary::of(audit))], audit.remarks.clone()].concat().join("; ");
    vec![
        ("record", "report".into()),
        ("status", audit.status.name().into()),
        ("message", message),
        ("clause", audit.regimes.join("; ")),
        ("sha256", text(&audit.sha256)),
    ]
}

fn finding_row(finding: &Finding) -> Row {
    let mut row = figure_row("finding", &finding.location, &finding.printed, &finding.unit);
    row.extend([
        ("status", grade(finding).into()),
        ("rule", finding.rule.clone()),
        ("recomputed", text(&finding.expected)),
        ("effect", finding.effect.name().into()),
        ("message", finding.message.clone()),
        ("working", text(&finding.working)),
        ("cause", text(&finding.cause)),
        ("consequence", text(&finding.consequence)),
        ("clause", text(&finding.clause)),
        ("assumptions", finding.assumptions.join("; ")),
        ("waiver", text(&finding.waiver)),
    ]);
    row
}

fn comparison_row(comparison: &Comparison) -> Row {
    let mut row = figure_row("comparison", &comparison.location, &comparison.printed, &comparison.unit);
    row.push(("status", comparison.status.name().into()));
    row.push(("quantity", comparison.what.clone()));
    row.push(("message", compared(comparison)));
    row
}

fn uncompared_row(gap: &Uncompared) -> Row {
    vec![("record", "uncompared".into()), ("quantity", gap.what.clone()), ("message", uncompared(gap))]
}

fn exhibit_row(exhibit: &ExhibitRecord) -> Row {
    let ExhibitRecord { path, kind, sha256 } = exhibit;
    vec![
        ("file", path.clone()),
        ("record", "exhibit".into()),
        ("status", kind.words().into()),
        ("sha256", text(sha256)),
    ]
}

fn value_row(value: &Value) -> Row {
    let mut row = figure_row("value", &value.location, &value.printed, &value.unit);
    row.push(("status", value.status.name().into()));
    row.push(("quantity", value.quantity.clone()));
    row.push(("recomputed", text(&value.recomputed)));
    row.push(("message", text(&value.reason)));
    row.push(("working", text(&value.working)));
    row.push(("clause", text(&value.clause)));
    row.push(("assumptions", value.assumptions.join("; ")));
    row
}

fn figure_row(record: &str, location: &Location, printed: &str, unit: &str) -> Row {
    let mut row = vec![
        ("record", record.into()),
        ("page", text(&location.page)),
        ("line", location.line.to_string()),
        ("sheet", text(&location.sheet)),
        ("cell", text(&location.cell)),
        ("printed", printed.into()),
        ("unit", unit.into()),
    ];
    row.extend(location.path.clone().map(|path| ("file", path)));
    row
}

fn text(value: &Option<impl ToString>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}

/// Puts an apostrophe before what a spreadsheet would evaluate. A plain negative number stays a number.
fn inert(cell: &str) -> String {
    if cell.parse::<f64>().is_ok_and(f64::is_finite) {
        return cell.to_owned();
    }
    // Where the list separator is a semicolon, Excel starts a new cell after each one.
    let guarded = |part: &str| {
        let start = part.trim_start_matches(|character: char| character.is_whitespace() || character == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    printable(cell).split(';').map(guarded).collect::<Vec<_>>().join(";")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Format;
    use crate::output::examples::{tenfold_density, written};

    #[test]
    fn formulas_become_text_and_numbers_stay_numbers() {
        let cells = ["=1+1", "\t@SUM(A1)", "-2+3", "a;=1", "-2.5", "S = 1; ok"].map(inert);
        assert_eq!(cells, ["'=1+1", "' @SUM(A1)", "'-2+3", "a;'=1", "-2.5", "S = 1; ok"]);
    }

    #[test]
    fn each_report_and_finding_has_a_row() {
        let table = written(Format::Csv, &[Audit { path: "=a,b.pdf".into(), ..tenfold_density() }]);
        let rows: Vec<_> = table.split_terminator("\r\n").collect();
        assert_eq!(rows.len(), 3);
        assert!(rows[0].starts_with("\u{feff}file,record,status,"));
        assert!(rows[1].starts_with(r#""'=a,b.pdf",report,findings,"#));
        assert!(
            rows[2].contains(",finding,error,power-density,,2,14,,,0.004674,0.000467,mW/cm²,overstates,")
        );
    }
}
