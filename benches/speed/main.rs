//! The benchmark behind docs/performance.md: `cargo bench -- [FOLDER]`, on the PDFs of a folder.

#[cfg(unix)]
mod measure;
#[cfg(unix)]
mod rows;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[cfg(unix)]
fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.split_first() {
        Some((first, command)) if first == measure::FLAG => measure::report_on(command),
        // `cargo test --all-targets` starts this program too, without the flag.
        _ if arguments.iter().any(|argument| argument == "--bench") => {
            let folder = arguments.iter().find(|argument| !argument.starts_with("--"));
            rows::print_all(folder.map_or("corpus", String::as_str))
        }
        _ => Ok(()),
    }
}

#[cfg(not(unix))]
fn main() -> Result<()> {
    eprintln!("The benchmark needs Linux or macOS, to count the CPU time of child processes.");
    Ok(())
}
