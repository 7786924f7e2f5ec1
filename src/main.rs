fn main() -> std::process::ExitCode {
    polytol::run_command_line()
}
