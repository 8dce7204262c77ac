//! Tests on `TYPEOF`, which need no set of strings.

use express_parser::model::NamedType;

use super::normal::{as_text, negation};
use crate::planner::Program;
use crate::{Literal, Node, Op, Operation, Routine};

/// These compute their operands in another order, so neither may have an effect.
pub(super) fn run(program: Program, routine: &Routine, root: &mut Node) {
    let tests = TypeTests { program, routine };
    root.rewrite(&mut |node| {
        let test = tests
            .has_type(node)
            .or_else(|| tests.types_among(node))
            .or_else(|| tests.count_entities(node));
        match test.filter(|_| !program.facts.has_effects(node)) {
            Some(test) => node.become_(test),
            None => negation(node),
        }
    });
}

struct TypeTests<'a> {
    program: Program<'a>,
    routine: &'a Routine,
}

/// What a literal is, as a member of `TYPEOF`.
#[derive(PartialEq)]
enum Meaning {
    Type(NamedType),
    /// A qualified name that the schema lacks.
    Nothing,
    /// The runtime must tell.
    Open,
}

impl TypeTests<'_> {
    fn meaning(&self, node: &Node) -> Meaning {
        if let Op::Literal(Literal::Name(ty)) = node.op {
            return Meaning::Type(ty);
        }
        match as_text(self.routine, node).filter(|text| text.contains('.')) {
            Some(text) => self
                .program
                .form
                .type_named(&text.to_ascii_uppercase())
                .map_or(Meaning::Nothing, Meaning::Type),
            None => Meaning::Open,
        }
    }

    /// `name IN TYPEOF(x)`
    fn has_type(&self, node: &Node) -> Option<Node> {
        let [name, set] = node.operands_of(Operation::IsIn)?;
        let subject = set.operands_of::<1>(Operation::TypeOf)?.clone();
        Some(match self.meaning(name) {
            Meaning::Type(ty) => Node::new(Op::HasType(ty), subject),
            Meaning::Nothing => Node::apply(Operation::HasUndeclaredType, subject),
            Meaning::Open => Node::apply(
                Operation::HasTypeNamed,
                [&subject[..], std::slice::from_ref(name)].concat(),
            ),
        })
    }

    /// `names * TYPEOF(x)`
    fn types_among(&self, node: &Node) -> Option<Node> {
        let [left, right] = node.operands_of(Operation::Multiply)?;
        let beside = |set: &Node, names: &Node| {
            Some([set.operands_of::<1>(Operation::TypeOf)?[0].clone(), names.clone()])
        };
        let [subject, mut names] = beside(right, left).or_else(|| beside(left, right))?;
        for name in names.operands.iter_mut().filter(|_| names.op == Op::Aggregate) {
            if let Meaning::Type(ty) = self.meaning(name) {
                name.op = Op::Literal(Literal::Name(ty));
            }
        }
        Some(Node::apply(Operation::TypesAmong, [subject, names]))
    }

    /// The size of that, or whether it is empty, where no name is of a defined or simple type.
    fn count_entities(&self, node: &Node) -> Option<Node> {
        let [types] =
            node.operands_of(Operation::SizeOf).or_else(|| node.operands_of(Operation::IsEmpty))?;
        let [subject, names] =
            types.operands_of(Operation::TypesAmong).filter(|[_, it]| it.op == Op::Aggregate)?;
        let mut entities = Vec::new();
        for name in &names.operands {
            match self.meaning(name) {
                Meaning::Type(NamedType::Entity(id)) if !entities.contains(&id) => {
                    entities.push(id)
                }
                Meaning::Type(NamedType::Entity(_)) | Meaning::Nothing => {}
                _ => return None,
            }
        }
        let count = Node::new(Op::CountEntities(entities), [subject.clone()]);
        Some(match node.op {
            Op::Apply(Operation::SizeOf) => count,
            _ => Node::apply(Operation::Equal, [count, Node::integer(0)]),
        })
    }
}
