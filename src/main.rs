fn main() -> std::process::ExitCode {
    eqlab::main()
}
