"""UNTRUSTED. The paper's mathematics, as the producer of certificates. It shares none with the kernel."""
