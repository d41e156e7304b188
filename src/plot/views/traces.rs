//! What the plots against `x` share: they draw rows of [`CURVES`], for the run on view and for the
//! runs that it is compared with.

use super::{PINNED, Plot, View, rival_pen};
use crate::analysis::Analysis;
use crate::number::show;
use crate::plot::axis::Scale;
use crate::plot::figure::{DrawnCurve, Figure, LegendEntry, Pen, Run, Stroke};
use crate::plot::geometry::{Extent, Point};
use crate::plot::{CURVES, Curve, Sequence, Window, thin};

/// A curve that is drawn as markers has one for about this many columns of pixels.
const COLUMNS_PER_MARKER: usize = 26;

/// One rule is as broad and pale as a pinned run. Several are narrower and stronger, so that their
/// colours can be told apart.
fn compared_pen(index: usize, count: usize) -> Pen {
    let (weight, opacity) = if count == 1 { (2.4, 0.55) } else { (1.5, 0.8) };
    rival_pen(index).weight(weight).opacity(opacity)
}

/// One curve of one run, cropped and thinned for drawing.
pub(super) struct Trace {
    pub curve: &'static Curve,
    pub pen: Pen,
    /// Its text in the legend.
    pub name: String,
    pub points: Vec<Point>,
    run: Run,
}

impl Trace {
    pub fn heights(&self) -> Extent {
        Extent::of_heights(&self.points)
    }

    /// Whether this is an error or a part of one: no solution, bound, or the paper's coefficient.
    pub fn is_error(&self) -> bool {
        let curve = self.curve;
        curve.plot != Plot::Solution && !curve.is_bound && curve.sequence != Sequence::Coefficient
    }
}

/// All the traces of one plot.
pub(super) struct Traces<'a> {
    pub window: Window,
    /// The first curve of the pinned run, and that of each run with another rule.
    pub compared: Vec<Trace>,
    /// The curves of the run on view that are switched on.
    pub own: Vec<Trace>,
    plot: Plot,
    analysis: &'a Analysis,
    view: &'a View<'a>,
    scale: Scale,
}

impl<'a> Traces<'a> {
    pub fn new(plot: Plot, analysis: &'a Analysis, view: &'a View<'a>, scale: Scale) -> Self {
        let window = Window::of(&analysis.setup, view.zoom);
        let mut traces =
            Self { window, compared: Vec::new(), own: Vec::new(), plot, analysis, view, scale };
        if let Some(pinned) = view.pinned {
            traces.compared.extend(traces.pinned_trace(pinned));
        }
        for (index, run) in view.rivals.iter().enumerate() {
            traces.compared.extend(traces.rival_trace(run, compared_pen(index, view.rivals.len())));
        }
        traces.own = traces.shown_curves(analysis).map(|curve| traces.own_trace(curve)).collect();
        traces
    }

    /// The compared traces, and then the run's own.
    pub fn all(&self) -> impl Iterator<Item = &Trace> {
        self.compared.iter().chain(&self.own)
    }

    /// The run's own trace of a sequence, if that is switched on.
    pub fn find(&self, sequence: Sequence) -> Option<&Trace> {
        self.own.iter().find(|trace| trace.curve.sequence == sequence)
    }

    /// Gives a figure its summary, a legend entry for each trace, and the pinned run's caption.
    pub fn add_legend_and_words(&self, figure: &mut Figure) {
        for trace in self.all() {
            // A list of rules needs the room in the legend.
            let is_in_list = matches!(trace.run, Run::Rival(_)) && self.view.rivals.len() > 1;
            let peak = self.peak(trace).filter(|_| trace.is_error() && !is_in_list);
            let curve = Some(DrawnCurve {
                key: trace.curve.key,
                run: trace.run,
                peak: peak.map(|peak| self.scale.value(peak.y).abs()),
            });
            figure.legend.push(LegendEntry { pen: trace.pen, text: trace.name.clone(), curve });
        }
        figure.summary = self.own.iter().map(|trace| self.describe(trace)).collect();
        if let Some(pinned) = self.view.pinned {
            figure.caption.push(format!("Pinned: {}", pinned.setup.caption().join(", ")));
        }
    }

