"""IFCS Explorer. Start it with `streamlit run app.py`, or `ifcs explore`."""

import streamlit as st

from ifcs.ui import navigation, server

if __name__ == "__main__":  # each rerun of a visitor's page
    navigation.run()
else:  # once, before the server takes a connection
    app = st.App(__file__, lifespan=server.lifespan, middleware=server.MIDDLEWARE)
