//! The benchmark behind docs/performance.md: `cargo bench -- [FOLDER [SAR_REPORT]]`, on the PDFs of a folder.

// The last digit of a generated report does not matter here.
#![allow(clippy::disallowed_methods)]

#[cfg(unix)]
mod measure;
#[cfg(unix)]
mod rows;
#[cfg(unix)]
mod sar;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[cfg(unix)]
fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.split_first() {
        Some((first, command)) if first == measure::FLAG => measure::report_on(command),
        // `cargo test --all-targets` starts this program too, without the flag.
        _ if arguments.iter().any(|argument| argument == "--bench") => {
            let mut paths =
                arguments.iter().map(String::as_str).filter(|argument| !argument.starts_with("--"));
            rows::print_all(paths.next().unwrap_or("corpus"), paths.next())
        }
        _ => Ok(()),
    }
}

#[cfg(not(unix))]
fn main() -> Result<()> {
    eprintln!("The benchmark needs Linux or macOS, to count the CPU time of child processes.");
    Ok(())
}
