use super::Builder;
use crate::syntax::ast::{CaseAction, Increment, Repeat, Stmt, StmtKind};
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::{Kind, SEMICOLON};

impl Builder<'_> {
    /// Up to the keyword that ends or divides their block.
    pub(super) fn statements(&mut self) -> Option<Vec<Stmt>> {
        let ends = |it: Rule| it.is_closer() || matches!(it, Rule::ELSE | Rule::WHERE);
        let mut statements = Vec::new();
        while !self.keyword().is_some_and(ends) {
            statements.push(self.statement()?);
        }
        Some(statements)
    }

    fn statement(&mut self) -> Option<Stmt> {
        let (start, mut has_empty_block) = (self.at, false);
        let kind = match self.peek()?.kind {
            SEMICOLON => StmtKind::Null,
            _ => self.nested(|this| this.statement_kind(&mut has_empty_block))?,
        };
        self.need(b';')?;
        let span = self.since(start);
        if has_empty_block {
            self.nonstandard(span, "a block needs at least one statement, if only `;`");
        }
        Some(Stmt { kind, span })
    }

    fn statement_kind(&mut self, has_empty_block: &mut bool) -> Option<StmtKind> {
        let keyword = match self.keyword() {
            None | Some(Rule::SELF) => return self.assignment_or_call(),
            Some(keyword) => keyword,
        };
        self.at += 1;
        let mut block =
            |this: &mut Self| this.statements().inspect(|it| *has_empty_block |= it.is_empty());
        let kind = match keyword {
            Rule::IF => StmtKind::If {
                condition: self.expression()?,
                then: self.after(Rule::THEN, &mut block)??,
                otherwise: self.after(Rule::ELSE, block)?.unwrap_or_default(),
            },
            Rule::CASE => self.case()?,
            Rule::REPEAT => StmtKind::Repeat(Box::new(Repeat {
                increment: if self.sees(Kind::Name) { Some(self.increment()?) } else { None },
                while_condition: self.after(Rule::WHILE, Self::expression)?,
                until_condition: self.after(Rule::UNTIL, Self::expression)?,
                body: self.after(b';', block)??,
            })),
            Rule::ALIAS => StmtKind::Alias {
                name: self.declared()?,
                target: self.after(Rule::FOR, Self::target)??,
                body: self.after(b';', block)??,
            },
            Rule::BEGIN => StmtKind::Compound(block(self)?),
            Rule::RETURN if self.sees(b'(') => {
                StmtKind::Return(Some(self.within(*b"()", Self::expression)?))
            }
            Rule::RETURN => StmtKind::Return(None),
            Rule::ESCAPE => StmtKind::Escape,
            Rule::SKIP => StmtKind::Skip,
            _ => return None,
        };
        if let Some(closer) = keyword.closer() {
            self.need(closer)?;
        }
        Some(kind)
    }

    fn assignment_or_call(&mut self) -> Option<StmtKind> {
        if let Some(SEMICOLON | Kind::Mark(b'(')) = self.second() {
            let procedure = self.ident()?;
            let arguments = if self.sees(b'(') { self.arguments()? } else { Vec::new() };
            return Some(StmtKind::Call { procedure, arguments });
        }
        let target = self.target()?;
        self.need_text(":=")?;
        Some(StmtKind::Assign { target, value: self.expression()? })
    }

    fn case(&mut self) -> Option<StmtKind> {
        let (selector, mut actions) = (self.expression()?, Vec::new());
        self.need(Rule::OF)?;
        while !matches!(self.keyword(), Some(Rule::OTHERWISE | Rule::END_CASE)) {
            let labels = self.separated(b',', Self::expression)?;
            actions.push(CaseAction { labels, statement: self.after(b':', Self::statement)?? });
        }
        let otherwise = self.after(Rule::OTHERWISE, |this| this.after(b':', Self::statement)?)?;
        Some(StmtKind::Case { selector, actions, otherwise: otherwise.map(Box::new) })
    }

    fn increment(&mut self) -> Option<Increment> {
        let variable = self.declared()?;
        self.need_text(":=")?;
        Some(Increment {
            variable,
            from: self.simple_expression()?,
            to: self.after(Rule::TO, Self::simple_expression)??,
            step: self.after(Rule::BY, Self::simple_expression)?,
        })
    }
}
