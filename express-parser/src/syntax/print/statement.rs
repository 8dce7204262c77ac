use super::Writer;
use crate::syntax::ast::{Expr, ExprKind, Repeat, Stmt, StmtKind};

impl Writer {
    pub(super) fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            match &statement.kind {
                StmtKind::Null if self.is_normal => {}
                StmtKind::Compound(body) if self.is_normal => self.statements(body),
                _ => self.statement(statement),
            }
        }
    }

    /// A block that the grammar does not let be empty, and the keyword after it.
    fn block(&mut self, statements: &[Stmt], end: &str) {
        self.statements(statements);
        self.put_if(statements.is_empty() && !self.is_normal, "; ");
        self.put(end);
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Null => {}
            StmtKind::Assign { target, value } => {
                self.expression(target);
                self.clause(" := ", value, "");
            }
            StmtKind::Call { procedure, arguments } => {
                self.name(&procedure.name);
                self.list("", arguments, Self::expression);
            }
            StmtKind::If { condition, then, otherwise } => {
                self.clause("IF ", condition, " THEN ");
                self.block(then, if otherwise.is_empty() { "" } else { "ELSE " });
                self.statements(otherwise);
                self.put("END_IF");
            }
            StmtKind::Case { selector, actions, otherwise } => {
                self.clause("CASE ", selector, " OF ");
                for action in actions {
                    self.separated(&action.labels, ", ", Self::expression);
                    self.put(" : ");
                    self.action(&action.statement);
                }
                if let Some(statement) = otherwise {
                    self.put("OTHERWISE : ");
                    self.action(statement);
                }
                self.put("END_CASE");
            }
            StmtKind::Repeat(repeat) => self.repeat(repeat),
            StmtKind::Alias { name, target, body } => {
                self.named("ALIAS ", name, "");
                self.clause(" FOR ", target, "; ");
                self.block(body, "END_ALIAS");
            }
            StmtKind::Compound(body) => {
                self.put("BEGIN ");
                self.block(body, "END");
            }
            StmtKind::Return(Some(value)) => self.clause("RETURN (", value, ")"),
            StmtKind::Return(None) => self.put("RETURN"),
            StmtKind::Escape => self.put("ESCAPE"),
            StmtKind::Skip => self.put("SKIP"),
        }
        self.put("; ");
    }

    /// The one statement of a `CASE` action. The normal form has `BEGIN` whether it is needed or not.
    fn action(&mut self, statement: &Stmt) {
        if !self.is_normal {
            return self.statement(statement);
        }
        self.put("BEGIN ");
        self.block(std::slice::from_ref(statement), "END; ");
    }

    fn repeat(&mut self, repeat: &Repeat) {
        self.put("REPEAT");
        if let Some(increment) = &repeat.increment {
            self.named(" ", &increment.variable, "");
            self.optional(" := ", Some(&increment.from));
            self.optional(" TO ", Some(&increment.to));
            // Tools that make long forms write the default step out.
            let step = increment.step.as_ref().filter(|step| {
                !(self.is_normal && matches!(step.unparenthesized().kind, ExprKind::Integer(1)))
            });
            self.optional(" BY ", step);
        }
        if let Some(condition) = &repeat.while_condition {
            self.clause(" WHILE ", condition, "");
        }
        if let Some(condition) = &repeat.until_condition {
            self.clause(" UNTIL ", condition, "");
        }
        self.put("; ");
        self.block(&repeat.body, "END_REPEAT");
    }

    /// An expression between two texts.
    pub(super) fn clause(&mut self, before: &str, expr: &Expr, after: &str) {
        self.put(before);
        self.expression(expr);
        self.put(after);
    }
}
