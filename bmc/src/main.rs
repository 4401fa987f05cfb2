//! The `wordbmc` command.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    shrink_diagram_stacks();
    #[cfg(target_os = "linux")]
    delay_huge_pages();
    wordbmc::cli::main(std::env::args_os()).into()
}

/// Each manager of decision diagrams would reserve 1 GiB of address space for a thread that gets no work from us.
#[allow(unsafe_code)]
fn shrink_diagram_stacks() {
    const VARIABLE: &str = "OXIDD_STACK_SIZE";
    const BYTES: &str = "1048576";

    if std::env::var_os(VARIABLE).is_none() {
        // SAFETY: this is the first thing that `main` does, so there is no other thread that could read the environment.
        unsafe { std::env::set_var(VARIABLE, BYTES) };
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
