//! One HTML page that shows what an axis gains.
