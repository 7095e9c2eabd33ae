# Baeten and Luttik, Example 2: with `.`, a stack that always accepts can lose its top.
set D = {0, 1}
S         = 1 + sum d in D. push(d).T(d) . S
T(d in D) = 1 + pop(d).1 + sum e in D. push(e).T(e) . T(d)
init S
