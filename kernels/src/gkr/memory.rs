//! Zeroed vectors: in huge pages where they can be had, since those take far fewer faults.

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
        #[cfg(target_os = "linux")]
        if layout.size() >= 2 << 20 {
            // It is only advice, and the memory works the same if it is refused.
            bytes.advise(memmap2::Advice::HugePage).ok();
        }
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
