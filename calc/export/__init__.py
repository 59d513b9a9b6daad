"""The text of the files that the page and the command line export."""
