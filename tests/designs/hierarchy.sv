package states;
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state;
  typedef struct packed {state now; logic [0:2] tag;} entry;
endpackage

interface link;
  logic ask, answer;
  modport server(input ask, output answer);
endinterface

module counter(input clk, output logic [3:0] count = 0);
  logic [3:0] hidden = 0;
  always @(posedge clk) begin count <= count + 1; hidden <= hidden + 2; end
endmodule

module server(link.server port);
  assign port.answer = !port.ask;
endmodule

module below #(parameter LIMIT = 0) (input [3:0] value);
  always @* small_enough: assert (value < LIMIT);
endmodule

module adder(input [3:0] a, b, output [4:0] sum);
  assign sum = a + b;
endmodule

(* blackbox *) module outside(output [3:0] value);
endmodule

//: check => fail 3
//: check --blackbox counter => fail 0
module dotted_name(input clk);
  counter inner(clk, );
  always @* assert (inner.hidden != 6);
endmodule

//: check --property inner.watch.small_enough => fail 2
module bound(input clk);
  counter inner(clk, );
  bind inner below #(4) watch(hidden);
endmodule

//: prove => proved
module through_an_interface(input a);
  link bus();
  server server(bus);
  assign bus.ask = a;
  always @* assert (bus.answer != a);
endmodule

//: prove --property answers => proved
//: check --property asks => fail 0
module interface_as_a_port(link.server bus);
  assign bus.answer = !bus.ask;
  always @* answers: assert (bus.answer != bus.ask);
  always @* asks: assert (!bus.ask);
endmodule

//: check => fail 0
module sum_on_a_port(input [1:0] a, b);
  below #(4) watch(a + b);
endmodule

//: prove => proved
module struct_of_a_package import states::*; (input [4:0] bits);
  entry seen;
  assign seen = bits;
  always @* assert (seen.tag[0] == bits[2] && (seen.now == DONE) == (bits[4:3] == 2));
endmodule

//: prove => proved
//: check --cut sum --property fits => fail 0
//: check --cut add.sum --property fits => fail 0
//: check --blackbox adder --property fits => fail 0
//: prove --cut sum --property same => proved
module abstracted(input [3:0] a, b);
  wire [4:0] sum;
  wire [4:0] copy = sum;
  adder add(a, b, sum);
  always @* begin fits: assert (sum <= 30); same: assert (copy == sum); end
endmodule

interface status;
  logic [1:0] set = 0, counted = 0, untouched = 0;
  task count; counted++; endtask
endinterface

module worker(input clk, status port);
  always @(posedge clk) begin port.set <= 0; if (0) port.count(); end
endmodule

//: prove => proved
//: check --blackbox worker --property directly => fail 0
//: check --blackbox worker --property by_a_task => fail 0
//: prove --blackbox worker --property not_at_all => proved
module box_that_writes_an_interface(input clk);
  status bus();
  worker worker(clk, bus);
  always @* begin directly: assert (bus.set == 0); by_a_task: assert (bus.counted == 0); end
  always @* not_at_all: assert (bus.untouched == 0);
endmodule

module wrapper(output [3:0] value);
  vendor_cell inner(value);
endmodule

//: check --blackbox wrapper => fail 0
module box_around_a_missing_module;
  wire [3:0] value;
  wrapper wrapper(value);
  always @* assert (value != 9);
endmodule

//: check => refused unknown module 'vendor_cell'
module missing_module(input a);
  vendor_cell inner(a);
  always @* assert (a);
endmodule

//: check => refused LIMT
module misspelt_parameter(input [3:0] a);
  below #(.LIMT(16)) watch(a);
endmodule

//: check => fail 0
module marked_as_a_black_box;
  wire [3:0] value;
  outside outside(value);
  always @* assert (value != 9);
endmodule

//: check => refused limit of 250000 instances
module doubling #(parameter DEPTH = 40) (input a);
  if (DEPTH > 0) doubling #(DEPTH - 1) left(a), right(a);
endmodule
