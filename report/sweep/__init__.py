"""A sweep as a table, a CSV file and a design chart."""
