// A stack of three words. With GREEDY it takes a fourth.
module cells #(parameter WIDTH = 4) (input clk, input write, input [1:0] at, input [WIDTH-1:0] in, output [WIDTH-1:0] out);
  reg [WIDTH-1:0] words [0:3];
  always @(posedge clk) if (write) words[at] <= in;
  assign out = words[at];
endmodule

module stack #(parameter WIDTH = 4) (input clk, input rst_n, input push, input pop, input [WIDTH-1:0] in, output [WIDTH-1:0] out);
  reg [2:0] depth = 0;
  reg started = 0;
`ifdef GREEDY
  wire takes = push && depth <= 3;
`else
  wire takes = push && depth < 3;
`endif
  cells #(WIDTH) cells (clk, takes, depth[1:0], in, out);

  always @(posedge clk or negedge rst_n)
    if (!rst_n) depth <= 0;
    else depth <= depth + takes - (pop && depth != 0);

  always @(posedge clk) begin
    started <= 1;
    assume (!(push && pop));
    if (started && rst_n) by_steps: assert (depth <= $past(depth) + 1);
    assert (depth <= 3);
    full: cover (depth == 3);
    empties: assert property (s_eventually depth == 0);
    assume property (s_eventually pop);
  end
endmodule
