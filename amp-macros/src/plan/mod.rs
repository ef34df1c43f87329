//! From the algebra to loops.
