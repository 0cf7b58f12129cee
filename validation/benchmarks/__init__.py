"""Speed and memory benchmarks: one module a topic, each with a `rows()`."""
