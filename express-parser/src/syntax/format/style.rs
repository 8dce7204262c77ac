//! The style: where lines end and how far they are indented, construct by construct.

use std::ops::Range;

use super::gap::{Break, Gap, Indent, Plan, When};
use crate::syntax::ast::{BinaryOp, Precedence};
use crate::syntax::grammar::{Canonical, Pair, Reserved, Rule, spelling};
use crate::syntax::lexer::{Kind, Token};

/// Something of so few tokens, as the `0` of `= 0`, looks lost on a line of its own.
const SHORT: usize = 1;

pub fn plan(tokens: &[Token], canonical: &Canonical, root: Pair) -> Plan {
    let plan =
        Plan { gaps: vec![Gap::Space; tokens.len()], is_reserved: vec![false; tokens.len()] };
    let mut planner = Planner { tokens, canonical, plan };
    let root = planner.node(root);
    planner.visit(&root);
    planner.plan
}

struct Planner<'a> {
    tokens: &'a [Token],
    canonical: &'a Canonical,
    plan: Plan,
}

struct Node<'a> {
    rule: Rule,
    /// Its canonical text.
    text: &'a str,
    tokens: Range<usize>,
    children: Vec<Node<'a>>,
}

impl Node<'_> {
    fn operator(&self) -> Option<BinaryOp> {
        let is_operator = matches!(
            self.rule,
            Rule::relation | Rule::addition | Rule::multiplication | Rule::power
        );
        is_operator.then(|| BinaryOp::from_symbol(self.text))?
    }

    /// Whether it is a chain that takes a line for each operand if it does not fit on one.
    fn is_stacked(&self) -> bool {
        match (self.rule, self.children.as_slice()) {
            (Rule::supertype_expression, [only]) => only.is_stacked(),
            (Rule::supertype_expression | Rule::supertype_factor, operands) => operands.len() > 1,
            (_, children) => stacks(children),
        }
    }
}

fn loosest(chain: &[Node]) -> Option<Precedence> {
    chain.iter().filter_map(Node::operator).map(BinaryOp::precedence).min()
}

fn stacks(chain: &[Node]) -> bool {
    use BinaryOp::{And, Combine, Or, Xor};
    let level = loosest(chain);
    let mut operators = chain.iter().filter_map(Node::operator);
    operators.any(|op| matches!(op, And | Or | Xor | Combine) && Some(op.precedence()) == level)
}

fn tokens_of(nodes: &[Node]) -> Range<usize> {
    nodes[0].tokens.start..nodes[nodes.len() - 1].tokens.end
}

fn line(when: When, anchor: &Node, indent: Indent) -> Gap {
    Gap::Break(Break { when, is_spaced: true, anchor: anchor.tokens.start, indent })
}

/// As [`line`], with no space where the line does not end.
fn tight_line(when: When, anchor: &Node, indent: Indent) -> Gap {
    Gap::Break(Break { when, is_spaced: false, anchor: anchor.tokens.start, indent })
}

