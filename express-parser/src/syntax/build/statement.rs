use super::{Builder, Children};
use crate::source::Span;
use crate::syntax::ast::{CaseAction, Increment, Repeat, Stmt, StmtKind};
use crate::syntax::grammar::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn statements(&self, block: Pair) -> Vec<Stmt> {
        block.into_inner().map(|statement| self.statement(statement)).collect()
    }

    /// A block that must not be empty, of the statement at `owner`.
    fn body(&self, owner: Span, block: Pair) -> Vec<Stmt> {
        let statements = self.statements(block);
        if statements.is_empty() {
            self.nonstandard(owner, "a block needs at least one statement, if only `;`");
        }
        statements
    }

    fn statement(&self, pair: Pair) -> Stmt {
        let span = self.span(&pair);
        let kind = match Children::of(pair).next() {
            Some(form) => self.nested(|| self.statement_kind(form, span)),
            None => StmtKind::Null,
        };
        Stmt { kind, span }
    }

    fn statement_kind(&self, pair: Pair, span: Span) -> StmtKind {
        let rule = pair.as_rule();
        let mut children = Children::of(pair);
        match rule {
            Rule::assignment => StmtKind::Assign {
                target: self.expression(children.required()),
                value: self.expression(children.required()),
            },
            Rule::procedure_call => StmtKind::Call {
                procedure: self.ident(children.required()),
                arguments: self.expressions(children.inside(Rule::arguments)),
            },
            Rule::conditional => StmtKind::If {
                condition: self.expression(children.required()),
                then: self.body(span, children.required()),
                otherwise: children.next().map(|block| self.body(span, block)).unwrap_or_default(),
            },
            Rule::case => StmtKind::Case {
                selector: self.expression(children.required()),
                actions: children.repeated(Rule::case_action).map(|a| self.action(a)).collect(),
                otherwise: children
                    .inside(Rule::otherwise)
                    .next()
                    .map(|s| self.statement(s).into()),
            },
            Rule::repetition => StmtKind::Repeat(Box::new(Repeat {
                increment: children.optional(Rule::increment).map(|pair| self.increment(pair)),
                while_condition: children.optional(Rule::while_control).map(|c| self.sole(c)),
                until_condition: children.optional(Rule::until_control).map(|c| self.sole(c)),
                body: self.body(span, children.required()),
            })),
            Rule::alias => StmtKind::Alias {
                name: self.declared(children.required()),
                target: self.expression(children.required()),
                body: self.body(span, children.required()),
            },
            Rule::compound => StmtKind::Compound(self.body(span, children.required())),
            Rule::return_value => StmtKind::Return(children.next().map(|value| self.sole(value))),
            Rule::ESCAPE => StmtKind::Escape,
            _ => StmtKind::Skip,
        }
    }

    fn action(&self, pair: Pair) -> CaseAction {
        let mut children = Children::of(pair);
        let labels = self.expressions(children.repeated(Rule::expression));
        CaseAction { labels, statement: self.statement(children.required()) }
    }

    fn increment(&self, pair: Pair) -> Increment {
        let mut children = Children::of(pair);
        Increment {
            variable: self.declared(children.required()),
            from: self.expression(children.required()),
            to: self.expression(children.required()),
            step: children.next().map(|step| self.expression(step)),
        }
    }
}
