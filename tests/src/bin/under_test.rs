fn main() -> std::process::ExitCode {
    wordbmc::cli::main(std::env::args_os()).into()
}
