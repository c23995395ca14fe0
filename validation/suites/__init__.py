"""Known answers, one module a subject. Each module has `groups() -> Iterable[Group]` and is found by name."""
