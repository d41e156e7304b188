//! What each plot shows.

mod contributions;
mod order;
mod sequences;
mod stability;

pub(crate) use stability::{coefficients_at, map_position};

use super::{Curve, Figure};
use crate::analysis::{Analysis, OrderStudy};
use crate::number::show;

/// One of the page's plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plot {
    /// The global error E, with the paper's curves C and U.
    GlobalError,
    /// The local error.
    LocalError,
    /// The computed and the true solution.
    Solution,
    /// The largest errors against the step, for both methods.
    Order,
    /// What each local error contributes to the last global error.
    Contributions,
    /// The spectral radius over the plane of `Z = hλ` and `W = h²γ`.
    StabilityMap,
    /// The two roots that the errors follow, against the unit circle.
    Roots,
}

/// How to show an analysis.
pub(crate) struct View<'a> {
    /// The ids of the curves to draw.
    pub curves: &'a [&'a str],
    /// Whether errors keep their sign, on a linear axis.
    pub signed: bool,
    /// How many pixel columns the plot has.
    pub columns: usize,
    /// The node whose contributions are shown. The last one if `None`.
    pub node: Option<usize>,
    /// The ranges of both axes when a drag began. They are kept, and widened if need be.
    pub held: Option<[[f64; 2]; 2]>,
    /// An earlier run, drawn faintly.
    pub pinned: Option<&'a Analysis>,
    /// The same scenario with the other method.
    pub rival: Option<&'a Analysis>,
    /// Saves computing the order study again.
    pub study: Option<&'a OrderStudy>,
}

impl Default for View<'_> {
    fn default() -> Self {
        Self {
            curves: &Curve::DEFAULTS,
            signed: false,
            columns: 1600,
            node: None,
            held: None,
            pinned: None,
            rival: None,
            study: None,
        }
    }
}

impl View<'_> {
    /// The recovered local error stands in for a direct one that is missing.
    pub fn shows(&self, curve: &Curve, analysis: &Analysis) -> bool {
        let stands_in = curve.id == "recoveredLocalError" && !analysis.setup.is_plain();
        let chosen =
            self.curves.contains(&curve.id) || (stands_in && self.curves.contains(&"localError"));
        chosen && !curve.is_missing(analysis)
    }

    /// The chosen node, moved into the part of the run that has a finite error. `None` if no step has.
    pub fn node_in(&self, analysis: &Analysis) -> Option<usize> {
        (analysis.reach > 1).then(|| self.node.unwrap_or(usize::MAX).clamp(1, analysis.reach - 1))
    }
}

/// `None` where the plot does not apply to the equation.
pub(crate) fn figure(plot: Plot, analysis: &Analysis, view: &View) -> Option<Figure> {
    let mut figure = match plot {
        Plot::GlobalError | Plot::LocalError | Plot::Solution => {
            sequences::figure(plot, analysis, view)
        }
        Plot::Contributions => contributions::figure(analysis, view),
        Plot::Order => match view.study {
            Some(study) => order::figure(study, &analysis.setup),
            None => order::figure(&OrderStudy::new(&analysis.setup), &analysis.setup),
        },
        Plot::StabilityMap => stability::map(&analysis.stability()?, view.held),
        Plot::Roots => stability::roots(&analysis.stability()?),
    };
    figure.caption.splice(0..0, caption(analysis));
    Some(figure)
}

fn caption(analysis: &Analysis) -> [String; 2] {
    let setup = &analysis.setup;
    let (scheme, end) = (setup.scheme, show(setup.end, 12));
    let mut method = format!(
        "{} method, h = {}, up to {} = {end}",
        scheme.method.name(),
        show(scheme.grid.h, 12),
        setup.labels.variable
    );
    if !setup.is_plain() {
        method.push_str(&format!(", extrapolated to order {}", setup.richardson));
    }
    if !scheme.is_double() {
        method.push_str(&format!(", {} bits", scheme.bits));
    }
    let coefficients = setup.test_equation().map(|equation| {
        format!(", λ = {}, γ = {}", show(equation.lambda, 12), show(equation.gamma, 12))
    });
    [setup.labels.equation.clone() + &coefficients.unwrap_or_default(), method]
}

/// The least and greatest finite height among `points`. The first is the larger if there is none.
fn extent(points: &[super::figure::Point]) -> [f64; 2] {
    let heights = points.iter().map(|point| point[1]).filter(|height| height.is_finite());
    heights.fold(NO_EXTENT, |so_far, height| union(so_far, [height, height]))
}

const NO_EXTENT: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

fn union(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}
