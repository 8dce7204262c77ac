//! The rules that the grammar tried, as a phrase.

use crate::syntax::grammar::Rule;

/// Such as "`,`, `)` or an operator".
pub fn describe(rules: &[Rule]) -> String {
    use Rule::*;
    // An operand is no rule of its own, so all its forms are listed.
    if rules.contains(&indeterminate) {
        return "an operand".to_owned();
    }
    // Any operand may take a qualifier or arguments, which is seldom what was meant.
    let after_operand = rules.contains(&addition);
    let is_shown = |rule: &&Rule| {
        !(after_operand && matches!(rule, dot | backslash | open_bracket | open_paren))
    };
    let mut phrases: Vec<String> = Vec::new();
    for phrase in rules.iter().filter(is_shown).flat_map(|&rule| phrases_for(rule)) {
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    // Punctuation, then kinds of construct, then keywords with the closing one last.
    phrases.sort_by_key(|phrase| match phrase.as_bytes() {
        [b'`', b'E', b'N', b'D', ..] => 3,
        [b'`', b'A'..=b'Z', ..] => 2,
        [b'`', ..] => 0,
        _ => 1,
    });
    match phrases.as_slice() {
        [] => "something else".to_owned(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} or {last}", first.join(", ")),
    }
}

/// pest names a rule when it tried several things at the rule's start, and else the one thing.
fn phrases_for(rule: Rule) -> Vec<String> {
    use Rule::*;
    let phrases: &[&str] = match rule {
        _ if rule.is_keyword() => return vec![format!("`{rule:?}`")],
        semicolon => &["`;`"],
        comma => &["`,`"],
        colon => &["`:`"],
        assign => &["`:=`"],
        equals => &["`=`"],
        dot => &["`.`"],
        backslash => &["`\\`"],
        bar => &["`|`"],
        taken_from => &["`<*`"],
        open_paren => &["`(`"],
        close_paren => &["`)`"],
        open_bracket => &["`[`"],
        close_bracket => &["`]`"],
        close_brace => &["`}`"],
        below => &["`<`", "`<=`"],
        name | target => &["a name"],
        string | encoded_string => &["a string"],
        relation | addition | multiplication | power => &["an operator"],
        expression | simple_expression => &["an expression"],
        data_type | underlying_type => &["a type"],
        inverse_type => &["the name of an entity", "`SET`", "`BAG`"],
        attribute | unique_attribute | inverted_attribute => &["an attribute"],
        supertype_clause => &["`ABSTRACT`", "`SUPERTYPE`"],
        supertype_factor => &["the name of a subtype", "`ONEOF`"],
        unique_rule | domain_rule => &["a rule"],
        parameter => &["a parameter"],
        nested_declaration => &["a declaration"],
        statement => &["a statement"],
        _ => &[],
    };
    phrases.iter().map(|&phrase| phrase.to_owned()).collect()
}
