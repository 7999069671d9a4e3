//! Reads, type-checks and runs Structured Text. Knows nothing of motion.
