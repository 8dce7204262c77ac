//! What compiled rules stand on: EXPRESS values, operators and built-in functions.

/// The state of evaluation on one thread.
pub struct Context<'p>(std::marker::PhantomData<&'p ()>);

/// A value during evaluation.
#[derive(Clone, Copy)]
pub struct Operand;
