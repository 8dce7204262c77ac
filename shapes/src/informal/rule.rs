//! The propositions that are checked.

use std::fmt;

macro_rules! rules {
    ($($variant:ident $name:literal $demand:literal,)*) => {
        /// A proposition. It displays as its name in findings, such as `closed_shell.watertight`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`: ", $demand)] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// Its name in findings: the entity that it is about, a dot, and a label.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

rules! {
    Watertight "closed_shell.watertight" "no edge is used only once.",
    ClosedShellManifold "closed_shell.manifold" "no edge is used more than twice.",
    ClosedShellOrientation "closed_shell.orientation" "the two uses of an edge run opposite ways.",
    OpenShellManifold "open_shell.manifold" "no edge is used more than twice.",
    OpenShellOrientation "open_shell.orientation" "the two uses of an edge run opposite ways.",
    FacesConnected "connected_face_set.connected" "the faces are one piece.",
    EdgesConnected "connected_edge_set.connected" "the edges are one piece.",
    Ip1 "non_manifold_surface_shape_representation.ip1"
        "the used portion of a B-spline curve does not intersect itself.",
    Ip2 "non_manifold_surface_shape_representation.ip2"
        "the used portion of a B-spline surface does not intersect itself.",
    Ip3 "non_manifold_surface_shape_representation.ip3"
        "the used portion of an offset curve does not intersect itself.",
    Ip4 "non_manifold_surface_shape_representation.ip4"
        "the used portion of an offset surface does not intersect itself.",
    Ip5 "non_manifold_surface_shape_representation.ip5"
        "an outer bound is marked as one if, and only if, it is connected.",
    VerticesOnCurve "edge_curve.vertices_on_curve" "the vertices of an edge lie on its curve.",
    EdgeSelfIntersection "edge_curve.self_intersection"
        "an edge that IP1 and IP3 do not cover does not intersect itself.",
    BoundsOnSurface "face_surface.bounds_on_surface" "the bounds of a face lie on its surface.",
    FaceSelfIntersection "face_surface.self_intersection"
        "a face that IP1 to IP4 do not cover does not intersect itself.",
}

impl Rule {
    pub(super) fn entity(self) -> &'static str {
        self.name().split_once('.').map_or("", |it| it.0)
    }

    /// Whether its faults are warnings. Those of the others are violations.
    pub(super) fn only_warns(self) -> bool {
        matches!(
            self,
            Self::VerticesOnCurve
                | Self::EdgeSelfIntersection
                | Self::BoundsOnSurface
                | Self::FaceSelfIntersection
        )
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
