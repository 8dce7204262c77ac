//! Random schemas that follow the grammar, with remarks and line ends between any two tokens.

use fastrand::Rng;

/// Alternatives are parted by ` / `, and the first of each ends soonest. `$x` is a production,
/// which `?` makes optional and `*` repeats.
const PRODUCTIONS: &[(&str, &str)] = &[
    ("schema", "SCHEMA $id $string? ; $interface* $constants? $member $member* END_SCHEMA ;"),
    (
        "member",
        "$declaration / $declaration / RULE $id FOR $ids ; $head $statement* $where END_RULE ;",
    ),
    (
        "interface",
        "USE FROM $id ; / REFERENCE FROM $id $ids ; / USE FROM $id ( $id AS $id , $id ) ;",
    ),
    ("constants", "CONSTANT $id : $type := $expression ; $id : REAL := 1.0 ; END_CONSTANT ;"),
    (
        "declaration",
        "TYPE $id = $underlying ; $where? END_TYPE ; \
         / ENTITY $id $super? $sub? ; $explicit* $derive? $inverse? $unique? $where? END_ENTITY ; \
         / FUNCTION $id $parameters? : $type ; $head $block END_FUNCTION ; \
         / PROCEDURE $id ( VAR $id , $id : $type ; $id : $type ) ; $head $statement* END_PROCEDURE ; \
         / SUBTYPE_CONSTRAINT $id FOR $id ; $abstract? $total? $subtypes ; END_SUBTYPE_CONSTRAINT ;",
    ),
    (
        "underlying",
        "$type / ENUMERATION OF $ids / SELECT $ids / EXTENSIBLE GENERIC_ENTITY SELECT \
         / EXTENSIBLE ENUMERATION BASED_ON $id WITH $ids / SELECT BASED_ON $id WITH $ids",
    ),
    (
        "type",
        "$id / INTEGER / NUMBER / BOOLEAN / LOGICAL / REAL ( $simple ) / STRING / BINARY ( $simple ) FIXED \
         / SET $bounds? OF $type / BAG OF $type / LIST $bounds OF UNIQUE $type \
         / ARRAY $bounds OF OPTIONAL UNIQUE $type / AGGREGATE : $id OF GENERIC : $id / GENERIC_ENTITY",
    ),
    ("bounds", "[ $simple : $simple ]"),
    ("super", "ABSTRACT / ABSTRACT SUPERTYPE OF ( $subtypes ) / SUPERTYPE OF ( $subtypes )"),
    ("sub", "SUBTYPE OF $ids"),
    ("abstract", "ABSTRACT SUPERTYPE ;"),
    ("total", "TOTAL_OVER $ids ;"),
    (
        "subtypes",
        "$id / ONEOF ( $subtypes , $id ) / $id AND $subtypes / ( $subtypes ) ANDOR $subtypes",
    ),
    ("attribute", "$id / SELF \\ $id . $id / SELF \\ $id . $id RENAMED other"),
    ("explicit", "$attribute : $type ; / $attribute , $id : OPTIONAL $type ;"),
    ("derive", "DERIVE $attribute : $type := $expression ;"),
    ("inverse", "INVERSE $attribute : $id FOR $id ; $id : SET $bounds OF $id FOR $id . $id ;"),
    ("unique", "UNIQUE $id : $id , SELF \\ $id . $id ; $id ;"),
    ("where", "WHERE $rule $rule*"),
    ("rule", "$id : $expression ; / $expression ;"),
    ("parameters", "( $id : $type ) / ( $id , $id : $type ; $id : $type )"),
    (
        "head",
        " / $declaration? $constants? LOCAL $id , $id : $type := $expression ; $id : $type ; END_LOCAL ;",
    ),
    ("block", "$statement $statement*"),
    (
        "statement",
        "; / $id $qualifier* := $expression ; / IF $expression THEN $block END_IF ; \
         / IF $expression THEN $block ELSE $block END_IF ; / BEGIN $block END ; / ESCAPE ; / SKIP ; \
         / CASE $expression OF $expression , $expression : $statement OTHERWISE : $statement END_CASE ; \
         / REPEAT $id := $simple TO $simple BY $simple WHILE $expression ; $block END_REPEAT ; \
         / REPEAT UNTIL $expression ; $block END_REPEAT ; / RETURN ; / RETURN ( $expression ) ; \
         / ALIAS $id FOR $id $qualifier* ; $block END_ALIAS ; / insert ( $id , $expression , 0 ) ; / $id ;",
    ),
    ("expression", "$simple / $simple $relation $simple"),
    ("simple", "$operand / $operand / $operand $operator $simple / $primary ** $primary"),
    ("relation", "= / <> / < / <= / > / >= / :=: / :<>: / IN / LIKE"),
    ("operator", "+ / - / * / ÷ / DIV / MOD / AND / OR / XOR / ||"),
    (
        "operand",
        "$primary / $primary / - $primary / NOT $primary / [ ] / [ $expression , $expression : $simple ] \
         / { $simple < $simple <= $simple } / QUERY ( $id <* $simple | $expression )",
    ),
    (
        "primary",
        "$id / $literal / $id $qualifier* / SELF $qualifier* / ( $expression ) / $id ( ) \
         / sizeof ( $expression ) / $id ( $expression , $expression ) $qualifier?",
    ),
    ("qualifier", ". $id / \\ $id / [ $simple ] / [ $simple : $simple ]"),
    (
        "literal",
        "12 / 1. / 2.5E-30 / 1.0e21 / $string / %0101 / TRUE / FALSE / UNKNOWN / ? / PI / CONST_E",
    ),
    (
        "string",
        "'' / 'it''s' / '(*--' / 'two\nlines' / \"000000E90001F600\" / 'A_LONG_SCHEMA.A_LONG_NAME'",
    ),
    ("ids", "( $id ) / ( $id , $id , $id )"),
    (
        "id",
        "a / B2 / in_front / end_exit_faces / order / selfish / a_rather_long_name_of_many_words",
    ),
];

