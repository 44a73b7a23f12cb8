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
use super::source::Source;
use super::worker::{Allowance, Worker};
use crate::audit::{Audit, Severity, Status};
use crate::pipeline::Options;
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
}

impl SettingsArgs {
    pub fn resolve(&self) -> Result<Settings, Failure> {
        let path = if self.no_config { None } else { self.config.clone().or_else(file::find) };
        let file = path.as_deref().map(ConfigFile::load).transpose()?.unwrap_or_default();
        crate::lex::vocabulary::check_custom(&file.vocabulary)?;
        let mut options = Options { vocabulary: file.vocabulary, ..Options::default() };
        let mut allowance = Allowance::default();
        for (reading, limits) in [(&file.reading, &file.limits), (&self.reading, &self.limits)] {
            reading.apply(&mut options.read);
            limits.apply(&mut options.read.limits, &mut allowance);
        }
        Ok(Settings {
            options,
            allowance,
            fail_on: self.rules.fail_on.or(file.rules.fail_on).unwrap_or(Severity::Error),
            policy: Policy::new(file.rules, &self.rules, file.waivers),
            file: path,
        })
    }
}

impl Settings {
    /// Audits one file under the policy, for the commands that cannot go on without it.
    pub fn audit_readable(&self, worker: &mut Worker, path: &Path) -> Result<(Source, Audit), Failure> {
        let source = Source::at(path, self.options.read.limits.file_bytes);
        let mut audit = worker.audit(&source);
        if audit.status == Status::Unreadable {
            return Err(format!("{}: {}", audit.path, audit.remarks.join("; ")).into());
        }
        self.policy.clone().apply(&mut audit);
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
