"""The default method: learn from the data and the linkset how to tell right links from wrong."""
