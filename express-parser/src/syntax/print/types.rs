use super::Writer;
use crate::syntax::ast::{AggregationKind, Ident, Type, TypeKind, Underlying, Width};

impl Writer {
    pub fn underlying(&mut self, underlying: &Underlying) {
        match underlying {
            Underlying::Type(ty) => self.ty(ty),
            Underlying::Enumeration(enumeration) => {
                self.put_if(enumeration.extensible, "EXTENSIBLE ");
                self.put("ENUMERATION");
                let before = self.based_on(enumeration.based_on.as_ref()).unwrap_or(" OF ");
                self.list(before, &enumeration.items, |writer, item| {
                    writer.remark(item.remark.as_deref());
                    writer.name(&item.name.name);
                });
            }
            Underlying::Select(select) => {
                self.put_if(select.extensible, "EXTENSIBLE ");
                self.put_if(select.extensible && select.generic_entity, "GENERIC_ENTITY ");
                self.put("SELECT");
                let before = self.based_on(select.based_on.as_ref()).unwrap_or(" ");
                self.names(before, &select.members);
            }
        }
    }

    /// Writes the base of an extension, and returns what comes before its list.
    fn based_on(&mut self, base: Option<&Ident>) -> Option<&'static str> {
        self.named(" BASED_ON ", base?, "");
        Some(" WITH ")
    }

    pub fn ty(&mut self, ty: &Type) {
        match &ty.kind {
            TypeKind::Named(name) => self.name(&name.name),
            TypeKind::Boolean => self.put("BOOLEAN"),
            TypeKind::Logical => self.put("LOGICAL"),
            TypeKind::Integer => self.put("INTEGER"),
            TypeKind::Number => self.put("NUMBER"),
            TypeKind::Real(precision) => {
                self.put("REAL");
                self.optional("(", precision.as_deref());
                self.put_if(precision.is_some(), ")");
            }
            TypeKind::String(width) => self.with_width("STRING", width.as_deref()),
            TypeKind::Binary(width) => self.with_width("BINARY", width.as_deref()),
            TypeKind::Aggregation(aggregation) => {
                self.put(aggregation.kind.keyword());
                match &aggregation.bounds {
                    Some((lower, upper)) => {
                        self.optional(" [", Some(lower));
                        self.optional(":", Some(upper));
                        self.put("]");
                    }
                    None => self.put_if(
                        self.is_normal && aggregation.kind != AggregationKind::Array,
                        " [0:?]",
                    ),
                }
                self.put(" OF ");
                self.put_if(aggregation.optional, "OPTIONAL ");
                self.put_if(aggregation.unique, "UNIQUE ");
                self.ty(&aggregation.element);
            }
            TypeKind::Aggregate { label, element } => {
                self.labelled("AGGREGATE", label.as_ref());
                self.put(" OF ");
                self.ty(element);
            }
            TypeKind::Generic(label) => self.labelled("GENERIC", label.as_ref()),
            TypeKind::GenericEntity(label) => self.labelled("GENERIC_ENTITY", label.as_ref()),
        }
    }

    fn with_width(&mut self, keyword: &str, width: Option<&Width>) {
        self.put(keyword);
        if let Some(Width { width, fixed }) = width {
            self.optional("(", Some(width));
            self.put(if *fixed { ") FIXED" } else { ")" });
        }
    }

    fn labelled(&mut self, keyword: &str, label: Option<&Ident>) {
        self.put(keyword);
        if let Some(label) = label {
            self.named(" : ", label, "");
        }
    }
}
