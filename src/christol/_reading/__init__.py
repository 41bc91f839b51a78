"""From an expression tree to a series over a ring."""
