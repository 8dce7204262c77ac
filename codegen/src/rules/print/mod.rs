//! A routine of the plan as the body of a Rust function.

mod code;
mod node;
mod step;

use express_plan::{Frame, Routine, Slot, Storage, Unit, Walk, WalkStep};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::Program;
use crate::names::Scope;

/// The state of printing one routine.
pub(super) struct Printer<'a> {
    program: &'a Program<'a>,
    unit: Unit,
    routine: &'a Routine,
    scope: Scope,
    idents: FxHashMap<Slot, Ident>,
    /// Identifiers whose variables have gone out of scope, by the name that they stood for.
    retired: FxHashMap<&'a str, Vec<Ident>>,
    loops: Vec<step::Loop>,
}

/// The parameters of a unit's function after `cx`, and the content of its block.
pub(super) fn unit(program: &Program, unit: Unit) -> (Vec<TokenStream>, TokenStream) {
    let routine = &program.planner.plan(unit);
    let mut printer = Printer {
        program,
        unit,
        routine,
        scope: Scope::new(&["cx", "this", "case"]),
        idents: FxHashMap::default(),
        retired: FxHashMap::default(),
        loops: Vec::new(),
    };
    let parameters = routine.parameters.iter().map(|parameter| {
        let ident = printer.declare(parameter.slot);
        match routine.variable(parameter.slot).storage {
            Storage::Borrowed => quote!(#ident: &Cell<Operand>),
            _ => quote!(#ident: Operand),
        }
    });
    (parameters.collect(), printer.routine())
}

impl Printer<'_> {
    fn routine(&mut self) -> TokenStream {
        let routine = self.routine;
        let given = routine.parameters.iter().map(|it| it.slot);
        let given: Vec<_> =
            given.filter(|&it| routine.variable(it).storage != Storage::Borrowed).collect();
        let arguments: Vec<_> = given.iter().map(|slot| self.idents[slot].clone()).collect();
        let walk = routine.walk.as_ref().map(|walk| self.walk(walk, &arguments));

        let mut block = TokenStream::new();
        for parameter in routine.parameters.iter().filter(|it| given.contains(&it.slot)) {
            let ident = &self.idents[&parameter.slot];
            let is_fixed = routine.variable(parameter.slot).storage == Storage::Fixed;
            block.extend((!is_fixed).then(|| self.first_value(parameter.slot, quote!(#ident))));
            if let Some(conversion) = &parameter.conversion {
                let (slot, value) = (parameter.slot, self.operand(conversion));
                block.extend(if is_fixed {
                    self.first_value(slot, value)
                } else {
                    self.assignment(slot, value)
                });
            }
        }
        block.extend(self.tail(&routine.body));

        let framed = match (routine.frame, self.unit) {
            (Frame::Bare, _) => block,
            (Frame::WithEffects, _) => quote!(cx.call_with_effects(&|| { #block })),
            (Frame::Constant(name), _) => {
                let name = routine.text(name);
                quote!(cx.constant(#name, &|| { #block }))
            }
            (Frame::Remembered, Unit::Algorithm(id)) => {
                let function = self.program.names.function(id);
                quote!(cx.remember(&function::#function, &[#(#arguments),*], &|| { #block }))
            }
            (Frame::Call | Frame::Remembered, _) => {
                quote!(cx.call(&[#(#arguments),*], &|| { #block }))
            }
        };
        walk.map_or_else(|| framed.clone(), |walk| quote!(#walk.unwrap_or_else(|| #framed)))
    }

    /// An `Option<Operand>`.
    fn walk(&mut self, walk: &Walk, arguments: &[Ident]) -> TokenStream {
        let mut closure = |step: &WalkStep| {
            let (instance, value) = self.with_variable(step.instance, |it| it.operand(&step.value));
            quote!(&|#instance| #value)
        };
        match walk {
            Walk::Reach { next } => {
                let next = closure(next);
                quote!(cx.reach(#(#arguments),*, #next))
            }
            Walk::Gather { next, take } => {
                let (next, take) = (closure(next), closure(take));
                let Unit::Algorithm(id) = self.unit else { unreachable!("only a function walks") };
                let function = self.program.names.function(id);
                quote!(cx.gather(&function::#function, #(#arguments),*, #next, #take))
            }
        }
    }

    /// Brings a variable into scope.
    fn declare(&mut self, slot: Slot) -> Ident {
        let name = self.routine.variable(slot).name.as_str();
        let ident =
            self.retired.get_mut(name).and_then(Vec::pop).unwrap_or_else(|| self.scope.fresh(name));
        self.idents.insert(slot, ident.clone());
        ident
    }

    /// Prints something with a variable in scope. The next of its name is called the same.
    fn with_variable<T>(&mut self, slot: Slot, print: impl FnOnce(&mut Self) -> T) -> (Ident, T) {
        let ident = self.declare(slot);
        let printed = print(self);
        self.retired.entry(&self.routine.variable(slot).name).or_default().push(ident.clone());
        (ident, printed)
    }

    fn is_cell(&self, slot: Slot) -> bool {
        matches!(self.routine.variable(slot).storage, Storage::Shared | Storage::Borrowed)
    }

    /// The `let` for a variable that has been declared.
    fn first_value(&self, slot: Slot, value: TokenStream) -> TokenStream {
        let ident = &self.idents[&slot];
        match self.routine.variable(slot).storage {
            Storage::Fixed => quote!(let #ident = #value;),
            Storage::Assigned => quote!(let mut #ident = #value;),
            Storage::Shared | Storage::Borrowed => quote!(let #ident = &Cell::new(#value);),
        }
    }

    fn assignment(&self, slot: Slot, value: TokenStream) -> TokenStream {
        let ident = &self.idents[&slot];
        if self.is_cell(slot) { quote!(#ident.set(#value);) } else { quote!(#ident = #value;) }
    }
}
