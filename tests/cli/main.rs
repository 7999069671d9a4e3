//! Tests that run the `ocpj-gen` binary, a module for each topic.

mod commissioning;
mod cost;
mod first_release;
mod frame;
mod generate;
mod group;
mod identify;
mod machine_file;
mod planning;
mod report;
mod rotary;
mod simulate;
mod support;
mod verify;
mod windows;
