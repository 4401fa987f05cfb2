// A FIFO that takes a word although it is full. Defining FIXED mends that.
module fifo #(parameter WIDTH = 8, ADDRESS_BITS = 2) (
  input clk, input rst_n,
  input push, input [WIDTH-1:0] in,
  input pop, output [WIDTH-1:0] out
);
  localparam DEPTH = 1 << ADDRESS_BITS;
  reg [WIDTH-1:0] cells [0:DEPTH-1];
  reg [ADDRESS_BITS-1:0] head, tail;
  reg [ADDRESS_BITS:0] count;

`ifdef FIXED
  wire writes = push && count != DEPTH;
`else
  wire writes = push;
`endif
  wire reads = pop && count != 0;
  assign out = cells[head];

  always @(posedge clk) begin
    if (writes) cells[tail] <= in;
    tail <= tail + writes;
    head <= head + reads;
    count <= count + writes - reads;
    if (!rst_n) {head, tail, count} <= 0;
  end

`ifdef FORMAL
  wire [ADDRESS_BITS-1:0] distance = tail - head;
  always @(posedge clk) begin
    no_overflow: assert (count <= DEPTH);
    counts_right: assert (count[ADDRESS_BITS-1:0] == distance);
    fills: cover (count == DEPTH);
  end

  reader_comes_back: assume property (s_eventually pop);
  has_room_again: assert property (s_eventually count < DEPTH);
`endif
endmodule
