"""What faults cost a collection network, and whether reserve lines and switches pay."""
