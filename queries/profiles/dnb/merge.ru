# A GND record lists the addresses of those that were merged into it.
PREFIX gndo: <https://d-nb.info/standards/elementset/gnd#>

INSERT { $new gndo:deprecatedUri ?address } WHERE { BIND(STR($old) AS ?address) }
