title: The critical step
about: A little more step, and the explicit method falls apart.
steps:
  - show: h=0.01&curves=globalError,localError,w,y
    text: >-
      With λ = −100, part of the solution dies away very fast. The red mark on the h slider is the
      critical step, 0.02.
    question: Just below it, at h = 0.019, does the error still die away?
    choices: [Yes, "No, it already grows"]
    answer: 1
    action: Set h = 0.019
    try: h=0.019
    explanation: >-
      The first step is badly wrong, by 1.0, but the method forgets: at the end the error is
      8.3×10⁻⁷.
    claims:
      - { at: "", measure: criticalStep, is: 0.02 }
      - { at: h=0.019, measure: largest globalError, is: 1.0 }
      - { at: h=0.019, measure: last globalError, is: 8.3×10⁻⁷ }
  - show: h=0.019&curves=globalError,localError,w,y
    plot: [global, local]
    text: Now take h to 0.021. The largest local error will only rise from 1.0 to 1.2.
    question: How large will the global error become?
    choices: [About 1, About 100, More than a billion]
    answer: 3
    action: Set h = 0.021
    try: { h: 0.021, pin: h=0.019 }
    explanation: >-
      It reaches 1.1×10¹⁰. The steps are hardly worse, but each now multiplies the old errors by
      ρ = 1.10.
    claims:
      - { at: "", measure: largest localError, is: 1.0 }
      - { at: h=0.021, measure: largest localError, is: 1.2 }
      - { at: h=0.021, measure: largest globalError, is: 1.1×10¹⁰ }
      - { at: h=0.021, measure: spectralRadius, is: 1.10 }
  - show: h=0.021&xf=0.5&curves=globalError,localError,w,y&enlarge=global
    text: Here is the start of that run. A logarithmic plot shows only the size of the error.
    question: What does its sign do?
    choices: [It stays the same, It flips at every step]
    answer: 2
    action: Show the signs
    try: scale=signed
    explanation: >-
      The factor α is −1.14, so each step overshoots the solution by more than the last one did.
    claims:
      - { at: "", measure: alpha, is: −1.14 }
  - show: h=0.015&curves=globalError,localError,w,y
    text: The step is safe again. Now let the fast part of the solution die away twice as fast.
    question: With λ = −200, is this step still stable?
    choices: ["Yes, even more so", "No"]
    answer: 2
    action: Set λ = −200
    try: lambda=-200
    explanation: >-
      The critical step is −2/λ here, so it has fallen to 0.01. The faster something decays, the
      smaller the step must be, even long after it has gone. This is called stiffness.
    claims:
      - { at: lambda=-200, measure: criticalStep, is: 0.01 }
