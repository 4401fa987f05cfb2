// A FIFO that lets a packet out only once its last beat is in, and can drop an unfinished one. The writer holds a beat
// until it is taken. A watched beat that is not dropped comes out unchanged. With BUG, it takes one beat too many.
module packet_fifo #(parameter W = 512, BUG = 0) (
  input clk, input valid, input last, input [W/8-1:0] keep, input [W-1:0] data, input drop, input ready, input watch
);
  localparam BEAT = W + W / 8 + 1;
  reg [BEAT-1:0] beats [0:7];
  reg [3:0] written = 0, committed = 0, read = 0;
  wire [3:0] used = written - read;
  wire push = valid && !drop && used != 8 + BUG;
  wire pop = ready && read != committed;
  wire [BEAT-1:0] in = {last, keep, data}, out = beats[read[2:0]];

  always @(posedge clk) begin
    if (push) {beats[written[2:0]], written} <= {in, written + 4'd1};
    if (push && last) committed <= written + 1;
    if (drop) written <= committed;
    if (pop) read <= read + 1;
  end

  reg stalled = 0, watching = 0, is_safe;
  reg [3:0] place;
  reg [BEAT-1:0] offered, expected;
  always @(posedge clk) begin
    {stalled, offered} <= {valid && !push, in};
    if (push && last) is_safe <= 1;
    if ((drop && !is_safe) || (pop && read == place)) watching <= 0;
    if (push && watch && !watching) {watching, is_safe, place, expected} <= {1'b1, last, written, in};
  end
  always @* if (stalled) assume (valid && in == offered);
  always @* if (watching && pop && read == place) unchanged: assert (out == expected);
endmodule
