//! The object that lives in each of the page's workers and answers its requests.
//!
//! The long arrays of an analysis stay here, in wasm memory. The page gets only figures that are
//! thinned to its plots' widths, and the few numbers that it shows.

use super::cache::RunCache;
use super::convert::{from_js, js_error, scenario_error, to_js};
use super::report::{Picture, Report, Survey};
use super::request::{PlotRequest, ReadoutRequest, Request};
use super::{legend, readout};
use crate::analysis::Analysis;
use crate::error::Error;
use crate::plot::{Pending, Plot, Shading, View, Window, amplification_figure, figure, table};
use crate::scenario::Scenario;
use crate::solver::Rule;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

const AMPLIFICATION: &str = "amplification";

const EMPTY_ZOOM_WARNING: &str =
    "The link's range, from and to, holds nothing of the interval, so all of it is shown.";

/// The plot that the page calls `name`.
fn plot_named(name: &str) -> Option<Plot> {
    match name {
        "global" => Some(Plot::GlobalError),
        "local" => Some(Plot::LocalError),
        "solution" => Some(Plot::Solution),
        "step" => Some(Plot::Step),
        "trapezia" => Some(Plot::Trapezia),
        "order" => Some(Plot::Order),
        "contributions" => Some(Plot::Contributions),
        "map" => Some(Plot::StabilityMap),
        "region" => Some(Plot::StabilityRegion),
        "roots" => Some(Plot::Roots),
        AMPLIFICATION => Some(Plot::Amplification),
        _ => None,
    }
}

#[wasm_bindgen]
pub struct Explorer {
    cache: RunCache,
    last_shading: RefCell<Option<Shading>>,
}

#[wasm_bindgen]
impl Explorer {
    /// `on_progress` receives the name of a pass, and the fraction of it that is done.
    #[wasm_bindgen(constructor)]
    pub fn new(on_progress: js_sys::Function) -> Self {
        let watcher = Rc::new(move |pass: &str, done: f64| {
            // The computation goes on even if the callback throws.
            let _ = on_progress.call2(&JsValue::NULL, &pass.into(), &done.into());
        });
        Self { cache: RunCache::new(watcher), last_shading: RefCell::default() }
    }

    /// Answers a `Request` with a `Report`: the verdict, and a picture for each plot asked for.
    pub fn view(&mut self, request: JsValue) -> Result<JsValue, JsValue> {
        let request: Request = from_js(request)?;
        if let Some(text) = &request.unread {
            super::text::read_typed(text, Vec::new())?;
        }
        let asked = read_query(&request.query)?;
        let preview = if request.preview { self.cache.preview(&asked) } else { None };
        let scenario = preview.as_ref().unwrap_or(&asked);
        let rules = request.compared_rules(scenario);
        let rivals: Vec<Scenario> = rules.iter().map(|&rule| scenario.clone().rule(rule)).collect();
        let pinned = request.pin.as_deref().map(Scenario::from_query);

        // Old runs are freed before new ones are made, since one run can take much memory.
        let mut wanted = vec![scenario];
        wanted.extend(&rivals);
        wanted.extend(pinned.iter().flatten());
        self.cache.keep_only(&wanted);

        let analysis = self.analysis(scenario)?;
        self.cache.remember_setup(scenario.clone(), analysis.setup.clone());
        let pending =
            if request.hurried { Pending::during_drag(&analysis.setup) } else { Pending::Nothing };
        let mut report = Report::of(scenario, &analysis, pending);
        if preview.is_some() {
            let has_longer_step = scenario.h != asked.h;
            report.mark_as_preview(has_longer_step);
        }
        let mut rival_runs = Vec::new();
        if request.plots.iter().any(draws_rivals) {
            for rival in rivals {
                let role = format!("{} method", rival.rule.row().name);
                let Some(run) = self.compared(Ok(rival), &role, &mut report) else { continue };
                if let Some(stop) = run.stop() {
                    report.warnings.push(format!("With the {role}: {stop}"));
                }
                rival_runs.push(run);
            }
        }
        let pinned = pinned.and_then(|pinned| self.compared(pinned, "pinned run", &mut report));
        if Window::whole(&analysis.setup).zoomed(request.zoom()).is_none() {
            report.warnings.push(EMPTY_ZOOM_WARNING.into());
        }

        let view =
            View { pinned: pinned.as_deref(), rivals: &rival_runs, pending, ..request.view() };
        for plot in &request.plots {
            self.add_plot(&mut report, plot, scenario, &rules, &analysis, &view);
        }
        report.table = request.table.map(|wanted| super::table::page(&analysis, wanted));
        to_js(&report)
    }

