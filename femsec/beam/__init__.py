"""The seven-unknown Timoshenko-Vlasov beam."""
