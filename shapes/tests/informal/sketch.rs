//! Writes shapes as Part 21 in few words.

use std::fmt::Display;

use step_aic::Model;
use step_aic::runtime::validate::{Finding, Severity};
use step_shapes::informal;

pub(crate) type Point = [f64; 3];

/// Each as `#instance:rule`, with `?` after it if it is undecided. Those of Part 508 go by their
/// labels.
pub(crate) fn verdicts(findings: &[Finding]) -> Vec<String> {
    findings.iter().map(|it| format!("#{}:{}", it.instance.unwrap(), label(it))).collect()
}

fn label(finding: &Finding) -> String {
    let rule = finding.check().trim_start_matches("non_manifold_surface_shape_representation.");
    format!("{rule}{}", if finding.severity == Severity::Undecided { "?" } else { "" })
}

pub(crate) fn labels(findings: &[Finding]) -> Vec<String> {
    findings.iter().map(label).collect()
}

pub(crate) fn list(all: impl IntoIterator<Item: Display>) -> String {
    format!("({})", all.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(","))
}

pub(crate) fn reals(all: &[f64]) -> String {
    list(all.iter().map(|it| format!("{it:.15E}")))
}

/// Records, which refer to each other by what [`add`](Self::add) returns.
#[derive(Default)]
pub(crate) struct Sketch {
    records: Vec<String>,
    pub(crate) is_in_degrees: bool,
}

impl Sketch {
    pub(crate) fn add(&mut self, record: impl Display) -> String {
        self.records.push(format!("#{}={record};\n", self.records.len() + 1));
        format!("#{}", self.records.len())
    }

    /// The name of the record that is added next.
    pub(crate) fn next(&self) -> String {
        format!("#{}", self.records.len() + 1)
    }

    pub(crate) fn point(&mut self, at: &[f64]) -> String {
        self.add(format!("CARTESIAN_POINT('',{})", reals(at)))
    }

    pub(crate) fn points(&mut self, all: &[Point]) -> String {
        list(all.iter().map(|it| self.point(it)))
    }

    pub(crate) fn direction(&mut self, ratios: &[f64]) -> String {
        self.add(format!("DIRECTION('',{})", reals(ratios)))
    }

    pub(crate) fn vector(&mut self, along: &[f64]) -> String {
        let (direction, square) =
            (self.direction(along), along.iter().map(|it| it * it).sum::<f64>());
        self.add(format!("VECTOR('',{direction},{:.15E})", square.sqrt()))
    }

