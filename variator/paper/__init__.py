"""The hybrid algorithm of Frutos, Tohmé, Delbianco and Miguel (2016). docs/method.md says how it is read."""
