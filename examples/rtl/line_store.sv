// A store of 65,536 lines with byte enables, behind a one-line write buffer. A read returns what was last written.
// With BUG, a read that hits the buffer forgets the buffer's last byte.
module line_store #(parameter W = 512, BUG = 0) (
  input clk, input write, input [15:0] address, input [W-1:0] data, input [W/8-1:0] enables
);
  reg [W-1:0] lines [0:65535];
  reg [15:0] held_address;
  reg [W-1:0] held_data, answer;
  reg [W/8-1:0] held_enables = 0;
  wire [W-1:0] stored = lines[address];

  always @(posedge clk) begin
    {held_address, held_data, held_enables} <= {address, data, write ? enables : {W/8{1'b0}}};
    for (integer i = 0; i < W / 8; i++) begin
      if (held_enables[i]) lines[held_address][8*i +: 8] <= held_data[8*i +: 8];
      if (held_enables[i] && held_address == address && !(BUG && i == W / 8 - 1))
        answer[8*i +: 8] <= held_data[8*i +: 8];
      else
        answer[8*i +: 8] <= stored[8*i +: 8];
    end
  end

  // The check follows one line, and knows those of its bytes that have been written.
  (* anyconst *) reg [15:0] watched;
  reg [W-1:0] expected;
  reg [W/8-1:0] known = 0;
  reg was_read = 0;
  wire [W-1:0] mask;
  for (genvar i = 0; i < W / 8; i++) assign mask[8*i +: 8] = {8{known[i]}};

  always @(posedge clk) begin
    was_read <= !write && address == watched;
    for (integer i = 0; i < W / 8; i++)
      if (write && address == watched && enables[i]) {known[i], expected[8*i +: 8]} <= {1'b1, data[8*i +: 8]};
  end
  always @* if (was_read) reads_back: assert ((answer & mask) == (expected & mask));
endmodule