    pub(crate) fn axes(&mut self, origin: Point, z: Point) -> String {
        let (origin, z) = (self.point(&origin), self.direction(&z));
        self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{z},$)"))
    }

    pub(crate) fn upright(&mut self) -> String {
        self.axes([0.0; 3], [0.0, 0.0, 1.0])
    }

    pub(crate) fn vertex(&mut self, at: Point) -> String {
        let point = self.point(&at);
        self.add(format!("VERTEX_POINT('',{point})"))
    }

    pub(crate) fn line(&mut self, from: &[f64], to: &[f64]) -> String {
        let along: Vec<_> = from.iter().zip(to).map(|(from, to)| to - from).collect();
        let (from, along) = (self.point(from), self.vector(&along));
        self.add(format!("LINE('',{from},{along})"))
    }

    pub(crate) fn bezier(&mut self, points: &[Point]) -> String {
        let (degree, points) = (points.len() - 1, self.points(points));
        self.add(format!("BEZIER_CURVE('',{degree},{points},.UNSPECIFIED.,.F.,.U.)"))
    }

    /// A surface of the entity `kind`, whose knots are implied.
    pub(crate) fn net(&mut self, kind: &str, [u, v]: [usize; 2], rows: &[Vec<Point>]) -> String {
        let rows = list(rows.iter().map(|it| self.points(it)));
        self.add(format!("{kind}('',{u},{v},{rows},.UNSPECIFIED.,.F.,.F.,.U.)"))
    }

    /// The straight line between two pairs of parameters of a surface.
    pub(crate) fn pcurve(&mut self, surface: &str, from: [f64; 2], to: [f64; 2]) -> String {
        let line = self.line(&from, &to);
        let plane = self.add(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()\
             REPRESENTATION_CONTEXT('',''))",
        );
        let holder = self.add(format!("DEFINITIONAL_REPRESENTATION('',({line}),{plane})"));
        self.add(format!("PCURVE('',{surface},{holder})"))
    }

    pub(crate) fn edge(&mut self, from: &str, to: &str, curve: &str) -> String {
        self.add(format!("EDGE_CURVE('',{from},{to},{curve},.T.)"))
    }

    pub(crate) fn edge_between(&mut self, from: Point, to: Point, curve: &str) -> String {
        let (from, to) = (self.vertex(from), self.vertex(to));
        self.edge(&from, &to, curve)
    }

    /// A closed edge around the z axis.
    pub(crate) fn ring(&mut self, radius: f64, z: f64) -> String {
        let (axes, vertex) =
            (self.axes([0.0, 0.0, z], [0.0, 0.0, 1.0]), self.vertex([radius, 0.0, z]));
        let circle = self.add(format!("CIRCLE('',{axes},{radius:.15E})"));
        self.edge(&vertex, &vertex, &circle)
    }

    pub(crate) fn bound(&mut self, kind: &str, edges: &[String], is_forward: bool) -> String {
        let edges =
            list(edges.iter().map(|it| self.add(format!("ORIENTED_EDGE('',*,*,{it},.T.)"))));
        let circuit = self.add(format!("EDGE_LOOP('',{edges})"));
        self.add(format!("{kind}('',{circuit},.{}.)", if is_forward { 'T' } else { 'F' }))
    }

    /// A bound through pairs of parameters, which is given in nothing but those.
    pub(crate) fn outline(&mut self, kind: &str, surface: &str, corners: &[[f64; 2]]) -> String {
        let mut vertex = |[u, v]: &[f64; 2]| {
            let point = self.add(format!("POINT_ON_SURFACE('',{surface},{u:.15E},{v:.15E})"));
            self.add(format!("VERTEX_POINT('',{point})"))
        };
        let vertices: Vec<_> = corners.iter().map(&mut vertex).collect();
        let mut edges = Vec::new();
        for (from, to) in (0..corners.len()).map(|it| (it, (it + 1) % corners.len())) {
            let curve = self.pcurve(surface, corners[from], corners[to]);
            edges.push(self.edge(&vertices[from], &vertices[to], &curve));
        }
        self.bound(kind, &edges, true)
    }

    pub(crate) fn face(&mut self, surface: &str, bounds: &[String]) -> String {
        self.add(format!("FACE_SURFACE('',{},{surface},.T.)", list(bounds)))
    }

    /// The face over a rectangle of parameters.
    pub(crate) fn patch(&mut self, surface: &str, [a, b]: [f64; 2], [c, d]: [f64; 2]) -> String {
        let bound = self.outline("FACE_OUTER_BOUND", surface, &[[a, c], [b, c], [b, d], [a, d]]);
        self.face(surface, &[bound])
    }

    /// With one item in a representation of the entity `kind`, in millimetres.
    pub(crate) fn model(mut self, kind: &str, item: &str) -> Model {
        let length = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
        let mut angle = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        if self.is_in_degrees {
            let size = format!("PLANE_ANGLE_MEASURE({}),{angle}", 1f64.to_radians());
            let size = self.add(format!("PLANE_ANGLE_MEASURE_WITH_UNIT({size})"));
            let none = self.add("DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)");
            angle = self.add(format!(
                "(CONVERSION_BASED_UNIT('DEGREE',{size})NAMED_UNIT({none})PLANE_ANGLE_UNIT())"
            ));
        }
        let uncertainty = self
            .add(format!("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-5),{length},'','')"));
        let context = self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))REPRESENTATION_CONTEXT('',''))"
        ));
        self.add(format!("{kind}('',({item}),{context})"));
        let data = self.records.concat();
        Model::from_bytes(format!(
            "ISO-10303-21;HEADER;ENDSEC;DATA;\n{data}ENDSEC;END-ISO-10303-21;"
        ))
        .unwrap()
    }

    /// The findings on an item in a plain representation.
    pub(crate) fn check(self, item: &str) -> Vec<Finding> {
        informal::check(&self.model("SHAPE_REPRESENTATION", item))
    }

    /// The findings on a face in a representation of Part 508.
    pub(crate) fn check_in_508(mut self, face: &str) -> Vec<Finding> {
        let set = self.add(format!("CONNECTED_FACE_SET('',({face}))"));
        let item = self.add(format!("FACE_BASED_SURFACE_MODEL('',({set}))"));
        informal::check(&self.model("NON_MANIFOLD_SURFACE_SHAPE_REPRESENTATION", &item))
    }
}
