"""What every algorithm is made of: the shop as arrays, the archive, and the means to compile and run kernels."""
