//! What a command costs, with every process that it starts and waits for.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::Result;

/// Makes this program measure one command. The system's counters cannot be reset, so each needs a new process.
pub const FLAG: &str = "--measure";

/// A program and its arguments.
pub type Call = Vec<String>;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// In seconds, as is the CPU time.
    pub wall: f64,
    pub cpu: f64,
    /// The peak resident memory of the largest process, in MiB.
    pub memory: f64,
}

/// The median cost of each series of calls. The series take turns, so a change of load falls on all alike.
pub fn side_by_side<const N: usize>(runs: usize, series: [&[Call]; N]) -> Result<[Cost; N]> {
    let mut samples = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (calls, samples) in series.iter().zip(&mut samples) {
            samples.push(total(calls)?);
        }
    }
    Ok(samples.map(|samples| {
        let median = |part: fn(&Cost) -> f64| {
            let mut figures: Vec<_> = samples.iter().map(part).collect();
            figures.sort_by(f64::total_cmp);
            figures[figures.len() / 2]
        };
        Cost {
            wall: median(|cost| cost.wall),
            cpu: median(|cost| cost.cpu),
            memory: median(|cost| cost.memory),
        }
    }))
}

fn total(calls: &[Call]) -> Result<Cost> {
    let mut total = Cost::default();
    for call in calls {
        let mut measured = Command::new(std::env::current_exe()?);
        let output = measured.arg(FLAG).args(call).stderr(Stdio::inherit()).output()?;
        let [wall, cpu, memory]: [f64; 3] = serde_json::from_slice(&output.stdout)?;
        total = Cost { wall: total.wall + wall, cpu: total.cpu + cpu, memory: total.memory.max(memory) };
    }
    Ok(total)
}

pub fn report_on(call: &[String]) -> Result<()> {
    let started = Instant::now();
    let status = silent(call).status().map_err(|error| format!("{}: {error}", call[0]))?;
    let wall = started.elapsed().as_secs_f64();
    // A run that gave up would look fast. 1 and 3 are rfaudit's answers for findings and incomplete reports.
    let is_answer = |code| code == 0 || (call[0].ends_with("rfaudit") && matches!(code, 1 | 3));
    if !status.code().is_some_and(is_answer) {
        return Err(format!("{} ended with {status}", call.join(" ")).into());
    }
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let cpu = (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6;
    let units_per_mib = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
    println!("{:?}", [wall, cpu, usage.max_rss() as f64 / units_per_mib]);
    Ok(())
}

/// The peak memory of the process itself, without its children, in MiB. Only Linux tells.
pub fn own_memory(call: &[String]) -> Result<Option<f64>> {
    let mut process = silent(call).spawn()?;
    let mut peak = None;
    while process.try_wait()?.is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line.and_then(|line| line.trim_end_matches("kB").trim().parse::<f64>().ok()).or(peak);
        std::thread::sleep(Duration::from_millis(10));
    }
    Ok(peak.map(|kib| kib / 1024.0))
}

pub fn silent(call: &[String]) -> Command {
    let mut command = Command::new(&call[0]);
    command.args(&call[1..]).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    command
}
