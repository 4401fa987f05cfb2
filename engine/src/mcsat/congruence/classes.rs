//! Classes of equal words that can be taken apart again, with the edges that made them equal.

use wordbmc_terms::Term;

pub(super) type Node = usize;
pub(super) type EdgeId = usize;

#[derive(Clone, Copy)]
struct Member {
    term: Term,
    root: Node,
    /// The next of its class, in a ring.
    next: Node,
    /// The way to the root of its tree of edges.
    towards: Option<(Node, EdgeId)>,
    /// For a root: the size of its class, and the constant in it.
    size: usize,
    constant: Option<Node>,
}

/// How to undo a merge.
struct Merge {
    /// How much of the trail it needs.
    trail_length: usize,
    ends: [Node; 2],
    absorbed: Node,
    constant_before: Option<Node>,
}

#[derive(Default)]
pub(super) struct Classes {
    members: Vec<Member>,
    merges: Vec<Merge>,
}

impl Classes {
    pub fn add(&mut self, term: Term, is_constant: bool) -> Node {
        let node = self.members.len();
        self.members.push(Member {
            term,
            root: node,
            next: node,
            towards: None,
            size: 1,
            constant: is_constant.then_some(node),
        });
        node
    }

    pub fn term(&self, node: Node) -> Term {
        self.members[node].term
    }

    pub fn root(&self, node: Node) -> Node {
        self.members[node].root
    }

    pub fn constant(&self, node: Node) -> Option<Node> {
        self.members[self.root(node)].constant
    }

    /// Two nodes, that of the smaller class first.
    pub fn by_size(&self, [a, b]: [Node; 2]) -> [Node; 2] {
        if self.members[self.root(a)].size <= self.members[self.root(b)].size { [a, b] } else { [b, a] }
    }

    pub fn class(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), move |&at| Some(self.members[at].next).filter(|&next| next != node))
    }

    /// Puts the class of `small` into that of `large`.
    pub fn merge(&mut self, [small, large]: [Node; 2], edge: EdgeId, trail_length: usize) {
        let [absorbed, root] = [small, large].map(|node| self.root(node));
        let constant_before = self.members[root].constant;
        self.merges.push(Merge { trail_length, ends: [small, large], absorbed, constant_before });
        self.relabel(absorbed, root);
        self.splice(absorbed, root);
        self.members[root].size += self.members[absorbed].size;
        self.members[root].constant = constant_before.or(self.members[absorbed].constant);
        // The small tree is turned round, so that it hangs from the new edge.
        let mut towards = (large, edge);
        let mut node = small;
        while let Some((above, edge)) = self.members[node].towards.replace(towards) {
            towards = (node, edge);
            node = above;
        }
    }

    /// Undoes the merges that need more of the trail than this.
    pub fn undo(&mut self, trail_length: usize) {
        while let Some(merge) = self.merges.pop_if(|merge| merge.trail_length > trail_length) {
            let root = self.root(merge.absorbed);
            self.splice(merge.absorbed, root);
            self.relabel(merge.absorbed, merge.absorbed);
            self.members[root].size -= self.members[merge.absorbed].size;
            self.members[root].constant = merge.constant_before;
            let [a, b] = merge.ends;
            let lower = if self.members[a].towards.is_some_and(|(above, _)| above == b) { a } else { b };
            self.members[lower].towards = None;
        }
    }

    /// The nodes from `from` to `to`, which are equal, and the edges between them.
    pub fn path(&self, from: Node, to: Node) -> (Vec<Node>, Vec<EdgeId>) {
        let ascent =
            |node| Vec::from_iter(std::iter::successors(Some(node), |&at: &Node| Some(self.members[at].towards?.0)));
        let mut up = ascent(from);
        let mut down = ascent(to);
        let shared = up.iter().rev().zip(down.iter().rev()).take_while(|(a, b)| a == b).count();
        up.truncate(up.len() + 1 - shared);
        down.truncate(down.len() - shared);
        down.reverse();
        let lower_ends = up[..up.len() - 1].iter().chain(&down);
        let edges = lower_ends.filter_map(|&node| Some(self.members[node].towards?.1)).collect();
        ([up, down].concat(), edges)
    }

    fn relabel(&mut self, start: Node, root: Node) {
        let mut node = start;
        loop {
            self.members[node].root = root;
            node = self.members[node].next;
            if node == start {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn splice(&mut self, a: Node, b: Node) {
        let after_a = self.members[a].next;
        self.members[a].next = std::mem::replace(&mut self.members[b].next, after_a);
    }
}
