"""The paper's measures of quality, and the rival community models that it compares with."""
