"""Known answers, and the run that compares the product with them."""
