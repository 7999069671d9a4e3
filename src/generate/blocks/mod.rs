//! The Structured Text of the blocks for one axis.
