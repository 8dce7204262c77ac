//! Expressions.

use super::{Purpose, Raiser};
use crate::model::{Expression, ExpressionKind, Interval, Name, Operator, UnaryOperator};
use crate::syntax::ast::{self, ExprKind, UnaryOp};

impl Raiser<'_> {
    pub(super) fn expression(self, expression: &Expression) -> ast::Expr {
        let respelled = match self.purpose {
            Purpose::Part => None,
            Purpose::Whole => self.with_root_prefix(expression).map(ExprKind::String),
            Purpose::Meaning => self.meaning(expression),
        };
        ast::Expr {
            kind: respelled.unwrap_or_else(|| self.kind(expression)),
            span: expression.span,
        }
    }

    pub(super) fn boxed(self, expression: &Expression) -> Box<ast::Expr> {
        Box::new(self.expression(expression))
    }

    pub(super) fn expressions(self, expressions: &[Expression]) -> Vec<ast::Expr> {
        expressions.iter().map(|each| self.expression(each)).collect()
    }

    fn kind(self, expression: &Expression) -> ExprKind {
        let (model, span) = (self.model, expression.span);
        let named = |name: &Name| ExprKind::Name(ast::Name::new(&name.text));
        let call =
            |callee, arguments| ExprKind::Call { callee, arguments: self.expressions(arguments) };
        match &expression.kind {
            ExpressionKind::Indeterminate => {
                model.as_written.get(&span).cloned().unwrap_or(ExprKind::Indeterminate)
            }
            ExpressionKind::Integer(value) => ExprKind::Integer(*value),
            ExpressionKind::Real(value) => ExprKind::Real(*value),
            ExpressionKind::Pi => ExprKind::Pi,
            ExpressionKind::ConstE => ExprKind::ConstE,
            ExpressionKind::Logical(value) => ExprKind::Logical(*value),
            ExpressionKind::String(text) => ExprKind::String(text.clone()),
            ExpressionKind::Binary(bits) => ExprKind::Binary(bits.clone()),
            // A bare item is just as long as its name.
            ExpressionKind::Item(_, item) if span.range().len() == model[*item].name.text.len() => {
                named(&model[*item].name)
            }
            ExpressionKind::Item(enumeration, item) => ExprKind::Attribute {
                base: Box::new(ast::Expr { kind: named(&model[*enumeration].name), span }),
                name: self.ident(&model[*item].name),
            },
            ExpressionKind::SelfValue => ExprKind::SelfValue,
            ExpressionKind::Variable(variable) => named(&model[*variable].name),
            ExpressionKind::Constant(constant) => named(&model[*constant].name),
            ExpressionKind::Population(entity) => named(&model[*entity].name),
            ExpressionKind::Attribute(base, attributes) => {
                let name = match model.as_written.get(&span) {
                    Some(ExprKind::Name(name)) => self.word(name.as_str()),
                    _ => self.ident(&model[attributes[0]].name),
                };
                // The `SELF` of a bare name has no text of its own.
                match base.span == span {
                    true => ExprKind::Name(name.name),
                    false => ExprKind::Attribute { base: self.boxed(base), name },
                }
            }
            ExpressionKind::Group(base, entity) => {
                ExprKind::Group { base: self.boxed(base), entity: self.ident(&model[*entity].name) }
            }
            ExpressionKind::Index(base, index) => {
                ExprKind::Index { base: self.boxed(base), index: self.boxed(index), end: None }
            }
            ExpressionKind::Slice(base, first, last) => ExprKind::Index {
                base: self.boxed(base),
                index: self.boxed(first),
                end: Some(self.boxed(last)),
            },
            ExpressionKind::Unary(operator, operand) => {
                let operator = match operator {
                    UnaryOperator::Plus => UnaryOp::Plus,
                    UnaryOperator::Minus => UnaryOp::Minus,
                    UnaryOperator::Not => UnaryOp::Not,
                };
                ExprKind::Unary { operator, operand: self.boxed(operand) }
            }
            ExpressionKind::Infix(operator, left, right) => ExprKind::Operation {
                operator: operator.syntax(),
                left: self.boxed(left),
                right: self.boxed(right),
            },
            ExpressionKind::Interval(interval) => self.interval(interval),
            ExpressionKind::Aggregate(elements) => {
                let elements = elements.iter().map(|element| ast::Element {
                    value: self.expression(&element.value),
                    repetition: element.repetition.as_ref().map(|count| self.boxed(count)),
                });
                ExprKind::Aggregate(elements.collect())
            }
            ExpressionKind::Query(query) => ExprKind::Query(Box::new(ast::Query {
                variable: self.ident(&model[query.variable].name),
                source: self.expression(&query.source),
                condition: self.expression(&query.condition),
            })),
            ExpressionKind::BuiltIn(function, arguments) => {
                call(self.word(function.name()), arguments)
            }
            ExpressionKind::Call(function, arguments) if arguments.is_empty() => {
                named(&model[*function].name)
            }
            ExpressionKind::Call(function, arguments) => {
                call(self.ident(&model[*function].name), arguments)
            }
            ExpressionKind::Construct(entity, arguments) => {
                call(self.ident(&model[*entity].name), arguments)
            }
        }
    }

    fn interval(self, interval: &Interval) -> ExprKind {
        ExprKind::Interval(Box::new(ast::Interval {
            low: self.expression(&interval.low),
            low_inclusive: interval.low_operator == Operator::LessOrEqual,
            item: self.expression(&interval.item),
            high_inclusive: interval.high_operator == Operator::LessOrEqual,
            high: self.expression(&interval.high),
        }))
    }

    /// A constant string that starts with the name of a schema, as the long form must write it;
    /// `None` where that is how it stands.
    fn with_root_prefix(self, expression: &Expression) -> Option<String> {
        let model = self.model;
        let text = model.constant_string(expression)?;
        let (schema, rest) = text.split_once('.')?;
        model.schema_named(schema)?;
        let (name, attribute) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
        let named = model.type_named_in_any_case(&text[..text.len() - attribute.len()]);
        let schema = respelled(schema, &model[model.root].name.text);
        let name = respelled(name, named.map_or(name, |ty| &model.name_of(ty).text));
        Some(format!("{schema}.{name}{attribute}")).filter(|new| *new != text)
    }
}

/// A new name in the case of the old, since case decides whether a string matches.
fn respelled(old: &str, new: &str) -> String {
    match old.bytes().any(|byte| byte.is_ascii_lowercase()) {
        _ if old.eq_ignore_ascii_case(new) => old.to_owned(),
        true => new.to_ascii_lowercase(),
        false => new.to_ascii_uppercase(),
    }
}
