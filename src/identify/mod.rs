//! Finds the modes of a frame in a recording of its ring-down.
