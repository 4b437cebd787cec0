"""The ways of searching for groups. They only propose, and the limits judge."""
