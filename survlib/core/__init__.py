"""La tuyauterie commune aux estimateurs : contrôle des entrées, tableaux et nombres en français."""
