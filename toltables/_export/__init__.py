"""The runtime in other forms: one Python file, a C header, a JavaScript module, a calculator."""
