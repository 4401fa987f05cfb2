// A multiplier that takes STEP bits of `b` in each cycle, the lowest first. The low bits of the product are shifted into
// the places that those leave. It waits where `stall` says so.
module iterative #(parameter W = 32, STEP = 8) (
  input clk, input start, input stall, input a_signed, input b_signed, input [W-1:0] a, input [W-1:0] b,
  output reg done = 0, output [2*W-1:0] product
);
  localparam STEPS = W / STEP;

  reg [$clog2(STEPS+1)-1:0] left = 0;
  reg signed [W:0] factor, high;
  reg [W-1:0] low;
  reg is_signed;

  wire is_last = left == 1;
  wire signed [STEP:0] digit = {is_last && is_signed && low[STEP-1], low[STEP-1:0]};
  wire signed [W+STEP:0] sum = high + factor * digit;
  assign product = {high[W-1:0], low};

  always @(posedge clk) begin
    done <= is_last && !stall;
    if (left == 0 && start) begin
      left <= STEPS;
      factor <= {a_signed && a[W-1], a};
      high <= 0;
      low <= b;
      is_signed <= b_signed;
    end else if (left != 0 && !stall) begin
      left <= left - 1;
      high <= sum[W+STEP:STEP];
      low <= {sum[STEP-1:0], low[W-1:STEP]};
    end
  end

  reg [2*W-1:0] expected;
  always @(posedge clk)
    if (left == 0 && start) expected <= {{W{a[W-1] && a_signed}}, a} * {{W{b[W-1] && b_signed}}, b};
  right: assert property (@(posedge clk) done |-> product == expected);
endmodule
