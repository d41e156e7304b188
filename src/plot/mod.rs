//! Turns an analysis into pictures, in two stages.
//!
//! 1. `views` makes a [`Figure`]: axes, lines and labels as plain data, with no size or theme.
//! 2. `render` lays the figure out and paints it on a plotters backend, a canvas or an SVG document.
//!
//! On the page, a worker does the first stage and the main thread does the second.
//!
//! plotters' own charts hang or mislabel on the ranges of an unstable run, which can reach 10³⁰⁰.
//! So axes, ticks, clipping and thinning are done here, and only its backends are used.
//!
//! To add a plot, add a variant to [`Plot`], a file to `views` and a name to `web::explorer`. To add
//! a curve to a plot against `x`, add a row to [`CURVES`].

mod axis;
mod caption;
mod clip;
mod curves;
mod figure;
mod geometry;
mod layout;
mod painter;
mod palette;
mod pending;
mod polyline;
mod region;
mod render;
mod surface;
mod svg;
pub(crate) mod table;
mod thin;
mod views;
mod window;

pub(crate) use curves::{CURVES, Curve, Sequence};
pub(crate) use figure::{Figure, LegendEntry, Pen, Run, Stroke};
pub(crate) use geometry::{Extent, Point, Rectangle};
pub(crate) use painter::Appearance;
pub(crate) use palette::Theme;
pub(crate) use pending::Pending;
pub(crate) use render::render;
pub(crate) use surface::SUBPIXELS;
pub(crate) use svg::figure_svg;
pub use svg::svg;
pub use views::Plot;
pub(crate) use views::{
    Shading, View, amplification_figure, coefficients_at, figure, map_position, map_zoom,
};
pub(crate) use window::{Window, Zoom};
