// One stage of a stream. It loses a word when its reader stalls, and defining FIXED mends that.
module stage #(parameter WIDTH = 8) (
  input clk, input rst_n,
  input in_valid, output in_ready, input [WIDTH-1:0] in,
  output logic out_valid, input out_ready, output logic [WIDTH-1:0] out
);
  assign in_ready = !out_valid || out_ready;
`ifdef FIXED
  wire loads = in_valid && in_ready;
`else
  wire loads = in_valid;
`endif

  always_ff @(posedge clk) begin
    if (loads) out <= in;
    if (in_ready) out_valid <= in_valid;
    if (!rst_n) out_valid <= 0;
  end

  default clocking @(posedge clk); endclocking
  default disable iff (!rst_n);

  property comes_out;
    logic [WIDTH-1:0] word;
    (in_valid && in_ready, word = in) ##1 out_ready [->1] |-> out_valid && out == word;
  endproperty

  keeps_word: assert property (out_valid && !out_ready |=> out_valid && $stable(out));
  delivers: assert property (comes_out);
  streams: cover property ((out_valid && out_ready) [*3]);

  reader_comes_back: assume property (s_eventually out_ready);
  takes_word: assert property (in_valid |-> s_eventually in_ready);
endmodule
