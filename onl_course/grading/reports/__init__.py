"""What the instructor gets: the marks, the totals, and pages to read."""
