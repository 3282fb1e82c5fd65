"""UNTRUSTED. From a request, through the mathematics in `trade`, to a result or a certificate."""
