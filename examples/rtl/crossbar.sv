// Four inputs by four outputs, with fixed priority and two stages of registers. A word that wins its output arrives
// there. With BUG, the last output takes the data of the wrong input.
module crossbar #(parameter W = 512, BUG = 0) (
  input clk, input [3:0] valid, input [7:0] targets, input [4*W-1:0] data, input [1:0] sender
);
  reg [4*W-1:0] held, out;
  reg [7:0] sources;
  reg [3:0] busy = 0, out_valid = 0, wanted;
  reg [7:0] winners;
  always @* begin
    {wanted, winners} = 0;
    for (integer i = 3; i >= 0; i--)
      if (valid[i]) begin
        wanted[targets[2*i +: 2]] = 1;
        winners[2*targets[2*i +: 2] +: 2] = i;
      end
  end

  always @(posedge clk) begin
    {held, sources, busy, out_valid} <= {data, winners, wanted, busy};
    for (integer o = 0; o < 4; o++) out[o*W +: W] <= held[W*sources[(BUG && o == 3 ? 0 : o)*2 +: 2] +: W];
  end

  wire [1:0] target = targets[2*sender +: 2];
  reg [1:0] sent = 0;
  reg [3:0] route;
  reg [2*W-1:0] words;
  always @(posedge clk) begin
    sent <= {sent[0], valid[sender] && winners[2*target +: 2] == sender};
    route <= {route[1:0], target};
    words <= {words[W-1:0], data[sender*W +: W]};
    if (sent[1]) arrives: assert (out_valid[route[3:2]] && out[route[3:2]*W +: W] == words[W +: W]);
  end
endmodule
