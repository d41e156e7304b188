title: Memory alone can destabilise
about: A second way to break down, which ordinary differential equations of first order lack.
steps:
  - show: lambda=-0.1&gamma=-1&h=0.05&xf=100&scale=signed&curves=globalError,localError,w,y&origin=1
    text: >-
      Each step multiplies the previous error by α = 0.994, and the error dies away. A stronger
      memory, γ = −10, will lower α to 0.9825.
    question: Will the error die away sooner?
    choices: ["Yes", "No, it will grow"]
    answer: 2
    action: Set γ = −10
    try: gamma=-10
    explanation: >-
      It swells to 3400. Through the integral, every older error enters each step too, and α does
      not count that. The true factor is ρ = 1.0037.
    claims:
      - { at: "", measure: alpha, is: 0.994 }
      - { at: gamma=-10, measure: alpha, is: 0.9825 }
      - { at: gamma=-10, measure: largest globalError, is: 3400 }
      - { at: gamma=-10, measure: spectralRadius, is: 1.0037 }
  - show: lambda=-0.1&gamma=-10&h=0.05&xf=100&scale=signed&curves=globalError,localError,w,y&origin=1
    plot: [local, global]
    text: >-
      Besides the previous error, two things enter each step: its own local error, and the memory of
      all older errors. Their sum is called ε̃.
    question: Which of the two is the larger part?
    choices: [The new local error, The memory]
    answer: 2
    action: Show ε̃
    try: scale=log&curves=globalError,localError,carriedError,w,y
    explanation: >-
      The local error ε is 0.025 at most, and falls. But ε̃ climbs with the global error: the method
      feeds on its own past.
    claims:
      - { at: "", measure: largest localError, is: 0.025 }
  - show: lambda=-0.1&gamma=-10&h=0.05&xf=100&scale=signed&curves=globalError,localError,w,y&origin=1
    plot: [map, global]
    text: The point lies in the red, below the slanted edge of the blue. Its dashed path shows where it goes as h changes.
    question: Can a smaller step cure this instability?
    choices: ["Yes", "No, only the implicit method can"]
    answer: 1
    action: Set h = 0.01
    try: h=0.01
    explanation: >-
      The critical step is 2λ/γ = 0.02. Below it, the point is inside the slanted edge of the blue
      region, and the error peaks at 0.50 and fades.
    claims:
      - { at: "", measure: criticalStep, is: 0.02 }
      - { at: h=0.01, measure: largest globalError, is: 0.50 }
