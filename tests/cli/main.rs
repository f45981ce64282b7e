//! The `treeproof` command, run as a user runs it, and the library beside it.

#![cfg(all(unix, feature = "cli"))]

mod declared;
mod files;
mod folder;
mod inputs;
mod library;
mod limits;
mod manual;
mod meaning;
mod modules;
mod normalizing;
mod projects;
mod proving;
mod reading;
mod secrets;
mod seeing;
mod values;
