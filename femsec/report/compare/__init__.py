"""The tables and plots of a comparison with SAP2000."""
