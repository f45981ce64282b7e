//! Every backend of this CPU against plain arkworks.

mod curve;
mod gkr;
mod inputs;
mod matrix;
mod products;
