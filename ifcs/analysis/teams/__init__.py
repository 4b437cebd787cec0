"""Around the search for a team: where a question starts, and the score of a roster that someone chose."""
