//! The `treeproof` command, run as a user runs it, and the library beside it.

#![cfg(all(unix, feature = "cli"))]

mod declared;
mod files;
mod folder;
mod inputs;
mod library;
mod manual;
mod meaning;
mod normalizing;
mod proving;
mod secrets;
mod seeing;
mod values;