impl Planner<'_> {
    fn node<'a>(&self, pair: Pair<'a>) -> Node<'a> {
        let bytes = self.canonical.range(&pair);
        let index = |offset| self.tokens.partition_point(|token| token.end() <= offset);
        let (rule, text, tokens) =
            (pair.as_rule(), spelling(&pair), index(bytes.start)..index(bytes.end));
        let children = pair.into_inner().map(|child| self.node(child));
        Node { rule, text, tokens, children: children.filter(|c| !c.tokens.is_empty()).collect() }
    }

    fn visit(&mut self, node: &Node) {
        let is_call = node.children.get(1).is_some_and(|second| second.rule == Rule::arguments);
        if node.rule.is_keyword()
            || is_call && Reserved::of(node.children[0].text) == Some(Reserved::BuiltIn)
        {
            self.plan.is_reserved[node.tokens.start] = true;
        }
        if matches!(node.rule, Rule::expression | Rule::simple_expression | Rule::target) {
            self.chain(&node.children, Indent::Hanging);
        } else {
            for pair in node.children.windows(2) {
                self.plan.gaps[pair[1].tokens.start] = self.between(node, &pair[0], &pair[1]);
            }
        }
        node.children.iter().for_each(|child| self.visit(child));
    }

    fn between(&self, parent: &Node, previous: &Node, next: &Node) -> Gap {
        block_gap(parent, previous, next)
            .or_else(|| self.bracket_gap(parent, previous, next))
            .or_else(|| clause_gap(parent, previous, next))
            .unwrap_or_else(|| spacing(parent.rule, previous.rule, next.rule))
    }

    fn bracket_gap(&self, parent: &Node, previous: &Node, next: &Node) -> Option<Gap> {
        use Rule::*;
        let is_list = match (parent.rule, parent.children.as_slice()) {
            (query, _) => return self.query_gap(parent, previous, next),
            (parenthesized | supertype_group, [_, inner, _]) => inner.is_stacked(),
            (arguments, [_, only, _]) => {
                only.is_stacked() || only.tokens.len() > SHORT && !self.opens_block(&only.tokens)
            }
            (name_list, members) => members.len() > 3,
            (arguments | aggregate | interface_list | parameters | one_of, members) => {
                members.len() > 2
            }
            _ => false,
        };
        let overflow = When::Overflow(parent.tokens.clone());
        Some(match (previous.rule, next.rule) {
            _ if !is_list => return None,
            (open_paren | open_bracket, _) => tight_line(overflow, parent, Indent::Deeper),
            (comma | semicolon, _) => line(overflow, parent, Indent::Deeper),
            (_, close_paren | close_bracket) => tight_line(overflow, parent, Indent::Closing),
            _ => return None,
        })
    }

    /// A query that holds another always has its condition on lines of its own.
    fn query_gap(&self, query: &Node, previous: &Node, next: &Node) -> Option<Gap> {
        let inside = &self.tokens[query.tokens.start + 1..query.tokens.end];
        let nests = inside.iter().any(|token| token.keyword() == Some(Rule::QUERY));
        let when = if nests { When::Always } else { When::Overflow(query.tokens.clone()) };
        Some(match (previous.rule, next.rule) {
            (Rule::open_paren, _) => {
                let bar = query.children.iter().find(|child| child.rule == Rule::bar)?;
                tight_line(
                    When::Overflow(query.tokens.start..bar.tokens.end),
                    query,
                    Indent::Deeper,
                )
            }
            (Rule::bar, _) => line(when, query, Indent::Deeper),
            (_, Rule::close_paren) => tight_line(when, query, Indent::Closing),
            _ => return None,
        })
    }

    /// Whether these tokens hold a query or an aggregate, which is better broken than moved.
    fn opens_block(&self, range: &Range<usize>) -> bool {
        let tokens = &self.tokens[range.clone()];
        tokens[0].kind == Kind::Mark(b'[')
            || tokens.iter().any(|t| t.keyword() == Some(Rule::QUERY))
    }

    /// Plans a flat run of operands and operators, the loosest operators first.
    fn chain(&mut self, nodes: &[Node], indent: Indent) {
        let Some(level) = loosest(nodes) else { return self.operand(nodes) };
        let is_stacked = stacks(nodes);
        let mut left: Option<&[Node]> = None;
        for operand in
            nodes.split(|node| node.operator().is_some_and(|op| op.precedence() == level))
        {
            let right = tokens_of(operand);
            if let Some(left) = left.replace(operand) {
                let operator = right.start - 1;
                let is_small =
                    right.len() <= SHORT && self.tokens[right.start].kind != Kind::String;
                let follows_list = left.last().is_some_and(|node| node.rule == Rule::aggregate);
                self.plan.gaps[operator] = if is_stacked {
                    line(When::Overflow(tokens_of(nodes)), &nodes[0], indent)
                } else if is_small || follows_list || self.opens_block(&right) {
                    line(When::LastResort, &nodes[0], Indent::Deeper)
                } else {
                    line(When::Overflow(operator..right.end), &nodes[0], Indent::Deeper)
                };
            }
            self.chain(operand, Indent::Deeper);
        }
    }

    fn operand(&mut self, nodes: &[Node]) {
        for pair in nodes.windows(2) {
            self.plan.gaps[pair[1].tokens.start] = match (pair[0].text, pair[1].rule) {
                // Without the space these would start a remark or a real.
                ("NOT", _) | ("-", Rule::unary) => Gap::Space,
                _ if matches!(pair[0].rule, Rule::integer | Rule::string) => Gap::Space,
                (_, Rule::attribute_qualifier | Rule::group_qualifier) => {
                    tight_line(When::LastResort, &nodes[0], Indent::Deeper)
                }
                _ => Gap::Tight,
            };
        }
    }
}

/// The lines of declarations and statements.
fn block_gap(parent: &Node, previous: &Node, next: &Node) -> Option<Gap> {
    use Rule::*;
    let follows_peer = previous.rule != semicolon && !previous.rule.is_keyword();
    let when = if follows_peer { When::Member } else { When::Always };
    Some(match next.rule {
        statement if parent.rule == block => line(when, parent, Indent::Same),
        supertype_clause | subtype_clause => line(When::Always, parent, Indent::Deeper),
        explicit_attribute | derived_attribute | inverse_attribute | unique_rule | domain_rule
        | constant | local | abstract_supertype | total_over | subtypes | nested_declaration
        | locals | block | case_action | otherwise => line(when, parent, Indent::Deeper),
        derive_clause | inverse_clause | unique_clause | where_clause => {
            line(When::Always, parent, Indent::Same)
        }
        keyword if keyword == ELSE || keyword.is_closer() => {
            line(When::Always, parent, Indent::Closing)
        }
        _ => return None,
    })
}

/// Where a long clause goes on to a second line.
fn clause_gap(parent: &Node, previous: &Node, next: &Node) -> Option<Gap> {
    use Rule::*;
    let up_to = |last: &Node| When::Overflow(parent.tokens.start..last.tokens.end);
    Some(match (previous.rule, next.rule) {
        (label | assign, _) if next.is_stacked() => line(up_to(next), parent, Indent::Deeper),
        (label | assign, _) | (_, FOR | TO | BY) => line(When::LastResort, parent, Indent::Deeper),
        (_, THEN) if previous.is_stacked() => line(up_to(next), parent, Indent::Same),
        (_, AND | ANDOR) => line(When::Overflow(parent.tokens.clone()), parent, Indent::Hanging),
        (comma, _) | (_, below) | (increment | while_control, while_control | until_control) => {
            line(When::Overflow(next.tokens.clone()), parent, Indent::Deeper)
        }
        _ => return None,
    })
}

fn spacing(parent: Rule, previous: Rule, next: Rule) -> Gap {
    use Rule::*;
    match (previous, next) {
        (open_paren | open_bracket | open_brace | dot | backslash, _)
        | (_, close_paren | close_bracket | close_brace | dot | backslash | comma | semicolon)
        | (_, open_paren | arguments | parameters | width) => Gap::Tight,
        (colon, _) | (_, colon) if matches!(parent, bounds | index_qualifier) => Gap::Tight,
        _ => Gap::Space,
    }
}
