//: check --property keywords.v:4.28-4.43 => fail 0
module names_that_became_keywords(input [7:0] byte, output
    bit);
  wire ref = bit; always@* assert (~|byte);
endmodule
