title: What a bound is worth
about: Three curves above the error, and only one that predicts it.
steps:
  - show: h=0.005
    text: The dashed curve U lies above the error everywhere. It ends at 0.26.
    question: If the method becomes unstable, will the error break through U?
    choices: ["Yes", "No"]
    answer: 2
    action: Set h = 0.022
    try: h=0.022
    explanation: >-
      U has jumped to 2.2×10¹⁸. It is scaled, after the run, until it touches the error. A bound
      that cannot fail proves nothing.
    claims:
      - { at: "", measure: last fittedBound, is: 0.26 }
      - { at: h=0.022, measure: last fittedBound, is: 2.2×10¹⁸ }
  - show: h=0.022&curves=globalError,localError,w,y
    text: >-
      The error ends at 2.2×10¹⁸. The paper's theorem gives a geometric bound: it supposes that
      every step takes in as much error as the worst one.
    question: How close is that bound at the end?
    choices: [Within a factor of 10, Within a factor of 1000, Much further off]
    answer: 3
    action: Show the geometric bound
    try: curves=globalError,geometricBound,localError,w,y
    explanation: >-
      It leaves the plot, and ends at 2.4×10³⁹. The worst step is the last, which already holds the
      memory of huge errors. The theorem is true, but it needs the errors that it is meant to bound.
    claims:
      - { at: "", measure: last globalError, is: 2.2×10¹⁸ }
      - { at: "", measure: last geometricBound, is: 2.4×10³⁹ }
  - show: h=0.022&curves=globalError,localError,w,y
    text: >-
      The guaranteed bound never looks at the global error. It follows each local error forward, and
      adds up the sizes of what they become.
    question: How close does it get to 2.2×10¹⁸?
    choices: [Within a factor of 10, Within a factor of 1000, Much further off]
    answer: 1
    action: Show the guaranteed bound
    try: curves=globalError,guaranteedBound,localError,w,y
    explanation: >-
      It ends at 2.8×10¹⁸: a real prediction. It is loose only where the shares cancel. Drag h below
      the critical step to see that.
    claims:
      - { at: "", measure: last globalError, is: 2.2×10¹⁸ }
      - { at: "", measure: last guaranteedBound, is: 2.8×10¹⁸ }
