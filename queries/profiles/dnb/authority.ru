# A person in the terms of the GND.
PREFIX gndo: <https://d-nb.info/standards/elementset/gnd#>

INSERT { $new a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson $name } WHERE {}
