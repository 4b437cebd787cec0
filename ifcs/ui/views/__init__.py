"""The parts that pages are made of. Each draws Streamlit elements."""
