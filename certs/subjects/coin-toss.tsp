# Baeten and Luttik, Example 1: toss a coin until heads comes up.
Toss = toss.(heads ^ 1) + toss.(tails ^ 1)
init Toss . (tails -> Toss)* . (heads -> 1)
