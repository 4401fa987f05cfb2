sat
j0
#0
@0
0 1 step@0
@1
0 1 step@1
@2
0 1 step@2
.
