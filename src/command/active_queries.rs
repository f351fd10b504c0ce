//! The queries of a command buffer while it runs.

use std::sync::Arc;

use super::{Monitor, QueryRange};
use crate::raster::Counters;

struct Query {
    range: QueryRange,
    stream: u32,
    /// Whenever a query begins or ends, draws get new counters. These are the ones that belong to this query.
    periods: Vec<Arc<Counters>>,
}

#[derive(Default)]
pub struct ActiveQueries {
    active: Vec<Query>,
    /// These wait for the renderer to finish their draws.
    ended: Vec<Query>,
    /// For work from now on, if a query is active.
    pub counters: Option<Arc<Counters>>,
}

impl ActiveQueries {
    pub fn begin(&mut self, range: &QueryRange, stream: u32) {
        self.active.push(Query { range: range.clone(), stream, periods: vec![] });
        self.start_period();
    }

    /// A timestamp ends without having begun.
    pub fn end(&mut self, range: QueryRange) {
        let begun = self.active.extract_if(.., |query| query.range.starts_with(&range)).next();
        let (stream, periods) = begun.map(|query| (query.stream, query.periods)).unwrap_or_default();
        self.ended.push(Query { range, stream, periods });
        self.start_period();
    }

    fn start_period(&mut self) {
        self.counters = (!self.active.is_empty()).then(Arc::default);
        self.active.iter_mut().for_each(|query| query.periods.extend(self.counters.clone()));
    }

    /// Gives their results to those that have ended. The renderer must have finished its draws.
    pub fn complete(&mut self, monitor: &Monitor) {
        if self.ended.is_empty() {
            return;
        }
        monitor.update(|| {
            for Query { range, stream, periods } in self.ended.drain(..) {
                range.complete(|counter| periods.iter().map(|period| period.get(counter.of_stream(stream))).sum());
            }
        });
    }
}
