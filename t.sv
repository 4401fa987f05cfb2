module t(input a);  always @* assert(1);
`pragma protect begin_protected
`pragma protect data_block
abcd
`pragma protect end_protected
endmodule
