"""All that differs between Windows and other systems. No other package asks which one it runs on. Nothing is public."""
