use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Builder, Children};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, Element, Expr, ExprKind, Interval, Precedence, Query, UnaryOp};
use crate::syntax::grammar::{Pair, Rule, spelling};
use crate::syntax::{MAX_DEPTH, nesting};

/// From the loosest to the tightest (ISO 10303-11, 12.1).
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::relation, Assoc::Left))
        .op(Op::infix(Rule::addition, Assoc::Left))
        .op(Op::infix(Rule::multiplication, Assoc::Left))
        .op(Op::infix(Rule::power, Assoc::Left))
        .op(Op::prefix(Rule::unary))
        .op(Op::postfix(Rule::attribute_qualifier)
            | Op::postfix(Rule::group_qualifier)
            | Op::postfix(Rule::index_qualifier))
});

/// An expression, and how many levels it has.
struct Node {
    expr: Expr,
    height: usize,
}

impl Builder<'_> {
    /// An `expression`, a `simple_expression` or a `target`.
    pub(super) fn expression(&self, pair: Pair) -> Expr {
        let mut pairs = pair.into_inner();
        let node = if pairs.len() == 1 {
            self.primary(pairs.next().expect("it has one child"))
        } else {
            PRECEDENCE
                .map_primary(|primary| self.primary(primary))
                .map_prefix(|operator, operand| self.unary(&operator, operand))
                .map_postfix(|base, qualifier| self.qualified(base, qualifier))
                .map_infix(|left, operator, right| self.operation(left, &operator, right))
                .parse(pairs)
        };
        self.height.set(self.height.get().max(node.height));
        node.expr
    }

    pub(super) fn expressions<'a>(&self, pairs: impl Iterator<Item = Pair<'a>>) -> Vec<Expr> {
        pairs.map(|pair| self.expression(pair)).collect()
    }

    /// The one expression that a node holds.
    pub(super) fn sole(&self, pair: Pair) -> Expr {
        self.expression(Children::of(pair).required())
    }

    /// A node above operands of height `below`, and above the expressions that `build` builds.
    fn node(&self, span: Span, below: usize, build: impl FnOnce() -> ExprKind) -> Node {
        let outer = self.height.replace(below);
        let kind = build();
        let height = self.height.replace(outer) + 1;
        if self.depth.get() + height <= MAX_DEPTH {
            return Node { expr: Expr { kind, span }, height };
        }
        if !self.is_too_deep.replace(true) {
            self.report(nesting::too_deep(Span::new(span.file(), span.end()..span.end())));
        }
        // Dropping the operands here keeps even a refused tree shallow.
        Node { expr: Expr { kind: ExprKind::Error, span }, height: 1 }
    }

    fn primary(&self, pair: Pair) -> Node {
        self.node(self.span(&pair), 0, || match pair.as_rule() {
            Rule::name => ExprKind::Name(self.ident(pair).name),
            Rule::reference => {
                let mut children = Children::of(pair);
                let callee = self.ident(children.required());
                match children.next().map(Children::of) {
                    Some(list) => ExprKind::Call { callee, arguments: self.expressions(list) },
                    None => ExprKind::Name(callee.name),
                }
            }
            Rule::parenthesized => ExprKind::Parenthesized(self.sole(pair).into()),
            Rule::aggregate => {
                ExprKind::Aggregate(Children::of(pair).map(|pair| self.element(pair)).collect())
            }
            Rule::query => ExprKind::Query(self.query(Children::of(pair)).into()),
            Rule::interval => ExprKind::Interval(self.interval(Children::of(pair)).into()),
            _ => self.literal(&pair),
        })
    }

    fn element(&self, pair: Pair) -> Element {
        let mut children = Children::of(pair);
        let value = self.expression(children.required());
        Element { value, repetition: children.next().map(|count| self.expression(count).into()) }
    }

    fn query(&self, mut children: Children) -> Query {
        Query {
            variable: self.declared(children.required()),
            source: self.expression(children.required()),
            condition: self.expression(children.required()),
        }
    }

    fn interval(&self, mut children: Children) -> Interval {
        Interval {
            low: self.expression(children.required()),
            low_inclusive: spelling(&children.required()) == "<=",
            item: self.expression(children.required()),
            high_inclusive: spelling(&children.required()) == "<=",
            high: self.expression(children.required()),
        }
    }

    fn unary(&self, pair: &Pair, operand: Node) -> Node {
        let operator = match spelling(pair) {
            "+" => UnaryOp::Plus,
            "-" => UnaryOp::Minus,
            _ => UnaryOp::Not,
        };
        let span = self.span(pair);
        if matches!(operand.expr.kind, ExprKind::Unary { .. }) {
            self.nonstandard(span, "a second unary operator needs parentheses");
        }
        self.node(span.to(operand.expr.span), operand.height, || ExprKind::Unary {
            operator,
            operand: operand.expr.into(),
        })
    }

    fn qualified(&self, base: Node, qualifier: Pair) -> Node {
        use ExprKind::*;
        let (rule, span) = (qualifier.as_rule(), self.span(&qualifier));
        if let Parenthesized(_) | Query(_) | Aggregate(_) | Interval(_) | Integer(_) | Real(_)
        | String(_) | Binary(_) | Logical(_) = base.expr.kind
        {
            self.nonstandard(span, "only a name or a call may take a qualifier");
        }
        let mut children = Children::of(qualifier);
        self.node(base.expr.span.to(span), base.height, || {
            let (base, first) = (base.expr.into(), children.required());
            match rule {
                Rule::attribute_qualifier => Attribute { base, name: self.ident(first) },
                Rule::group_qualifier => Group { base, entity: self.ident(first) },
                _ => Index {
                    base,
                    index: self.expression(first).into(),
                    end: children.next().map(|end| self.expression(end).into()),
                },
            }
        })
    }

    fn operation(&self, left: Node, pair: &Pair, right: Node) -> Node {
        let operator = BinaryOp::from_symbol(spelling(pair)).expect("the grammar has no other");
        if let ExprKind::Operation { operator: earlier, .. } = left.expr.kind
            && earlier.precedence() == operator.precedence()
        {
            self.check_chain(operator, self.span(pair));
        }
        self.node(left.expr.span.to(right.expr.span), left.height.max(right.height), || {
            ExprKind::Operation { operator, left: left.expr.into(), right: right.expr.into() }
        })
    }

    fn check_chain(&self, operator: BinaryOp, span: Span) {
        self.report(match operator.precedence() {
            Precedence::Addition | Precedence::Multiplication => return,
            Precedence::Power => Diagnostic::error(Code::Syntax, span, "`**` does not chain")
                .with_help("write `(a ** b) ** c` or `a ** (b ** c)`"),
            Precedence::Relation => {
                Diagnostic::warning(Code::Nonstandard, span, "comparisons do not chain")
                    .with_label("this compares the result of the comparison before it")
                    .with_note("AND and OR bind more tightly than any comparison")
                    .with_help("put each comparison in parentheses: `(a < b) AND (b < c)`")
            }
        });
    }
}
