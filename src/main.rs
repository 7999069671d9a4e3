//! The `ocpj-gen` command.

fn main() -> std::process::ExitCode {
    ocpj_gen::cli::main()
}
