use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;
use wordbmc_tests::differential::{self, Tally};
use wordbmc_tests::generate::Shape;
use wordbmc_tests::outside;

/// Checks random designs under random settings, against exhaustive search and Z3
#[derive(Parser)]
struct Args {
    #[arg(long, default_value_t = 1000)]
    cases: u64,
    /// The seed of the first case
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// One case in this many is wide, and goes to Z3
    #[arg(long, default_value_t = 50)]
    wide_every: u64,
    /// Only designs of this kind
    #[arg(long)]
    shape: Option<Shape>,
    /// Where shrunk failures go
    #[arg(long, default_value = "target/campaign")]
    out: PathBuf,
}

fn main() -> std::io::Result<ExitCode> {
    let (args, has_z3) = (Args::parse(), outside::is_installed());
    if !has_z3 {
        println!("skipped the wide designs: z3 is not on the PATH");
    }
    let small = [
        Shape::Small,
        Shape::Formula,
        Shape::Small,
        Shape::SmallMemory,
        Shape::Small,
        Shape::Synthesised,
        Shape::ArrayFormula,
        Shape::Synthesised,
        Shape::Formula,
    ];
    let (mut tally, mut faults) = (Tally::default(), 0);
    for seed in args.seed..args.seed + args.cases {
        let shape = if has_z3 && seed.is_multiple_of(args.wide_every) {
            Shape::Wide
        } else {
            small[seed as usize % small.len()]
        };
        if let Err(fault) = differential::run(args.shape.unwrap_or(shape), seed, &mut tally) {
            let path = args.out.join(format!("{seed}.btor2"));
            std::fs::create_dir_all(&args.out)?;
            std::fs::write(&path, format!("; {}\n{}", fault.cause, fault.btor2))?;
            println!("{}: {}", path.display(), fault.cause);
            faults += 1;
        }
        if tally.cases.is_multiple_of(10_000) {
            println!("{faults} faults so far; {tally:?}");
        }
    }
    println!("{faults} faults; {tally:?}");
    Ok(if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
