"""Series made from other series: sums, products of every kind (section 6), and exact quotients."""
