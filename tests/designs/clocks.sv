module gate(input clk, input enable, output gated);
  logic held;
  always_latch if (!clk) held = enable;
  assign gated = clk & held;
endmodule

//: prove --property alike => proved
//: check --property short => fail 3
//: prove --property alike --multiclock => proved
module gate_is_an_enable(input clk, input go);
  reg [2:0] plain = 0, gated_count = 0;
  wire enable = go && gated_count != 6, gated;
  gate gate(clk, enable, gated);
  always @(posedge clk) if (go && plain != 6) plain <= plain + 1;
  always @(posedge gated) gated_count <= gated_count + 1;
  always @* alike: assert (plain == gated_count);
  always @* short: assert (gated_count != 3);
endmodule

//: check => refused --multiclock
module gate_without_a_latch(input clk, input go);
  reg seen = 0;
  wire gated = clk & go;
  always @(posedge gated) seen <= 1;
  always @* assert (!seen);
endmodule

//: check => refused another clock
//: check --multiclock --property keeps_up => fail 1
//: prove --multiclock --property follows => proved
module two_clocks(input fast, slow);
  reg source = 0, copy = 0;
  always @(posedge fast) source <= 1;
  always @(posedge slow) copy <= source;
  always @* keeps_up: assert (copy == source);
  always @* follows: assert (source || !copy);
endmodule

//: check => refused the other edge
//: check --multiclock => fail 2
module both_edges(input clk);
  reg early = 0, late = 0;
  always @(posedge clk) early <= 1;
  always @(negedge clk) late <= early;
  always @* assert (!late);
endmodule

//: prove --multiclock --property clear => proved
//: check --multiclock --property holds => fail 1
module open_latch(input open, input a);
  reg y = 0;
  always @* if (open) y = a;
  always @* if (open) clear: assert (y == a);
  always @* if (!open) holds: assert (!y);
endmodule

//: check => refused the clock is used as data
module clock_as_data(input clk);
  reg seen = 0;
  always @(posedge clk) seen <= clk;
  always @* assert (!seen);
endmodule

//: check => fail 2
module on_the_global_clock;
  (* gclk *) reg tick;
  reg [1:0] count = 0;
  always @($global_clock) count <= count + 1;
  always @(posedge tick) assert (count != 2);
endmodule
