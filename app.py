"""IFCS Explorer. Start it with `streamlit run app.py`, or `ifcs explore`."""

from ifcs.ui import navigation

navigation.run()
