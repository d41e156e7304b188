//! What each plot shows. Each has a module here whose `figure` makes it from an analysis.

mod absolute;
mod amplification;
mod contributions;
mod errors;
mod inset;
mod map;
mod order;
mod roots;
mod solution;
mod stages;
mod step;
mod traces;
mod trapezia;
mod zigzag;

pub(crate) use amplification::figure as amplification_figure;
pub(crate) use map::{Shading, coefficients_at, map_position, map_zoom};

use super::curves::Curve;
use super::figure::{Figure, Pen, Stroke};
use super::geometry::{Extent, Rectangle};
use super::palette::Ink;
use super::pending::Pending;
use super::window::Zoom;
use crate::analysis::{Analysis, OrderStudy};
use crate::solver::Grid;
use std::cell::RefCell;
use std::rc::Rc;

/// The dot that marks a point of the plane.
const MARKER: Pen = Pen::new(Ink::Text, Stroke::Dots).weight(2.2);

/// The edge of what is stable, and the points on either side of it.
const BOUNDARY: Pen = Pen::new(Ink::Blue, Stroke::Solid).weight(0.8);
const INSIDE: Pen = MARKER.weight(1.8);
const OUTSIDE: Pen = Pen::new(Ink::Red, Stroke::Rings).weight(1.6);

/// A pinned run is broad and pale, so that it shows behind a curve that it coincides with.
const PINNED: Pen = Pen::new(Ink::Muted, Stroke::Solid).weight(2.4).opacity(0.4);

/// Compared rules take these in turn, on every plot. The run on view is red.
const RIVAL_INKS: [Ink; 4] = [Ink::Orange, Ink::Purple, Ink::Sky, Ink::Blue];

/// Each round of the inks takes the next of these.
const RIVAL_STROKES: [Stroke; 4] =
    [Stroke::Solid, Stroke::ShortDash, Stroke::DashDot, Stroke::LongDash];

/// The pen of the compared rule with this place in the list.
fn rival_pen(index: usize) -> Pen {
    let round = index / RIVAL_INKS.len();
    Pen::new(RIVAL_INKS[index % RIVAL_INKS.len()], RIVAL_STROKES[round % RIVAL_STROKES.len()])
}

/// The step that is shown unless another is chosen. It is the first that has several trapezia with
/// every rule. A rule that is still starting then shows its own first step.
const DEFAULT_STEP: usize = 3;

/// One of the page's plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plot {
    /// The global error, with the paper's curves C and U.
    GlobalError,
    /// The local error.
    LocalError,
    /// The computed and the true solution.
    Solution,
    /// The largest errors against the step, for the rule and one of the paper's methods.
    Order,
    /// What each local error contributes to the last global error.
    Contributions,
    /// The spectral radius over the plane of `Z = hλ` and `W = h²γ`.
    StabilityMap,
    /// The roots that the errors follow, against the unit circle.
    Roots,
    /// The most that the rule amplifies a disturbance, against the step, and what the equation does.
    Amplification,
    /// The third step, taken from the true solution, and its local error.
    Step,
    /// The trapezia that the third step takes for the integral, and what they miss.
    Trapezia,
    /// The region of absolute stability, with `h` times the eigenvalues of an equation without integrals.
    StabilityRegion,
}

/// The reader's choices of how to show an analysis.
pub(crate) struct View<'a> {
    /// The keys of the curves to draw, or `None` for the default ones.
    pub curves: Option<&'a [String]>,
    /// Whether errors keep their sign on a linear axis. If not, their sizes get a logarithmic one.
    pub is_signed: bool,
    /// The width of the plot in pixels. Curves are thinned to it.
    pub columns: usize,
    pub zoom: Zoom,
    /// Whether the stability map closes in on its origin.
    pub is_near_origin: bool,
    /// The node whose step and contributions are shown.
    pub node: Option<usize>,
    /// The ranges of both axes when a drag began. They may widen but not shrink, so that the curve
    /// is seen to move and not the axes.
    pub held_ranges: Option<Rectangle>,
    pub pending: Pending,
    /// An earlier run to compare with.
    pub pinned: Option<&'a Analysis>,
    /// The same scenario with other rules, to compare with.
    pub rivals: &'a [Rc<Analysis>],
    /// The order study, if the caller has it already.
    pub order_study: Option<&'a OrderStudy>,
    /// Where the stability map may keep its shading for the next view.
    pub last_shading: Option<&'a RefCell<Option<Shading>>>,
}

