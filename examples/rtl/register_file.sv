// 32 registers whose writes land a cycle late, with a bypass for both read ports. Register 0 is always 0.
// With BUG, the second port has no bypass.
module register_file #(parameter W = 512, BUG = 0) (
  input clk, input write, input [4:0] target, input [W-1:0] data, input [4:0] first, input [4:0] second
);
  reg [W-1:0] registers [0:31];
  reg pending = 0;
  reg [4:0] pending_target;
  reg [W-1:0] pending_data;
  wire [W-1:0] a = first == 0 ? 0 : pending && pending_target == first ? pending_data : registers[first];
  wire [W-1:0] b = second == 0 ? 0 : !BUG && pending && pending_target == second ? pending_data : registers[second];

  always @(posedge clk) begin
    {pending, pending_target, pending_data} <= {write, target, data};
    if (pending) registers[pending_target] <= pending_data;
  end

  (* anyconst *) reg [4:0] watched;
  reg known = 0;
  reg [W-1:0] expected;
  always @(posedge clk) if (write && target == watched) {known, expected} <= {1'b1, watched == 0 ? {W{1'b0}} : data};
  always @* if (known) latest: assert ((first != watched || a == expected) && (second != watched || b == expected));
endmodule
