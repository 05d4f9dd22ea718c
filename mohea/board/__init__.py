"""The plan in use, and what a planner does to it in a morning. docs/serve.md has the rules; mohea/web shows it."""
