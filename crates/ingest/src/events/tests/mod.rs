mod campus;
mod canvas;
mod one_roster;
mod order;
