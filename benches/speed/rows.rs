//! One function per row of the table of figures.

use std::f64::consts::PI;
use std::process::Command;

use tempfile::TempDir;
use walkdir::WalkDir;

use crate::measure::{Call, own_memory, side_by_side, silent};
use crate::{Result, sar};

const PDFPLUMBER: &str = "
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_tables()
            page.close()
";

/// A PDF with this many pages is a test report, of which the exposure evaluation is a small part.
const LONG_REPORT_PAGES: usize = 30;

#[derive(Clone)]
struct Pdf {
    path: String,
    pages: usize,
    bytes: u64,
}

struct Bench {
    /// Smallest first, and never empty.
    pdfs: Vec<Pdf>,
    scratch: TempDir,
}

pub fn print_all(folder: &str, sar_report: Option<&str>) -> Result<()> {
    let bench = Bench { pdfs: pdfs_in(folder)?, scratch: tempfile::tempdir()? };
    let pages: usize = bench.pdfs.iter().map(|pdf| pdf.pages).sum();
    let cores = std::thread::available_parallelism()?;
    println!("{} PDFs with {pages} pages in {folder}, on {cores} cores\n", bench.pdfs.len());
    println!("| Measure | Target | Result | From |\n|---|---|---|---|");
    bench.against_other_tools()?;
    bench.single_reports()?;
    bench.two_jobs()?;
    bench.ten_times()?;
    bench.memory()?;
    sar::print_rows(sar_report, bench.scratch.path())
}

pub fn row(measure: &str, target: &str, result: String, from: String) {
    println!("| {measure} | {target} | {result} | {from} |");
}

/// The PDFs that poppler can open.
fn pdfs_in(folder: &str) -> Result<Vec<Pdf>> {
    let mut pdfs = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true) {
        let entry = entry?;
        let Some(path) = entry.path().to_str().filter(|path| path.to_lowercase().ends_with(".pdf")) else {
            continue;
        };
        let info = Command::new("pdfinfo").arg(path).output().map_err(|_| "install poppler-utils")?.stdout;
        let info = String::from_utf8_lossy(&info);
        if let Some(pages) = info.lines().find_map(|line| line.strip_prefix("Pages:")?.trim().parse().ok()) {
            pdfs.push(Pdf { path: path.to_owned(), pages, bytes: entry.metadata()?.len() });
        }
    }
    pdfs.sort_by_key(|pdf| (pdf.bytes, pdf.path.clone()));
    if pdfs.is_empty() { Err(format!("{folder} holds no PDF").into()) } else { Ok(pdfs) }
}

pub fn call(words: &[&str]) -> Call {
    words.iter().map(|word| (*word).to_owned()).collect()
}

pub fn audit(arguments: &[&str]) -> Call {
    call(&[&[env!("CARGO_BIN_EXE_rfaudit"), "check", "--no-config"], arguments].concat())
}

fn pdftotext(pdf: &Pdf) -> Call {
    call(&["pdftotext", "-layout", &pdf.path, "-"])
}

impl Bench {
    fn scratch_file(&self, name: &str, content: String) -> Result<String> {
        let path = self.scratch.path().join(name);
        std::fs::write(&path, content)?;
        Ok(path.to_string_lossy().into_owned())
    }

    /// An audit of `count` files, going round `pdfs` as often as that takes.
    fn batch(&self, pdfs: &[Pdf], count: usize, jobs: &str) -> Result<[Call; 1]> {
        let paths = pdfs.iter().cycle().take(count).map(|pdf| format!("{}\n", pdf.path));
        let list = self.scratch_file(&format!("{count}-of-{}", pdfs.len()), paths.collect())?;
        Ok([audit(&["--ocr", "never", "--format", "jsonl", "--jobs", jobs, "--files-from", &list])])
    }

    /// Of the reports nearest to two pages, the one of median size.
    fn short_report(&self) -> &Pdf {
        let nearest = self.pdfs.iter().map(|pdf| pdf.pages.abs_diff(2)).min();
        let short: Vec<_> = self.pdfs.iter().filter(|pdf| Some(pdf.pages.abs_diff(2)) == nearest).collect();
        short[short.len() / 2]
    }

    fn against_other_tools(&self) -> Result<()> {
        let short: Vec<_> = self.pdfs.iter().filter(|pdf| pdf.pages < LONG_REPORT_PAGES).cloned().collect();
        let extraction: Vec<_> = short.iter().map(pdftotext).collect();
        let [ours, poppler] = side_by_side(7, [&self.batch(&short, short.len(), "1")?, &extraction])?;
        let measure =
            format!("CPU time of a batch of the {} PDFs under {LONG_REPORT_PAGES} pages", short.len());
        let from = format!("{:.3} s and {:.3} s", ours.cpu, poppler.cpu);
        row(
            &format!("{measure} over `pdftotext -layout`"),
            "≤ 0.8",
            format!("{:.2}", ours.cpu / poppler.cpu),
            from,
        );

        let (result, from) = if silent(&call(&["python3", "-c", "import pdfplumber"]))
            .status()
            .is_ok_and(|run| run.success())
        {
            let mut tables = call(&["python3", "-c", PDFPLUMBER]);
            tables.extend(short.iter().map(|pdf| pdf.path.clone()));
            let [python] = side_by_side(1, [&[tables]])?;
            (format!("{:.0}×", python.cpu / ours.cpu), format!("{:.1} s and {:.3} s", python.cpu, ours.cpu))
        } else {
            ("not measured".to_owned(), "`python3` cannot import pdfplumber".to_owned())
        };
        row("Speed-up over pdfplumber's `extract_tables`", "≥ 40×", result, from);
        let hours = ours.cpu / short.len() as f64 * 1e6 / 3600.0;
        row(
            "CPU time for a million such reports",
            "",
            format!("{hours:.1} core-hours"),
            "the first row".to_owned(),
        );
        Ok(())
    }

