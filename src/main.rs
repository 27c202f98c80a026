#![allow(dead_code, unused_imports)]
mod map;
mod point;
mod protocol;
#[cfg(test)]
mod testing;
fn main() {}
