//! A report as one page. All that comes from a file or a schema goes through [`Escaped`].

use std::fmt::{self, Display, Write};

use express_runtime::Population;
use express_runtime::validate::{Finding, Group, Printable, Severity};

use super::file::Outcome;
use super::printer::Row;

/// The characters of a record that are shown.
const RECORD: usize = 400;

pub(super) struct Page<'a> {
    pub(super) rows: &'a [Row],
    pub(super) total: &'a str,
    pub(super) sections: &'a str,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = if let [only] = self.rows { &only.name } else { "expressc validate" };
        let (style, script) = (include_str!("page.css"), include_str!("page.js"));
        write!(
            f,
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<header>\n\
             <h1>Validation report</h1>\n<p>{}</p>\n\
             <input id=\"filter\" type=\"search\" aria-label=\"Filter\" \
             placeholder=\"Filter by rule, entity, name or #id\">\n<output id=\"matches\"></output>\n</header>\n",
            Escaped(title),
            Escaped(self.total),
        )?;
        if self.rows.len() > 1 {
            self.table(f)?;
        }
        write!(f, "{}<script>\n{script}</script>\n</body>\n</html>\n", self.sections)
    }
}

impl Page<'_> {
    fn table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "<table>\n<tr><th>File<th>Schema<th>Violations<th>Undecided<th>Warnings")?;
        for (number, Row { name, schema, summary }) in self.rows.iter().enumerate() {
            write!(
                f,
                "<tr><td><a href=\"#file-{number}\">{}</a><td>{}",
                Escaped(name),
                Escaped(schema)
            )?;
            match summary {
                Some(it) => {
                    writeln!(f, "<td>{}<td>{}<td>{}", it.violations, it.undecided, it.warnings)?
                }
                None => writeln!(f, "<td colspan=\"3\">not checked")?,
            }
        }
        writeln!(f, "</table>")
    }
}

/// `shown` is how many findings of each check the page has.
pub(super) fn section(
    out: &mut String,
    number: usize,
    row: &Row,
    outcome: &Outcome,
    shown: usize,
) -> fmt::Result {
    writeln!(out, "<section id=\"file-{number}\">\n<h2>{}</h2>", Escaped(&row.name))?;
    if let Some(summary) = row.summary {
        let schema =
            if row.schema.is_empty() { String::new() } else { format!("Schema: {}. ", row.schema) };
        let known = if outcome.known == 0 {
            String::new()
        } else {
            format!(", {} known from the baseline", outcome.known)
        };
        writeln!(out, "<p>{}{summary}{known}</p>", Escaped(&schema))?;
    }
    for line in outcome.error.iter().flat_map(|error| error.lines()) {
        writeln!(out, "<p class=\"error\">{}</p>", Escaped(line))?;
    }
    for (position, it) in outcome.report.groups().iter().enumerate() {
        group(out, outcome, it, shown, position == 0)?;
    }
    writeln!(out, "</section>")
}

fn group(
    out: &mut String,
    outcome: &Outcome,
    group: &Group,
    shown: usize,
    is_open: bool,
) -> fmt::Result {
    let all = group.examples.iter().chain(&group.rest);
    let all: Vec<_> = all.map(|&position| &outcome.report.findings()[position]).collect();
    let (first, open) = (all[0], if is_open { " open" } else { "" });
    let is_shared = all.iter().all(|it| it.message == first.message);
    let severity: Severity = first.severity;
    write!(
        out,
        "<details class=\"group\"{open}><summary><span class=\"{severity}\">{severity}</span> "
    )?;
    write!(out, "<b>{}</b> <span class=\"count\">{}</span>", Escaped(first.check()), all.len())?;
    writeln!(
        out,
        " <span class=\"message\">{}</span></summary>",
        Escaped(if is_shared { &first.message } else { "" })
    )?;
    for it in all.iter().take(shown) {
        finding(out, it, !is_shared, outcome.population.as_ref())?;
    }
    if all.len() > shown {
        writeln!(out, "<p class=\"faint\">and {} more, which --all shows</p>", all.len() - shown)?;
    }
    writeln!(out, "</details>")
}

fn finding(
    out: &mut String,
    finding: &Finding,
    with_message: bool,
    population: Option<&Population>,
) -> fmt::Result {
    write!(out, "<div class=\"finding\"><p>")?;
    if let Some(id) = finding.instance {
        let title = finding.title.as_ref().map(ToString::to_string).unwrap_or_default();
        write!(out, "<b>#{id} {}</b> ", Escaped(&title))?;
    }
    let lines: Vec<_> =
        finding.line.iter().chain(&finding.more_lines).map(u32::to_string).collect();
    let line = (!lines.is_empty()).then(|| format!("line {}", lines.join(", ")));
    let user = finding.named_user.as_ref().map(|user| format!("in {user}"));
    let place = line.into_iter().chain(user).collect::<Vec<_>>().join(", ");
    write!(out, "<span class=\"faint\">{}</span></p>", Escaped(&place))?;
    if with_message {
        write!(out, "<p>{}</p>", Escaped(&finding.message))?;
    }
    for fact in &finding.facts {
        let remark = fact.remark.as_ref().map(|it| format!(", {it}")).unwrap_or_default();
        let (depth, expression, value) =
            (fact.depth, Escaped(&fact.expression), Escaped(&fact.value));
        write!(
            out,
            "<p class=\"fact\" style=\"--depth:{depth}\"><code>{expression}</code> is <mark>{value}</mark>{}</p>",
            Escaped(&remark)
        )?;
    }
    for note in &finding.notes {
        write!(out, "<p class=\"note\">Note: {}</p>", Escaped(note))?;
    }
    let ids = finding.instance.into_iter().chain(finding.trail.iter().map(|step| step.id));
    let instances: Vec<_> =
        ids.filter_map(|id| Some((population?, population?.find(id)?))).collect();
    if !instances.is_empty() {
        write!(out, "<pre>")?;
        for (population, index) in
            instances.into_iter().filter(|(it, index)| it.keywords(*index).len() > 0)
        {
            let mut record = population.record(index);
            if let Some((end, _)) = record.char_indices().nth(RECORD) {
                record.replace_range(end.., " ...");
            }
            writeln!(out, "<i>{}</i>{}", population.line(index).unwrap_or(0), Escaped(&record))?;
        }
        write!(out, "</pre>")?;
    }
    writeln!(out, "</div>")
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(self.0).to_string().chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(c),
        })
    }
}
