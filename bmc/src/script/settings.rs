//! `set-option`, `get-option` and `get-info`.

use super::{Reply, Session};
use wordbmc_frontends::smtlib::lexer::{Cursor, Token};

/// Options that change nothing here.
const HARMLESS: &[&str] = &[
    ":produce-models",
    ":produce-unsat-assumptions",
    ":incremental",
    ":random-seed",
    ":verbosity",
    ":diagnostic-output-channel",
];

impl Session {
    pub(super) fn set_option(&mut self, cursor: &mut Cursor) -> Reply {
        match (&*cursor.take().to_string(), &*cursor.take().to_string()) {
            (":print-success", value @ ("true" | "false")) => self.print_success = value == "true",
            (":global-declarations", value @ ("true" | "false")) => self.global_declarations = value == "true",
            (":produce-unsat-cores", value @ ("true" | "false")) => self.produce_cores = value == "true",
            // A script may turn its answers off, but not write to files.
            (":regular-output-channel", channel @ ("\"stdout\"" | "\"/dev/null\"")) => {
                self.muted = channel != "\"stdout\""
            }
            (option, _) if HARMLESS.contains(&option) => {}
            _ => return Ok(Some("unsupported".into())),
        }
        Ok(None)
    }

    pub(super) fn describe(&self, key: &Token) -> String {
        match &*key.to_string() {
            ":name" => "(:name \"wordbmc\")".into(),
            ":version" => format!("(:version \"{}\")", env!("CARGO_PKG_VERSION")),
            ":error-behavior" => "(:error-behavior continued-execution)".into(),
            ":assertion-stack-levels" => format!("(:assertion-stack-levels {})", self.marks.len()),
            ":print-success" => self.print_success.to_string(),
            ":global-declarations" => self.global_declarations.to_string(),
            ":produce-unsat-cores" => self.produce_cores.to_string(),
            ":produce-models" | ":produce-unsat-assumptions" => "true".into(),
            _ => "unsupported".into(),
        }
    }
}
