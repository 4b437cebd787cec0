"""The one figure of a community, a group, a team or a workload.

content.py describes what is drawn, and knows nothing of searches. composing.py turns that into SVG, from the panels
of bars.py, network.py and curves.py. raster.py makes the PNG.
"""
