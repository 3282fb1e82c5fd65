"""Numbers and priors as people type and save them."""
