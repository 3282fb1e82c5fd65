"""The referee's report: the paper's statements, the evidence for each, and the page that shows them."""
