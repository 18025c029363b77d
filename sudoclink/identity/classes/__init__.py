"""Identity classes as a whole: their structure, their contradictions, and the links to cut."""
