# Baeten and Luttik, Example 2: the stack that accepts only when it is empty.
set D = {0, 1}
S         = 1 + sum d in D. push(d).T(d) . S
T(d in D) = pop(d).1 + sum e in D. push(e).T(e) . T(d)
init S
