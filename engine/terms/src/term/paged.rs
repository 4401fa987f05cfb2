//! A map for keys that may be few in a large store, but lie close together, as the terms of a cone do.

use super::Term;

const PAGE: usize = 256;

pub(super) struct PagedMap<T>(Vec<Option<Box<[Option<T>; PAGE]>>>);

impl<T> Default for PagedMap<T> {
    fn default() -> Self {
        PagedMap(Vec::new())
    }
}

impl<T: Copy> PagedMap<T> {
    pub fn get(&self, term: Term) -> Option<&T> {
        self.0.get(term.index() / PAGE)?.as_ref()?[term.index() % PAGE].as_ref()
    }

    pub fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    pub fn insert(&mut self, term: Term, value: T) {
        let number = term.index() / PAGE;
        if number >= self.0.len() {
            self.0.resize_with(number + 1, || None);
        }
        self.0[number].get_or_insert_with(|| Box::new([None; PAGE]))[term.index() % PAGE] = Some(value);
    }
}

impl<T: Copy> std::ops::Index<Term> for PagedMap<T> {
    type Output = T;

    fn index(&self, term: Term) -> &T {
        self.get(term).expect("the term was entered before")
    }
}
