//! The only code that knows JavaScript. It is compiled for WebAssembly alone.
//!
//! | Module | Called by | Job |
//! |---|---|---|
//! | `api` | users of the npm package | `analyze` and `solve`, which must stay compatible |
//! | `explorer` | the page's workers | answers a `request` with a `report` |
//! | `canvas` | the page's main thread | paints the figures in a report |
//! | `text` | the page's main thread | reads and writes what is in the controls |
//! | `schema` | the build | lists the keys, rules and curves, and checks scenarios |
//!
//! All but `api` may change together with the page.

mod api;
mod cache;
mod canvas;
mod convert;
mod explorer;
mod legend;
mod offers;
mod readout;
mod report;
mod request;
mod schema;
mod table;
mod text;
