sat
j0
#0
0 [*] 00000000 cells.words#0
0 [00] 00000000 cells.words#0
0 [01] 00000000 cells.words#0
0 [10] 00000000 cells.words#0
0 [11] 00000000 cells.words#0
2 0 state2#0
3 000 state3#0
5 00 state5#0
6 00000000 state6#0
@0
0 0 clk@0
1 00000000 in@0
2 0 pop@0
3 1 push@0
4 1 rst_n@0
5 0 input5@0
#1
2 0 state2#1
5 00 state5#1
6 00000000 state6#1
@1
0 0 clk@1
1 00000000 in@1
2 0 pop@1
3 1 push@1
4 1 rst_n@1
5 1 input5@1
#2
2 0 state2#2
5 00 state5#2
6 00000000 state6#2
@2
0 0 clk@2
1 00000000 in@2
2 1 pop@2
3 0 push@2
4 1 rst_n@2
5 0 input5@2
#3
2 0 state2#3
5 00 state5#3
6 00000000 state6#3
@3
0 0 clk@3
1 00000000 in@3
2 0 pop@3
3 1 push@3
4 1 rst_n@3
5 0 input5@3
.
