//! Zeroed vectors, in pages that the system clears when a thread first writes to them.
//!
//! Huge pages are not asked for. A virtual machine may have handed its free ones back to its host,
//! and fetching them again costs more than all the small faults that they save.

use std::marker::PhantomData;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

pub struct Memory<L> {
    #[cfg(not(target_family = "wasm"))]
    bytes: memmap2::MmapMut,
    #[cfg(target_family = "wasm")]
    bytes: Vec<L>,
    vectors: PhantomData<L>,
}

impl<L: Pod> Memory<L> {
    #[cfg(not(target_family = "wasm"))]
    pub fn zeroed(count: usize) -> Self {
        let layout = std::alloc::Layout::array::<L>(count).expect("the size fits an address");
        let bytes = memmap2::MmapMut::map_anon(layout.size())
            .unwrap_or_else(|_| std::alloc::handle_alloc_error(layout));
        Self { bytes, vectors: PhantomData }
    }

    #[cfg(target_family = "wasm")]
    pub fn zeroed(count: usize) -> Self {
        Self { bytes: vec![L::zeroed(); count], vectors: PhantomData }
    }

    pub fn vectors(&self) -> &[L] {
        cast_slice(&self.bytes)
    }

    pub fn vectors_mut(&mut self) -> &mut [L] {
        cast_slice_mut(&mut self.bytes)
    }
}
