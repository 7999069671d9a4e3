//! Drives the generated blocks in the interpreter and judges what they do.
