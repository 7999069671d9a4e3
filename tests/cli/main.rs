//! Tests that run the `ocpj-gen` binary, a module for each topic.

mod frame;
mod machine_file;
mod support;
