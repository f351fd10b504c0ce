//! Scenes whose right pixels are computed here. Each must give the same bytes on every tier and number of workers.

mod compute;
