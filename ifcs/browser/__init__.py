"""The JavaScript that draws in a browser, and what joins it into one script or one page."""
