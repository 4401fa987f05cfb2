//: check => fail 7
module pointer_overruns(input clk, input [7:0] in);
  reg [7:0] slots [0:5];
  reg [2:0] head = 0;
  reg [7:0] last = 0;
  reg [2:0] where = 0;
  initial slots[0] = 0;
  always @(posedge clk) begin slots[head] <= in; last <= in; where <= head; head <= head + 1; end
  always @* assert (slots[where] == last);
endmodule

//: prove => proved
module write_past_the_end_is_lost(input clk, input [5:0] at);
  reg [3:0] words [0:3];
  initial for (int i = 0; i < 4; i++) words[i] = 2;
  always @(posedge clk) if (at > 3) words[at] <= 9;
  always @* assert (words[at[1:0]] == 2);
endmodule

//: check => fail 0
module wide_index_does_not_wrap(input [39:0] at);
  reg [3:0] words [0:3];
  initial for (int i = 0; i < 4; i++) words[i] = 2;
  always @* if (at[31:2] == 0) assert (words[at] == 2);
endmodule

//: prove => proved
module offset_and_negative(input signed [3:0] at);
  reg signed [3:0] words [2:-3];
  initial for (int i = -3; i <= 2; i++) words[i] = i;
  always @* if (at >= -3 && at <= 2) assert (words[at] == at);
endmodule

//: check => fail 1
module sum_in_part_of_a_word(input clk, input at);
  reg [7:0] words [0:1];
  initial begin words[0] = 0; words[1] = 0; end
  always @(posedge clk) words[at][5:2] <= 2'd3 + 2'd1;
  always @* assert (words[1] != 8'h10);
endmodule

//: prove => proved
module rising_words(input clk, input at);
  reg [0:7] words [0:1];
  initial begin words[0] = 0; words[1] = 0; end
  always @(posedge clk) words[at][0:1] <= 2'b10;
  always @* assert (words[at] == 0 || words[at] == 8'h80);
endmodule

//: prove => proved
module rows_do_not_spill(input clk, input [2:0] column);
  reg [3:0] grid [0:1][0:2] = '{default: 0};
  always @(posedge clk) grid[0][column] <= 5;
  always @* if (column < 3) assert (grid[1][column] == 0);
endmodule

//: prove => proved
module file_after_loop(input [2:0] at);
  reg [7:0] words [0:7];
  initial begin
    for (int i = 0; i < 8; i++) words[i] = 1;
    $readmemh("words.hex", words);
  end
  always @* assert (words[at] == (at == 2 ? 8'hab : at == 3 ? 8'h0c : 1));
endmodule

//: check => fail 0
module words_that_a_file_leaves_open(input [2:0] at);
  reg [7:0] words [0:7];
  initial $readmemh("words.hex", words);
  always @* assert (words[at] != 7);
endmodule

//: check => refused there is no file `absent.hex`
module missing_file(input at);
  reg [7:0] words [0:1];
  initial $readmemh("absent.hex", words);
  always @* assert (words[at] != 7);
endmodule

//: check => fail 1
module ports_collide(input clk, input a, b);
  reg [3:0] words [0:1] = '{1, 1};
  always @(posedge clk) words[a] <= 1;
  always @(posedge clk) words[b] <= 2;
  always @* assert (words[a] == 1 || words[a] == 2);
endmodule

//: prove => proved
module patterns_run_from_left_to_right(input [3:0] a, b, input [1:0] at);
  localparam logic [3:0] TABLE [2:0] = '{2: 1, default: 7};
  logic [3:0] falling [2:0], rising [0:2];
  logic [2:0][3:0] rows;
  always_comb begin
    falling = '{2: a, default: b};
    rising = falling;
    rows = '{2: a, default: b};
    assert (falling[2] == a && rising[0] == a && rows == {a, b, b} && (at != 2 || TABLE[at] == 1));
  end
endmodule
