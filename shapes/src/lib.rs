//! Work on STEP shapes that EXPRESS cannot state.
