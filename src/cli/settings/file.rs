//! `rfaudit.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::Waiver;
use super::policy::RuleArgs;
use super::reading::{LimitArgs, ReadingArgs};
use crate::audit::Correction;
use crate::bind::corrections::describe;
use crate::lex::vocabulary::check_custom;

pub(in crate::cli) const NAME: &str = "rfaudit.toml";
/// Raised only when a key is removed or changes its meaning. Every earlier version must still open.
pub(in crate::cli) const VERSION: i64 = 1;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct ConfigFile {
    #[serde(rename = "version")]
    _version: i64,
    pub rules: RuleArgs,
    pub reading: ReadingArgs,
    pub limits: LimitArgs,
    pub vocabulary: BTreeMap<String, Vec<String>>,
    #[serde(rename = "waiver")]
    pub waivers: Vec<Waiver>,
    #[serde(rename = "correction")]
    pub corrections: Vec<Correction>,
}

/// The nearest configuration file, from the working folder upward.
pub(super) fn find() -> Option<PathBuf> {
    std::env::current_dir().ok()?.ancestors().map(|folder| folder.join(NAME)).find(|path| path.is_file())
}

impl ConfigFile {
    pub fn load(path: &Path) -> Result<Self, String> {
        let text = std::fs::read_to_string(path).map_err(|error| match error.kind() {
            std::io::ErrorKind::InvalidData => "save it as UTF-8".to_owned(),
            _ => error.to_string(),
        });
        text.and_then(|text| Self::parse(&text)).map_err(|cause| format!("{}: {cause}", path.display()))
    }

    fn parse(text: &str) -> Result<Self, String> {
        // The version comes first: a later version's keys are not typing errors.
        let table: toml::Table = toml::from_str(text).map_err(|error| error.to_string())?;
        match table.get("version") {
            Some(toml::Value::Integer(VERSION)) => {}
            Some(toml::Value::Integer(later)) if *later > VERSION => {
                return Err(format!(
                    "version {later} needs a newer rfaudit; this one reads version {VERSION}"
                ));
            }
            _ => return Err(format!("the file must begin with `version = {VERSION}`")),
        }
        let file: Self = toml::from_str(text).map_err(|error| error.to_string())?;
        check_custom(&file.vocabulary)?;
        file.waivers.iter().try_for_each(Waiver::validate)?;
        for correction in &file.corrections {
            describe(correction)?;
            if matches!(correction, Correction::Input { .. }) {
                return Err(
                    "an input belongs to one report, so give it in that report's decisions file".to_owned()
                );
            }
        }
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_are_errors_that_name_themselves() {
        for (text, message) in [
            ("", "version = 1"),
            ("version = 2\nfuture = true", "newer rfaudit"),
            ("version = 1\nignor = []", "unknown field `ignor`"),
            ("version = 1\n[limits]\ntime = 5", "unknown field `time`"),
            ("version = 1\n[limits]\nmax-memory = 'lots'", "not a size"),
            ("version = 1\n[reading]\npassword = 'x'", "unknown field `password`"),
            ("version = 1\n[rules]\nignore = ['no-such-rule']", "no rule `no-such-rule`"),
            ("version = 1\n[rules.severity]\n'*' = 'fatal'", "unknown variant `fatal`"),
            ("version = 1\n[[waiver]]\nrule = '*'\nprinted = '1'", "missing field `reason`"),
            ("version = 1\n[[waiver]]\nrule = '*'\nprinted = '1'\nreason = ' '", "needs a reason"),
            ("version = 1\n[[waiver]]\nrule = '*'\nreason = 'all'", "must say what it waives"),
        ] {
            let error = ConfigFile::parse(text).err().unwrap();
            assert!(error.contains(message), "{text}: {error}");
        }
    }

    #[test]
    fn a_file_saved_by_notepad_opens() {
        assert!(ConfigFile::parse("\u{feff}version = 1\r\n[limits]\r\nmax-memory = 1000000\r\n").is_ok());
    }
}
