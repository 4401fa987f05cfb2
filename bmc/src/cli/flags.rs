//! One word of btormc's command line, in any of its spellings.

/// A flag without its dashes, its `no-` and its value.
pub(super) struct Flag<'a> {
    pub name: &'a str,
    pub value: Option<usize>,
}

fn number(word: &str) -> Option<usize> {
    match word {
        "true" => Some(1),
        "false" => Some(0),
        _ => word.parse().ok(),
    }
}

impl<'a> Flag<'a> {
    /// Reads a flag, and says whether it took the `following` word as its value.
    pub fn read(word: &'a str, following: Option<&str>) -> Result<(Flag<'a>, bool), &'static str> {
        let word = word.strip_prefix("--").or_else(|| word.strip_prefix('-')).unwrap_or(word);
        Ok(match (word.strip_prefix("no-"), word.split_once('=')) {
            (Some(_), Some(_)) => return Err("takes no value"),
            (Some(name), None) => (Flag { name, value: Some(0) }, false),
            (None, Some((name, value))) => (Flag { name, value: Some(number(value).ok_or("needs a number")?) }, false),
            (None, None) => {
                let value = following.and_then(number);
                (Flag { name: word, value }, value.is_some())
            }
        })
    }

    pub fn is_on(&self) -> bool {
        self.value != Some(0)
    }
}
