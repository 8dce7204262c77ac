//! The instance store: one flat table of instances, each a [`Form`] and a run of [`Cell`]s.

mod arena;
mod cell;
mod conform;
mod edit;
mod edit_error;
mod encode;
mod extents;
mod form;
mod graph;
mod ids;
mod indices;
mod names;
mod naming;
mod population;
mod sorted;
mod unlink;
mod users;

pub(crate) use arena::{Arena, List, Text};
pub(crate) use cell::{Cell, Data, Tag};
pub use edit_error::EditError;
pub(crate) use form::{Form, FormId, Notation, SHORT_NAME};
pub(crate) use ids::Ids;
pub(crate) use names::NameId;
pub(crate) use naming::is_leaf;
pub(crate) use population::Record;
pub use population::{InstanceIndex, Population};
pub(crate) use users::Use;
