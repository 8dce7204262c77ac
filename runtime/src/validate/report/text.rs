//! A report for a person to read.

use std::fmt::{self, Display, Formatter};

use super::{Group, Report};
use crate::validate::wording::{Count, Grouped, Printable};
use crate::validate::{Finding, Place, Severity};

/// A report of more lines than this, on more than one check, ends with a table.
const SCREEN: usize = 40;
/// Further violations that are named by id and line alone.
const MENTIONS: usize = 24;
/// Steps shown from each end of a long trail.
const TRAIL_ENDS: usize = 4;
/// Further lines that are named of a finding that stands for many records.
const LINES: usize = 10;
const WIDTH: usize = 100;

/// A [`Report`] as text: findings grouped by check, the gravest first, and then a summary.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Text<'a> {
    report: &'a Report,
    path: Option<&'a str>,
    all: bool,
    colour: bool,
}

impl<'a> Text<'a> {
    pub(super) fn new(report: &'a Report) -> Self {
        Self { report, path: None, all: false, colour: false }
    }

    /// Names the file, so that places read `path:line`, which editors can jump to.
    pub fn path(self, path: &'a str) -> Self {
        Self { path: Some(path), ..self }
    }

    /// Shows every finding and every step of its trail, instead of a few examples.
    pub fn all(self, all: bool) -> Self {
        Self { all, ..self }
    }

    /// Colours the text with ANSI escapes.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    fn group(&self, f: &mut Formatter<'_>, group: &Group) -> fmt::Result {
        let findings = group.examples.iter().chain(&group.rest);
        let findings: Vec<_> = findings.map(|&position| &self.report.findings[position]).collect();
        let first = findings[0];
        let title = format!("{} [{}]", first.severity, first.check());
        write!(f, "{}", self.paint(Style::of(first.severity), title))?;
        if findings.len() > 1 {
            write!(f, ", {}", Count(findings.len(), "time"))?;
        }
        let shared = findings.iter().all(|finding| finding.message == first.message);
        if shared {
            write!(f, ": {}", Printable(&first.message))?;
        }
        writeln!(f)?;

