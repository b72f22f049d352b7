"""Running totals, and the reports that read them."""
