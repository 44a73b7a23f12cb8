//! Findings for a terminal, laid out like a compiler's.

use std::io::{self, Write};

use annotate_snippets::{Group, Level, Origin, Renderer};
use anstyle::{AnsiColor, Style};

use super::place::{cell_names, full_place, line_place, place, radio, region};
use super::snippet::{Mark, quote};
use super::summary::Tally;
use super::wording::{
    Named, comparison_counts, counted, details, figure, own_figure, printable, status_group, subject,
    uncompared, value_counts, with_unit,
};
use super::{Presentation, Report, Summary, Writer, answer};
use crate::audit::{Audit, Comparison, Finding, Location, Severity, Status, Value, ValueStatus, Verdict};

/// A note can name dozens of places; the other formats list them all.
const MOST_RELATED: usize = 6;

pub(super) struct Text {
    presentation: Presentation,
    renderer: Renderer,
    /// Whether the last report took several lines. None before the first.
    was_long: Option<bool>,
}

impl Writer for Text {
    fn report(&mut self, out: &mut dyn Write, Report { audit, .. }: &Report) -> io::Result<()> {
        let is_long = !audit.compliance.is_empty()
            || !audit.findings.is_empty()
            || !audit.exhibits.is_empty()
            || self.presentation.show_values;
        if self.was_long.replace(is_long).is_some_and(|was_long| was_long || is_long) {
            writeln!(out)?;
        }
        self.answers(out, audit)?;
        for finding in &audit.findings {
            writeln!(out, "{}\n", tightened(&self.renderer.render(&[diagnostic(finding, &audit.path)])))?;
        }
        if self.presentation.show_values {
            self.values(out, &audit.values)?;
        }
        self.submission(out, audit)?;
        writeln!(out, "{}: {}", self.paint(Style::new(), &printable(&audit.path)), self.verdict(audit))?;
        let shown_in_verdict = usize::from(matches!(audit.status, Status::Unreadable | Status::OutOfScope));
        for remark in audit.remarks.iter().skip(shown_in_verdict) {
            writeln!(out, "  {}", printable(remark))?;
        }
        for corrected in &audit.corrections {
            writeln!(out, "  corrected: {}; {}", printable(&corrected.words), corrected.effect)?;
        }
        if !self.presentation.show_values {
            unchecked_reasons(out, &audit.values)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        if summary.reports() < 2 {
            return Ok(());
        }
        let statuses: Vec<_> = summary
            .statuses
            .iter()
            .map(|(status, count)| format!("{count} {}", status_group(*status)))
            .collect();
        let reports = self.paint(Style::new(), &counted(summary.reports(), "report"));
        writeln!(out, "\n{reports}: {}; {}", statuses.join(", "), value_counts(summary))?;
        let width = summary.rules.keys().map(String::len).max().unwrap_or(0);
        for (rule, tally) in &summary.rules {
            writeln!(out, "  {rule:width$}  {}", self.tally(*tally))?;
        }
        Ok(())
    }
}

impl Text {
    pub fn new(presentation: Presentation) -> Self {
        let renderer = if presentation.colour { Renderer::styled() } else { Renderer::plain() };
        // Lines arrive shortened, around all their marks.
        Self { presentation, renderer: renderer.term_width(1000), was_long: None }
    }