        let (shown, rest) =
            findings.split_at(if self.all { findings.len() } else { group.examples.len() });
        let mut notes = Vec::new();
        for finding in shown {
            self.example(f, finding, !shared)?;
            for note in &finding.notes {
                notes.extend((!notes.contains(&note)).then_some(note));
            }
        }
        self.mention(f, rest)?;
        for note in notes {
            writeln!(f, "  {}: {}", self.paint(Style::Cyan, "note"), Printable(note))?;
        }
        writeln!(f)
    }

    fn example(&self, f: &mut Formatter<'_>, finding: &Finding, with_message: bool) -> fmt::Result {
        let location = match (self.path, finding.line) {
            (Some(path), Some(line)) => Some(format!("{}:{line}", Printable(path))),
            (_, line) => line.map(|line| format!("line {line}")),
        };
        let instance = finding.instance.map(|id| match &finding.title {
            Some(title) => format!("#{id} {title}"),
            None => format!("#{id}"),
        });
        let location = location.map(|location| self.paint(Style::Faint, location));
        let message = with_message.then(|| Printable(&finding.message).to_string());
        let parts: Vec<_> = [location, instance, message].into_iter().flatten().collect();
        if !parts.is_empty() {
            writeln!(f, "  {}", parts.join(": "))?;
        }
        if let Some(user) = &finding.named_user {
            writeln!(f, "    {}", self.paint(Style::Faint, format_args!("in {user}")))?;
        }
        for fact in &finding.facts {
            writeln!(f, "    {:1$}{fact}", "", 2 * usize::from(fact.depth))?;
        }
        self.more_lines(f, &finding.more_lines)?;
        self.trail(f, &finding.trail)
    }

    fn more_lines(&self, f: &mut Formatter<'_>, lines: &[u32]) -> fmt::Result {
        match self.path {
            _ if lines.is_empty() => Ok(()),
            Some(path) if self.all => lines.iter().try_for_each(|line| {
                writeln!(
                    f,
                    "  {}",
                    self.paint(Style::Faint, format_args!("{}:{line}", Printable(path)))
                )
            }),
            _ => {
                let shown = &lines[..lines.len().min(if self.all { usize::MAX } else { LINES })];
                let noun = if shown.len() == 1 { "line" } else { "lines" };
                let rest = if shown.len() < lines.len() { ", ..." } else { "" };
                let shown: Vec<_> = shown.iter().map(u32::to_string).collect();
                writeln!(f, "  and {noun} {}{rest}", shown.join(", "))
            }
        }
    }

    fn trail(&self, f: &mut Formatter<'_>, trail: &[Place]) -> fmt::Result {
        let steps = |f: &mut Formatter<'_>, steps: &[Place]| {
            steps.iter().try_for_each(|step| writeln!(f, "    -> {step}"))
        };
        if self.all || trail.len() <= 2 * TRAIL_ENDS + 1 {
            return steps(f, trail);
        }
        steps(f, &trail[..TRAIL_ENDS])?;
        writeln!(f, "       ({} more)", Grouped(trail.len() - 2 * TRAIL_ENDS))?;
        steps(f, &trail[trail.len() - TRAIL_ENDS..])
    }

    /// Names the findings that did not fit among the examples, or at least counts them.
    fn mention(&self, f: &mut Formatter<'_>, rest: &[&Finding]) -> fmt::Result {
        let mut mentions: Vec<_> = (rest.iter().take(MENTIONS))
            .filter(|finding| finding.severity == Severity::Violation)
            .filter_map(|finding| match (finding.instance, finding.line) {
                (Some(id), Some(line)) => Some(format!("#{id} (line {line})")),
                (Some(id), None) => Some(format!("#{id}")),
                (None, line) => line.map(|line| format!("line {line}")),
            })
            .collect();
        if rest.len() > mentions.len() {
            mentions.push(format!("{} more", Grouped(rest.len() - mentions.len())));
        }
        let Some((first, others)) = mentions.split_first() else { return Ok(()) };
        let mut line = format!("  and {first}");
        for mention in others {
            if line.len() + mention.len() + 3 > WIDTH {
                writeln!(f, "{line},")?;
                line = format!("      {mention}");
            } else {
                line = format!("{line}, {mention}");
            }
        }
        writeln!(f, "{line}")
    }

    fn table(&self, f: &mut Formatter<'_>, groups: &[Group]) -> fmt::Result {
        let row = |group: &Group| {
            (group.examples.len() + group.rest.len(), &self.report.findings[group.examples[0]])
        };
        let mut rows: Vec<_> = groups.iter().map(row).collect();
        rows.sort_by_key(|&(count, finding)| (finding.severity, std::cmp::Reverse(count)));
        let width = Grouped(rows.iter().map(|row| row.0).max().unwrap_or(0)).to_string().len();
        writeln!(f, "By rule:")?;
        for (count, finding) in rows {
            let severity =
                self.paint(Style::of(finding.severity), format_args!("{:9}", finding.severity));
            writeln!(
                f,
                "  {:>width$}  {severity}  {}",
                Grouped(count).to_string(),
                finding.check()
            )?;
        }
        writeln!(f)
    }

    fn paint(&self, style: Style, text: impl Display) -> String {
        match self.colour {
            true => format!("\x1b[{}m{text}\x1b[0m", style.ansi()),
            false => text.to_string(),
        }
    }
}

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (groups, mut lines) = (self.report.groups(), 0);
        for group in &groups {
            let text = GroupText(self, group).to_string();
            lines += text.lines().count();
            f.write_str(&text)?;
        }
        if lines > SCREEN && groups.len() > 1 {
            self.table(f, &groups)?;
        }

        if let Some(path) = self.path {
            write!(f, "{}: ", Printable(path))?;
        }
        let style = if self.report.is_valid() { Style::Green } else { Style::Red };
        f.write_str(&self.paint(style, self.report.summary()))
    }
}

struct GroupText<'a>(&'a Text<'a>, &'a Group);

impl Display for GroupText<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.group(f, self.1)
    }
}

#[derive(Clone, Copy)]
enum Style {
    Red,
    Yellow,
    Cyan,
    Green,
    Faint,
}

impl Style {
    fn of(severity: Severity) -> Self {
        match severity {
            Severity::Violation => Self::Red,
            Severity::Warning => Self::Yellow,
            Severity::Undecided | Severity::Unknown => Self::Cyan,
        }
    }

    fn ansi(self) -> &'static str {
        match self {
            Self::Red => "1;31",
            Self::Yellow => "1;33",
            Self::Cyan => "1;36",
            Self::Green => "1;32",
            Self::Faint => "2",
        }
    }
}
