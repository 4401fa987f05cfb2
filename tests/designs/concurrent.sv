// Concurrent statements in their surroundings. Random tests have the operators themselves.

package rules;
  typedef enum logic [1:0] {IDLE, BUSY, DONE} phase;
  sequence twice(x); x ##1 x; endsequence
  property answers(question, answer, int ticks = 1); question |-> ##ticks answer; endproperty
  checker stays(logic x, event clock = $inferred_clock, untyped reset = $inferred_disable);
    default clocking @clock; endclocking
    default disable iff reset;
    high: assert property (x |=> x);
  endchecker
endpackage

//: prove => proved triggered
//: check --param TICKS=1 => fail 1
module named #(parameter TICKS = 2) (input clk, input a);
  logic [1:0] pipe = 0;
  always @(posedge clk) pipe <= {pipe[0], a};
  assert property (@(posedge clk) rules::answers(.answer(pipe[1]), .question(a), .ticks(TICKS)));
  assert property (@(posedge clk) rules::answers(rules::twice(a), pipe == 3));
endmodule

// The defaults hold in the whole module, also before they are declared, and in its generate blocks.
//: prove --property before_them --property inherits => proved triggered
//: check --property has_own => fail 0
//: check --property *has_other => fail 0
//: check --property inner.outside => fail 0
module defaults(input clk, input [1:0] reset, input other);
  rules::phase phase;
  before_them: assert property (reset == 0);
  clocking edges @(posedge clk); endclocking
  default clocking edges;
  default disable iff (reset);
  has_own: assert property (disable iff (other) reset == 0);
  if (1) begin : plain
    inherits: assert property (@(edges) ##1 reset == 0);
  end
  if (1) begin : overridden
    default disable iff (other);
    has_other: assert property (reset == 0);
  end
  without_defaults inner(clk, reset);
endmodule

module without_defaults(input clk, input [1:0] reset);
  outside: assert property (@(posedge clk) reset == 0);
endmodule

// An attempt and `$past` both count the ticks of the default clock.
//: prove --property next_tick --property last_tick => proved triggered
//: check --property next_cycle => fail 2
module gated_default(input clk, input enable, input a);
  logic taken = 0, delayed = 0, has_ticked = 0;
  always @(posedge clk) if (enable) {taken, has_ticked} <= {a, 1'b1};
  always @(posedge clk) delayed <= a;
  default clocking @(posedge clk iff enable); endclocking
  wire before_now = $past(a);
  next_tick: assert property (a |=> taken);
  last_tick: assert property (has_ticked |-> before_now == taken);
  next_cycle: assert property (a |=> delayed);
endmodule

//: prove => proved triggered
module in_clocking_block(input clk, input enable, input a);
  logic taken = 0;
  always @(posedge clk) if (enable) taken <= a;
  clocking enabled @(posedge clk iff enable);
    property keeps; a ##1 !a |=> !taken && $past(a, 2); endproperty
  endclocking
  assert property (enabled.keeps);
endmodule

//: check => fail 1
module without_clock(input a);
  assert property (a |=> a);
endmodule

//: check --multiclock => refused needs a clock
module without_clock_of_many(input a);
  assert property (a |=> a);
endmodule

// The branch decides only whether an attempt begins.
//: prove --property begun => proved triggered
//: check --property outlives_branch => fail 1
module in_procedure(input clk, input enable);
  logic was_enabled = 0;
  always @(posedge clk) begin
    was_enabled <= enable;
    if (enable) begun: assert property (##1 was_enabled);
    if (enable) outlives_branch: assert property (##1 enable);
  end
endmodule

//: prove => proved triggered
//: check --param WRONG=2 => fail 1
module in_loops #(parameter WRONG = 4) (input clk, input [3:0] a);
  logic [3:0] b = 0;
  always @(posedge clk) b <= a & ~(4'd1 << WRONG);
  for (genvar i = 0; i < 2; i++) assert property (@(posedge clk) a[i] |=> b[i]);
  always @(posedge clk) for (int i = 2; i < 4; i++) assert property (a[i] |=> b[i]);
endmodule

// An automatic variable and `const'` keep the values with which the attempt began.
//: prove --property *automatic_index --property *cast => proved triggered
//: check --property *sampled => fail 1
module captured(input clk, input [1:0] index);
  logic [3:0] flags = 0;
  always @(posedge clk) begin
    automatic logic [1:0] chosen = index;
    flags <= 4'd1 << index;
    automatic_index: assert property (##1 flags[chosen]);
    cast: assert property (##1 flags[const'(index)]);
    sampled: assert property (##1 flags[index]);
  end
endmodule

//: prove --property once => proved triggered
//: check --property late => fail 2
//: check --property late --reset a=0:4 => fail 2
module initially(input clk, input a);
  logic [3:0] n = 0;
  always @(posedge clk) n <= n + 1;
  initial once: assert property (@(posedge clk) n == 0 ##1 n == 1);
  initial late: assert property (@(posedge clk) ##2 n == 0);
endmodule

//: check => fail 1
//: prove --reset rst=1 => proved triggered
module no_attempt_in_reset(input clk, input rst);
  logic garbage;
  always @(posedge clk) garbage <= 0;
  assert property (@(posedge clk) garbage || !rst |=> !$past(garbage));
endmodule

//: prove => proved
//: check --reset rst=1 => fail 1
module no_assumption_from_reset(input clk, input rst, input a);
  logic was_reset = 0;
  always @(posedge clk) was_reset <= rst;
  assume property (@(posedge clk) rst |=> a);
  always @* assert (a || !was_reset);
endmodule

//: prove --reset rst=1 => proved
module initial_assumption(input clk, input rst, input a);
  initial assume property (@(posedge clk) nexttime always a);
  always @* assert (a);
endmodule

//: check --reset rst=1 => fail 1
module reached_only_in_reset(input clk, input rst, input a);
  logic has_begun = 0;
  always @(posedge clk) begin
    has_begun <= 1;
    if (!has_begun) assert property (##1 a);
  end
endmodule

//: prove => proved triggered
//: check --param LATE=1 => fail 3
module local_counter #(parameter LATE = 0) (input clk, input start);
  logic [2:0] left = 0;
  always @(posedge clk) left <= left != 0 ? left - 1 : start ? 2 + LATE : 0;
  property counts;
    int waited = 0;
    start && left == 0 |=> (left != 1, waited++) [*0:$] ##1 left == 1 && waited < 2;
  endproperty
  assert property (@(posedge clk) counts);
endmodule

//: prove => proved triggered
module local_in_assumption(input clk, input [63:0] a, input [63:0] b);
  logic [63:0] one = 0, two = 0;
  logic [1:0] is_full = 0;
  always @(posedge clk) {is_full, two, one} <= {is_full[0], 1'b1, one, a};
  property echoes; logic [63:0] sent; (1, sent = a) |-> ##2 b == sent; endproperty
  assume property (@(posedge clk) echoes);
  always @* if (is_full[1]) assert (b == two);
endmodule

//: check => refused the local variable `sent` may have different values
module local_in_endless_assumption(input clk, input done, input [7:0] a);
  property echoes; logic [7:0] sent; (1, sent = a) ##1 done [->1] |-> a == sent; endproperty
  assume property (@(posedge clk) echoes);
  always @* assert (a != 0);
endmodule

//: check => refused the local variable `sent` may have different values
module local_in_ranged_assumption(input clk, input done, input [7:0] a);
  property echoes; logic [7:0] sent; (1, sent = a) ##[1:2] done |=> a == sent; endproperty
  assume property (@(posedge clk) echoes);
  always @* assert (a != 0);
endmodule

//: check => refused `v` may be read before it is assigned
module local_unassigned(input clk, input a, input b);
  property p; logic v; (a, v = b) or b |=> v; endproperty
  assert property (@(posedge clk) p);
endmodule

//: check => refused assigned on one side
module local_on_both_sides(input clk, input a, input b);
  property p; logic v; (1, v = a) ##1 (((a, v = b) ##1 v) and ##1 v) |-> a; endproperty
  assert property (@(posedge clk) p);
endmodule

//: check => refused both assigned and read within `first_match`
module local_in_first_match(input clk, input a, input b);
  property p; logic v; first_match((a, v = b) ##[1:2] v == b) |-> a; endproperty
  assert property (@(posedge clk) p);
endmodule

//: check => refused a `local` argument
module local_argument(input clk, input a);
  property p(local input logic first); ##1 first; endproperty
  assert property (@(posedge clk) p(a));
endmodule

//: prove --property ends => proved triggered
//: check --property only_then => fail 2
module end_points(input clk, input a, input b);
  sequence s; @(posedge clk) a ##[1:2] b; endsequence
  ends: assert property (@(posedge clk) a ##2 b |-> s.triggered);
  only_then: assert property (@(posedge clk) s.triggered |-> $past(a));
endmodule

//: prove => proved triggered
module cases_and_weights(input clk, input [3:0] d);
  default clocking @(posedge clk); endclocking
  restrict property (d dist {0 := 0, [1:13] :/ 2});
  assert property (case (d) 1, 2'd2: d < 3; 3: nexttime d != 0; default: d > 3 && d < 14; endcase);
  assert property ($countbits(d, '0) + $countbits(d, 1'b1, 1'bx) == 4 && $countbits(d, 'z) == 0);
endmodule

//: prove --property outer.high => proved triggered
//: check --property unguarded.high => fail 2
module with_checkers(input clk, input rst, input a);
  logic sticky = 0;
  always @(posedge clk) sticky <= !rst && (sticky || a);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);
  rules::stays outer(sticky);
  rules::stays unguarded(sticky, posedge clk, 1'b0);
endmodule

// A checker in a procedure counts only where it is reached, whether or not a block encloses it.
//: prove => proved triggered
module checkers_in_procedures(input clk, input hold);
  import rules::*;
  logic x = 0;
  always @(posedge clk) x <= hold || !x;
  always @(posedge clk) if (hold) stays bare(x);
  always @(posedge clk) if (hold) begin stays enclosed(x); end
endmodule

//: prove --property *same --property follows => proved triggered
//: check --property *varies => fail 1
module checker_with_state(input clk, input a);
  checker delay(input logic x, output logic y);
    rand bit free;
    rand const bit [1:0] fixed;
    always_ff @(posedge clk) y <= x;
    same: assert property (##1 $stable(fixed));
    varies: assert property (##1 $stable(free));
  endchecker
  default clocking @(posedge clk); endclocking
  logic b;
  delay instance_of_it(a, b);
  follows: assert property (a |=> b);
endmodule

// The second clock sees what the first has stored, at its next edge.
//: prove --multiclock --property crosses --property flows => proved triggered
//: check --multiclock --property too_early => fail 1
//: check --property crosses => refused another clock
module two_clocks(input one, input other, input a);
  logic seen = 0;
  always @(posedge one) seen <= seen || a;
  crosses: assert property (@(posedge one) a |=> @(posedge other) seen);
  flows: assert property (@(posedge one) a ##1 @(posedge other) 1 |-> seen);
  too_early: assert property (@(posedge one) a |-> @(posedge other) seen);
endmodule

// After `|=>`, each side of `and` starts at the next edge of its own clock.
//: check --multiclock => fail 3
module two_first_clocks(input one, input other, input b);
  assert property (@(posedge other) 1 |=> (@(posedge one) 1) and (@(posedge other) b));
  always @* assume (!one);
endmodule

//: prove --property never => proved vacuous
//: prove --property disabled => proved vacuous
//: prove --property nested => proved vacuous
//: prove --property in_branch => proved vacuous
//: prove --property on_unknown => proved vacuous
//: prove --property late --property known => proved triggered
//: check --property late -k 8 => pass vacuous
//: check --property late -k 9 => pass triggered
//: live => proved vacuous
module vacuity(input clk, input a);
  logic [3:0] n = 0;
  always @(posedge clk) n <= n == 9 ? 0 : n + 1;
  default clocking @(posedge clk); endclocking
  never: assert property (n == 1 ##1 n == 3 |=> 0);
  disabled: assert property (disable iff (n > 4) n == 5 |-> 0);
  nested: assert property (n == 1 |=> if (n == 1) 0);
  always @(posedge clk) if (n == 12) in_branch: assert (0);
  on_unknown: assert property ($isunknown(a) |-> 0);
  late: assert property (n == 9 |=> n == 0);
  known: assert property (!$isunknown(a));
  assert property (n == 15 |-> s_eventually a);
endmodule

//: prove --reset rst=1 => proved vacuous
module met_only_in_reset(input clk, input rst);
  logic garbage;
  always @(posedge clk) garbage <= 0;
  assert property (@(posedge clk) garbage |-> 0);
endmodule

// `live` has the whole verdict, and `prove` that on finite paths.
//: prove => proved
//: live => fail 2
//: live -D FAIR => proved triggered
//: live -D FAIR -D DROPS => fail 3
//: check -D DROPS => fail 1
module strong_until(input clk, input request, input grant);
  logic waits = 0;
`ifdef DROPS
  always @(posedge clk) waits <= 0;
`else
  always @(posedge clk) waits <= request || waits && !grant;
`endif
`ifdef FAIR
  assume property (@(posedge clk) s_eventually grant);
`endif
  assert property (@(posedge clk) request |=> waits s_until grant);
endmodule

//: live => proved triggered
module disabled_while_waiting(input clk, input request);
  logic [1:0] n = 0;
  always @(posedge clk) n <= n + 1;
  assert property (@(posedge clk) disable iff (n == 3) request |-> s_eventually 0);
endmodule

// Each attempt ends, although in every frame some other still waits.
//: live => fail 5
module overlapping_fairness(input clk);
  logic [1:0] n = 0;
  always @(posedge clk) n <= n == 2 ? 0 : n + 1;
  assume property (@(posedge clk) strong((1 ##1 1) [*0:$] ##1 n == 0));
  assert property (@(posedge clk) s_eventually 0);
endmodule

// A long wait is a counter.
//: prove => proved triggered
//: check -k 400 --param LIMIT=299 => fail 299
module long_wait #(parameter LIMIT = 300) (input clk, input start);
  logic [15:0] left = 0;
  always @(posedge clk) left <= left != 0 ? left - 1 : start ? 300 : 0;
  assert property (@(posedge clk) start && left == 0 |-> ##[1:LIMIT] left == 1);
endmodule

// All attempts together would need 2^24 registers.
//: check -k 30 => fail 25
//: cover -k 30 => reached 25
//: check -k 30 -D ASSUMED => pass
module many_threads(input clk, input a, input b, input c);
  default clocking @(posedge clk); endclocking
  property p; a |-> ##[1:24] b ##24 c; endproperty
`ifdef ASSUMED
  assume property (p);
  assert property (a ##1 b ##1 (!b) [*23] ##1 1 |-> c);
`else
  assume property (##1 $past(a) == b);
  assert property (p);
  cover property (not p);
`endif
endmodule

//: check => refused past the limit of 65536 obligations
module too_long(input clk, input a, input b);
  assert property (@(posedge clk) a |-> ##[1:100000] b);
endmodule

//: cover => refused only an infinite path
module endless_goal(input clk, input a);
  cover property (@(posedge clk) always a);
endmodule

//: cover => reached 2
module goal_needs_antecedent(input clk, input b);
  logic [1:0] n = 0;
  always @(posedge clk) n <= n + 1;
  cover property (@(posedge clk) n == 1 |=> b);
endmodule

//: check => refused the recursive property `p`
module recursive(input clk, input a);
  property p; a and nexttime p; endproperty
  assert property (@(posedge clk) p);
endmodule

//: check => refused `$future_gclk`
module future(input clk, input a);
  global clocking @(posedge clk); endclocking
  assert property (@(posedge clk) $future_gclk(a));
endmodule

//: check => refused a signal of a clocking block
module clocking_signal(input clk, input a);
  clocking edges @(posedge clk); input a; endclocking
  assert property (@(edges) edges.a);
endmodule

//: check => refused a call of `$error` at the end of a sequence
module failure_in_sequence(input clk, input a);
  assert property (@(posedge clk) (a, $error("seen")) |-> 1);
endmodule

//: check --property reports => fail 1
//: check -D SEEN => refused the action block
module action_blocks(input clk, input a);
  int errors = 0;
  always @(posedge clk) reports: assert property (a |=> a) else begin $error("dropped"); errors <= errors + 1; end
`ifdef SEEN
  always @* assert (errors == 0);
`endif
endmodule

// A value has one past, also before the first frame.
//: prove => proved triggered
//: prove --multiclock => proved triggered
module one_past(input clk, input a, input b);
  assumes_rise inner(clk, a, b);
  assert property (@(posedge clk) $rose(a) || $past(a, 2) |-> b);
endmodule

module assumes_rise(input clock, input port, input b);
  assume property (@(posedge clock) $rose(port) || $past(port, 2) |-> b);
endmodule
