//: check => fail 0
module two_places_differ(input a);
  wire [1:0] first = 'x, second = 'x;
  always @* assert (first == second);
endmodule

//: check => fail 1
module anew_in_each_frame(input clk);
  wire floating;
  reg started = 0;
  always @(posedge clk) begin started <= 1; if (started) assert ($stable(floating)); end
endmodule

//: check => fail 0
module select_past_the_end(input [3:0] from);
  wire [7:0] zeros = 0;
  always @* assert (zeros[from +: 2] == 0);
endmodule

//: check --property quotient => fail 0
//: check --property remainder => fail 0
//: prove --property guarded => proved
module division(input [3:0] a, b);
  always @* if (b == 0) quotient: assert (a / b == 15);
  always @* if (b == 0) remainder: assert (a % b == a);
  always @* if (b != 0) guarded: assert (a / b * b + a % b == a);
endmodule

//: check => fail 0
module two_states_start_open(input clk);
  bit [3:0] count;
  always @(posedge clk) count <= 0;
  always @* assert (count == 0);
endmodule

//: prove => proved
module no_signal_is_x(input [3:0] a);
  always @* assert (!$isunknown(a) && a !== 4'bx && a[0] !== 1'bz && (a ==? 4'b1xxx) == a[3]);
endmodule

//: prove --property driven => proved
//: check --property floats => fail 0
//: check --property fights => fail 0
module three_states(input first, second, input [3:0] a, b);
  wire [3:0] bus;
  assign bus = first ? a : 'z;
  assign bus = second ? b : 'z;
  always @* if (first != second) driven: assert (bus == (first ? a : b));
  always @* if (!first && !second) floats: assert (bus == 0);
  always @* if (first && second) fights: assert (bus == a || bus == b);
endmodule

//: prove => proved
module open_drain(input first, second);
  tri1 line;
  assign line = first ? 1'b0 : 1'bz;
  bufif1 (line, 1'b0, second);
  always @* assert (line == !(first || second));
endmodule

//: check --property constant => pass
//: check --property marked => pass
//: check --property varies => fail 1
//: check --property wide => fail 0
module free_values(input clk);
  wire [7:0] fixed = $anyconst, moving = $anyseq;
  (* anyconst *) reg [7:0] chosen;
  always @(posedge clk) if (!$initstate) begin
    constant: assert ($stable(fixed));
    marked: assert ($stable(chosen));
    varies: assert ($stable(moving));
  end
  always @* wide: assert (fixed != 200);
endmodule

//: check --property fixed => pass
//: check --property moves => fail 1
//: check --property outside_a_block => fail 0
module words_of_yosys(input clk);
  rand const reg [3:0] chosen;
  rand reg [3:0] any;
  always @* restrict (chosen < 9);
  always @(posedge clk) if (!$initstate) begin fixed: assert ($stable(chosen) && chosen != 9); moves: assert ($stable(any)); end
  outside_a_block: assert (chosen != 8);
endmodule

`define CHOSEN rand const reg
`define ANY rand reg
//: prove --property fixed => proved
//: check --property moves => fail 1
//: check --property in_a_branch.moves => fail 1
module rand_from_a_macro(input clk);
  `CHOSEN [3:0] chosen;
  `ANY [3:0] any;
  always @(posedge clk) if (!$initstate) begin fixed: assert ($stable(chosen)); moves: assert ($stable(any)); end
  if (1) begin : in_a_branch
    `ANY other;
    always @(posedge clk) if (!$initstate) moves: assert ($stable(other));
  end
endmodule

//: check => refused a drive strength
module weak_driver(input a);
  wire y;
  assign (weak0, weak1) y = a;
  always @* assert (y);
endmodule

//: check => refused a drive strength
module weak_gate(input a);
  wire y;
  buf (weak0, weak1) (y, a);
  always @* assert (y);
endmodule

//: check => refused a drive strength
module weak_net(input a);
  wire (weak0, weak1) y = a;
  always @* assert (y);
endmodule

//: check => refused `allconst`
module for_all_values;
  (* allconst *) reg every;
  always @* assert (every);
endmodule
