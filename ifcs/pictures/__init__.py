"""All that is drawn, played or exported. Nothing here needs Streamlit."""
