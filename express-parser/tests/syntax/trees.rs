//! What the parser makes of sound text.

use express_parser::syntax::{self, ast::*};

use crate::parsed::{Parsed, schema};

fn declaration(text: &str) -> DeclarationKind {
    let mut parsed = Parsed::valid(schema(text));
    assert_eq!(parsed.report(), "");
    parsed.file.schemas.remove(0).declarations.remove(0).kind
}

fn expression(text: &str) -> Expr {
    match declaration(&format!("CONSTANT c : REAL := {text}; END_CONSTANT;")) {
        DeclarationKind::Constant(constant) => constant.value,
        other => panic!("{other:?}"),
    }
}

/// With each operation in parentheses.
fn grouped(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Name(name) => name.to_string(),
        ExprKind::Parenthesized(inner) => grouped(inner),
        ExprKind::Attribute { base, name } => format!("({}.{name})", grouped(base)),
        ExprKind::Group { base, entity } => format!("({}\\{entity})", grouped(base)),
        ExprKind::Index { base, index, .. } => format!("({}[{}])", grouped(base), grouped(index)),
        ExprKind::Unary { operator, operand } => {
            format!("({} {})", operator.symbol(), grouped(operand))
        }
        ExprKind::Operation { operator, left, right } => {
            format!("({} {} {})", grouped(left), operator.symbol(), grouped(right))
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn operators_bind_as_the_standard_says() {
    for (text, tree) in [
        ("a + b * c ** d", "(a + (b * (c ** d)))"),
        ("a - b - c", "((a - b) - c)"),
        ("a / b div c mod d", "(((a / b) DIV c) MOD d)"),
        ("a or b and c xor d", "((a OR (b AND c)) XOR d)"),
        ("a = b and c", "(a = (b AND c))"),
        ("not a in b", "((NOT a) IN b)"),
        ("-a ** b", "((- a) ** b)"),
        ("a ** -b", "(a ** (- b))"),
        ("-a\\b.c[d]", "(- (((a\\b).c)[d]))"),
        ("a || b + c", "((a || b) + c)"),
        ("(a + b) * c", "((a + b) * c)"),
        ("a:=:b", "(a :=: b)"),
        ("a:<>:b", "(a :<>: b)"),
        ("a<-b", "(a < (- b))"),
    ] {
        assert_eq!(grouped(&expression(text)), tree);
    }
}

#[test]
fn the_printer_restores_the_parentheses_that_a_tree_needs() {
    fn strip(expr: &mut Expr) {
        *expr = expr.unparenthesized().clone();
        match &mut expr.kind {
            ExprKind::Unary { operand, .. } => strip(operand),
            ExprKind::Operation { left, right, .. } => {
                [left, right].into_iter().for_each(|it| strip(it))
            }
            _ => {}
        }
    }
    let operators = ["=", "+", "-", "*", "**"];
    let pairs = operators.iter().flat_map(|one| operators.map(|two| (one, two)));
    let shapes = pairs.flat_map(|(one, two)| {
        [format!("(a {one} b) {two} -(-c)"), format!("-(a {one} (b {two} c))")]
    });
    for text in shapes {
        let mut parsed =
            Parsed::valid(schema(&format!("CONSTANT c : REAL := {text}; END_CONSTANT;")));
        let schema = &mut parsed.file.schemas[0];
        let DeclarationKind::Constant(constant) = &mut schema.declarations[0].kind else {
            panic!()
        };
        strip(&mut constant.value);
        let printed = schema.to_string();
        let value = printed.split_once(":=").unwrap().1.split_once(';').unwrap().0;
        assert_eq!(grouped(&expression(value)), grouped(&expression(&text)), "{value}");
    }
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [
        ("9223372036854775807", "Integer(9223372036854775807)"),
        ("1.", "Real(1.0)"),
        ("1.E+2", "Real(100.0)"),
        ("2.5e-3", "Real(0.0025)"),
        ("'it''s -- (* Kept'", "String(\"it's -- (* Kept\")"),
        ("''''", "String(\"'\")"),
        ("\"000000e90001F600\"", "String(\"é😀\")"),
        ("%0101", "Binary(\"0101\")"),
        ("unknown", "Logical(None)"),
        ("False", "Logical(Some(false))"),
        ("?", "Indeterminate"),
        ("const_e", "ConstE"),
    ] {
        assert_eq!(grouped(&expression(text)), value);
    }
}

#[test]
fn a_name_may_start_with_a_keyword() {
    for name in
        ["end_exit_faces", "in_front", "not_a", "selfish", "self_", "order", "pi2", "query1"]
    {
        assert_eq!(grouped(&expression(&format!("{name} + {name}"))), format!("({name} + {name})"));
    }
}

#[test]
fn an_entity_has_all_its_clauses() {
    let DeclarationKind::Entity(entity) = declaration(
        "ENTITY e ABSTRACT SUPERTYPE OF (a ANDOR b AND ONEOF(c, d)) SUBTYPE OF (f, g);
           x, y : OPTIONAL ARRAY [1:2] OF OPTIONAL UNIQUE STRING(3) FIXED;
           SELF\\f.old RENAMED new : h;
         DERIVE SELF\\g.z : REAL := 1.0;
         INVERSE users : BAG [0:?] OF u FOR v.used;
         UNIQUE ur1 : x, SELF\\f.w; y;
         WHERE x :=: y; wr2 : TRUE;
         END_ENTITY;",
    ) else {
        panic!("not an entity")
    };
    assert!(entity.is_abstract && entity.supertypes.len() == 2);
    let Some(SupertypeExpr::AndOr(operands)) = &entity.subtypes else { panic!("not ANDOR") };
    assert!(matches!(operands.as_slice(), [SupertypeExpr::Entity(_), SupertypeExpr::And(_)]));

    let names: Vec<_> = entity.attributes.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names, ["x", "y", "new", "z", "users"]);
    let [_, y, new, z, users] = entity.attributes.as_slice() else { unreachable!() };
    assert!(matches!(y.kind, AttributeKind::Explicit { optional: true }));
    let TypeKind::Aggregation(array) = &y.ty.kind else { panic!("not an aggregation") };
    assert!(array.optional && array.unique && array.kind == AggregationKind::Array);
    assert!(matches!(&array.element.kind, TypeKind::String(Some(width)) if width.fixed));
    assert_eq!(new.redeclares.as_ref().unwrap().attribute.as_str(), "old");
    assert!(matches!(z.kind, AttributeKind::Derived(_)));
    let AttributeKind::Inverse(inverted) = &users.kind else { panic!("not inverse") };
    assert_eq!(
        (inverted.entity.as_ref().unwrap().as_str(), inverted.attribute.as_str()),
        ("v", "used")
    );

    assert_eq!(entity.unique[0].attributes[1].entity.as_ref().unwrap().as_str(), "f");
    assert!(entity.unique[1].label.is_none());
    assert!(entity.rules[0].label.is_none() && entity.rules[1].label.is_some());
}

#[test]
fn declarations_nest_in_an_algorithm() {
    let DeclarationKind::Function(function) = declaration(
        "FUNCTION f(a, b : REAL; c : GENERIC : t) : REAL;
           ENTITY e; END_ENTITY;
           FUNCTION g : REAL; PROCEDURE p; END_PROCEDURE; RETURN (1.0); END_FUNCTION;
           TYPE t = REAL; END_TYPE;
           CONSTANT k : REAL := 1.0; END_CONSTANT;
           LOCAL i, j : INTEGER := 0; END_LOCAL;
           RETURN (g);
         END_FUNCTION;",
    ) else {
        panic!("not a function")
    };
    let nested: Vec<_> = function.body.declarations.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(nested, ["e", "g", "t", "k"]);
    assert_eq!(function.parameters.len(), 3);
    assert!(
        function.body.locals.len() == 2 && function.body.locals.iter().all(|it| it.value.is_some())
    );
}

#[test]
fn spans_cover_their_text_and_no_remark_after_it() {
    let parsed = Parsed::valid(schema(
        "CONSTANT (* é *) c : STRING (* a *) := f(x) . y (* b *) ; END_CONSTANT;",
    ));
    let declaration = &parsed.file.schemas[0].declarations[0];
    let DeclarationKind::Constant(constant) = &declaration.kind else { panic!("not a constant") };
    assert_eq!(parsed.sources.text(constant.ty.span), "STRING");
    assert_eq!(parsed.sources.text(constant.value.span), "f(x) . y");
    assert_eq!(parsed.sources.location(declaration.span).column, 18);
}

#[test]
fn schema_names_are_found_outside_remarks_and_strings() {
    let parsed = Parsed::valid(
        "(* SCHEMA no; *) schema (* ! *) First 'SCHEMA never'; END_SCHEMA; -- SCHEMA none\n\
         SCHEMA second; END_SCHEMA;",
    );
    let names = syntax::schema_names(&parsed.sources[parsed.file.id]);
    assert_eq!(names.iter().map(Ident::as_str).collect::<Vec<_>>(), ["First", "second"]);
    assert_eq!(parsed.file.schemas[0].version.as_deref(), Some("SCHEMA never"));
}
