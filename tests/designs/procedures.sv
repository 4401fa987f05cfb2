//: check => fail 0
module first_item_wins(input [1:0] a);
  logic [1:0] y;
  always_comb (* parallel_case *) unique casez (a) 2'b1?: y = 1; 2'b?1: y = 2; default: y = 0; endcase
  always @* if (a == 3) assert (y != 1);
endmodule

//: check => fail 1
module pending_write_lands_last(input clk);
  reg [3:0] level = 0;
  always @(posedge clk) begin assert (level != 6); level <= 6; level = 2; end
endmodule

//: prove => proved
module signs_and_powers(input signed [3:0] a, input [2:0] n);
  wire signed [7:0] wide = a;
  wire [7:0] sliced = a[3:0];
  always @* assert ($countones(n) - 4 < 0 && wide[7] == a[3] && !sliced[7] && 2 ** n == 1 << n && a ** 2 == a * a);
endmodule

//: check => fail 2
module task_changes_its_argument(input clk);
  reg [3:0] count = 0;
  task automatic bump(inout [3:0] value); value += 3; endtask
  always @(posedge clk) bump(count);
  always @* assert (count != 6);
endmodule

//: check => fail 0
module call_that_is_not_taken(input [3:0] a, input choose);
  function automatic [3:0] small_one(input [3:0] value); assume (value < 4); return value; endfunction
  logic [3:0] y;
  always_comb y = choose ? small_one(a) : a;
  always @* assert (y < 4);
endmodule

//: prove => proved
module loops_that_end_early(input [7:0] a);
  function automatic int lowest(input [7:0] bits);
    foreach (bits[i]) if (bits[7 - i]) return 7 - i;
    return 8;
  endfunction
  int zeros;
  always_comb begin
    zeros = 0;
    while (zeros < 8 && !a[zeros]) zeros++;
    assert (zeros == lowest(a));
  end
endmodule

//: prove => proved
module word_that_feeds_itself(input [3:0] a);
  wire [4:0] parity = {parity[3:0] ^ a, 1'b0};
  always @* assert (parity[4] == ^a);
endmodule

//: prove => proved
module no_latch_by_arithmetic(input [1:0] a);
  logic y;
  always @* if (a < 2) y = 0; else if (a[1]) y = 1;
  always @* assert (y == a[1]);
endmodule

//: prove => proved
module range_that_parameters_rule_out(input [3:0] a);
  for (genvar lane = 0; lane < 4; lane++)
    always @* if (lane < 3) assert (a[3:lane + 1] == a >> lane + 1);
endmodule

//: check => refused reversed
module range_against_its_array(input [3:0] a);
  always @* assert (a[1:2] == 0);
endmodule

//: check => refused `y` is a latch
module latch(input open, a);
  logic y;
  always @* if (open) y = a;
  always @* assert (y == a);
endmodule

//: check => refused loop of logic
module ring(input a);
  wire x, y;
  assign x = !y & a, y = x;
  always @* assert (!x);
endmodule

//: check => refused `b` is missing from the sensitivity list
module short_list(input a, b);
  logic y;
  always @(a) y = a & b;
  always @* assert (y == (a & b));
endmodule

//: prove => proved
module short_list_that_misses_nothing(input clk, input [1:0] ask);
  reg [1:0] kept = 0, now;
  always @(ask) now = ask != 0 ? ask : kept;
  always @(posedge clk) kept <= now;
  always @* if (ask != 0) assert (now == ask);
endmodule

//: check => refused does not run this function again
module function_reads_behind_the_list(input a, b);
  function both(input first); both = first & b; endfunction
  wire y = both(a);
  always @* assert (y == (a & b));
endmodule

//: check => refused reads `x` before it writes it
module stale_read(input a);
  logic x, y;
  always_comb begin y = x; x = a; end
  always @* assert (y == a);
endmodule

//: check => refused races with the block
module swap(input clk);
  reg a = 0, b = 1;
  always @(posedge clk) a = b;
  always @(posedge clk) b = a;
  always @* assert (a != b);
endmodule

//: check => refused races with the block
module statement_in_a_race(input clk, input in);
  reg a = 0, b = 0;
  always @(posedge clk) begin a = in; b <= in; end
  always @(posedge clk) assert (a == b);
endmodule

//: check => refused races with the block
module flag_in_a_race(input clk);
  reg started = 0, late = 0, later = 0;
  always @(posedge clk) started = 1;
  always @(posedge clk) late <= started;
  always @(posedge clk) later <= 1;
  always @* assert (!late || later);
endmodule

//: prove => proved
module writes_that_no_reader_meets(input clk, input rst);
  reg started = 0, a = 0, b = 0;
  always @(posedge clk) started = 1;
  always @(posedge clk) if (rst) a = 0; else a <= 1;
  always @(posedge clk) if (rst) b <= 0; else b <= a;
  always @(posedge clk) if (started) assert (b == $past(a && !rst));
endmodule

//: check => refused is driven both here and at
module two_drivers(input a, b);
  wire y;
  assign y = a;
  assign y = b;
  always @* assert (y == a);
endmodule

//: check => refused a delay or a wait between statements
module waits(input clk);
  reg a = 0;
  initial #5 a = 1;
  always @* assert (!a);
endmodule

//: check => refused limit of 1048576
module long_loop(input a);
  logic y;
  always @* for (int i = 0; i < 2000000000; i++) y = a;
  always @* assert (y);
endmodule

//: check => refused limit of 8388608 steps
module nested_loops(input a);
  logic y;
  always @* for (int i = 0; i < 50000; i++) for (int j = 0; j < 50000; j++) y = a;
  always @* assert (y);
endmodule

// The combinational block runs only after the clocked one has ended.
//: prove => proved
module own_write_through_block(input clk, input [3:0] d);
  logic [3:0] first = 0, copy, second = 0, expected = 0;
  always_comb copy = first;
  always @(posedge clk) begin
    expected <= first;
    first = d;
    second <= copy;
  end
  always @* assert (second == expected);
endmodule
