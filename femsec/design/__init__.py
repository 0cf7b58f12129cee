"""Steel code checks and the limit analysis of arch dams."""