    fn single_reports(&self) -> Result<()> {
        let mut costs = Vec::new();
        for pdf in &self.pdfs {
            let [ours, poppler] =
                side_by_side(7, [&[audit(&["--ocr", "never", &pdf.path])], &[pdftotext(pdf)]])?;
            costs.push((ours.cpu / poppler.cpu, ours.cpu, poppler.cpu));
        }
        costs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (which, target, index) in
            [("median", "≤ 1.2", costs.len() / 2), ("highest", "≤ 3", costs.len() - 1)]
        {
            let (ratio, ours, poppler) = costs[index];
            let measure = format!("CPU time of one PDF in a new process over `pdftotext -layout`, {which}");
            row(
                &measure,
                target,
                format!("{ratio:.2}"),
                format!("{:.0} ms and {:.0} ms", ours * 1e3, poppler * 1e3),
            );
        }
        let above = costs.iter().filter(|(ratio, ..)| *ratio > 3.0).count();
        row("PDFs for which that is above 3", "0", above.to_string(), format!("of {}", costs.len()));
        Ok(())
    }

    fn two_jobs(&self) -> Result<()> {
        let [one, two] =
            side_by_side(3, [&self.batch(&self.pdfs, 1000, "1")?, &self.batch(&self.pdfs, 1000, "2")?])?;
        let from = format!("{:.0} and {:.0} files/s", 1000.0 / two.wall, 1000.0 / one.wall);
        row(
            "Throughput with two jobs over one, on 1,000 files",
            "≥ 1.7",
            format!("{:.2}", one.wall / two.wall),
            from,
        );
        Ok(())
    }

    fn ten_times(&self) -> Result<()> {
        // Whole rounds of the folder, so that both batches hold the same mix.
        let files = 100_usize.next_multiple_of(self.pdfs.len());
        let pages = self.short_report().pages * 25;
        for (what, count, few, many) in [
            ("pages", pages, self.repeated_pages(25)?, self.repeated_pages(250)?),
            ("rows", 500, self.table(500)?, self.table(5000)?),
            ("files", files, self.batch(&self.pdfs, files, "1")?, self.batch(&self.pdfs, files * 10, "1")?),
        ] {
            let [few, many] = side_by_side(3, [&few, &many])?;
            let from = format!("{:.3} s for {} and {:.3} s for {count}", many.wall, count * 10, few.wall);
            row(
                &format!("Time for ten times the {what}"),
                "≤ 12×",
                format!("{:.1}×", many.wall / few.wall),
                from,
            );
        }
        Ok(())
    }

    fn repeated_pages(&self, times: usize) -> Result<[Call; 1]> {
        let path = self.scratch_file(&format!("{times}.pdf"), String::new())?;
        let ranges = vec!["1-z"; times].join(",");
        let join = call(&["qpdf", "--empty", "--pages", &self.short_report().path, &ranges, "--", &path]);
        silent(&join).status().map_err(|_| "install qpdf")?;
        Ok([audit(&["--ocr", "never", "--format", "jsonl", &path])])
    }

    /// A correct report with this many transmitters.
    fn table(&self, rows: usize) -> Result<[Call; 1]> {
        let mut text = "RF exposure evaluation under 47 CFR 1.1310\nAntenna gain: 0 dBi\nDistance: 20 cm\n\n\
                        Mode\tFrequency (MHz)\tPower (dBm)\tPower (mW)\tPower density (mW/cm2)\tLimit (mW/cm2)\n"
            .to_owned();
        for row in 0..rows {
            let dbm = 10.0 + (row % 1500) as f64 / 100.0;
            let mw = 10_f64.powf(dbm / 10.0);
            text += &format!(
                "Mode {row}\t{}\t{dbm:.2}\t{mw:.2}\t{:.5}\t1.0\n",
                2402 + row % 79,
                mw / (4.0 * PI * 400.0)
            );
        }
        Ok([audit(&["--format", "jsonl", &self.scratch_file(&format!("{rows}.txt"), text)?])])
    }

    fn memory(&self) -> Result<()> {
        let longest = self.pdfs.iter().max_by_key(|pdf| pdf.pages).ok_or("no PDF")?;
        let [cost] = side_by_side(3, [&[audit(&["--ocr", "never", "--format", "jsonl", &longest.path])]])?;
        let measure = format!("Peak memory on the {}-page report", longest.pages);
        row(&measure, "≤ 64 MiB", format!("{:.1} MiB", cost.memory), "the largest process".to_owned());

        // Small files, since a large one would hide any growth under its own peak.
        let small = &self.pdfs[..self.pdfs.len().div_ceil(4)];
        let batches = [self.batch(small, 1000, "2")?, self.batch(small, 10_000, "2")?];
        let growth = |process: &str, few: f64, many: f64| {
            let measure = format!("Growth from 1,000 to 10,000 files, {process}");
            row(
                &measure,
                "flat",
                format!("{:+.1} MiB", many - few),
                format!("{few:.1} MiB and {many:.1} MiB"),
            );
        };
        let [few, many] = side_by_side(1, [&batches[0], &batches[1]])?;
        growth("largest process", few.memory, many.memory);
        if let (Some(few), Some(many)) = (own_memory(&batches[0][0])?, own_memory(&batches[1][0])?) {
            growth("main process", few, many);
        }
        Ok(())
    }
}
