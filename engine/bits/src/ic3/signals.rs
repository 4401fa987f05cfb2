//! Internal signals: the gates that read no input, which cubes may have as they have latches (Dureja, Gurfinkel, Ivrii
//! and Vizel, FMCAD 2021). One lemma about a comparison then stands for many about its bits.

use super::machine::{Machine, Role};
use crate::circuit::{Edge, Gate, Graph};
use crate::netlist::Netlist;
use wordbmc_runtime::Halt;

/// All combinations of three operands, one in each bit.
const UNKNOWNS: [u8; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];

/// What is known of a node that reads no input.
#[derive(Clone, Copy)]
struct Course {
    next: Edge,
    /// The value that it has in every initial state, if that is plain to see.
    init: Option<bool>,
}

impl Machine {
    /// Gives each such gate that has a variable its next value.
    pub fn add_signals(&mut self, netlist: &mut Netlist) -> Result<(), Halt> {
        let graph = &mut netlist.blaster.graph;
        let mut courses: Vec<Option<Course>> = vec![None; graph.node_count()];
        for latch in netlist.latches.iter().filter(|latch| self.cnf.existing(latch.now).is_some()) {
            courses[latch.now.node()] = Some(Course { next: latch.next, init: latch.init });
        }
        let mut signals = Vec::new();
        for node in 0..courses.len() {
            let Some(course) = course_of(graph, graph.gate(node), &courses) else { continue };
            courses[node] = Some(course);
            signals.extend(self.cnf.existing(Edge::of(node)).map(|lit| (lit, course)));
        }
        for (lit, Course { next, init }) in signals {
            let next = self.cnf.lit(graph, next, &mut self.definitions)?;
            self.roles[lit.var()] = Role::Signal { next, init };
        }
        self.roles.resize(self.definitions.reads.len(), Role::Gate);
        Ok(())
    }
}

/// `None` for a leaf, and for a gate that reads an input.
fn course_of(graph: &mut Graph, gate: Gate, courses: &[Option<Course>]) -> Option<Course> {
    let (mut nexts, mut inits) = ([Edge::FALSE; 3], UNKNOWNS);
    for (at, edge) in gate.fanin().iter().enumerate() {
        let Course { next, init } = courses[edge.node()]?;
        nexts[at] = next.invert_if(edge.is_inverted());
        inits[at] = init.map_or(inits[at], |init| if init == edge.is_inverted() { 0 } else { !0 });
    }
    let [a, b, c] = nexts;
    let next = match gate {
        Gate::False | Gate::Input(_) => return None,
        Gate::And(_) => graph.and(a, b),
        Gate::Xor(_) => graph.xor(a, b),
        Gate::Mux(_) => graph.mux(a, b, c),
        Gate::Majority(_) => graph.majority(a, b, c),
    };
    let position = |edge: Edge| gate.fanin().iter().position(|&operand| operand == edge).expect("it is an operand");
    let init = gate.simulate(|edge| inits[position(edge)]);
    Some(Course { next, init: [0, !0].contains(&init).then_some(init != 0) })
}
