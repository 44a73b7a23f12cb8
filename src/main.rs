fn main() -> std::process::ExitCode {
    rfaudit::run_command_line()
}
