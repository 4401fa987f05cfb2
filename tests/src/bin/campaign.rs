use clap::Parser;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use wordbmc_tests::generate::Shape;
use wordbmc_tests::tally::Tally;
use wordbmc_tests::{differential, outside};

/// As the first argument, it makes this program the command.
const AS_COMMAND: &str = "wordbmc";
/// A case that takes this long has a call that no interruption ends.
const HANG: Duration = Duration::from_secs(300);
const SMALL_SHAPES: [Shape; 14] = [
    Shape::Products,
    Shape::Parts,
    Shape::Parts,
    Shape::Small,
    Shape::Formula,
    Shape::Gates,
    Shape::Small,
    Shape::SmallMemory,
    Shape::Synthesised,
    Shape::Small,
    Shape::ArrayFormula,
    Shape::Gates,
    Shape::Small,
    Shape::Synthesised,
];

/// Checks random designs under random settings, against exhaustive search and Z3
#[derive(Parser)]
struct Args {
    #[arg(long, default_value_t = 1000)]
    cases: u64,
    /// The seed of the first case
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// One case in this many is wide, and goes to Z3
    #[arg(long, default_value_t = 200)]
    wide_every: u64,
    /// Only designs of this kind
    #[arg(long)]
    shape: Option<Shape>,
    /// Where shrunk failures go
    #[arg(long, default_value = "target/campaign")]
    out: PathBuf,
}

fn main() -> std::io::Result<ExitCode> {
    if std::env::args_os().nth(1).is_some_and(|word| word == AS_COMMAND) {
        return Ok(wordbmc::cli::main(std::env::args_os().skip(1)).into());
    }
    let args = Args::parse();
    let has_z3 = outside::is_installed();
    if !has_z3 {
        println!("skipped the wide designs: z3 is not on the PATH");
    }
    let watchdog = start_watchdog();
    let own_threads = threads();
    let mut tally = Tally::default();
    for seed in args.seed..args.seed + args.cases {
        watchdog.send(seed).unwrap();
        let is_wide = has_z3 && seed.is_multiple_of(args.wide_every);
        let shape = if is_wide { Shape::Wide } else { SMALL_SHAPES[seed as usize % SMALL_SHAPES.len()] };
        if let Err(fault) = differential::run(args.shape.unwrap_or(shape), seed, command, &mut tally) {
            std::fs::create_dir_all(&args.out)?;
            std::fs::write(args.out.join(seed.to_string()), fault.model)?;
            println!("{}", fault.cause);
            tally.count("faults");
        }
        if seed.is_multiple_of(100) {
            assert!(threads_end(own_threads), "a thread of one of the 100 cases up to seed {seed} is still running");
        }
        if seed.is_multiple_of(50_000) {
            println!("seed {seed}: {} faults so far", tally.get("faults"));
        }
    }
    println!("{tally}{} faults", tally.get("faults"));
    Ok(if tally.get("faults") == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn command() -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.arg(AS_COMMAND);
    command
}

/// Ends the process unless it is sent each next seed in time.
fn start_watchdog() -> Sender<u64> {
    let (sender, seeds) = mpsc::channel();
    std::thread::spawn(move || {
        let mut seed = 0;
        loop {
            match seeds.recv_timeout(HANG) {
                Ok(next) => seed = next,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => break,
            }
        }
        println!("seed {seed} hangs");
        std::process::exit(1);
    });
    sender
}

/// 0 where the system does not tell. A listing of `/proc/self/task` would not do: it ends early at a thread that exits.
fn threads() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("Threads:")?.trim().parse().ok()).unwrap_or(0)
}

fn threads_end(own_threads: usize) -> bool {
    let began = Instant::now();
    while threads() > own_threads && began.elapsed() < Duration::from_secs(10) {
        std::thread::sleep(Duration::from_micros(100));
    }
    threads() <= own_threads
}
