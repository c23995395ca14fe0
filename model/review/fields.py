"""That every field of a case holds what its annotation says, and that every number is finite."""

NOT_FINITE = "must be a finite number"
