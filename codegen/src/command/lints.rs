//! The options that say what becomes of warnings.

use express_parser::LintLevel;
use express_parser::diagnostic::Code;

// For expressc alone, whose `check` takes them too. Clap would show a doc comment as help.
#[doc(hidden)]
#[derive(clap::Args, Clone, Debug)]
pub struct Lints {
    /// Do not report warnings of this code
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<Code>,
    /// Make errors of the warnings of this code
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<Code>,
    /// Make errors of all warnings
    #[arg(long)]
    pub deny_warnings: bool,
}

impl Lints {
    /// Of two levels for one code, the later holds.
    pub fn levels(&self) -> impl Iterator<Item = (Code, LintLevel)> {
        let allowed = self.allow.iter().map(|&code| (code, LintLevel::Allow));
        allowed.chain(self.deny.iter().map(|&code| (code, LintLevel::Deny)))
    }
}
