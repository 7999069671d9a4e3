//! Tests that run the `ocpj-gen` binary, a module for each topic.

mod commissioning;
mod frame;
mod generate;
mod identify;
mod machine_file;
mod support;
