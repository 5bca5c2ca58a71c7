"""From stored rows to print: HTML, LaTeX, PDF and plain text. Templates receive finished strings."""
