//! The `wordbmc` command.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    prepare_environment();
    #[cfg(target_os = "linux")]
    delay_huge_pages();
    wordbmc::cli::main(std::env::args_os()).into()
}

#[allow(unsafe_code)]
fn prepare_environment() {
    const STACK_VARIABLE: &str = "OXIDD_STACK_SIZE";
    const STACK_BYTES: &str = "1048576";

    // Each manager of decision diagrams would reserve 1 GiB of address space for a thread that gets no work from us.
    if std::env::var_os(STACK_VARIABLE).is_none() {
        // SAFETY: this is the first thing that `main` does, so there is no other thread that could read the environment.
        unsafe { std::env::set_var(STACK_VARIABLE, STACK_BYTES) };
    }
    // CaDiCaL would log its calls to a file that one of these names, and abort as soon as there is a second solver.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"CADICAL")) {
        // SAFETY: as above.
        unsafe { std::env::remove_var(name) };
    }
}

/// Huge pages make a large run about a tenth faster, but would triple the memory of a small one. So they stay off until
/// the process has grown. Where the system refuses any of this, only speed or memory is lost.
#[cfg(target_os = "linux")]
fn delay_huge_pages() {
    use rustix::thread::{disable_transparent_huge_pages, transparent_huge_pages_are_disabled};

    const LARGE_BYTES: usize = 24 << 20;
    const POLL: std::time::Duration = std::time::Duration::from_millis(10);

    if transparent_huge_pages_are_disabled() != Ok(false) || disable_transparent_huge_pages(true).is_err() {
        return;
    }
    let _ = std::thread::Builder::new().name("huge pages".into()).spawn(|| {
        while memory_stats::memory_stats().is_some_and(|stats| stats.physical_mem < LARGE_BYTES) {
            std::thread::sleep(POLL);
        }
        disable_transparent_huge_pages(false)
    });
}
