"""Runtime support: shipped files, storage, translations, numba kernels and ONNX sessions."""
