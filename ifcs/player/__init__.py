"""From the events of a run to what the browser plays."""
