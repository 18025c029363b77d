# Take away a graph's claim to be complete.
PREFIX sl: <https://w3id.org/sudoclink#>

DELETE { GRAPH $graph { $marker sl:tripleCount ?size } }
WHERE { GRAPH $graph { $marker sl:tripleCount ?size } }
