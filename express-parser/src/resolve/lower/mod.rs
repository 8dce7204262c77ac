//! Lowers a selection of declarations to the model, resolving every name on the way.
//!
//! Each declaration gets an id, then its outline (all that an expression may ask about it), and
//! only then its body. So the order of the text does not matter.

mod algorithm;
mod attribute;
mod built_in;
mod call;
mod checks;
mod declare;
mod defined_type;
mod entity;
mod expression;
mod lookup;
mod operator;
mod qualifier;
mod statement;
mod ty;
mod value_name;

use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::{Faults, Owner};
use super::selection::Selection;
use super::symbols::{DeclarationId, Symbols};
use super::typing::{Domains, Types, Typing};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AlgorithmId, ConstantId, DefinedTypeId, EntityId, ItemId, LongForm, NamedType, SchemaId, Type,
    VariableId,
};
use crate::print;
use crate::source::Span;
use crate::syntax::ast::{self, DeclarationKind, Name};

pub(super) struct Lowered {
    pub(super) model: LongForm,
    pub(super) typing: Typing,
    /// For each declaration, those that it cannot do without.
    pub(super) needs: Vec<Vec<DeclarationId>>,
    targets: Vec<Target>,
}

impl Lowered {
    /// The same text for any two algorithms or constants that differ only in how they are written.
    pub(super) fn normal_text(&self, id: DeclarationId) -> Option<String> {
        match self.targets[id.0] {
            Target::Algorithm(id) => Some(print::normal_algorithm(&self.model, id)),
            Target::Constant(id) => Some(print::normal_constant(&self.model, id)),
            _ => None,
        }
    }
}

/// What a declaration is in the model.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Entity(EntityId),
    Type(DefinedTypeId),
    Constant(ConstantId),
    Algorithm(AlgorithmId),
    Constraint,
    /// A stand-in, or not in the selection.
    Absent,
}

impl Target {
    fn named_type(self) -> Option<NamedType> {
        match self {
            Self::Entity(entity) => Some(NamedType::Entity(entity)),
            Self::Type(ty) => Some(NamedType::Defined(ty)),
            _ => None,
        }
    }
}

/// What the expressions and statements at hand stand in.
#[derive(Default)]
struct Context {
    /// The type of `SELF`.
    subject: Option<Type>,
    algorithm: Option<AlgorithmId>,
    /// The variables in scope, the innermost last.
    variables: Vec<(Name, VariableId)>,
    in_loop: bool,
}

struct Lowerer<'a> {
    symbols: &'a Symbols<'a>,
    selection: &'a Selection,
    /// Other names of the root. Each becomes an empty schema, and so a prefix for strings.
    aliases: &'a [Name],
    faults: &'a mut Faults,
    model: LongForm,
    typing: Typing,
    needs: Vec<Vec<DeclarationId>>,

    schemas: Vec<Option<SchemaId>>,
    targets: Vec<Target>,
    /// The declaration of each entity and of each defined type, in the order of their ids.
    entities: Vec<(DeclarationId, EntityId, &'a ast::Entity)>,
    types: Vec<(DeclarationId, DefinedTypeId, &'a ast::DefinedType)>,
    /// Each item, and the enumerations that list it.
    items: FxHashMap<Name, (ItemId, Vec<DefinedTypeId>)>,
    open_selects: FxHashSet<DefinedTypeId>,
    /// What each defined type is `BASED_ON`.
    bases: Vec<Option<DefinedTypeId>>,
    /// What `x.a` means for an `x` of a defined type. A select may have hundreds of members.
    accesses: FxHashMap<(DefinedTypeId, Name), qualifier::Access>,

    current: DeclarationId,
    context: Context,
}

pub(super) fn lower(
    symbols: &Symbols,
    selection: &Selection,
    aliases: &[Name],
    faults: &mut Faults,
) -> Lowered {
    let mut lowerer = Lowerer {
        symbols,
        selection,
        aliases,
        faults,
        model: LongForm::empty(),
        typing: Typing::default(),
        needs: vec![Vec::new(); symbols.declarations.len()],
        schemas: Vec::new(),
        targets: Vec::new(),
        entities: Vec::new(),
        types: Vec::new(),
        items: FxHashMap::default(),
        open_selects: FxHashSet::default(),
        bases: Vec::new(),
        accesses: FxHashMap::default(),
        current: DeclarationId(0),
        context: Context::default(),
    };
    lowerer.declare();
    lowerer.outline_hierarchy();
    lowerer.outline_types();
    lowerer.typing.domains =
        Domains::new(&lowerer.model, std::mem::take(&mut lowerer.open_selects));
    lowerer.outline_attributes();
    lowerer.for_each(Lowerer::outline);
    lowerer.for_each(Lowerer::body);
    lowerer.check_constants();
    let Lowerer { model, typing, needs, targets, .. } = lowerer;
    Lowered { model, typing, needs, targets }
}

impl<'a> Lowerer<'a> {
    fn for_each(&mut self, visit: fn(&mut Self, Target, &'a DeclarationKind)) {
        for (id, declaration) in self.symbols.iter() {
            if let Some(kind) = declaration.kind()
                && self.selection.has_own(self.symbols, id)
            {
                self.enter(id);
                visit(self, self.targets[id.0], kind);
            }
        }
    }

    fn outline(&mut self, target: Target, kind: &'a DeclarationKind) {
        match (target, kind) {
            (Target::Constant(id), DeclarationKind::Constant(constant)) => {
                self.model.constants[id].ty = self.outline_type(&constant.ty);
            }
            (Target::Algorithm(id), _) => self.outline_algorithm(id, kind),
            _ => {}
        }
    }

    fn body(&mut self, target: Target, kind: &'a DeclarationKind) {
        match (target, kind) {
            (Target::Entity(id), DeclarationKind::Entity(entity)) => self.entity_body(id, entity),
            (Target::Type(id), DeclarationKind::Type(ty)) => self.type_body(id, ty),
            (Target::Constant(id), DeclarationKind::Constant(constant)) => {
                let ty = self.full_type(&constant.ty);
                self.model.constants[id].value = self.value_of(&constant.value, &ty);
                self.model.constants[id].ty = ty;
            }
            (Target::Algorithm(id), _) => self.algorithm_body(id, kind),
            _ => {}
        }
    }

    fn enter(&mut self, declaration: DeclarationId) {
        self.current = declaration;
        self.context = Context::default();
    }

    fn types(&self) -> Types<'_> {
        Types { model: &self.model, typing: &self.typing }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.faults.push(Owner::Declaration(self.current), diagnostic);
    }

    fn warn(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::warning(code, span, message));
    }
}