impl Default for View<'_> {
    fn default() -> Self {
        Self {
            curves: None,
            is_signed: false,
            columns: 1600,
            zoom: Zoom::default(),
            is_near_origin: false,
            node: None,
            held_ranges: None,
            pending: Pending::Nothing,
            pinned: None,
            rivals: &[],
            order_study: None,
            last_shading: None,
        }
    }
}

impl View<'_> {
    /// Whether the run has this curve, and it is chosen or replaces one that is chosen.
    pub fn shows(&self, curve: &Curve, analysis: &Analysis) -> bool {
        curve.why_missing(analysis).is_none()
            && curve.with_replaced(analysis).any(|curve| self.is_chosen(curve))
    }

    /// A curve's name in the legend. Beside other rules, a plot's main curve goes by its own rule.
    pub fn name_of(&self, curve: &Curve, analysis: &Analysis) -> String {
        if self.has_rivals_for(curve) {
            analysis.setup.scheme.formula.label()
        } else {
            curve.name_in(analysis)
        }
    }

    /// Whether this curve is drawn for other rules too.
    pub fn has_rivals_for(&self, curve: &Curve) -> bool {
        !self.rivals.is_empty() && curve.is_main()
    }

    pub fn is_chosen(&self, curve: &Curve) -> bool {
        match self.curves {
            Some(keys) => keys.iter().any(|key| key == curve.key),
            None => curve.is_default,
        }
    }

    /// The node whose error is split into contributions: the chosen one, or else the last.
    pub fn contributions_node(&self, analysis: &Analysis) -> Option<usize> {
        nearest_finite_node(analysis, self.node.unwrap_or(usize::MAX))
    }

    /// The node at which the step on view ends.
    pub fn step_node(&self, analysis: &Analysis) -> Option<usize> {
        let first_own_step = analysis.setup.scheme.formula.steps();
        nearest_finite_node(analysis, self.node.unwrap_or(DEFAULT_STEP.max(first_own_step)))
    }

    /// The pinned run, with the node at which its step through `x` ends. `None` unless it solves the
    /// same equation, since only then can the two steps share a picture.
    fn pinned_step(&self, analysis: &Analysis, x: f64) -> Option<(&Analysis, usize)> {
        let problem = &analysis.setup.problem;
        let pinned = self.pinned.filter(|run| run.setup.problem.has_solution_of(problem))?;
        let scheme = &pinned.setup.scheme;
        let node = Grid::steps_in(x - scheme.grid.start, scheme.grid.h) as usize + 1;
        let is_taken = scheme.formula.given_nodes() < node && node < pinned.reach;
        (is_taken && pinned.setup.is_plain()).then_some((pinned, node))
    }

    /// The range of the vertical axis, widened to what it was when a drag began.
    fn held_y_range(&self, range: Extent) -> Extent {
        self.held_ranges.map_or(range, |held| held.y.union(range))
    }
}

/// The node nearest to `wanted` that ends a step and has a finite error. `None` if there is none.
fn nearest_finite_node(analysis: &Analysis, wanted: usize) -> Option<usize> {
    (analysis.reach > 1).then(|| wanted.clamp(1, analysis.reach - 1))
}

/// Makes a plot's figure. `None` where the plot does not apply to the equation.
pub(crate) fn figure(plot: Plot, analysis: &Analysis, view: &View) -> Option<Figure> {
    let setup = &analysis.setup;
    let mut figure = match plot {
        Plot::GlobalError | Plot::LocalError => errors::figure(plot, analysis, view),
        Plot::Solution => solution::figure(analysis, view),
        Plot::Step => step::figure(analysis, view),
        Plot::Trapezia => trapezia::figure(analysis, view),
        Plot::Contributions => contributions::figure(analysis, view),
        Plot::Order => order::figure(analysis, view),
        Plot::StabilityMap => map::figure(analysis, view)?,
        Plot::StabilityRegion => absolute::figure(setup)?,
        Plot::Roots => roots::figure(setup)?,
        // This one is the same for every step, so its caption must not name one.
        Plot::Amplification => return Some(amplification::figure(setup)),
    };
    figure.caption.splice(0..0, setup.caption());
    Some(figure)
}

/// Takes the place of a plot against the step, where no step can be compared with a true solution.
fn no_true_solution() -> Figure {
    Figure::placeholder("Nothing to compare with", "The true solution is known only at its start.")
}
