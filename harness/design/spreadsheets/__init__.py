"""Read and write tables in CSV and xlsx files, including untidy ones made by hand."""
