title: Local against global error
about: What one step gets wrong, and what all the steps get wrong together.
steps:
  - show: lambda=-1&gamma=-2&h=0.05&curves=globalError,localError,w,y&tab=step&node=1
    text: >-
      A step starts on the true curve and goes straight on, while the curve bends away. The green
      gap is the local error: what one step gets wrong, even from a perfect start. Here it is 0.00365.
    question: What happens to it if the step h is halved?
    choices: [It stays the same, It halves, It falls to a quarter]
    answer: 3
    action: Halve h
    try: { h: 0.025, pin: lambda=-1&gamma=-2&h=0.05 }
    explanation: >-
      It is now 9.24×10⁻⁴, beside the old gap in grey. A straight step misses a bending solution by
      an amount in proportion to h².
    claims:
      - { at: "", measure: largest localError, is: 0.00365 }
      - { at: h=0.025, measure: largest localError, is: 9.24×10⁻⁴ }
  - show: lambda=-1&gamma=-2&h=0.05&scale=signed&curves=globalError,localError,w,y
    text: >-
      The global error is how far the computed solution really is from the true one.
      It reaches 0.028, far more than any one step adds.
    question: What happens to the global error if h is halved?
    choices: [It stays the same, It halves, It falls to a quarter]
    answer: 2
    action: Halve h
    try: { h: 0.025, pin: lambda=-1&gamma=-2&h=0.05 }
    explanation: >-
      It reaches 0.014, and the grey curve shows where it was. Each step is four times better, but
      there are twice as many steps.
    claims:
      - { at: "", measure: largest globalError, is: 0.028 }
      - { at: h=0.025, measure: largest globalError, is: 0.014 }
  - show: lambda=-1&gamma=-2&h=0.05&curves=globalError,localError,w,y&tab=contributions&node=10
    text: >-
      A global error is the sum of what all earlier local errors have become. Each bar is one such
      share. At node 10 they all push the same way.
    question: Do they still at node 100, the end of the run?
    choices: [Yes, "No, they partly cancel"]
    answer: 2
    action: Go to node 100
    try: node=100
    explanation: >-
      The shares have both signs, and only 0.0043 is left over. That is why a global error can
      shrink while new local errors keep coming.
    claims:
      - { at: "", measure: last globalError, is: 0.0043 }
  - show: lambda=-1&gamma=-2&h=0.5&curves=globalError,localError,w,y&tab=step&node=100
    plot: trapezia
    text: >-
      The slope also depends on the whole past, through an integral. The method takes trapezia for
      that, and each misses a purple sliver. In the last step, the slivers add 0.021 to the local error.
    question: How much do they add if h is halved?
    choices: [About a half of that, About a quarter, About an eighth]
    answer: 3
    action: Halve h
    try: { h: 0.25, pin: lambda=-1&gamma=-2&h=0.5 }
    explanation: >-
      They add 0.0024. Each sliver is a quarter as thick as the grey ones were, and the step takes
      half as much of their sum. So with small steps, the trapezia matter less than the straight step does.
    claims:
      - { at: "", measure: last quadratureError, is: 0.021 }
      - { at: h=0.25, measure: last quadratureError, is: 0.0024 }
