"""The explorer as static files. Pyodide runs this package in the visitor's browser, under the editor and the player."""
