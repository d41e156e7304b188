title: Build a rule that converges
about: Choose the coefficients yourself, and mend them one fault at a time.
steps:
  - show:
      {
        lambda: -1,
        gamma: -2,
        h: 0.1,
        xf: 2,
        method: own,
        formula: "w[i+1] = w[i] + h (f[i] - f[i-1]/2)",
        curves: "globalError,localError,w,y",
      }
    plot: [solution, global]
    text: >-
      A first guess: step along the latest slope, less half of the one before, w[i+1] = w[i] +
      h (f[i] − f[i−1]/2). The error reaches 0.57.
    question: Does halving h help?
    choices: ["Yes, the error halves", "No, it stays"]
    answer: 2
    action: Halve h
    try: h=0.05
    explanation: >-
      It stays, at 0.59. The weights of the slopes add up to ½, so the rule moves at half the speed and
      solves another equation. It is not consistent.
    claims:
      - { at: "", measure: largest globalError, is: 0.57 }
      - { at: h=0.05, measure: largest globalError, is: 0.59 }
  - show:
      {
        lambda: -1,
        gamma: -2,
        h: 0.1,
        xf: 2,
        method: own,
        formula: "w[i+1] = 3w[i] - 2w[i-1] - h f[i-1]",
        curves: "globalError,localError,w,y",
      }
    text: >-
      The second try is w[i+1] = 3w[i] − 2w[i−1] − h f[i−1]. It follows every straight line exactly, so
      it is consistent. Still its error reaches 20000.
    question: Does halving h help this one?
    choices: ["Yes, since it is consistent", "No, it gets far worse"]
    answer: 2
    action: Halve h
    try: h=0.05
    explanation: >-
      The error reaches 8×10⁹. Even with h = 0, the formula lets an error double in each step, since
      r² = 3r − 2 has the root 2. It is not zero-stable.
    claims:
      - { at: "", measure: largest globalError, is: 20000 }
      - { at: h=0.05, measure: largest globalError, is: 8×10⁹ }
  - show:
      {
        lambda: -1,
        gamma: -2,
        h: 0.1,
        xf: 2,
        method: own,
        formula: "w[i+1] = w[i] + h (2f[i] - f[i-1])",
        curves: "globalError,localError,w,y",
      }
    text: >-
      Go back to w[i] alone, which has no such root, and let the weights add up to 1: w[i+1] = w[i] +
      h (2f[i] − f[i−1]). The error reaches 0.054.
    question: What does halving h do now?
    choices: [Nothing, The error halves, It falls to a quarter]
    answer: 2
    action: Halve h
    try:
      {
        h: 0.05,
        pin: "lambda=-1&gamma=-2&h=0.1&xf=2&method=own&formula=w%5Bi%2B1%5D+%3D+w%5Bi%5D+%2B+h+%282f%5Bi%5D+-+f%5Bi-1%5D%29",
      }
    explanation: >-
      It halves, to 0.027. A rule that is both consistent and zero-stable converges: that is
      Dahlquist's theorem. This one is of first order.
    claims:
      - { at: "", measure: largest globalError, is: 0.054 }
      - { at: h=0.05, measure: largest globalError, is: 0.027 }
  - show:
      {
        lambda: -1,
        gamma: -2,
        h: 0.05,
        xf: 2,
        method: own,
        formula: "w[i+1] = w[i] + h (2f[i] - f[i-1])",
        tab: order,
        curves: "globalError,localError,w,y",
      }
    text: >-
      Any two weights that add up to 1 converge. But one pair also follows parabolas exactly: the
      one that continues the two slopes to the middle of the new step.
    question: Which weights on f[i] and f[i−1] are those?
    choices: [½ and ½, 3/2 and −½, 3 and −2]
    answer: 2
    action: Try the right pair
    try: { formula: "w[i+1] = w[i] + h (3/2 f[i] - 1/2 f[i-1])" }
    explanation: >-
      The slope is now 2, and the error falls from 0.027 to 0.0018. You have built the rule of Adams
      and Bashforth. Now edit the formula yourself: with Gregory's sums, can a third slope give order 3?
    claims:
      - { at: "", measure: largest globalError, is: 0.027 }
      - {
          at: "formula=w%5Bi%2B1%5D+%3D+w%5Bi%5D+%2B+h+%283%2F2+f%5Bi%5D+-+1%2F2+f%5Bi-1%5D%29",
          measure: largest globalError,
          is: 0.0018,
        }
