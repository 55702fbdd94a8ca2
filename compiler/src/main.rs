fn main() -> std::process::ExitCode {
    tenprint::cli::main()
}
