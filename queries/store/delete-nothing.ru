# Delete a triple that is not there, which needs the right to write and changes nothing.
DELETE DATA { GRAPH $graph { $graph $graph $graph } }