    /// A `Survey`: the results that are the same for every step, and too slow to wait for in a drag.
    pub fn survey(&mut self, query: &str) -> Result<JsValue, JsValue> {
        let scenario = read_query(query)?;
        let setup =
            self.cache.setup(&scenario).map_err(|error| scenario_error(&error, &scenario))?;
        let figure = amplification_figure(&setup);
        let legend = legend::fixed_items(&figure.legend);
        let survey = Survey {
            critical_step: setup.limit().critical_step_within(setup.problem.span()),
            pictures: Picture::new(AMPLIFICATION, figure, legend).into_iter().collect(),
        };
        self.cache.remember_setup(scenario, setup);
        to_js(&survey)
    }

    /// Answers a `ReadoutRequest` with the cursor's texts: where it is, and then each value.
    pub fn readout(&mut self, request: JsValue) -> Result<JsValue, JsValue> {
        let request: ReadoutRequest = from_js(request)?;
        let scenario = read_query(&request.query)?;
        let on_view = self.analysis(&scenario)?;
        let grid = on_view.setup.scheme.grid;
        let node = request.node.min(grid.steps);
        let mut texts = vec![readout::place_text(&on_view, node)];
        for [curve, run] in &request.reads {
            let wanted = match &request.pin {
                Some(pin) if run == readout::PINNED_RUN => read_query(pin)?,
                _ => scenario.clone().rule(Rule::with_key(run).unwrap_or(scenario.rule)),
            };
            texts.push(readout::value_text(&*self.analysis(&wanted)?, grid.x(node), curve));
        }
        to_js(&texts)
    }

    /// `count` rows of CSV for the nodes on view, from the row `first` on. Empty past the last.
    pub fn csv(&mut self, request: JsValue, first: usize, count: usize) -> Result<String, JsValue> {
        let request: Request = from_js(request)?;
        let analysis = self.analysis(&read_query(&request.query)?)?;
        let window = Window::of(&analysis.setup, request.zoom());
        Ok(table::csv(&analysis, window, first..first + count))
    }
}

impl Explorer {
    fn analysis(&mut self, scenario: &Scenario) -> Result<Rc<Analysis>, JsValue> {
        self.cache.analysis(scenario).map_err(|error| scenario_error(&error, scenario))
    }

    /// The analysis of a run to compare with. If it is refused, the report only gets a warning.
    fn compared(
        &mut self,
        scenario: Result<Scenario, Error>,
        role: &str,
        report: &mut Report,
    ) -> Option<Rc<Analysis>> {
        match scenario.and_then(|scenario| self.cache.analysis(&scenario)) {
            Ok(analysis) => Some(analysis),
            Err(error) => {
                report.warnings.push(format!("The {role} cannot be drawn. {error}"));
                None
            }
        }
    }

    /// Adds a plot's picture to the report, with the numbers that the page shows beside it.
    fn add_plot(
        &mut self,
        report: &mut Report,
        request: &PlotRequest,
        scenario: &Scenario,
        compared_rules: &[Rule],
        analysis: &Analysis,
        view: &View,
    ) {
        let Some(plot) = plot_named(&request.name) else { return };
        if plot == Plot::LocalError && view.pending == Pending::Analysis {
            return;
        }
        let mut view = View {
            columns: request.columns,
            held_ranges: request.held_ranges(),
            last_shading: Some(&self.last_shading),
            ..*view
        };
        if plot == Plot::Order {
            view.order_study = self.cache.order_study(scenario, &analysis.setup, compared_rules);
        }
        if let Some(figure) = figure(plot, analysis, &view) {
            let legend = legend::items(plot, &figure, analysis, &view);
            report.pictures.extend(Picture::new(&request.name, figure, legend));
        }
        match plot {
            Plot::Contributions => {
                report.node = view.contributions_node(analysis);
                report.step = report.node.map(|node| readout::error_breakdown(analysis, node));
            }
            Plot::Step | Plot::Trapezia => report.node = report.node.or(view.step_node(analysis)),
            _ => {}
        }
    }
}

fn read_query(query: &str) -> Result<Scenario, JsValue> {
    Scenario::from_query(query).map_err(|error| js_error(&error, None))
}

/// Whether a plot draws whole runs of the compared rules. The order plot makes runs of its own.
fn draws_rivals(plot: &PlotRequest) -> bool {
    matches!(plot_named(&plot.name), Some(Plot::GlobalError | Plot::LocalError | Plot::Solution))
}
