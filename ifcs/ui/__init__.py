"""The explorer: state, jobs, narration, charts and browser components. The pages only lay these out."""
