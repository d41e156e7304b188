title: Why implicit survives
about: What solving an equation in every step buys, and what it does not.
steps:
  - show: h=0.05&curves=globalError,localError,w,y
    text: >-
      At this step the explicit method's error reaches 6.5×10⁶¹. The implicit method takes its slope
      at the end of each step, not at the start.
    question: What will its largest error be, at the same h?
    choices: [Just as large, About a million, Below 1]
    answer: 3
    action: Switch to implicit
    try: method=implicit
    explanation: >-
      It is 0.13. Where the explicit method multiplies an error by α = −4.25, the implicit one
      divides by a large number, and has α = 0.08.
    claims:
      - { at: "", measure: largest globalError, is: 6.5×10⁶¹ }
      - { at: "", measure: alpha, is: −4.25 }
      - { at: method=implicit, measure: largest globalError, is: 0.13 }
      - { at: method=implicit, measure: alpha, is: 0.08 }
  - show: h=0.05&method=implicit&curves=globalError,localError,w,y
    plot: [map, global]
    text: Look at the stability map. The dashed line is the point's path as h grows.
    question: Will a step ten times as large break the method?
    choices: ["Yes", "No"]
    answer: 2
    action: Set h = 0.5
    try: h=0.5
    explanation: >-
      For negative λ and γ the path never leaves the blue. With only ten steps, the error stays at
      0.33 or less.
    claims:
      - { at: h=0.5, measure: largest globalError, is: 0.33 }
  - show: lambda=0.1&gamma=-10&h=0.001&xf=50&method=implicit&scale=signed&curves=globalError,localError,w,y
    plot: solution
    text: >-
      Now λ is positive, so the true solution is an oscillation that grows to 24. With a tiny step,
      the implicit method follows it.
    question: What does it give with h = 0.05?
    choices: [Much the same, An explosion, An oscillation that dies away]
    answer: 3
    action: Set h = 0.05
    try: h=0.05
    explanation: >-
      With ρ = 0.996, it damps what should grow. The result looks calm and is wrong: stable does not
      mean accurate.
    claims:
      - { at: "", measure: largest y, is: 24 }
      - { at: h=0.05, measure: spectralRadius, is: 0.996 }
