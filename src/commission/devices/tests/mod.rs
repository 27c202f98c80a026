//! The strategies on simulated buses, in scripted time.

mod bus;
mod doctor;
mod scan;