    fn paint(&self, style: Style, text: &str) -> String {
        let style = style.bold();
        if self.presentation.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    fn answers(&self, out: &mut dyn Write, audit: &Audit) -> io::Result<()> {
        for answer in &audit.compliance {
            let colour = match answer.verdict {
                Verdict::Pass => AnsiColor::BrightGreen,
                Verdict::Undetermined => AnsiColor::Yellow,
                Verdict::Fail => AnsiColor::BrightRed,
            };
            let verdict = self.paint(
                colour.on_default(),
                &format!("{}: {}", answer::authority(answer), answer.verdict.name()),
            );
            writeln!(out, "{verdict}, {}", printable(&answer::grounds(answer)))?;
            answer::assumptions(answer)
                .try_for_each(|assumption| writeln!(out, "  {}", printable(&assumption)))?;
        }
        let has_details =
            !audit.findings.is_empty() || !audit.exhibits.is_empty() || self.presentation.show_values;
        if has_details && !audit.compliance.is_empty() { writeln!(out) } else { Ok(()) }
    }

    fn tally(&self, tally: Tally) -> String {
        let parts = tally.by_severity().map(|(severity, count)| {
            let colour = match severity {
                Severity::Error => AnsiColor::BrightRed,
                Severity::Warning => AnsiColor::Yellow,
                Severity::Note => AnsiColor::BrightCyan,
            };
            self.paint(colour.on_default(), &counted(count, severity.name()))
        });
        let waived = (tally.waived > 0).then(|| format!("{} waived", tally.waived));
        parts.chain(waived).collect::<Vec<_>>().join(", ")
    }

    fn verdict(&self, audit: &Audit) -> String {
        let summary = Summary::of(audit);
        let status = |colour: AnsiColor, status: Status| self.paint(colour.on_default(), status.name());
        let with_cause = |colour| match audit.remarks.first() {
            Some(cause) => format!("{}: {}", status(colour, audit.status), printable(cause)),
            None => status(colour, audit.status),
        };
        let state = match audit.status {
            Status::Unreadable => return with_cause(AnsiColor::BrightRed),
            Status::OutOfScope => return with_cause(AnsiColor::Yellow),
            _ if summary.incomplete > 0 => status(AnsiColor::Yellow, Status::Incomplete),
            Status::Clean if audit.hides_failure() => {
                self.paint(AnsiColor::Yellow.on_default(), "no open finding, but the device fails")
            }
            Status::Clean => status(AnsiColor::BrightGreen, Status::Clean),
            Status::Findings | Status::Incomplete => String::new(),
        };
        let parts: Vec<_> =
            [state, self.tally(summary.findings)].into_iter().filter(|part| !part.is_empty()).collect();
        let comparisons = comparison_counts(audit).map(|counts| format!("; {counts}")).unwrap_or_default();
        format!("{}; {}{comparisons}", parts.join(", "), value_counts(&summary))
    }

    /// The exhibits, each comparison, and what could not be compared.
    fn submission(&self, out: &mut dyn Write, audit: &Audit) -> io::Result<()> {
        let exhibits =
            audit.exhibits.iter().map(|exhibit| vec![exhibit.kind.words().to_owned(), exhibit.path.clone()]);
        let comparisons = audit.comparisons.iter().map(|comparison| {
            let Comparison { what, status, printed, unit, other, other_unit, radio, remark, .. } = comparison;
            let notes: Vec<_> = [Some(radio), remark.as_ref()]
                .into_iter()
                .flatten()
                .filter(|note| !note.is_empty())
                .cloned()
                .collect();
            let figures = [own_figure(printed, unit), with_unit(&other.printed, other_unit)];
            [
                [format!("{}s", status.name()), subject(what).to_owned()],
                figures,
                [full_place(&other.location), notes.join(": ")],
            ]
            .concat()
        });
        let heading = ["", "", "report", "other exhibit", "", ""].map(str::to_owned).to_vec();
        let comparisons = (!audit.comparisons.is_empty()).then_some(heading).into_iter().chain(comparisons);
        let open = audit.uncompared.iter().map(|gap| vec![uncompared(gap)]);
        let lists: [(&str, Vec<_>); 3] = [
            ("Exhibits", exhibits.collect()),
            ("Compared", comparisons.collect()),
            ("Not compared", open.collect()),
        ];
        for (title, rows) in lists.iter().filter(|(_, rows)| !rows.is_empty()) {
            writeln!(out, "{}", self.paint(Style::new(), title))?;
            let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
            let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
            for row in rows {
                let cells =
                    row.iter().zip(&widths).map(|(cell, width)| format!("  {:width$}", printable(cell)));
                writeln!(out, "{}", cells.collect::<String>().trim_end())?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn values(&self, out: &mut dyn Write, values: &[Value]) -> io::Result<()> {
        let columns = |value: &Value| {
            [line_place(&value.location), value.quantity.clone(), with_unit(&value.printed, &value.unit)]
                .map(|text| printable(&text))
        };
        let rows: Vec<_> = values.iter().map(columns).collect();
        let [at_width, quantity_width, printed_width] =
            [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
        for (value, [at, quantity, printed]) in values.iter().zip(&rows) {
            let colour = match value.status {
                ValueStatus::Verified => AnsiColor::BrightGreen,
                ValueStatus::Mismatch => AnsiColor::BrightRed,
                ValueStatus::Unchecked => AnsiColor::Yellow,
            };
            let status = self.paint(colour.on_default(), &format!("{:9}", value.status.name()));
            let basis = value.reason.clone().or(value.working.clone()).or(value.recomputed.map(figure));
            let assumed = value.assumptions.iter().map(|assumption| format!("assumed: {assumption}"));
            let basis = printable(&basis.into_iter().chain(assumed).collect::<Vec<_>>().join("; "));
            let row = format!(
                "{status}  {at:at_width$}  {quantity:quantity_width$}  {printed:printed_width$}  {basis}"
            );
            writeln!(out, "{}", row.trim_end())?;
        }
        if values.is_empty() { Ok(()) } else { writeln!(out) }
    }
}

/// One line per reason, with the first place that it applies to.
fn unchecked_reasons(out: &mut dyn Write, values: &[Value]) -> io::Result<()> {
    let unchecked = values.iter().filter(|value| value.status == ValueStatus::Unchecked);
    let groups = grouped(unchecked, |value| value.reason.as_deref());
    for group in groups.iter().take(MOST_RELATED) {
        let first = group[0];
        let more = if group.len() > 1 { format!(" and {} more", group.len() - 1) } else { String::new() };
        let reason = first.reason.as_deref().unwrap_or("no reason given");
        let line = format!("unchecked: {} ({}){more}: {reason}", first.printed, place(&first.location));
        writeln!(out, "  {}", printable(&line))?;
    }
    if groups.len() > MOST_RELATED {
        writeln!(out, "  --show-values lists the other unchecked values")?;
    }
    Ok(())
}

/// Groups of items with equal keys, in the order of their first members. No group is empty.
fn grouped<T: Copy, K: PartialEq>(items: impl IntoIterator<Item = T>, key: impl Fn(T) -> K) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.iter_mut().rev().find(|group| key(group[0]) == key(item)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

fn diagnostic(finding: &Finding, path: &str) -> Group<'static> {
    let level = match finding.severity {
        _ if finding.waiver.is_some() => Level::NOTE.with_name("waived"),
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group =
        Group::with_title(level.primary_title(printable(&finding.message)).id(finding.rule.clone()));
    let marks = marks(finding);
    for region in grouped(&marks, |mark| (&mark.location.path, mark.location.page, &mark.location.sheet)) {
        group = group.element(origin(region[0].location, path));
        let mut lines = grouped(region, |mark| mark.location.line);
        lines.sort_by_key(|line| line[0].location.line);
        lines.retain(|line| !line[0].location.excerpt.is_empty());
        group = group.elements(lines.iter().map(|line| quote(line)));
    }
    let hidden = finding.related.len().saturating_sub(MOST_RELATED);
    let hidden =
        (hidden > 0).then(|| format!("{}, listed by --format html and json", counted(hidden, "more place")));
    let cell = Some(cell_names(&finding.location).join(", ")).filter(|cell| !cell.is_empty());
    let names = [("place", cell.as_deref()), ("radio", radio(finding))];
    let names = names.into_iter().filter_map(|(name, text)| Some((name, text?)));
    let notes = names.chain(details(finding)).chain(hidden.as_deref().map(|text| ("also", text)));
    group.elements(notes.map(|(name, text)| Level::NOTE.with_name(name).message(printable(text))))
}

/// Drops the empty `:::` heading that the renderer gives each quoted line, and the spacers between them.
fn tightened(rendered: &str) -> String {
    let is = |line: &str, mark: &str| anstream::adapter::strip_str(line).to_string().trim() == mark;
    let mut lines: Vec<&str> = Vec::new();
    for line in rendered.lines() {
        match lines[..] {
            [.., _, _, _, spacer] if is(line, ":::") && is(spacer, "|") => drop(lines.pop()),
            _ if is(line, ":::") => {}
            _ => lines.push(line),
        }
    }
    lines.join("\n")
}

fn marks(finding: &Finding) -> Vec<Mark<'_>> {
    let label = super::wording::recomputed(finding).map(|right| format!("expected {right}"));
    let mut marks =
        vec![Mark { location: &finding.location, label: label.unwrap_or_default(), primary: true }];
    for related in finding.related.iter().take(MOST_RELATED) {
        if marks.iter().all(|mark| *mark.location != related.location) {
            marks.push(Mark { location: &related.location, label: related.label.clone(), primary: false });
        }
    }
    marks
}

/// `path:line:column`, which editors open, where the format has only lines.
fn origin(location: &Location, path: &str) -> Origin<'static> {
    let path = printable(location.path.as_deref().unwrap_or(path));
    match region(location) {
        Some(_) => Origin::path(format!("{path}, {}", printable(&line_place(location)))),
        None if location.line == 0 => Origin::path(path),
        None => Origin::path(path).line(location.line as usize).char_column(location.column as usize),
    }
}

#[cfg(test)]
mod tests {
    use crate::output::Format;
    use crate::output::examples::{tenfold_density, written};

    #[test]
    fn a_finding_shows_its_row_inputs_and_working() {
        let expected = "\
error[power-density]: power density is printed as 0.004674 mW/cm², but its inputs give 0.000467
  --> report.pdf, page 2, line 14
   |
14 | BLE  2402  1.32  0.004674  1.0
   |            ----  ^^^^^^^^ expected 0.000467 mW/cm²
   |            |
   |            power
17 | Antenna gain: 2.5 dBi
   |               --- antenna gain
   |
   = working: 1.32 mW × 1.78 / (4π × (20 cm)²) = 0.000467 mW/cm²
   = cause: a factor of 10
   = effect: the exposure is overstated
   = clause: 47 CFR 1.1310

report.pdf: 1 error; 1 value verified, 1 mismatched, 0 unchecked
";
        let text = written(Format::Text, &[tenfold_density()]);
        assert!(text == expected, "{text}");
    }
}
