"""The page of `mohea serve`. docs/serve.md describes it."""
