"""The public objects: thin, immutable and checked. Import them from `gjcluster`."""
