// A signed multiply-accumulate with one multiplier, which takes a half of `b` in each of two cycles.
module accumulate #(parameter W = 32) (
  input clk, input clear, input start, input subtract, input [W-1:0] a, input [W-1:0] b,
  output ready, output reg [2*W+7:0] total = 0
);
  localparam H = W / 2;

  enum logic [1:0] {IDLE, LOW, HIGH} state = IDLE;
  reg [W-1:0] x, y;
  reg negate;
  assign ready = state == IDLE;

  wire [H:0] half = state == LOW ? {1'b0, y[H-1:0]} : {y[W-1], y[W-1:H]};
  wire signed [W+H:0] part = $signed(x) * $signed(half);
  wire signed [2*W+7:0] wide_part = part;
  wire [2*W+7:0] addend = state == LOW ? wide_part : wide_part << H;
  wire [2*W+7:0] sum = total + (addend ^ {2*W+8{negate}}) + negate;

  always @(posedge clk)
    case (state)
      IDLE: begin
        {x, y, negate} <= {a, b, subtract};
        if (clear) total <= 0;
        if (start) state <= LOW;
      end
      LOW: {state, total} <= {HIGH, sum};
      default: {state, total} <= {IDLE, sum};
    endcase

  reg signed [2*W+7:0] expected = 0;
  wire signed [2*W+7:0] base = clear ? 0 : expected;
  wire signed [2*W+7:0] whole = $signed(a) * $signed(b);
  always @(posedge clk) if (ready) expected <= !start ? base : subtract ? base - whole : base + whole;
  right: assert property (@(posedge clk) ready |-> total == expected);
endmodule
