use std::mem;

use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, Element, Expr, ExprKind, Interval, Precedence, Query, UnaryOp};
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::Kind;
use crate::syntax::{MAX_DEPTH, nesting};

/// An expression, and how many levels it has.
struct Node {
    expr: Expr,
    height: usize,
}

impl Builder<'_> {
    pub(super) fn expression(&mut self) -> Option<Expr> {
        if let Some(token) = self.take(Kind::Damaged) {
            return Some(Expr { kind: ExprKind::Error, span: self.span(token) });
        }
        let node = self.operations(None)?;
        Some(self.finish(node))
    }

    /// An expression with no bare comparison.
    pub(super) fn simple_expression(&mut self) -> Option<Expr> {
        let node = self.operations(Some(Precedence::Relation))?;
        Some(self.finish(node))
    }

    /// A name or `SELF`, with any qualifiers.
    pub(super) fn target(&mut self) -> Option<Expr> {
        let is_name = self.sees(Kind::Name) && self.second() != Some(Kind::Mark(b'('));
        let node = if is_name || self.sees(Rule::SELF) { self.operand() } else { None }?;
        Some(self.finish(node))
    }

    pub(super) fn arguments(&mut self) -> Option<Vec<Expr>> {
        self.any_within(*b"()", Self::expression)
    }

    /// A list that may be empty.
    fn any_within<T>(
        &mut self,
        marks: [u8; 2],
        read: fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.within(marks, |this| {
            if this.sees(marks[1]) { Some(Vec::new()) } else { this.separated(b',', read) }
        })
    }

    fn finish(&mut self, node: Node) -> Expr {
        self.height = self.height.max(node.height);
        node.expr
    }

    /// A node from the token at `start`, above operands of height `below` and above the expressions
    /// that `build` reads.
    fn node(
        &mut self,
        start: usize,
        below: usize,
        build: impl FnOnce(&mut Self) -> Option<ExprKind>,
    ) -> Option<Node> {
        let outer = mem::replace(&mut self.height, below);
        let kind = build(self)?;
        let (height, span) = (mem::replace(&mut self.height, outer) + 1, self.since(start));
        if self.depth + height <= MAX_DEPTH {
            return Some(Node { expr: Expr { kind, span }, height });
        }
        if !mem::replace(&mut self.is_too_deep, true) {
            self.report(nesting::too_deep(Span::new(span.file(), span.end()..span.end())));
        }
        // Dropping the operands here keeps even a refused tree shallow.
        Some(Node { expr: Expr { kind: ExprKind::Error, span }, height: 1 })
    }

    /// Operands joined by the operators that bind more tightly than `above` (ISO 10303-11, 12.1).
    fn operations(&mut self, above: Option<Precedence>) -> Option<Node> {
        let start = self.at;
        let mut left = self.operand()?;
        while let Some(operator) = self.operator().filter(|it| Some(it.precedence()) > above) {
            let symbol = self.next()?;
            let right = self.operations(Some(operator.precedence()))?;
            if let ExprKind::Operation { operator: earlier, .. } = left.expr.kind
                && earlier.precedence() == operator.precedence()
            {
                self.check_chain(operator, self.span(symbol));
            }
            left = self.node(start, left.height.max(right.height), |_| {
                Some(ExprKind::Operation {
                    operator,
                    left: left.expr.into(),
                    right: right.expr.into(),
                })
            })?;
        }
        Some(left)
    }

    fn operator(&self) -> Option<BinaryOp> {
        use Rule::{AND, DIV, IN, LIKE, MOD, OR, XOR};
        let token = self.peek()?;
        match token.kind {
            Kind::Symbol
            | Kind::Mark(b'=' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/')
            | Kind::Keyword(IN | LIKE | OR | XOR | DIV | MOD | AND) => {
                BinaryOp::from_symbol(self.text(token))
            }
            _ => None,
        }
    }

    fn operand(&mut self) -> Option<Node> {
        let (start, first) = (self.at, self.peek()?);
        let operator = match first.kind {
            Kind::Mark(b'+') => UnaryOp::Plus,
            Kind::Mark(b'-') => UnaryOp::Minus,
            Kind::Keyword(Rule::NOT) => UnaryOp::Not,
            _ => {
                let mut node = self.node(start, 0, Self::primary)?;
                while let Some(Kind::Mark(b'.' | b'\\' | b'[')) = self.peek().map(|it| it.kind) {
                    node = self.node(start, node.height, |this| this.qualified(node.expr))?;
                }
                return Some(node);
            }
        };
        self.at += 1;
        let operand = self.operand()?;
        if matches!(operand.expr.kind, ExprKind::Unary { .. }) {
            self.nonstandard(self.span(first), "a second unary operator needs parentheses");
        }
        self.node(start, operand.height, |_| {
            Some(ExprKind::Unary { operator, operand: operand.expr.into() })
        })
    }

    fn primary(&mut self) -> Option<ExprKind> {
        Some(match self.peek()?.kind {
            Kind::Name => match (self.ident()?, self.sees(b'(')) {
                (callee, true) => ExprKind::Call { callee, arguments: self.arguments()? },
                (name, false) => ExprKind::Name(name.name),
            },
            Kind::Mark(b'(') => {
                ExprKind::Parenthesized(self.within(*b"()", Self::expression)?.into())
            }
            Kind::Mark(b'[') => ExprKind::Aggregate(self.any_within(*b"[]", Self::element)?),
            Kind::Mark(b'{') => ExprKind::Interval(self.within(*b"{}", Self::interval)?),
            Kind::Keyword(Rule::QUERY) => {
                self.at += 1;
                ExprKind::Query(self.within(*b"()", Self::query)?)
            }
            _ => self.next().and_then(|token| self.literal(token))?,
        })
    }

    fn element(&mut self) -> Option<Element> {
        let value = self.expression()?;
        Some(Element {
            value,
            repetition: self.after(b':', Self::simple_expression)?.map(Box::new),
        })
    }

    fn query(&mut self) -> Option<Box<Query>> {
        let variable = self.declared()?;
        self.need_text("<*")?;
        let source = self.simple_expression()?;
        Some(Box::new(Query { variable, source, condition: self.after(b'|', Self::expression)?? }))
    }

    fn interval(&mut self) -> Option<Box<Interval>> {
        let is_inclusive = |this: &mut Self| {
            if this.has(b'<') { Some(false) } else { this.has_text("<=").then_some(true) }
        };
        Some(Box::new(Interval {
            low: self.simple_expression()?,
            low_inclusive: is_inclusive(self)?,
            item: self.simple_expression()?,
            high_inclusive: is_inclusive(self)?,
            high: self.simple_expression()?,
        }))
    }

    fn qualified(&mut self, base: Expr) -> Option<ExprKind> {
        use ExprKind::{
            Aggregate, Binary, Integer, Interval, Logical, Parenthesized, Query, Real, String,
        };
        let is_standard = !matches!(
            base.kind,
            Parenthesized(_)
                | Query(_)
                | Aggregate(_)
                | Interval(_)
                | Integer(_)
                | Real(_)
                | String(_)
                | Binary(_)
                | Logical(_)
        );
        let (start, base) = (self.at, Box::new(base));
        let kind = match self.next()?.kind {
            Kind::Mark(b'.') => ExprKind::Attribute { base, name: self.ident()? },
            Kind::Mark(b'\\') => ExprKind::Group { base, entity: self.ident()? },
            _ => {
                let index = self.simple_expression()?.into();
                let end = self.after(b':', Self::simple_expression)?.map(Box::new);
                self.need(b']').map(|()| ExprKind::Index { base, index, end })?
            }
        };
        if !is_standard {
            self.nonstandard(self.since(start), "only a name or a call may take a qualifier");
        }
        Some(kind)
    }

    fn check_chain(&mut self, operator: BinaryOp, span: Span) {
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
