//! What eager evaluation writes down about its calls: every row, or nothing.

use crate::{Call, CallId, NodeId, footprint};

pub(super) trait Log: Default {
    /// Whether the run is to give a trace.
    const KEEPS: bool;

    /// Takes a finished call, and returns a receipt from which its result can be had again.
    fn record(&mut self, call: Call) -> CallId;

    fn result(&self, receipt: CallId) -> NodeId;

    /// The peak until the next measurement, once `calls` calls are finished.
    fn footprint(&self, calls: u64) -> u64;

    fn into_calls(self) -> Vec<Call>;
}

/// The receipt is the row.
impl Log for Vec<Call> {
    const KEEPS: bool = true;

    #[inline(always)]
    fn record(&mut self, call: Call) -> CallId {
        self.push(call);
        CallId(self.len() as u32 - 1)
    }

    #[inline(always)]
    fn result(&self, receipt: CallId) -> NodeId {
        self[receipt.index()].result
    }

    fn footprint(&self, calls: u64) -> u64 {
        footprint::of_list(self, calls as usize)
    }

    fn into_calls(self) -> Vec<Call> {
        self
    }
}

/// Keeps no rows: the receipt is the result itself.
#[derive(Default)]
pub(super) struct NoLog;

impl Log for NoLog {
    const KEEPS: bool = false;

    #[inline(always)]
    fn record(&mut self, call: Call) -> CallId {
        CallId(call.result.0)
    }

    #[inline(always)]
    fn result(&self, receipt: CallId) -> NodeId {
        NodeId(receipt.0)
    }

    fn footprint(&self, _: u64) -> u64 {
        0
    }

    fn into_calls(self) -> Vec<Call> {
        Vec::new()
    }
}
