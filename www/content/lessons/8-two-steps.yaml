title: Small local errors are not enough
about: Two rules that take better steps than Euler's, and end up far worse.
steps:
  - show: lambda=-1&gamma=-2&h=0.05&xf=15&curves=globalError,localError,w,y
    plot: [global, roots]
    text: >-
      The explicit method's error reaches 0.028 here. Leapfrog jumps from the node before last, with
      the slope in the middle. That is of second order, so its local errors are smaller.
    question: How large will leapfrog's global error become?
    choices: [Below 0.01, About 0.1, More than 1000]
    answer: 3
    action: Switch to leapfrog
    try: method=leapfrog
    explanation: >-
      It reaches 6200. Errors follow the powers of the roots that are drawn, and a rule that reads
      two steps has an extra one. Here it lies near −1, just outside the circle, with the size ρ = 1.05.
    claims:
      - { at: "", measure: largest globalError, is: 0.028 }
      - { at: method=leapfrog, measure: largest globalError, is: 6200 }
      - { at: method=leapfrog, measure: spectralRadius, is: 1.05 }
  - show: lambda=-1&gamma=-2&h=0.05&xf=15&method=leapfrog&curves=globalError,localError,w,y
    plot: [global, roots]
    text: For the explicit method, a small enough step cures an instability.
    question: Does a step ten times smaller cure leapfrog's?
    choices: ["Yes, the error dies away", "No, it only starts lower"]
    answer: 2
    action: Set h = 0.005
    try: { h: 0.005, pin: lambda=-1&gamma=-2&h=0.05&xf=15&method=leapfrog }
    explanation: >-
      The error climbs just as steeply, to 61. The extra root is ten times nearer to the circle,
      but it acts ten times as often.
    claims:
      - { at: h=0.005, measure: largest globalError, is: 61 }
  - show: lambda=-1&gamma=-2&h=0.1&xf=1&method=dahlquist&curves=globalError,localError,w,y
    plot: [global, local]
    text: >-
      Dahlquist chose the coefficients that make the local error of an explicit two-step rule as
      small as it can be. The last one here is 9.0×10⁻⁴, and yet the global error reaches 42000.
    question: What happens to the global error if h is halved?
    choices: [It halves, It falls to an eighth, It grows a million times]
    answer: 3
    action: Halve h
    try: { h: 0.05, pin: lambda=-1&gamma=-2&h=0.1&xf=1&method=dahlquist }
    explanation: >-
      It reaches 1.1×10¹¹, although the last local error has fallen to 1.0×10⁻⁴. Each step multiplies
      the error by a ρ near 5, whatever h is, and there are now twice as many. The rule does not converge.
    claims:
      - { at: "", measure: last localError, is: 9.0×10⁻⁴ }
      - { at: "", measure: largest globalError, is: 42000 }
      - { at: h=0.05, measure: largest globalError, is: 1.1×10¹¹ }
      - { at: h=0.05, measure: last localError, is: 1.0×10⁻⁴ }
  - show: lambda=-1&gamma=-2&h=0.05&xf=1&method=dahlquist&curves=globalError,localError,w,y
    plot: [global, roots]
    text: >-
      Dahlquist's extra root lies far outside the circle, near −5. BDF2 reads two steps too, so it has
      an extra root as well.
    question: Will BDF2 fail here too?
    choices: ["Yes, any extra root is fatal", "No"]
    answer: 2
    action: Switch to BDF2
    try: method=bdf2
    explanation: >-
      Its extra root lies near ⅓, inside the circle, and the error stays at 0.0042 or less. A rule
      needs both: small local errors, and roots that do not multiply them.
    claims:
      - { at: method=bdf2, measure: largest globalError, is: 0.0042 }
