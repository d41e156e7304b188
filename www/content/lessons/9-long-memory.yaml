title: Memory that never fades
about: A fractional derivative weighs the whole past. Nothing dies away quickly, errors included.
steps:
  - show:
      equation: "D^a y = -10y\ny(0) = 1\na = 1"
      h: 0.02
      curves: globalError,localError,w,y
    text: >-
      At a = 1 this is y′ = −10y, and errors die away with the solution: the last is 1.9×10⁻²². Below
      1, the derivative is Caputo's, and each value is a sum over the whole past.
    question: How large is the last error at a = 0.6?
    choices: [Smaller still, Much the same, Over a billion times larger]
    answer: 3
    action: Set a = 0.6
    try: params.a=0.6
    explanation: >-
      It is 4.3×10⁻⁵. The past's weight falls only like a power of its age, so the solution and every
      error do too. The first step's error is never forgotten.
    claims:
      - { at: "", measure: last globalError, is: 1.9×10⁻²² }
      - { at: params.a=0.6, measure: last globalError, is: 4.3×10⁻⁵ }
  - show:
      equation: "D^a y = -10y\ny(0) = 1\na = 1"
      h: 0.04
      curves: globalError,localError,w,y
    plot: solution
    text: At a = 1 the critical step is 0.2, so this step is five times smaller than it need be.
    question: Is it still stable at a = 0.6, where the solution decays more slowly?
    choices: ["Yes, even more so", "No"]
    answer: 2
    action: Set a = 0.6
    try: params.a=0.6
    explanation: >-
      The critical step has fallen to about 0.032. A step acts with h to the power 0.6, which is far
      more than h. The solution ends more slowly, but it starts infinitely steeply.
    claims:
      - { at: "", measure: criticalStep, is: 0.2 }
      - { at: params.a=0.6, measure: criticalStep, is: 0.032 }
  - show:
      equation: "D^0.6 y = -10y\ny(0) = 1"
      h: 0.002
      xf: 1
      method: implicit
      curves: globalError,localError,w,y
    text: The implicit rule is stable at any step. Its error is largest right at the start, where it reaches 0.013.
    question: What happens to that error if h is halved?
    choices: [It falls by less than half, It halves, It falls to a quarter]
    answer: 1
    action: Halve h
    try:
      { h: 0.001, pin: "equation=D%5E0.6+y+%3D+-10y%0Ay%280%29+%3D+1&h=0.002&xf=1&method=implicit" }
    explanation: >-
      It reaches 0.0074. No step is short enough to follow an infinitely steep start, so there the
      usual order does not hold. Further on, the error does halve.
    claims:
      - { at: "", measure: largest globalError, is: 0.013 }
      - { at: h=0.001, measure: largest globalError, is: 0.0074 }
