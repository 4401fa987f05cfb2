//: check => fail 0
module in_the_branch_of_a_reset(input clk, input rst_n, input busy);
  reg state;
  always @(posedge clk or negedge rst_n) if (!rst_n) begin state <= 0; assert (!busy); end else state <= 1;
endmodule

//: check => fail 0
module assumed_only_after_a_reset(input clk, input rst_n, input busy);
  reg state;
  always @(posedge clk or negedge rst_n) if (!rst_n) state <= 0; else begin state <= 1; assume (!busy); end
  always @* assert (!busy);
endmodule

//: check --reset rst_n=0 => pass
module in_the_other_branch(input clk, input rst_n);
  reg [1:0] state;
  always @(posedge clk or negedge rst_n) if (!rst_n) state <= 0; else begin state <= 1; assert (rst_n && state < 2); end
endmodule

//: check --reset rst=1:3 --property of_parameters => fail 0
//: check --reset rst=1:3 --property of_a_flag => fail 0
//: prove --reset rst=1:3 --property after_the_reset => proved
module only_in_the_first_frame #(parameter DEPTH = 3) (input clk, input rst);
  reg started = 0;
  reg [1:0] state;
  always @(posedge clk) begin started <= 1; if (rst) state <= 0; end
  initial of_parameters: assert (DEPTH % 2 == 0);
  always @* if (!started) of_a_flag: assert (!rst);
  always @* after_the_reset: assert (state == 0);
endmodule

//: check --property observed => fail 0
//: check --property last => fail 0
module deferred(input a);
  observed: assert #0 (a);
  always_comb last: assert final (a);
endmodule

//: check => fail 0
module hidden_from_synthesis(input a);
  // synopsys translate_off
  always @* assert (a);
  // synopsys translate_on
endmodule

//: check => fail 2
module error_is_a_failure(input clk);
  reg [1:0] count = 0;
  always @(posedge clk) begin
    count <= #1 count + 1;
    $display("%d", no_such_name);
    if (count == 2) $error("two");
  end
endmodule

//: check --all --property only => fail 0
module action_block(input clk, input a);
  always @(posedge clk) only: assert (a) $info("fine"); else $fatal(1, "low");
endmodule

//: check --property lanes[2].low => fail 0
//: check --property lanes[1].low => pass
module labels_in_a_loop(input [3:0] a);
  for (genvar lane = 0; lane < 3; lane++) begin : lanes
    always @* low: assert (lane != 2 || !a[lane]);
  end
endmodule

//: check => fail 3
//: cover => reached 2
module concurrent_without_a_sequence(input clk, input rst);
  reg [1:0] count = 0;
  always @(posedge clk) count <= count + 1;
  assert property (@(posedge clk) disable iff (rst) count != 3);
  cover property (@(posedge clk) $rose(count[1]));
endmodule

// A simulation may end in any frame.
//: check => fail 3
module at_the_end(input clk);
  logic [1:0] n = 0;
  always @(posedge clk) n <= n + 1;
  final begin
    assert (n != 3 || $test$plusargs("lenient"));
    n = 0;
  end
endmodule

//: check => refused an assumption in a `final` block
module assumed_at_the_end(input a);
  final assume (a);
  always @* assert (a);
endmodule

//: check => overconstrained
//: prove => overconstrained
//: cover => overconstrained
//: prove --allow-dead-ends => proved
module contradiction(input a);
  always @* begin assume (a); assume (!a); assert (0); cover (a); end
endmodule

//: check -k 699 => pass
//: check -k 700 --prove => overconstrained
//: prove => overconstrained
//: prove --param LIMIT=120 --param HASTE=1 => overconstrained
module late_dead_end #(parameter LIMIT = 700, HASTE = 0) (input clk, input twice);
  reg [11:0] count = 0;
  always @(posedge clk) count <= count + 1 + (HASTE && twice);
  always @* begin assume (count < LIMIT); assert (count != 800); end
endmodule

//: check --all => fail 1
module failure_before_a_dead_end(input clk);
  reg [1:0] count = 0;
  always @(posedge clk) count <= count + 1;
  always @* begin assume (count != 3); assert (count != 1); assert (count != 3); end
endmodule

//: live => overconstrained
//: live -k 5 => overconstrained
//: live --allow-dead-ends => proved
//: live -D AGAIN => proved
module fairness_that_ends(input clk, input ask);
  reg served = 0;
  reg [31:0] ticks = 0;
  always @(posedge clk) begin
    ticks <= ticks + 1;
    if (ask) served <= 1;
`ifndef AGAIN
    if (served) assume (!ask);
`endif
    assume property (s_eventually ask);
    assert property (s_eventually served);
  end
endmodule

// The names in a print need not exist, and its block's clock is none of the design's.
//: prove => proved
module only_prints(input clk, input a);
  typedef enum logic {OFF, ON} switch;
  switch state = OFF;
  always @(posedge clk) state <= OFF;
  always @(negedge clk) if (a) $display("%d", somewhere.above);
  always @* assert (state == OFF);
endmodule

//: check => fail 0
module settled_net(input a);
  initial begin #1ps; assert (a); end
endmodule

//: check => refused a delay or a wait
module long_delay(input a);
  initial #20 assert (a);
endmodule

//: check => refused a delay or a wait
module repeated_delay(input a);
  initial repeat (2) #1 assert (a);
endmodule

//: check => refused a delay in an `initial` block that writes
module delayed_write(input a);
  logic x;
  initial begin x = 0; #1 x = 1; end
  always @* assert (x);
endmodule
