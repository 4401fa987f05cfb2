// Counts to LIMIT and starts again. It must never pass 9.
module counter #(parameter LIMIT = 9) (input clk, input enable, output reg [3:0] count);
  initial count = 0;

  always @(posedge clk)
    if (enable) count <= count == LIMIT ? 0 : count + 1;

`ifdef FORMAL
  always @* begin
    in_range: assert (count <= 9);
    reaches_five: cover (count == 5);
  end

  assume property (s_eventually enable);
  comes_to_five: assert property (s_eventually count == 5);
`endif
endmodule
