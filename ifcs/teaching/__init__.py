"""The course: lessons, exercises and challenges as data for the browser, with no Streamlit."""
