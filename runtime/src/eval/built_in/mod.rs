//! The built-in functions of EXPRESS. Those that follow references backwards are in `users`.

mod format;
mod math;
mod size;
mod type_of;

use super::{Context, Operand};

impl Context<'_> {
    /// `EXISTS(value)`
    pub fn exists(&self, value: Operand) -> bool {
        value.exists()
    }

    /// `NVL(value, substitute)`
    pub fn nvl(&self, value: Operand, substitute: &dyn Fn() -> Operand) -> Operand {
        if value.exists() { value } else { substitute() }
    }
}
