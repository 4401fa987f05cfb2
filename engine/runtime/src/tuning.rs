//! Tables of tuned constants. Each crate has one, with the constants that it reads.
//!
//! *Work* is counted in steps of about ten nanoseconds, and *effort* in literals propagated. Neither looks at a clock,
//! but with several jobs the scheduler charges each turn by its time.

/// More than any run counts, with room to multiply.
pub const NEVER: u64 = 1 << 48;

/// Makes the struct `Tuning` from lines of the form `name = default, range;`, each below its meaning.
#[macro_export]
macro_rules! tuning_table {
    ($($(#[doc = $meaning:literal])+ $name:ident = $default:expr, $range:expr;)*) => {
        /// The tuned constants. Tests set them, and so does the command's hidden flag `--tune NAME=VALUE`.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Tuning {
            $($(#[doc = $meaning])+ pub $name: u64,)*
        }

        impl Tuning {
            /// The values that are shipped.
            pub const DEFAULT: Tuning = Tuning { $($name: $default,)* };

            /// The names of the constants.
            pub const NAMES: &[&str] = &[$(stringify!($name)),*];

            /// Sets a constant by its name.
            pub fn set(&mut self, name: &str, value: u64) -> Result<(), String> {
                let (constant, range) = match name {
                    $(stringify!($name) => (&mut self.$name, $range),)*
                    _ => return Err(format!("`{name}` is none of {}", Tuning::NAMES.join(", "))),
                };
                if !range.contains(&value) {
                    return Err(format!("`{name}` runs from {} to {}", range.start(), range.end()));
                }
                *constant = value;
                Ok(())
            }
        }

        impl Default for Tuning {
            fn default() -> Tuning {
                Tuning::DEFAULT
            }
        }
    };
}

#[cfg(test)]
mod tests {
    tuning_table! {
        /// One that is set.
        width = 16, 1..=64;
        /// One that stays.
        depth = 3, 0..=9;
    }

    #[test]
    fn a_constant_is_set_by_name_within_its_range() {
        let mut tuning = Tuning::default();
        tuning.set("width", 4).unwrap();
        assert!(tuning.set("width", 0).is_err() && tuning.set("wide", 8).is_err());
        assert_eq!(tuning, Tuning { width: 4, depth: 3 });
    }
}
