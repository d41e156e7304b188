- title: Memory alone destabilises
  note: Without its memory this step would be safe, but with it the error swells. Take h below the critical step to calm it.
  show:
    {
      lambda: -0.1,
      gamma: -10,
      h: 0.05,
      xf: 100,
      scale: signed,
      origin: 1,
      curves: "globalError,localError,w,y",
    }
- title: RLC circuit
  note: The current after a switch closes. Lower the resistance R, and the explicit method needs an ever smaller step.
  show:
    equation: "L di/dt + R i + int(i, s)/C = 1\ni(0) = 0\nL = 1; R = 2; C = 0.2"
    h: 0.025
    curves: globalError,guaranteedBound,localError,w,y
- title: Volterra's population model
  note: A population grows, and then its own accumulated waste kills it. Each dip in the error is a change of sign.
  show:
    equation: "κ u' = u - u^2 - u*int(u(t), t)\nu(0) = 0.1\nκ = 0.2"
    h: 0.01
    curves: globalError,guaranteedBound,localError,w,y
- title: Fading memory
  note: The past fades, but the error does not. It settles at a constant offset, in proportion to h.
  show:
    equation: "y' + y = \\int_0^x e^{t-x} y(t) dt\ny(0) = 1"
    exact: exp(-x) cosh(x)
    h: 0.025
    curves: globalError,guaranteedBound,localError,w,y
- title: Stiff, with a smooth solution
  note: The solution is just sin x, yet the explicit method fails once h passes 2/k. The implicit method does not mind.
  show:
    equation: "y' = k(sin(x) - y) + (3cos(x) - sin(x) - exp(-x))/2 + int(exp(t-x) y(t), t)\ny(0) = 0\nk = 500"
    exact: sin(x)
    h: 0.003
    xf: 2
    curves: globalError,guaranteedBound,localError,w,y
- title: Second order
  note: An oscillator whose damping remembers. The explicit method feeds it energy, and the implicit one drains it. Try Both methods.
  show:
    equation: "u'' = -4u - c int(exp(t-x) u'(t), t)\nu(0) = 1; u'(0) = 0\nc = 0.5"
    h: 0.02
    xf: 20
    scale: signed
    curves: globalError,guaranteedBound,localError,w,y
- title: Predator and prey with memory
  note: Predators q breed on the prey p of the recent past. The cycles slip out of phase, so the error peaks at each boom.
  show:
    equation: "p' = p*(1 - p/5 - q)\nq' = q*(a int(exp(a(t-x)) p, t) - 1)\np(0) = 2; q(0) = 0.5\na = 3"
    h: 0.005
    xf: 15
    curves: globalError,guaranteedBound,localError,w,y
- title: A kernel that does not separate
  note: No running sum can stand for this past, so every step looks back over all of it. Halving h still halves the error.
  show:
    equation: "y' = 1 + 2x - y + x(1+2x) int(exp(t(x-t)) y(t), t)\ny(0) = 1"
    exact: exp(x^2)
    h: 0.01
    xf: 1
    curves: globalError,guaranteedBound,localError,w,y
- title: Oscillating kernel
  note: The memory itself rings. Raise ω until a step spans a fair part of its period. In the plot of the local error, the trapezium part then gains on the Euler part.
  show:
    equation: "y' = -y - ω int(cos(ω(x-t)) y(t), t)\ny(0) = 1\nω = 5"
    h: 0.02
    curves: globalError,localError,derivativeError,quadratureError,w,y
- title: Blow-up
  note: The true solution reaches infinity in finite time. The explicit method steps past that point, and the implicit step runs out of solutions before it.
  show:
    equation: "y' = y^2 + int(y, t)\ny(0) = 1"
    h: 0.005
    xf: 1.2
    curves: globalError,guaranteedBound,localError,w,y
- title: An integral equation
  note: No derivative, and no initial value. Each value is a sum over all earlier ones, and a large k still breaks the explicit rule.
  show:
    equation: "y = 1 + x - k int(exp(t-x) y(t), t)\nk = 40"
    h: 0.02
    xf: 2
    curves: globalError,guaranteedBound,localError,w,y
- title: A singular kernel
  note: The latest past weighs infinitely much, but only for an instant. The power is integrated exactly, so the trapezia need only fit y.
  show:
    equation: "y' = -k int(y(t)/(x-t)^p, t)\ny(0) = 1\nk = 50; p = 0.5"
    h: 0.01
    xf: 2
    min.p: 0
    max.p: 0.95
    curves: globalError,guaranteedBound,localError,w,y
- title: A fractional derivative
  note: Drag the order a, and watch the critical step move. At a = 1 this is an ordinary derivative, and the paper's method.
  show:
    equation: "D^a y = -10y\ny(0) = 1\na = 0.6"
    h: 0.02
    curves: globalError,guaranteedBound,localError,w,y
- title: A textbook exercise
  note: No memory, and three rules with the same step. Each order gains digits. The Order tab shows how many.
  show:
    equation: "y' = y - t^2 + 1\ny(0) = 0.5"
    exact: (t+1)^2 - e^t/2
    h: 0.2
    xf: 2
    method: rk4
    compare: explicit,heun
    curves: globalError,localError,w,y
- title: A stiff exercise
  note: The solution is soon a gentle parabola. Still even Runge–Kutta breaks, once hλ leaves its stability region.
  show:
    equation: "y' = -20(y - t^2) + 2t\ny(0) = 1/3"
    exact: t^2 + e^(-20t)/3
    h: 0.1
    xf: 2
    method: rk4
    curves: globalError,guaranteedBound,localError,w,y
- title: A spring without friction
  note: Its eigenvalues are imaginary, so they miss Euler's stability region at every step. Runge–Kutta's region holds them.
  show:
    equation: "y'' = -4y\ny(0) = 1\ny'(0) = 0"
    exact: cos(2x)
    h: 0.05
    xf: 10
    compare: rk4
    curves: globalError,localError,w,y
- title: The heat equation
  note: Heat spreads along a rod, held at four points. Past the critical step they seesaw. A finer grid has a larger k, and needs a far shorter step.
  show:
    equation: "u1' = k(u2 - 2u1)\nu2' = k(u1 - 2u2 + u3)\nu3' = k(u2 - 2u3 + u4)\nu4' = k(u3 - 2u4)\nu1(0) = 1; u2(0) = 0; u3(0) = 0; u4(0) = 0\nk = 25"
    h: 0.01
    xf: 0.5
    curves: globalError,guaranteedBound,localError,w,y
