// A pipelined multiplier that has only unsigned multipliers of half its width. A signed operand is made unsigned by
// flipping its top bit, which adds 2^(W-1) to it, and a later stage takes out what that has added to the product.
module offset_binary #(parameter W = 32) (
  input clk, input start, input is_signed, input [W-1:0] a, input [W-1:0] b,
  output done, output reg [2*W-1:0] product
);
  localparam H = W / 2;

  reg [2:0] busy = 0;
  reg [W-1:0] x, y;
  reg was_signed;
  always @(posedge clk) begin
    busy <= {busy[1:0], start};
    x <= {a[W-1] ^ is_signed, a[W-2:0]};
    y <= {b[W-1] ^ is_signed, b[W-2:0]};
    was_signed <= is_signed;
  end

  reg [W-1:0] low, high;
  reg [W:0] middle, excess;
  always @(posedge clk) begin
    low <= x[H-1:0] * y[H-1:0];
    high <= x[W-1:H] * y[W-1:H];
    middle <= x[W-1:H] * y[H-1:0] + x[H-1:0] * y[W-1:H];
    excess <= was_signed ? x + y - {2'b01, {W-1{1'b0}}} : 0;
  end

  wire [W+H-1:0] upper = {high, low[W-1:H]} + middle;
  always @(posedge clk) product <= {upper, low[H-1:0]} - {excess, {W-1{1'b0}}};
  assign done = busy[2];

  wire [2*W-1:0] expected = {{W{a[W-1] && is_signed}}, a} * {{W{b[W-1] && is_signed}}, b};
  right: assert property (@(posedge clk) done |-> product == $past(expected, 3));
endmodule
