"""The ranking engine: a study file goes in, plain JSON comes out. NumPy and SciPy only, no Django."""
