// The queue of `old.sv` without its counter. Where the pointers meet, a flag tells full from empty. With SLIP=1 that flag
// is not kept through an idle cycle.
module queue #(parameter WIDTH = 32, DEPTH = 5, SLIP = 0) (
  input clk, input rst_n, input push, input pop, input [WIDTH-1:0] in,
  output full, output empty, output [WIDTH-1:0] out
);
  logic [WIDTH-1:0] cells [DEPTH];
  logic [$clog2(DEPTH)-1:0] head, tail;
  logic has_grown;

  assign full = head == tail && has_grown;
  assign empty = head == tail && !has_grown;
  assign out = empty ? 0 : cells[head];
  wire writes = push && !full;
  wire reads = pop && !empty;

  always_ff @(posedge clk) begin
    if (writes) cells[tail] <= in;
    if (writes) tail <= tail == DEPTH - 1 ? 0 : tail + 1;
    if (reads) head <= head == DEPTH - 1 ? 0 : head + 1;
    if (SLIP || writes != reads) has_grown <= writes;
    if (!rst_n) {head, tail, has_grown} <= 0;
  end
endmodule
