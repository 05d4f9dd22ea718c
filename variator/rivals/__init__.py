"""The paper's two rivals, HABC-style and MPICA-style. They are our own readings; docs/reproduction.md says in what."""