    pub fn has_few_nodes(&self) -> bool {
        self.window.has_few_nodes(self.analysis.setup.scheme.grid, self.view.columns)
    }

    /// Puts a dot on each point of a line, if the nodes are few. Thinning has then dropped none.
    pub fn add_node_dots(&self, figure: &mut Figure, pen: Pen, points: &[Point]) {
        if self.has_few_nodes() {
            figure.add_path(Pen { stroke: Stroke::Dots, ..pen }, points.to_vec());
        }
    }

    fn shown_curves(&self, run: &Analysis) -> impl Iterator<Item = &'static Curve> {
        let of_plot = CURVES.iter().filter(|curve| curve.plot == self.plot);
        of_plot
            .filter(move |curve| self.view.shows(curve, run) && !self.view.pending.includes(curve))
    }

    fn own_trace(&self, curve: &'static Curve) -> Trace {
        let pen = curve.pen_in(self.analysis);
        let mut name = self.view.name_of(curve, self.analysis);
        // The legend of an exported figure cannot draw a superscript.
        let symbol = curve.symbol_in(self.analysis);
        if !symbol.is_empty() && !symbol.contains('^') {
            name = format!("{symbol} {name}");
        }
        Trace { curve, pen, name, points: self.points(curve, self.analysis, pen), run: Run::OnView }
    }

    /// The first curve of the pinned run, named by how that run differs from the one on view.
    fn pinned_trace(&self, run: &Analysis) -> Option<Trace> {
        let curve = self.shown_curves(run).next()?;
        let name = format!("Pinned: {}", run.setup.difference_from(&self.analysis.setup));
        let points = self.points(curve, run, PINNED);
        Some(Trace { curve, pen: PINNED, name, points, run: Run::Pinned })
    }

    /// The plot's main curve with another rule, if it is switched on.
    fn rival_trace(&self, run: &Analysis, pen: Pen) -> Option<Trace> {
        let curve = self.shown_curves(run).next().filter(|curve| curve.is_main())?;
        let formula = &run.setup.scheme.formula;
        // A list of rules needs the room in the legend.
        let role = if self.view.rivals.len() == 1 { "Compared: " } else { "" };
        let name = format!("{role}{}", formula.label());
        let points = self.points(curve, run, pen);
        Some(Trace { curve, pen, name, points, run: Run::Rival(formula.rule) })
    }

    fn points(&self, curve: &Curve, run: &Analysis, pen: Pen) -> Vec<Point> {
        let Some(values) = (curve.values)(run) else { return Vec::new() };
        let (grid, values) = self.window.crop(run.setup.scheme.grid, values);
        if pen.stroke.is_marker() {
            thin::markers(grid, values, self.scale, self.view.columns / COLUMNS_PER_MARKER)
        } else {
            thin::line(grid, values, self.scale, self.view.columns)
        }
    }

    /// The first of a trace's points whose value is of the greatest size.
    fn peak(&self, trace: &Trace) -> Option<Point> {
        // On a logarithmic axis, the coordinate already grows with the size.
        let size = |point: Point| if self.scale == Scale::Log { point.y } else { point.y.abs() };
        let finite = trace.points.iter().copied().filter(|point| point.y.is_finite());
        finite.reduce(|peak, point| if size(point) > size(peak) { point } else { peak })
    }

    /// A sentence on where a trace peaks, and how it ends.
    fn describe(&self, trace: &Trace) -> String {
        let name = trace.curve.name_in(self.analysis);
        let last = trace.points.iter().rfind(|point| point.y.is_finite());
        let (Some(peak), Some(last)) = (self.peak(trace), last) else {
            return format!("{name}: zero or undefined throughout. ");
        };
        format!(
            "{name}: largest at {variable} = {x}, where it is {at_peak}, and about {at_end} at the end. ",
            variable = self.analysis.setup.problem.labels.variable,
            x = show(peak.x, 3),
            at_peak = show(self.scale.value(peak.y), 3),
            at_end = show(self.scale.value(last.y), 3),
        )
    }
}
