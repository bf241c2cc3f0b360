mod differential;
mod exact;
mod random;
