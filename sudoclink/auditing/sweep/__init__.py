"""An audit of a whole catalogue, in bounded memory, on several cores or machines."""
