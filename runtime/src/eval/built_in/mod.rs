//! The built-in functions of EXPRESS. Those that follow references backwards are in `users`.

mod format;
mod math;
mod size;
mod type_of;

use super::{Context, Operand};
use crate::Logical;

impl Context<'_> {
    /// `EXISTS(value)`
    pub fn exists(&self, value: Operand) -> bool {
        value.exists()
    }

    /// `left AND right`, where both have been computed for their effects.
    pub fn both(&self, left: Operand, right: Operand) -> Logical {
        left.truth().min(right.truth())
    }

    /// `left OR right`, likewise.
    pub fn either(&self, left: Operand, right: Operand) -> Logical {
        left.truth().max(right.truth())
    }

    /// `NVL(value, substitute)`, likewise.
    pub fn or_else(&self, value: Operand, substitute: Operand) -> Operand {
        self.nvl(value, &|| substitute)
    }

    /// `NVL(value, substitute)`
    pub fn nvl(&self, value: Operand, substitute: &dyn Fn() -> Operand) -> Operand {
        if value.exists() { value } else { substitute() }
    }
}
