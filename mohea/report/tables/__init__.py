"""Results as tables: rows, frames and workbooks."""
