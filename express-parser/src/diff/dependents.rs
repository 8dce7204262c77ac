//! Which rules depend on a function, through other functions, constants and derived attributes.
//!
//! This goes by names. A derived attribute is followed where a rule of its own entity or a subtype
//! names it, and anywhere if no explicit attribute has its name.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;
use super::normal::{Mention, mentions};
use super::rules::label;
use crate::syntax::ast::{AttributeKind, Declaration, DeclarationKind, DomainRule, Name};
use crate::syntax::print::Writer;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    /// A function, procedure or constant, or the body of a global rule.
    Declaration(Name),
    /// A rule or derived attribute, as `declaration.label` in lower case.
    Member(String),
}

impl Node {
    fn member(owner: &Name, label: &str) -> Self {
        Self::Member(format!("{owner}.{label}").to_ascii_lowercase())
    }
}

pub(super) struct Dependents {
    users: FxHashMap<Node, Vec<Node>>,
}

impl Dependents {
    pub(super) fn new(declarations: &Declarations) -> Self {
        let mut graph = Graph {
            declarations,
            deriving: FxHashMap::default(),
            stored: FxHashSet::default(),
            users: FxHashMap::default(),
        };
        for declaration in declarations.iter() {
            let DeclarationKind::Entity(entity) = &declaration.kind else { continue };
            for attribute in &entity.attributes {
                let name = &attribute.name.name;
                match attribute.kind {
                    AttributeKind::Derived(_) => {
                        graph.deriving.entry(name).or_default().push(&declaration.name.name);
                    }
                    _ => drop(graph.stored.insert(name)),
                }
            }
        }
        declarations.iter().for_each(|declaration| graph.add(declaration));
        Self { users: graph.users }
    }

    pub(super) fn of(&self, name: &Name) -> Vec<String> {
        let start = Node::Declaration(name.clone());
        let mut seen = FxHashSet::from_iter([&start]);
        let mut open = vec![&start];
        let mut members = BTreeSet::new();
        while let Some(node) = open.pop() {
            if let Node::Member(member) = node {
                members.insert(member.clone());
            }
            open.extend(
                self.users.get(node).into_iter().flatten().filter(|user| seen.insert(user)),
            );
        }
        members.into_iter().collect()
    }
}

struct Graph<'a> {
    declarations: &'a Declarations<'a>,
    /// The entities that derive an attribute of each name.
    deriving: FxHashMap<&'a Name, Vec<&'a Name>>,
    /// The names of explicit and inverse attributes.
    stored: FxHashSet<&'a Name>,
    users: FxHashMap<Node, Vec<Node>>,
}

impl Graph<'_> {
    fn add(&mut self, Declaration { name, kind, .. }: &Declaration) {
        let (name, whole) = (&name.name, Node::Declaration(name.name.clone()));
        let lineage = self.declarations.lineage(name);
        if let Some(body) = kind.body() {
            self.link(&whole, &[], mentions(Writer::algorithm, body));
        }
        let rules: &[DomainRule] = match kind {
            DeclarationKind::Constant(constant) => {
                return self.link(&whole, &[], mentions(Writer::expression, &constant.value));
            }
            DeclarationKind::Entity(entity) => {
                for attribute in &entity.attributes {
                    if let AttributeKind::Derived(value) = &attribute.kind {
                        let user = Node::member(name, attribute.name.as_str());
                        self.link(&user, &lineage, mentions(Writer::expression, value));
                    }
                }
                &entity.rules
            }
            DeclarationKind::Type(defined) => &defined.rules,
            DeclarationKind::Rule(rule) => &rule.rules,
            _ => &[],
        };
        for (position, rule) in rules.iter().enumerate() {
            let user = Node::member(name, &label(rule.label.as_ref(), position));
            self.link(&user, &lineage, mentions(Writer::expression, &rule.condition));
            self.users.entry(whole.clone()).or_default().push(user);
        }
    }

    /// `lineage` is that of the entity in which `user` stands.
    fn link(&mut self, user: &Node, lineage: &[Name], mentions: Vec<Mention>) {
        for Mention { name, is_qualifier } in mentions {
            let is_sure = is_qualifier && !self.stored.contains(&name);
            let deriving = self.deriving.get(&name).into_iter().flatten();
            let derived = deriving.filter(|entity| is_sure || lineage.contains(entity));
            let is_computed = self.declarations.get(&name).is_some_and(|it| {
                it.kind.body().is_some() || matches!(it.kind, DeclarationKind::Constant(_))
            });
            let declared = (is_computed && !is_qualifier).then(|| Node::Declaration(name.clone()));
            for used in derived.map(|entity| Node::member(entity, name.as_str())).chain(declared) {
                self.users.entry(used).or_default().push(user.clone());
            }
        }
    }
}
