"""Steel members to the AISC allowable-stress specification of 1989. Its constants are for inches and ksi."""