const GAPS: &[&str] = &[
    "\n",
    "\n\n",
    "\t",
    " -- tail\n",
    "\n-- above\n",
    "\n\n(* apart *)\n\n",
    " (* inline *) ",
    "\n(* before *) ",
    " (* two\n  (* nested *) lines *) ",
    " --\"a\" tagged\n",
    "\n  -- one\n  -- two\n",
];

const DEEPEST: usize = 14;

pub fn schema(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut tokens = Vec::new();
    expand(&mut rng, "schema", 0, &mut tokens);
    let one_gap_in = rng.usize(2..40);
    let mut text = String::new();
    for token in tokens {
        let is_keyword = token.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
        text += &match token {
            "÷" => "/".to_owned(),
            _ if is_keyword && rng.bool() => token.to_lowercase(),
            _ => token.to_owned(),
        };
        text += if rng.usize(..one_gap_in) == 0 { GAPS[rng.usize(..GAPS.len())] } else { " " };
    }
    text
}

fn expand(rng: &mut Rng, name: &str, depth: usize, tokens: &mut Vec<&'static str>) {
    let (_, production) = PRODUCTIONS.iter().find(|(each, _)| *each == name).expect(name);
    let alternatives: Vec<_> = production.split(" / ").collect();
    let chosen = if depth > DEEPEST { 0 } else { rng.usize(..alternatives.len()) };
    for word in alternatives[chosen].split(' ').filter(|word| !word.is_empty()) {
        let Some(inner) = word.strip_prefix('$') else {
            tokens.push(word);
            continue;
        };
        let times = match inner.as_bytes().last() {
            Some(b'?' | b'*') if depth > DEEPEST => 0,
            Some(b'?') => rng.usize(..=1),
            Some(b'*') => rng.usize(..=2),
            _ => 1,
        };
        (0..times).for_each(|_| expand(rng, inner.trim_end_matches(['?', '*']), depth + 1, tokens));
    }
}

/// A schema with a few of its words dropped, repeated or moved.
pub fn mutated(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let text = schema(seed);
    let mut words: Vec<&str> = text.split(' ').collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        match rng.u8(..5) {
            0 => words[at] = "",
            1 => words.insert(at, words[other]),
            2 => words.swap(at, other),
            3 => words.insert(at, ["'", "\"", "(*", "*)", "é", "#", "\0"][other % 7]),
            _ => words.truncate(at.max(other) + 1),
        }
    }
    words.join(" ")
}
