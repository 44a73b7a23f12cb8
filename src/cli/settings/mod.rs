//! What a run is told by its flags and by `rfaudit.toml`. A flag wins over the file.

pub(super) mod file;
mod policy;
mod reading;
mod size;
mod waiver;

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::de::{DeserializeOwned, IntoDeserializer};

use super::failure::Failure;
use super::subprocess::{Allowance, Subprocess};
use crate::audit::{Audit, Severity, Status};
use crate::decisions::Decisions;
use crate::pipeline::Options;
use crate::worker::Source;
use crate::worker::Worker;
use file::ConfigFile;
pub(super) use policy::Policy;
use policy::RuleArgs;
use reading::{LimitArgs, ReadingArgs};
pub(super) use size::Size;
pub(super) use waiver::Waiver;

/// The flags of every subcommand that audits.
#[derive(clap::Args)]
pub(super) struct SettingsArgs {
    /// The configuration file [default: rfaudit.toml in this folder or above]
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    config: Option<PathBuf>,
    /// Use no configuration file
    #[arg(long, conflicts_with = "config", help_heading = "Rules")]
    no_config: bool,
    /// Apply a review that was saved on the page, to the report that it was made on; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    decisions: Vec<PathBuf>,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) struct Settings {
    pub options: Options,
    pub allowance: Allowance,
    pub policy: Policy,
    /// The lowest severity that gives exit status 1.
    pub fail_on: Severity,
    /// The configuration file in use.
    pub file: Option<PathBuf>,
    pub decisions_files: Vec<PathBuf>,
}

impl SettingsArgs {
    pub fn resolve(&self) -> Result<Settings, Failure> {
        let path = if self.no_config { None } else { self.config.clone().or_else(file::find) };
        let file = path.as_deref().map(ConfigFile::load).transpose()?.unwrap_or_default();
        crate::lex::vocabulary::check_custom(&file.vocabulary)?;
        let mut options = Options { vocabulary: file.vocabulary, ..Options::default() };
        let decisions =
            self.decisions.iter().map(|path| load_decisions(path)).collect::<Result<Vec<_>, _>>()?;
        options.corrections =
            decisions.iter().map(|own| (own.sha256.clone(), own.corrections.clone())).collect();
        options.template_corrections = file.corrections;
        let mut allowance = Allowance::default();
        for (reading, limits) in [(&file.reading, &file.limits), (&self.reading, &self.limits)] {
            reading.apply(&mut options.read);
            limits.apply(&mut options.read.limits, &mut allowance);
        }
        let fail_on = self.rules.fail_on.or(file.rules.fail_on).unwrap_or(Severity::Error);
        let policy = Policy::new(file.rules, &self.rules, file.waivers).with_review(decisions, &options);
        Ok(Settings {
            options,
            allowance,
            fail_on,
            policy,
            decisions_files: self.decisions.clone(),
            file: path,
        })
    }
}

fn load_decisions(path: &Path) -> Result<Decisions, String> {
    let text = std::fs::read_to_string(path).map_err(|error| crate::worker::cause(&error));
    text.and_then(|text| Decisions::parse(&text)).map_err(|cause| format!("{}: {cause}", path.display()))
}

impl Settings {
    /// The files that the settings came from, which no output may replace.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.file.iter().chain(&self.decisions_files).cloned()
    }

    /// Audits one file under the policy, for the commands that cannot go on without it.
    pub fn audit_readable(&self, worker: &mut Subprocess, path: &Path) -> Result<(Source, Audit), Failure> {
        let (source, mut audit) = self.audit_undecided(worker, path)?;
        let mut policy = self.policy.clone();
        policy.decide(&mut audit);
        policy.unused_decisions().for_each(|unused| super::failure::tell(&format!("warning: {unused}")));
        Ok((source, audit))
    }

    /// The same, without a reviewer's decisions.
    pub fn audit_undecided(&self, worker: &mut Subprocess, path: &Path) -> Result<(Source, Audit), Failure> {
        let source = Source::at(path, self.options.read.limits.file_bytes);
        let mut audit = worker.audit(&source);
        if audit.status == Status::Unreadable {
            return Err(format!("{}: {}", audit.path, audit.remarks.join("; ")).into());
        }
        self.policy.clone().grade(&mut audit);
        Ok((source, audit))
    }
}

/// Parses a flag by the names that the configuration file uses, so that library types need not know clap.
fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| by_name(&name))
}

fn by_name<T: DeserializeOwned>(name: &str) -> Result<T, serde::de::value::Error> {
    T::deserialize(name.into_deserializer())
}
