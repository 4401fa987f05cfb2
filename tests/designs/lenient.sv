// What the standard forbids and other tools read.

`define ALL_CLEAR(word) &~word
`define HOLDS(condition) assert (condition)
//: prove => proved
module operators_in_a_row(input [3:0] a, input [1:0] at, input b);
  typedef struct packed {logic [1:0] high, low;} pair;
  wire pair p = a;
  always @* begin
    assert (!!a == (a != 0));
    assert (!&a == (a != 15) && !!!a == (a == 0));
    assert (|~a[2:1] == (a[2:1] != 3));  // één
    assert (-~ /* one more */ a == a + 4'd1);
    assert (~-{a[0], a[1]} == {a[0], a[1]} - 2'd1);
    assert ((!!p.low ? b : !!a[at]) == (a[1:0] != 0 ? b : a[at]));
    assert (!!$countones(a) + !!4'h3 + !!(a & 0) == 2'd1 + (a != 0));
    assert (`ALL_CLEAR(a) == (a == 0));
    `HOLDS(!|a == (a == 0));
  end
  assert property (@(posedge b) !!a or !a);
endmodule

module sum(input [3:0] a, b, output [3:0] y);
  assign y = a + b;
endmodule

//: prove => proved
module trailing_comma(input [3:0] a);
  wire [3:0] y;
  sum sum(.a(a), .b(4'd1), .y(y), );
  always @* assert (y == a + 4'd1);
endmodule

//: check => refused mixing ordered and named
module comma_between_ports(input [3:0] a);
  wire [3:0] y;
  sum sum(.a(a), , .b(4'd1), .y(y), );
  always @* assert (y == a + 4'd1);
endmodule

//: prove => proved
module declared_twice(input [3:0] a);
  wire [3:0] other, copy;
  assign other = ~a;
  wire [3:0] copy;
  genvar k;
  generate genvar k; for (k = 0; k < 4; k = k + 1) assign copy[k] = a[k]; endgenerate
  always @* assert (copy == ~other);
endmodule

//: check => refused redefinition
module declared_twice_with_another_width(input [3:0] a);
  wire [3:0] copy;
  wire [1:0] copy;
  always @* assert (copy == a);
endmodule

//: check => refused redefinition
module declared_twice_with_a_value(input [3:0] a);
  wire [3:0] copy;
  wire [3:0] copy = a;
  always @* assert (copy == a);
endmodule

//: check => refused redefinition
module declared_twice_with_an_attribute;
  reg [3:0] chosen;
  (* anyconst *) reg [3:0] chosen;
  always @* assert (chosen != 3);
endmodule

//: check => refused value must be positive
module negative_count(input [3:0] a);
  always @* assert ({{(-1){1'b0}}, a} == a);
endmodule
