// A queue of any depth that counts its words. `new.sv` is the same queue after a refactoring.
module queue #(parameter WIDTH = 32, DEPTH = 5) (
  input clk, input rst_n, input push, input pop, input [WIDTH-1:0] in,
  output full, output empty, output [WIDTH-1:0] out
);
  logic [WIDTH-1:0] cells [DEPTH];
  logic [$clog2(DEPTH)-1:0] head, tail;
  logic [$clog2(DEPTH+1)-1:0] count;

  assign full = count == DEPTH;
  assign empty = count == 0;
  assign out = empty ? 0 : cells[head];
  wire writes = push && !full;
  wire reads = pop && !empty;

  always_ff @(posedge clk) begin
    if (writes) cells[tail] <= in;
    if (writes) tail <= tail == DEPTH - 1 ? 0 : tail + 1;
    if (reads) head <= head == DEPTH - 1 ? 0 : head + 1;
    count <= count + writes - reads;
    if (!rst_n) {head, tail, count} <= 0;
  end
endmodule
