# Delete a graph. Without SILENT, Virtuoso refuses one that was filled but never created.
DROP SILENT GRAPH $graph
