//! A long form, or one construct of it, as EXPRESS text in the layout of `expressc fmt`.

mod algorithm;
mod declaration;
mod entity;
mod expression;
mod meaning;
mod ty;

pub(crate) use self::meaning::ANY_SCHEMA;
use crate::model::{AlgorithmId, ConstantId, Expression, LongForm, Name, Type};
use crate::source::Span;
use crate::syntax::{self, ast};

/// An expression.
pub fn expression(long_form: &LongForm, expression: &Expression) -> String {
    syntax::print::expression(&Raiser::part(long_form).expression(expression))
}

/// A type, as it is written where it is used.
pub fn ty(long_form: &LongForm, ty: &Type) -> String {
    syntax::print::ty(&Raiser::part(long_form).ty(ty))
}

/// The declaration of a function, procedure or global rule, without its remarks.
pub fn function(long_form: &LongForm, algorithm: AlgorithmId) -> String {
    syntax::print::declaration(&Raiser::part(long_form).algorithm(algorithm))
}

pub(crate) fn normal_algorithm(model: &LongForm, id: AlgorithmId) -> String {
    normal(&Raiser { model, purpose: Purpose::Whole }.algorithm(id))
}

pub(crate) fn normal_constant(model: &LongForm, id: ConstantId) -> String {
    normal(&Raiser { model, purpose: Purpose::Whole }.constant(&model[id]))
}

fn normal(declaration: &ast::Declaration) -> String {
    syntax::print::Writer::normal().text(|writer| writer.declarations(&[declaration]))
}

impl LongForm {
    /// One schema, with the name of the root, that needs no other.
    ///
    /// Declarations are sorted by kind and name, and the root's name replaces those of the other
    /// schemas in strings.
    pub fn to_express(&self) -> String {
        syntax::print::schema(&Raiser { model: self, purpose: Purpose::Whole }.schema())
    }
}

/// Turns the model back into a syntax tree.
#[derive(Clone, Copy)]
struct Raiser<'a> {
    model: &'a LongForm,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// One construct, to be shown.
    Part,
    /// A whole schema, which has remarks and knows no other schema's name.
    Whole,
    /// A whole schema to be compared, in which each meaning has one spelling.
    Meaning,
}

impl<'a> Raiser<'a> {
    fn part(model: &'a LongForm) -> Self {
        Self { model, purpose: Purpose::Part }
    }

    /// The printer reads no span, so any will do.
    fn span(self) -> Span {
        self.model[self.model.root].name.span
    }

    fn word(self, text: &str) -> ast::Ident {
        ast::Ident { name: ast::Name::new(text), span: self.span() }
    }

    fn ident(self, name: &Name) -> ast::Ident {
        self.word(&name.text)
    }

    fn remark(self, remark: &Option<String>) -> Option<String> {
        remark.as_ref().filter(|_| self.purpose == Purpose::Whole).cloned()
    }
}
