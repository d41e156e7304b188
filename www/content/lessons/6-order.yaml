title: Order, extrapolation and roundoff
about: How fast the error falls with h, how to make it fall faster, and where it stops.
steps:
  - show: lambda=-1&gamma=-2&h=0.01&curves=globalError,localError,w,y&tab=order
    text: >-
      Each marker in the order plot is a whole run. The solid lines have slope 1: the methods are of
      first order. At h = 0.01 the largest error is 0.0054.
    question: How many times more steps does one more correct digit take?
    choices: [Twice as many, About three times, Ten times]
    answer: 3
    action: Set h = 0.001
    try: h=0.001
    explanation: The error is now 5.3×10⁻⁴. At this rate, eight digits take millions of steps.
    claims:
      - { at: "", measure: largest globalError, is: 0.0054 }
      - { at: h=0.001, measure: largest globalError, is: 5.3×10⁻⁴ }
  - show: lambda=-1&gamma=-2&h=0.05&curves=globalError,localError,w,y&tab=order
    text: >-
      At h = 0.05 the error is 0.028. Richardson extrapolation runs with h, h/2 and h/4, and
      combines the results so that their errors in h and h² cancel.
    question: The finest run alone is four times better. How much better is the combination?
    choices: [About four times, About 64 times, More than 1000 times]
    answer: 3
    action: Extrapolate to order 3
    try: richardson=3
    explanation: >-
      The error is 7.9×10⁻⁶, and the slope has become 3. The paper's figures appear to use this.
    claims:
      - { at: "", measure: largest globalError, is: 0.028 }
      - { at: richardson=3, measure: largest globalError, is: 7.9×10⁻⁶ }
  - show: lambda=-1&gamma=-2&h=0.0001&curves=globalError,localError,w,y&tab=order
    text: >-
      With 53 bits, this tiny step gives an error of 5.3×10⁻⁵. Half precision keeps 11 bits of each
      value, so each step rounds by about 0.001 at most.
    question: What will the error be in half precision?
    choices: [Much the same, About 0.001, Larger than 1]
    answer: 3
    action: Use 11 bits
    try: bits=11
    explanation: >-
      It is 1.7. Most steps are too small to change the rounded value at all. The order plot turns
      upward: below some step, more work makes the answer worse.
    claims:
      - { at: "", measure: largest globalError, is: 5.3×10⁻⁵ }
      - { at: bits=11, measure: largest globalError, is: 1.7 }
