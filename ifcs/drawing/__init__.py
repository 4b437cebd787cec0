"""Layouts, scenes, colours, charts and the figure. Nothing here needs Streamlit."""
