// A round-robin arbiter of four streams into one register. A word that is taken comes out next, with its sender's number.
// With BUG, the last stream's word is taken from the first.
module arbiter #(parameter W = 512, BUG = 0) (
  input clk, input [3:0] valid, input [4*W-1:0] data, input ready, input [1:0] sender, input watch
);
  reg [3:0] favoured = 1;
  reg full = 0;
  reg [W+1:0] out;
  wire [7:0] twice = {valid, valid};
  wire [7:0] first = twice & ~(twice - favoured);
  wire [3:0] grant = (!full || ready) ? first[3:0] | first[7:4] : 0;
  reg [W+1:0] chosen;
  always @* begin
    chosen = 0;
    for (integer i = 0; i < 4; i++) chosen |= {W+2{grant[i]}} & {i[1:0], data[(BUG && i == 3 ? 0 : i)*W +: W]};
  end

  always @(posedge clk) begin
    if (!full || ready) {full, out} <= {|grant, chosen};
    if (|grant) favoured <= {grant[2:0], grant[3]};
  end

  reg watching = 0;
  reg [W+1:0] expected;
  always @(posedge clk) begin
    if (ready) watching <= 0;
    if (watch && grant[sender]) {watching, expected} <= {1'b1, sender, data[sender*W +: W]};
    if (watching) delivered: assert (full && out == expected);
  end
endmodule
