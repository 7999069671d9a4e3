//! Tests that run the `ocpj-gen` binary, a module for each topic.

mod acceptance;
mod bound;
mod changes;
mod commissioning;
mod cost;
mod drawn;
mod fitting;
mod frame;
mod generate;
mod group;
mod identify;
mod machine_file;
mod planning;
mod releases;
mod report;
mod rotary;
mod route;
mod simulate;
mod sized_loads;
mod support;
mod vendors;
mod verify;
mod windows;
