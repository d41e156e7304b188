title: Why fourth order gives second
about: With memory, a rule is only as good as its sums.
steps:
  - show: lambda=-1&gamma=0&h=0.1&method=rk4&curves=globalError,localError,w,y
    text: >-
      With γ = 0 there is no memory. The classical Runge–Kutta rule takes four slopes in each step,
      and its global error reaches only 3.3×10⁻⁷.
    question: What does halving h do to that error?
    choices: [It halves, It falls to a quarter, It falls to a sixteenth]
    answer: 3
    action: Halve h
    try: { h: 0.05, pin: lambda=-1&gamma=0&h=0.1&method=rk4 }
    explanation: It falls to 2.0×10⁻⁸, about a sixteenth. That is what fourth order means.
    claims:
      - { at: "", measure: largest globalError, is: 3.3×10⁻⁷ }
      - { at: h=0.05, measure: largest globalError, is: 2.0×10⁻⁸ }
  - show: lambda=-1&gamma=-2&h=0.1&method=rk4&curves=globalError,localError,w,y
    text: Now the memory is on, with γ = −2. The rule and the step are the same, and the error reaches 0.0015.
    question: What does halving h do now?
    choices: [It halves, It falls to a quarter, It falls to a sixteenth]
    answer: 2
    action: Halve h
    try: { h: 0.05, pin: lambda=-1&gamma=-2&h=0.1&method=rk4 }
    explanation: It falls to 3.8×10⁻⁴, only a quarter. Four slopes now buy no more order than two would.
    claims:
      - { at: "", measure: largest globalError, is: 0.0015 }
      - { at: h=0.05, measure: largest globalError, is: 3.8×10⁻⁴ }
  - show: lambda=-1&gamma=-2&h=0.05&method=rk4&curves=globalError,localError,w,y
    plot: local
    text: >-
      The local error has two parts. One comes from the rule, and the other from the trapezium sum
      that stands for the integral.
    question: Which part is larger?
    choices: [The rule's, The sum's, They are alike]
    answer: 2
    action: Show both parts
    try: curves=globalError,localError,derivativeError,quadratureError,w,y
    explanation: >-
      The sum's part reaches 3.2×10⁻⁵, and the rule's only 2.8×10⁻⁸. Each slope holds the sum's
      error, which is of order h², and no mix of such slopes can be better.
    claims:
      - { at: "", measure: largest quadratureError, is: 3.2×10⁻⁵ }
      - { at: "", measure: largest derivativeError, is: 2.8×10⁻⁸ }
  - show: lambda=-1&gamma=-2&h=0.05&method=rk4&tab=order&curves=globalError,localError,w,y
    text: >-
      In this plot the slope is the order, and it is 2. Gregory's rule is the trapezium sum with three
      weights changed at each end, which costs almost nothing.
    question: Which slope will the global error have with Gregory's rule?
    choices: ["2", "3", "4"]
    answer: 3
    action: Use Gregory's rule
    try: quadrature=gregory
    explanation: >-
      The slope is 4 again, and the error at this step falls from 3.8×10⁻⁴ to 3.0×10⁻⁶. A method has
      the lower of two orders: that of its rule, and that of its sums.
    claims:
      - { at: "", measure: largest globalError, is: 3.8×10⁻⁴ }
      - { at: quadrature=gregory, measure: largest globalError, is: 3.0×10⁻⁶ }
