"""CSV and xlsx files as people save them: reading a table, and writing one."""
