//! Nodes as expressions.

use express_parser::model::{AttributeId, EntityId, NamedType};
use express_plan::{Literal, Node, Op, ShapeId, Tally, Unit};
use proc_macro2::{Literal as Token, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Printer;
use super::code::Code;

impl Printer<'_> {
    pub(super) fn operand(&mut self, node: &Node) -> TokenStream {
        self.node(node).into_operand().into_token_stream()
    }

    pub(super) fn operands(&mut self, nodes: &[Node]) -> Vec<TokenStream> {
        nodes.iter().map(|node| self.operand(node)).collect()
    }

    /// An expression of the simplest Rust type that holds all the node's values.
    pub(super) fn node(&mut self, node: &Node) -> Code {
        let tokens = match (&node.op, &node.operands[..]) {
            (Op::Not, [operand]) => return self.node(operand).not(),
            (Op::Is(wanted), [operand]) => return self.node(operand).is(*wanted),
            (Op::And, [left, right]) => return self.node(left).and(self.node(right)),
            (Op::Or, [left, right]) => return self.node(left).or(self.node(right)),
            (Op::Xor, [left, right]) => return self.node(left).xor(self.node(right)),
            (Op::Scope(slot), [body]) => {
                let invariant = self.declare(*slot);
                return self.node(body).after(quote!(let #invariant = cx.invariant();));
            }
            (Op::Query(slot, tally), [source, condition]) => {
                let (method, source) = (format_ident!("{}", tally.name()), self.operand(source));
                let limit = if let Tally::CountUpTo(most) = tally {
                    Some(Token::i64_unsuffixed(*most))
                } else {
                    None
                };
                let (limit, (element, condition)) =
                    (limit.into_iter(), self.with_variable(*slot, |it| it.node(condition)));
                quote!(cx.#method(#source, #(#limit,)* &|#element| #condition))
            }
            (op, operands) => {
                let operands = self.operands(operands);
                self.operation(op, &operands)
            }
        };
        Code::new(node.sort(), tokens)
    }

    fn operation(&self, op: &Op, operands: &[TokenStream]) -> TokenStream {
        let names = self.program.names;
        let entity = |id: &EntityId| {
            let name = names.entity(*id);
            quote!(&entity::#name)
        };
        let attribute = |id: &AttributeId| {
            let name = names.attribute(*id);
            quote!(&attribute::#name)
        };
        let attributes = |ids: &[AttributeId]| list(ids.iter().map(attribute));
        let shape = |id: &ShapeId| {
            let name = self.program.shape_names[id.0 as usize].ident();
            quote!(&shape::#name)
        };
        let operand = |position: usize| operands[position].clone();
        let all = |from: usize| list(operands[from..].iter().cloned());
        let lazy = |position: usize| {
            let value = &operands[position];
            quote!(&|| #value)
        };
        let (method, arguments) = match op {
            Op::Literal(literal) => return self.literal(*literal),
            Op::This => return quote!(this),
            Op::Lend(slot) => return self.idents[slot].to_token_stream(),
            Op::Read(slot) => {
                let ident = &self.idents[slot];
                return if self.is_cell(*slot) { quote!(#ident.get()) } else { quote!(#ident) };
            }
            Op::Invariant(slot) => {
                let (ident, value) = (&self.idents[slot], lazy(0));
                return quote!(#ident.get(#value));
            }
            Op::Call(Unit::Constant(id)) => {
                let name = names.constant(*id);
                return quote!(constant::#name(cx, #(#operands),*));
            }
            Op::Call(Unit::Algorithm(id)) => {
                let name = names.algorithm(*id);
                return quote!(algorithm::#name(cx, #(#operands),*));
            }
            Op::Apply(operation) => (operation.name(), operands.to_vec()),
            Op::Nvl => ("nvl", vec![operand(0), lazy(1)]),
            Op::Within([has_low, has_high]) => {
                let limit = |is_within: bool, it: TokenStream| {
                    if is_within { quote!(Included(#it)) } else { quote!(Excluded(#it)) }
                };
                (
                    "within",
                    vec![limit(*has_low, operand(0)), operand(1), limit(*has_high, operand(2))],
                )
            }
            Op::Aggregate => ("aggregate", vec![all(0)]),
            Op::Repeated => {
                ("repeated", vec![list(operands.chunks(2).map(|pair| quote!((#(#pair),*))))])
            }
            Op::Population(id) => ("population", vec![entity(id)]),
            Op::Get(ids) if ids.len() == 1 => ("get", vec![operand(0), attribute(&ids[0])]),
            Op::Get(ids) => ("get_any", vec![operand(0), attributes(ids)]),
            Op::WithAttribute(ids) => {
                ("with_attribute", vec![operand(0), attributes(ids), operand(1)])
            }
            Op::Group(id) => ("group", vec![operand(0), entity(id)]),
            Op::Part(id) => ("part", vec![operand(0), entity(id)]),
            Op::Construct(id) => ("construct", vec![entity(id), all(0)]),
            Op::UsedIn(id, role) => ("used_in", vec![operand(0), entity(id), attribute(role)]),
            Op::HasType(NamedType::Entity(id)) => ("is", vec![operand(0), entity(id)]),
            Op::HasType(NamedType::Defined(id)) => {
                let name = names.defined(*id);
                ("has_type", vec![operand(0), quote!(&defined::#name)])
            }
            Op::CountEntities(ids) => {
                ("count_entities", vec![operand(0), list(ids.iter().map(entity))])
            }
            Op::Conform(id) => ("conform", vec![operand(0), shape(id), all(1)]),
            Op::ConformArgument(id) => ("conform_argument", vec![operand(0), shape(id)]),
            Op::ConformWhole(id) => ("conform_whole", vec![operand(0), shape(id)]),
            Op::Referring(id, path) => {
                ("referring", vec![entity(id), attributes(path), operand(0)])
            }
            Op::Probe(id) => ("probe", vec![entity(id), lazy(0)]),
            Op::Not
            | Op::And
            | Op::Or
            | Op::Xor
            | Op::Is(_)
            | Op::Query(..)
            | Op::Scope(_)
            | Op::Call(_) => {
                unreachable!("{op:?} is no call of a method")
            }
        };
        let method = format_ident!("{method}");
        quote!(cx.#method(#(#arguments),*))
    }

    fn literal(&self, literal: Literal) -> TokenStream {
        let names = self.program.names;
        match literal {
            Literal::Indeterminate => quote!(Operand::INDETERMINATE),
            Literal::Integer(value) => {
                let value = Token::i64_unsuffixed(value);
                quote!(Operand::integer(#value))
            }
            // The shortest form that reads back the same, with an exponent where that is shorter.
            Literal::Real(value) => match format!("{value:?}").parse::<TokenStream>() {
                Ok(digits) if value.is_finite() => quote!(Operand::real(#digits)),
                _ => quote!(Operand::real(f64::INFINITY)),
            },
            Literal::Pi => quote!(Operand::PI),
            Literal::ConstE => quote!(Operand::CONST_E),
            Literal::Probe => quote!(Operand::PROBE),
            Literal::Logical(Some(true)) => quote!(Operand::TRUE),
            Literal::Logical(Some(false)) => quote!(Operand::FALSE),
            Literal::Logical(None) => quote!(Operand::UNKNOWN),
            Literal::Text(id) => {
                let text = self.routine.text(id);
                quote!(cx.text(#text))
            }
            Literal::Binary(id) => {
                let digits = self.routine.text(id);
                quote!(cx.binary(#digits))
            }
            Literal::Item(ty, item) => {
                let (ty, item) = (names.defined(ty), names.item(item));
                quote!(Operand::item(&item::#item).typed(&defined::#ty))
            }
            Literal::Name(NamedType::Entity(id)) => {
                let name = names.entity(id);
                quote!(Operand::entity_name(&entity::#name))
            }
            Literal::Name(NamedType::Defined(id)) => {
                let name = names.defined(id);
                quote!(Operand::type_name(&defined::#name))
            }
        }
    }
}

fn list(elements: impl Iterator<Item = TokenStream>) -> TokenStream {
    quote!(&[#(#elements),*])
}
