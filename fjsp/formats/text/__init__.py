"""Pure parsers for what people type: numbers, dates, units and headings."""
