title: Between explicit and implicit
about: One slider turns one method into the other. What happens half-way?
steps:
  - show: method=theta&theta=0&h=0.04&curves=globalError,localError,w,y
    plot: map
    text: >-
      The θ rule takes the share θ of its slope from the end of each step, and the rest from the
      start. At θ = 0 it is the explicit method, and this step is twice its critical step, 0.02.
    question: Is θ = 0.3, which is still mostly explicit, enough to make this step stable?
    choices: ["Yes", "No"]
    answer: 1
    action: Set θ = 0.3
    try: theta=0.3
    explanation: >-
      The critical step has moved to 0.05. On the stability map, the blue region has grown past the
      point. Drag θ to watch it.
    claims:
      - { at: "", measure: criticalStep, is: 0.02 }
      - { at: theta=0.3, measure: criticalStep, is: 0.05 }
  - show: method=theta&theta=0.45&h=0.25&curves=globalError,localError,w,y
    plot: map
    text: At θ = 0.45 the critical step is 0.2, ten times the explicit method's. This step is just past it.
    question: Where is the critical step at θ = ½?
    choices: [A little further on, About twice as far, There is none]
    answer: 3
    action: Set θ = ½
    try: theta=0.5
    explanation: >-
      It is the explicit method's divided by 1 − 2θ, so the mark has run off the slider. The blue
      now fills the whole quarter where the equation itself decays. This is the trapezoidal rule.
    claims:
      - { at: "", measure: criticalStep, is: 0.2 }
  - show: method=theta&h=0.25&scale=signed&curves=globalError,localError,w,y
    text: >-
      The trapezoidal rule is stable here, but it rings: its error reaches 0.86, and flips sign from
      step to step as it slowly fades.
    question: What does θ = 1 do with the same step?
    choices: [It rings for longer, It is calmer]
    answer: 2
    action: Set θ = 1
    try: { theta: 1, pin: method=theta&h=0.25 }
    explanation: >-
      The error stays at 0.15 or less. The true solution's fast part is gone within one step. The
      implicit method damps it too, where the trapezoidal rule only flips its sign.
    claims:
      - { at: "", measure: largest globalError, is: 0.86 }
      - { at: theta=1, measure: largest globalError, is: 0.15 }
  - show: lambda=-1&gamma=-2&method=theta&theta=0&h=0.05&compare=implicit&scale=signed&curves=globalError,localError,w,y
    text: >-
      Now the step is short enough to follow the solution. The error reaches 0.028 at θ = 0, and
      0.025 at θ = 1, the implicit method.
    question: How large is it at θ = ½?
    choices: [Between the two, About half as large, More than ten times smaller]
    answer: 3
    action: Set θ = ½
    try: { theta: 0.5, pin: lambda=-1&gamma=-2&method=theta&theta=0&h=0.05 }
    explanation: >-
      It is 8.2×10⁻⁴. The two methods miss the curve on opposite sides, so half of each cancels their
      error in h. Only this θ gives second order.
    claims:
      - { at: "", measure: largest globalError, is: 0.028 }
      - { at: theta=1, measure: largest globalError, is: 0.025 }
      - { at: theta=0.5, measure: largest globalError, is: 8.2×10⁻⁴ }
