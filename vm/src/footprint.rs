//! How much memory a growing table may come to hold before it is next measured.

/// The most entries that any table gains between two measurements.
pub(crate) const HEADROOM: usize = 4096;

/// The peak of a vector that only grows, on its way past `len` entries. Capacity that was never
/// written takes no memory, but a vector that moves holds its entries twice for a moment.
pub(crate) fn of_list<T>(list: &Vec<T>, len: usize) -> u64 {
    let len = len.max(list.len()) + HEADROOM;
    let copies = if len > list.capacity() { 2 } else { 1 };
    (copies * len) as u64 * size_of::<T>() as u64
}

/// The peak of a vector that also shrinks, so that all of its capacity may have been written.
pub(crate) fn of_stack<T>(stack: &Vec<T>) -> u64 {
    of_list(stack, 0).max(stack.capacity() as u64 * size_of::<T>() as u64)
}

/// The peak of a standard hash table of `T`s. It has 8 slots for each 7 of its capacity and a
/// control byte for each slot, and grows by filling a table of twice its size.
pub(crate) fn of_hash_table<T>(len: usize, capacity: usize) -> u64 {
    let len = len + HEADROOM;
    let capacity = if len > capacity { 3 * len } else { capacity };
    capacity as u64 * 8 / 7 * (size_of::<T>() as u64 + 1)
}
