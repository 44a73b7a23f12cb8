//! The generated pages of the manual are current. RFAUDIT_UPDATE_DOCS=1 rewrites them.

use std::path::Path;

use crate::support::Folder;

#[test]
fn the_rule_reference_and_the_schema_are_current() {
    for (name, call) in [("docs/rules.md", "rules --reference"), ("docs/schema.json", "schema")] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        let generated = Folder::new().run(call).stdout;
        if std::env::var_os("RFAUDIT_UPDATE_DOCS").is_some() {
            std::fs::write(&path, &generated).unwrap();
        }
        let is_current = std::fs::read_to_string(&path).unwrap() == generated;
        assert!(is_current, "{name} is out of date; run RFAUDIT_UPDATE_DOCS=1 cargo test generated");
    }
}
