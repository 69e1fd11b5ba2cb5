//! The `eqlab` program.

fn main() -> std::process::ExitCode {
    eqlab::main()
}
